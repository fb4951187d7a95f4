// The crossover of whole routes, against every mixture of its parents.
#include "meta/mtsp/fleet_crossover.hpp"
#include "solving.hpp"

namespace fleet_crossover {

using meta::City;
using meta::mtsp::Itinerary;
using Objective = meta::mtsp::detail::ChosenObjective;
using Problem = meta::mtsp::FleetProblem<Objective>;

constexpr std::size_t groups = 4;
constexpr City group_stops = 6;

// Group g has the stops from 6g on, and the salesmen 2g and 2g + 1. Its first stop shares a route with its
// stop `partner` but not with its last, which keeps a group in one piece if the parents' partners differ.
Itinerary in_groups(City partner, meta::Random& random) {
  Itinerary itinerary{meta::Routes(2 * groups)};
  for (City stop = 0; stop < groups * group_stops; ++stop) {
    const City place = stop % group_stops;
    const bool first = place == 0 || place == partner || (place > 2 && place < 5 && random.chance(0.5));
    itinerary.stops[2 * (stop / group_stops) + (first ? 0 : 1)].push_back(stop);
  }
  for (meta::Route& stops : itinerary.stops) random.shuffle(stops);
  return itinerary;
}

Itinerary child_of(const Problem& problem, const Itinerary& parent, const Itinerary& mate) {
  meta::Random random(1);
  Itinerary child;
  meta::mtsp::FleetCrossover{problem}(parent, mate, child, random);
  return child;
}

TEST_CASE("the child of two fleets is their best mixture, whoever drives which route") {
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    CAPTURE(seed);
    meta::Random random(seed);
    const auto kind = seed % 2 == 0 ? testing::Kind::rounded : testing::Kind::asymmetric;
    const meta::Instance instance = testing::make_instance(kind, groups * group_stops + 1, seed);
    const Problem problem(instance,
                          {.salesmen = 2 * groups, .as_needed = (seed & 2U) != 0, .rules = {.max_stops = 3}},
                          Objective((seed & 4U) != 0));
    const Itinerary parent = in_groups(1, random);
    Itinerary mate = in_groups(2, random);
    auto least = problem.cost(parent);
    for (unsigned taken = 0; taken < 1U << groups; ++taken) {
      Itinerary mixture = parent;
      for (std::size_t route = 0; route < 2 * groups; ++route) {
        if ((taken >> (route / 2) & 1U) != 0) mixture.stops[route] = mate.stops[route];
      }
      least = std::min(least, problem.cost(mixture));
    }
    random.shuffle(mate.stops);
    const auto found = problem.cost(child_of(problem, parent, mate));
    CHECK(found.violation == doctest::Approx(least.violation));
    CHECK(found.objective == least.objective);
  }
}

TEST_CASE("a child keeps every stop, depot and salesman, and is no worse than its first parent") {
  int changed = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    meta::Random random(seed);
    const meta::Instance instance = testing::make_instance(testing::Kind::rounded, 9, seed);
    const meta::Shape shape{.depots = {0, 0, 1, 1, random.below(2U)},
                            .open = random.chance(0.3),
                            .as_needed = random.chance(0.5)};
    const Problem problem(instance, shape, Objective(random.chance(0.5)));
    const Itinerary parent = problem.random_solution(random);
    const Itinerary child = child_of(problem, parent, problem.random_solution(random));
    REQUIRE(meta::evaluate(instance, problem.to_routes(child), shape).fault == "");
    CHECK(problem.cost(child).objective <= problem.cost(parent).objective);
    changed += child != parent ? 1 : 0;
  }
  CHECK(changed > 50);
}

}  // namespace fleet_crossover
