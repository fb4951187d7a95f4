// The moves under rules, against figures that are computed anew.
#include "meta/mtsp/fleet_moves.hpp"
#include "solving.hpp"

namespace ruled_moves {

using meta::City;
using testing::Kind;
using Objective = meta::mtsp::detail::ChosenObjective;
using Problem = meta::mtsp::FleetProblem<Objective>;

meta::Instance loaded(Kind kind, std::size_t size, meta::Random& random) {
  meta::Instance instance = testing::make_instance(kind, size, random());
  std::vector<double> demands(size);
  std::vector<meta::TimeWindow> windows(size, {0, 1e5});
  for (City city = 2; city < size; ++city) {
    demands[city] = 1 + random.below(9);
    windows[city].earliest = random.below(3000);
    windows[city].latest = windows[city].earliest + random.below(3000);
  }
  instance.set_demands(demands);
  instance.set_windows(windows);
  instance.set_precedences({{2, 3}, {3, 9}, {12, 5}, {20, 21}});
  return instance;
}

TEST_CASE("what the rules carry stays true through moves that are kept and undone") {
  for (std::uint64_t seed = 0; seed < 32; ++seed) {
    CAPTURE(seed);
    meta::Random random(seed);
    const meta::Instance instance = loaded(seed % 2 == 0 ? Kind::rounded : Kind::asymmetric, 36, random);
    meta::Shape shape{
        .depots = {0, 0, random.below(2U)}, .open = random.chance(0.3), .as_needed = random.chance(0.5)};
    if ((seed & 2U) != 0) shape.rules.capacity = 70;
    shape.rules.windows = (seed & 4U) != 0;
    shape.rules.precedence = (seed & 8U) != 0;
    const Problem problem(instance, shape, Objective((seed & 16U) != 0));
    meta::mtsp::FleetMoves moves(problem);
    auto state = moves.to_state(problem.random_solution(random));
    auto cost = moves.at_temperature(state, 3 * problem.spacing());
    for (int move = 0; move < 150; ++move) {
      const auto before = state.itinerary();
      const auto tried = moves.try_move(state, cost, random);
      const auto recomputed = problem.cost(state.itinerary());
      REQUIRE(tried.objective == recomputed.objective);
      REQUIRE(tried.violation == doctest::Approx(recomputed.violation));
      if (random.chance(0.4)) {
        state.keep(), cost = tried;
      } else {
        state.roll_back();
        REQUIRE(state.itinerary() == before);
      }
    }
  }
}

TEST_CASE("an ejection chain shortens full routes and keeps their capacity") {
  meta::Random random(1);
  meta::Instance instance = testing::make_instance(Kind::rounded, 41, 1);
  instance.set_demands(std::vector<double>(41, 1));
  const meta::Shape shape{.salesmen = 8, .objective = meta::Objective::total, .rules = {.capacity = 5}};
  const Problem problem(instance, shape, Objective(true));
  auto state = problem.to_state(problem.random_solution(random), 0);
  state.tolerate(0);
  meta::mtsp::detail::EjectionChains chains(*problem.fleet());
  const std::vector<char> open{1, 1, 1, 1, 1, 1, 1, 0, 0};
  std::size_t most_routes = 0;
  for (City first = 0; first < problem.stops(); ++first) {
    if (open[state[first].route] == 0) continue;
    const auto before = state.itinerary();
    const bool made = chains(state, first, open, 0);
    state.settle(), state.keep();
    const auto after = state.itinerary();
    const auto judged = meta::evaluate(instance, problem.to_routes(after), shape);
    CHECK(judged.fault == "");
    CHECK((made ? judged.total < problem.cost(before).total : after == before));
    CHECK(after.stops[7] == before.stops[7]);
    std::size_t changed = 0;
    for (std::size_t route = 0; route < 8; ++route)
      changed += after.stops[route] != before.stops[route] ? 1U : 0U;
    most_routes = std::max(most_routes, changed);
  }
  CHECK(most_routes > 2);
}

TEST_CASE("stops still move where no route has room") {
  meta::Instance instance = testing::make_instance(Kind::plane, 400, 1);
  instance.set_demands(std::vector<double>(400, 1));
  const Problem problem(instance, {.salesmen = 2, .rules = {.capacity = 100}}, Objective(true));
  meta::mtsp::Itinerary lopsided{meta::Routes(2)};
  for (City stop = 0; stop < problem.stops(); ++stop) lopsided.stops[stop % 4 == 0 ? 0 : 1].push_back(stop);
  meta::mtsp::FleetMoves moves(problem, {.exchange_share = 0});
  auto state = moves.to_state(lopsided);
  const auto cost = moves.at_temperature(state, 0.01 * problem.spacing());
  meta::Random random(1);
  int made = 0;
  for (int move = 0; move < 100; ++move, state.roll_back()) {
    moves.try_move(state, cost, random);
    made += state.itinerary() != lopsided ? 1 : 0;
  }
  CHECK(made > 50);
}

}  // namespace ruled_moves
