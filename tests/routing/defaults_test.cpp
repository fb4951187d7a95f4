// What the two defaults choose for a budget, and each of their branches under a counted limit.
#include <atomic>

#include "meta/mtsp/methods/race.hpp"
#include "meta/tsp/methods/lk_and_eax.hpp"
#include "typed.hpp"

namespace defaults {

using meta::tsp::TourProblem;
using testing::Kind;

struct Calls {
  std::atomic<int> whole_kicks = 0;
  std::atomic<int> region_kicks = 0;
  std::atomic<int> whole_generations = 0;
  std::atomic<int> region_generations = 0;
};

struct CountedKick : meta::tsp::DoubleBridgeKick {
  Calls* calls;
  std::size_t nodes;

  double try_move(auto& tour, double cost, meta::Random& random) const {
    ++(tour.size() >= nodes ? calls->whole_kicks : calls->region_kicks);
    return DoubleBridgeKick::try_move(tour, cost, random);
  }
};

auto watched(const TourProblem& problem, const meta::tsp::LkAndEaxOptions& options, Calls& calls) {
  const auto selection = [&calls, nodes = problem.size()](const auto& members, auto parents,
                                                          meta::Random& random) {
    ++(members[0].solution.order.size() >= nodes ? calls.whole_generations : calls.region_generations);
    meta::EveryoneSelection{}(members, parents, random);
  };
  return meta::tsp::lk_and_eax(problem, options, meta::with::kick(CountedKick{{}, &calls, problem.size()}),
                               meta::with::selection(selection));
}

TEST_CASE("the measured pace decides how one salesman's budget is spent") {
  using enum meta::tsp::detail::Approach;
  const auto choice = [](double seconds_per_member, double seconds, std::size_t nodes, bool splits) {
    meta::tsp::detail::Pace pace(std::nullopt);
    pace.observe(10 * seconds_per_member, 20, nodes / 2);
    return meta::tsp::detail::approach_for(pace.population(seconds, nodes), nodes, splits);
  };
  CHECK(choice(0.1, 1, 5000, false) == kicks);
  CHECK(choice(0.1, 2, 5000, false) == populations);
  CHECK(choice(0.05, 1, 5000, false) == populations);  // A quicker machine.
  CHECK(choice(0.1, 100, 70'000, false) == kicks);     // Too large for a population.
  CHECK(choice(1, 5, 100'000, true) == kicks);
  CHECK(choice(1, 12, 100'000, true) == kicked_regions);
  CHECK(choice(1, 15, 100'000, true) == bred_regions);
  CHECK(choice(10, 50, 1'000'000, true) == kicked_regions);
}

TEST_CASE("populations begin small, grow while there is time, and the last takes all that is left") {
  meta::tsp::detail::PopulationSizes sizes(10'000);
  std::vector<double> made;
  for (const double affordable : {5000, 5000, 5000, 5000, 5000, 5000, 20})
    made.push_back(sizes.next(affordable, 3));
  CHECK(made == std::vector<double>{24, 48, 96, 192, 300, 390, 60});
}

TEST_CASE("threads: each branch for one salesman runs its solvers, and gains on the first descent") {
  struct Branch {
    meta::tsp::LkAndEaxOptions options;
    std::uint64_t iterations;
    std::array<bool, 3> ran;  // Kicks in regions, a whole population, populations in regions.
  };
  auto instance = testing::make_instance(Kind::plane, 500, 1);
  instance.set_fixed_edges({{1, 2}, {2, 3}});
  const meta::Shape shape{.open = true};
  const TourProblem problem(instance, shape);
  for (const auto& [options, iterations, ran] :
       {Branch{{.population = 5}, 200, {false, false, false}},
        Branch{{.population = 5, .region = 200}, 200, {false, false, false}},
        Branch{{.population = 12, .region = 200}, 8, {true, false, false}},
        Branch{{.population = 14, .region = 200}, 8, {false, false, true}},
        Branch{{.population = 14}, 150, {false, true, false}}}) {
    CAPTURE(*options.population);
    CAPTURE(options.region);
    Calls calls;
    auto solver = watched(problem, options, calls);
    const double descent = solver.run({.iterations = 0}).cost;
    std::uint64_t last_gain = 0;
    const auto note = [&](const auto& progress) { last_gain = progress.iterations; };
    const auto result = solver.run({.iterations = iterations, .threads = 2, .observer = note});
    CHECK(last_gain > 4);  // After the first kicks.
    CHECK(calls.whole_kicks > 0);
    CHECK(std::array{calls.region_kicks > 0, calls.whole_generations > 0, calls.region_generations > 0} ==
          ran);
    CHECK(result.iterations == iterations);
    CHECK(result.cost < 0.995 * descent);
    const meta::Route route = problem.to_route(result.best);
    CHECK(meta::evaluate(instance, {route}, shape).fault == "");
    CHECK(testing::close(solver.best_cost(), testing::true_length(instance, route, false)));
  }
}

TEST_CASE("threads: a renumbered tour is kicked on all threads, from the tour that was given") {
  auto instance = testing::make_instance(Kind::plane, 2100, 1);
  instance.set_fixed_edges({{5, 1900}});
  const TourProblem problem(instance);
  Calls calls;
  auto solver = watched(problem, {.population = 0}, calls);
  const auto result = solver.run({.iterations = 12, .threads = 2});
  CHECK(calls.whole_kicks.load() == 11 + 2 * 400);  // The early ones, and one batch.
  CHECK(meta::evaluate(instance, {result.best}).fault == "");
  CHECK(testing::close(solver.best_cost(), testing::true_length(instance, result.best)));
  CHECK(solver.run({.iterations = 0, .initial = result.best}).cost <= result.cost);
}

TEST_CASE("threads: the default for one salesman keeps the contract, and its bound is true") {
  Calls calls;
  for (const Kind kind : {Kind::plane, Kind::asymmetric}) {
    const auto instance = testing::make_instance(kind, 50, 3);
    testing::check_typed("default", instance, {},
                         watched(TourProblem(instance), {.population = 14, .region = 25}, calls));
    for (const std::size_t size : {1U, 2U, 3U, 4U, 8U}) {
      const auto few = testing::make_instance(kind, size, 3);
      auto solver = watched(TourProblem(few), {}, calls);
      const double optimum = testing::brute_force(few);
      CHECK(testing::close(solver.run({.iterations = 20}).cost, optimum));
      CHECK(solver.lower_bound() <= optimum * (1 + 1e-9));
    }
  }
}

TEST_CASE("the moves in the budget decide how several salesmen share it") {
  const auto plan = [](std::size_t cities, std::size_t salesmen, double moves_per_stop,
                       Kind kind = Kind::plane) {
    const meta::mtsp::RoutesProblem problem(testing::make_instance(kind, cities, 1), {salesmen});
    const auto made = meta::mtsp::detail::plan_race(problem, moves_per_stop * static_cast<double>(cities));
    return std::pair(made.annealing_share, made.race.founding > 0);
  };
  CHECK(plan(100, 3, 50) == std::pair(1.0, false));
  CHECK(plan(100, 3, 1000) == std::pair(0.03, true));
  CHECK(plan(100, 3, 1000, Kind::asymmetric) == std::pair(0.85, false));
  CHECK(plan(100, 10, 1000) == std::pair(0.85, false));
  CHECK(plan(100, 10, 50'000) == std::pair(0.03, true));
}

TEST_CASE("each branch for several salesmen runs its solvers") {
  struct Watched : meta::mtsp::RouteRecombination {
    std::vector<double>* calls;

    meta::mtsp::Itinerary operator()(const meta::mtsp::Itinerary& one, const meta::mtsp::Itinerary& other,
                                     double done) const {
      calls->push_back(done);
      return RouteRecombination::operator()(one, other, done);
    }
  };
  const auto instance = testing::make_instance(Kind::plane, 41, 1);
  // How often the race recombined.
  const auto raced = [&](std::size_t salesmen,
                         const meta::RunOptions<meta::mtsp::Itinerary, meta::mtsp::MinMaxCost>& limit) {
    const meta::mtsp::RoutesProblem problem(instance, {salesmen});
    std::vector<double> calls;
    const auto result =
        meta::mtsp::anneal_and_race(
            problem, {}, meta::with::crossover(Watched{meta::mtsp::RouteRecombination(problem), &calls}))
            .run(limit);
    CHECK(testing::close(result.cost.longest,
                         testing::true_cost(instance, problem.to_routes(result.best), true)));
    return calls.size();
  };
  CHECK(raced(3, {.evaluations = 2000}) == 0);
  const std::size_t refining = raced(8, {.evaluations = 20'000});
  CHECK(refining > 0);
  CHECK(raced(3, {.evaluations = 20'000}) > 2 * refining);
  CHECK(raced(3, {.iterations = 2}) > 0);
}

}  // namespace defaults
