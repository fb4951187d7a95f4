// One short fall in temperature, as a step of another search.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "meta/mtsp/route_cycles.hpp"
#include "meta/staged_annealing.hpp"

namespace meta::mtsp::detail {

/// Returns where the cycle ends, even if it began somewhere better. It is pressed into the budget.
template <class Moves, class Cooling = GeometricCooling, class Acceptance = Metropolis>
Itinerary after_cycle(const RoutesProblem& problem, const Itinerary& itinerary, const RouteCycle& cycle,
                      double moves, Random& random, const Budget& budget, Moves stage_moves,
                      Cooling cooling = {}, Acceptance acceptance = {}) {
  if (budget.evaluations_left() == 0) return itinerary;
  constexpr double most_stages = 200;
  constexpr double fewest_stages = 5;
  // Setting a stage up takes about as long as a move for every twenty stops.
  const double stages =
      std::clamp(moves / (100 + 2 * static_cast<double>(problem.stops())), fewest_stages, most_stages);
  const auto rule = [&](const CycleStatus<MinMaxCost>& /*status*/, Random& /*random*/) { return cycle; };
  StagedAnnealing annealing(problem,
                            {.moves_per_item = 2 * moves + 1e6,
                             .moves_per_stage = 1 + static_cast<std::size_t>(moves / stages),
                             .temperature_unit = problem.spacing(),
                             .polishes = 0},
                            std::move(stage_moves), rule, std::move(cooling), std::move(acceptance));
  run_within(annealing, budget, {.iterations = static_cast<std::uint64_t>(stages), .seed = random()},
             itinerary);
  return annealing.current();
}

/// Between `low` and `high`, with every factor equally likely.
inline double draw_between(double low, double high, Random& random) {
  return GeometricCooling{}(low, high, random.real());
}

}  // namespace meta::mtsp::detail
