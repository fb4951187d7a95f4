// How the min-max default shares its budget between annealing and the race.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>

#include "meta/annealing.hpp"
#include "meta/compose/detail/turn.hpp"
#include "meta/compose/race.hpp"
#include "meta/mtsp/route_assembly.hpp"
#include "meta/mtsp/route_cycles.hpp"

namespace meta::mtsp::detail {

/// A thread's moves in a second, from a few on routes that follow the curve along which stops are numbered.
inline double measured_pace(const RoutesProblem& problem, const Budget& budget) {
  constexpr std::size_t moves = 1000;
  const RouteCycle cycle = RouteCycle::broad(problem);
  const double temperature = std::sqrt(cycle.hottest * cycle.coldest) * problem.spacing();
  Itinerary runs{Routes(problem.salesmen())};
  for (City stop = 0; stop < problem.stops(); ++stop)
    runs.stops[stop * problem.salesmen() / problem.stops()].push_back(stop);
  SimulatedAnnealing annealing(std::cref(problem), {temperature, temperature, moves},
                               RuinRecreate(problem, cycle.moves));
  Turn turn;
  turn.start(annealing, budget, {.same_evaluations = false}, runs);
  const double began = budget.elapsed();
  turn.step(annealing, budget);
  return static_cast<double>(moves) / (budget.elapsed() - began + 1e-9);
}

struct RacePlan {
  double annealing_share = 1;
  RaceOptions race{.founding = 0, .breeding = 0};
  double starting_moves = 1;  // For each stop.
};

/// With few routes, or ample `moves` of all threads, the layout decides, so annealing is brief and many
/// starts are bred and raced. Otherwise, or if they cannot be bred, slow cooling does best, and the race only
/// refines its result.
inline RacePlan plan_race(const RoutesProblem& problem, double moves) {
  constexpr double least_moves = 100;  // For each stop. With fewer, all are needed to mend the start.
  constexpr double ample_moves = 25000;
  constexpr std::size_t few_routes = 6;
  constexpr double moves_per_member = 1000;
  const double per_stop = moves / static_cast<double>(problem.stops());
  if (per_stop < least_moves) return {};
  if (!RouteAssembly::suits(problem) || (problem.salesmen() > few_routes && per_stop < ample_moves))
    return {.annealing_share = 0.85};
  constexpr double starts = 300;  // Breeding gains more from many starts than from good ones.
  RaceOptions race{.founding = 0.35, .breeding = 0.58};
  race.most_members = static_cast<std::size_t>(
      std::clamp(per_stop / moves_per_member, 1.0, static_cast<double>(race.population)));
  return {0.03, race, std::max(2.0, per_stop * race.founding / starts)};
}

}  // namespace meta::mtsp::detail
