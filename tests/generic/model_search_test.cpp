#include "meta/model.hpp"
#include "random_models.hpp"
#include "support.hpp"

namespace model_search {

using testing::RandomModel;

TEST_CASE("tiny models reach their optimum, in any unit of cost") {
  for (std::uint64_t seed = 1; seed <= 30; ++seed) {
    const RandomModel tiny(seed, 2, 2);
    const auto optimum = tiny.optimum();
    const auto result = meta::minimise(tiny.model, {.iterations = 200, .target = optimum, .seed = seed});
    CHECK_MESSAGE(tiny.agree(result.cost, optimum), "seed ", seed);
    CHECK(tiny.agree(result.cost, tiny.true_cost(result.best)));
    CHECK(tiny.legal(result.best));
  }
}

TEST_CASE("a packing with no room to spare is found, whatever the unit of weight") {
  for (const double unit : {0x1p-20, 1.0, 0x1p30}) {
    meta::Random random(3);
    std::vector<double> weight;  // Eight bins of 100, each cut in three.
    for (int bin = 0; bin < 8; ++bin) {
      const int one = random.between(20, 40), two = random.between(20, 40);
      weight.insert(weight.end(), {unit * one, unit * two, unit * (100 - one - two)});
    }
    meta::Model model;
    const auto load = model.totals(
        model.choices(24, 24), [&](int item, int /*bin*/) { return weight[static_cast<std::size_t>(item)]; });
    model.require("capacity", 24, [&](const auto& now, int bin) { return now[load[bin]] - 100 * unit; });
    model.minimise("bins", 24, [&](const auto& now, int bin) { return now[load[bin]] > 0; });
    CHECK(meta::minimise(model, {.iterations = 300, .target = meta::Constrained{0, 8}}).cost ==
          meta::Constrained{0, 8});
  }
}

TEST_CASE("the best three depots are found, though each customer only says where it goes") {
  constexpr int customers = 60, depots = 16;
  meta::Random random(2);
  std::vector<int> prices(std::size_t{customers} * depots);
  for (int& one : prices) one = random.between(0, 1000);
  const auto price = [&](int customer, int depot) { return prices.data()[customer * depots + depot]; };
  int optimum = 1000 * customers;
  for (int three = 0; three < depots * depots * depots; ++three) {
    int total = 0;
    for (int k = 0; k < customers; ++k)
      total += std::min(
          {price(k, three % depots), price(k, three / depots % depots), price(k, three / depots / depots)});
    optimum = std::min(optimum, total);
  }
  meta::Model model;
  const auto depot = model.choices(customers, depots);
  const auto open = model.sum(model.counts(depot), [](int /*depot*/, int served) { return served > 0; });
  model.require("open", [&](const auto& now) { return now[open] - 3; });
  model.minimise("price", customers, [&](const auto& now, int k) { return price(k, now[depot[k]]); });
  const meta::Constrained best{0, static_cast<double>(optimum)};
  for (std::uint64_t seed = 1; seed <= 2; ++seed)
    CHECK(meta::minimise(model, {.iterations = 300, .target = best, .seed = seed}).cost == best);
}

TEST_CASE("amounts settle exactly, though their first steps cost a billion times their last") {
  meta::Model model;
  const auto amount = model.integers(12, 0, 100'000);
  model.minimise("miss", 12, [&](const auto& now, int k) { return std::pow(now[amount[k]] - 7919 * k, 2); });
  CHECK(meta::minimise(model, {.iterations = 60}).cost.objective == 0);
}

TEST_CASE("threads: a seed and a count fix a model's answer, and the count is kept") {
  const RandomModel random_model(4, 5, 6);
  for (const std::size_t threads : {1U, 2U}) {
    auto solver = meta::automatic_solver(random_model.model);
    const meta::RunOptions<meta::Plan, meta::Constrained> options{
        .seed = 7, .threads = threads, .evaluations = 8000};
    const auto first = solver.run(options);
    CHECK(first.evaluations == 8000);
    CHECK(first.cost == solver.best_cost());
    CHECK(solver.run(options).best == first.best);
    CHECK(random_model.agree(first.cost, random_model.true_cost(first.best)));
  }
}

TEST_CASE("threads: without costs, a search ends with the first feasible plan of any chain") {
  meta::Model model;
  const auto row = model.order(40);
  const auto queens = model.totals(row, {2, 80}, [](int column, int at, auto add) {
    add({0, column + at}), add({1, column - at + 40});
  });
  model.require("diagonal", {2, 80},
                [&](const auto& now, int way, int line) { return now[queens[way][line]] - 1; });
  for (std::uint64_t seed = 1; seed <= 4; ++seed) {
    const auto solve = [&](std::optional<meta::Constrained> target) {
      return meta::minimise(model, {.iterations = 10'000, .target = target, .seed = seed, .threads = seed});
    };
    const auto result = solve({});
    CHECK(result.feasible);
    CHECK(result.iterations <= solve(meta::Constrained{}).iterations + 1);
  }
}

}  // namespace model_search
