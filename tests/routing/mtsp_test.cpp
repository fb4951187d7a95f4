// The parts of the solvers for several salesmen.
#include "instances.hpp"
#include "meta/check.hpp"
#include "meta/mtsp/detail/single_tours.hpp"
#include "meta/mtsp/detail/split_tour.hpp"
#include "meta/mtsp/route_moves.hpp"
#include "meta/mtsp/ruin_recreate.hpp"
#include "meta/mtsp/similar_tour_crossover.hpp"

using testing::Kind;
using testing::make_instance;

namespace {

void for_each_fleet(auto use) {
  for (const Kind kind :
       {Kind::plane, Kind::rounded, Kind::globe, Kind::coincident, Kind::asymmetric, Kind::zeros}) {
    for (const meta::Shape& shape : std::vector<meta::Shape>{{.salesmen = 2},
                                                             {.salesmen = 29},
                                                             {.depots = {3, 9, 3}},
                                                             {.salesmen = 4, .open = true},
                                                             {.salesmen = 3, .end = 7}}) {
      CAPTURE(kind);
      auto instance = make_instance(kind, 30, 1);
      std::vector<double> service(30);
      for (std::size_t city = 0; city < 30; ++city) service[city] = static_cast<double>(city % 4) / 3;
      instance.set_service(service);
      use(instance, shape, meta::mtsp::RoutesProblem(instance, shape));
    }
  }
}

}  // namespace

TEST_CASE("the four moves predict the recomputed cost") {
  for_each_fleet([](const auto& /*instance*/, const auto& /*shape*/, const auto& problem) {
    CHECK(meta::check_neighbourhood(problem, meta::mtsp::RouteMoves(problem), {.starts = 2, .tolerance = 0})
              .fault == "");
  });
}

TEST_CASE("the checker sees a cost that ranks rightly but misleads annealing") {
  struct NoEnergy : meta::mtsp::RouteMoves {
    [[nodiscard]] meta::mtsp::MinMaxCost cost_after(const State& state, const meta::mtsp::MinMaxCost& cost,
                                                    const Move& move) const {
      const auto after = RouteMoves::cost_after(state, cost, move);
      return {after.longest, after.total};
    }
  };
  const meta::mtsp::RoutesProblem problem(testing::make_instance(testing::Kind::plane, 12, 1), {3});
  CHECK(meta::check_neighbourhood(problem, NoEnergy{meta::mtsp::RouteMoves(problem)})
            .fault.find("scalar_cost") != std::string::npos);
}

TEST_CASE("ruin and recreate never empties a route, drifts or undoes wrongly") {
  for_each_fleet([](const auto& instance, const auto& shape, const auto& problem) {
    meta::mtsp::RuinRecreate moves(problem, {.exchange_share = 0.6});
    meta::Random random;
    auto state = moves.to_state(problem.random_solution(random));
    moves.at_temperature(state, 3 * moves.spacing());
    for (int move = 0; move < 400; ++move) {
      const auto before = state.itinerary();
      const auto tried = moves.try_move(state, state.cost(), random);
      const auto recomputed = problem.cost(state.itinerary());
      REQUIRE(std::pair(tried.longest, tried.total) == std::pair(recomputed.longest, recomputed.total));
      REQUIRE(testing::close(meta::evaluate(instance, problem.to_routes(state.itinerary()), shape).total,
                             tried.total));
      if (move % 2 == 0) meta::mtsp::RuinRecreate::keep(state);
      meta::mtsp::RuinRecreate::undo(state);
      REQUIRE((move % 2 == 0 || state.itinerary() == before));
    }
  });
}

TEST_CASE("STX, mutation, splitting and shortening keep every city once and every salesman at work") {
  for_each_fleet([](const auto& instance, const auto& shape, const auto& problem) {
    const meta::Budget budget;
    const auto& fleet = *problem.fleet();
    meta::Random random;
    meta::mtsp::SimilarTourCrossover crossover(problem);
    auto parent = meta::mtsp::detail::split_tour(fleet, meta::mtsp::detail::giant_tour(fleet, budget));
    meta::mtsp::Itinerary child;
    crossover(parent, parent, child, random);
    CHECK(child == parent);
    for (std::uint64_t round = 0; round < 20; ++round) {
      crossover(parent, problem.random_solution(random), child, random);
      meta::mtsp::RouteMutation()(child, random);
      const double before = fleet.length(0, child.stops[0]);
      meta::mtsp::detail::shorten_route(fleet, 0, child.stops[0], {1}, round, budget);
      CHECK(fleet.length(0, child.stops[0]) <= before);
      CHECK(testing::close(meta::evaluate(instance, problem.to_routes(child), shape).longest,
                           problem.cost(child).longest));
      parent = problem.to_itinerary(problem.to_routes(child));
      CHECK(parent == child);
    }
  });
}

TEST_CASE("the energy follows the longest route down without a new temperature") {
  const meta::mtsp::RoutesProblem problem(make_instance(Kind::plane, 100, 1), {.salesmen = 4});
  meta::mtsp::RuinRecreate moves(problem, {.softness = 1, .tidiness = 0});
  meta::Random random;
  auto state = moves.to_state(problem.random_solution(random));
  auto cost = moves.at_temperature(state, 0.1 * problem.spacing());
  for (int move = 0; move < 2000; ++move) {
    const auto tried = moves.try_move(state, cost, random);
    if (tried.energy <= cost.energy) state.keep(), cost = tried;
    state.roll_back();
  }
  CHECK(cost.longest < 3300);  // From over 12,000.
  CHECK(cost.longest < 1.03 * cost.total / 4);
}

TEST_CASE("a route that stays short comes to weigh less, in the next stage too") {
  const meta::mtsp::RoutesProblem problem(make_instance(Kind::plane, 31, 1), {.salesmen = 2});
  meta::Random random;
  const auto itinerary = problem.random_solution(random);
  const auto lengths = problem.lengths(itinerary);
  const meta::City shorter = lengths[0] < lengths[1] ? 0 : 1;
  // How much a longer way costs the shorter route, compared with the other.
  const auto weight_after = [&](meta::mtsp::RuinRecreate& moves, int steps) {
    auto state = moves.to_state(itinerary);
    for (int step = 0; step < steps; ++step) moves.at_temperature(state, std::abs(lengths[0] - lengths[1]));
    return state.rise(shorter, 1) / state.rise(1 - shorter, 1);
  };
  meta::mtsp::RuinRecreate first(problem);
  CHECK(weight_after(first, 1) > 0.7);
  CHECK(weight_after(first, 50) < 0.2);
  meta::mtsp::RuinRecreate second(problem);
  second.resume(first.adaptation());
  second.reset_learning();
  CHECK(weight_after(second, 1) < 0.2);
}

TEST_CASE("routes that are not open stay as they are") {
  const meta::mtsp::RoutesProblem problem(make_instance(Kind::plane, 60, 1), {.salesmen = 4});
  meta::mtsp::RuinRecreate moves(problem, {.routes = {1, 3}});
  meta::Random random;
  const auto start = problem.random_solution(random);
  auto state = moves.to_state(start);
  for (int move = 0; move < 300; ++move) moves.try_move(state, state.cost(), random);
  for (const std::size_t route : {0U, 1U, 2U, 3U})
    CHECK((state.itinerary().stops[route] == start.stops[route]) == (route % 2 == 0));
}
