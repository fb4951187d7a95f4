// The default for routes under rules, or for the least total length: cycles of annealing over ruin and
// recreate, with a penalty for broken rules that adapts. An iteration is a stage.
#pragma once

#include <algorithm>
#include <cstddef>

#include "meta/mtsp/fleet_crossover.hpp"
#include "meta/mtsp/fleet_cycles.hpp"
#include "meta/mtsp/fleet_start.hpp"
#include "meta/mtsp/methods/staged_annealing.hpp"

namespace meta::mtsp {

/// `StagedAnnealing` says what each policy must do. The options' `lower_bound` is not used.
template <RouteObjective Goal, RouteRule... Rules,
          PolicyAmong<with::start, with::moves, with::cycles, with::cooling, with::acceptance, with::polish,
                      with::division, with::crossover>... Own>
auto fleet_annealing(const FleetProblem<Goal, Rules...>& problem, const StagedOptions& options = {},
                     Own... own) {
  StagedAnnealingOptions stages = detail::stages_of(problem, options);
  if (problem.minds_order()) {
    stages.polishes = 0;
  } else if (problem.has_rules() && !options.moves_per_stop) {
    // Up to some hundreds of stops, more cycles to cross gain more than longer ones.
    const double hundreds = static_cast<double>(problem.stops()) / 100;
    stages.moves_per_item = std::min(detail::most_cycle_moves, 300 + 10 * hundreds * hundreds * hundreds);
  }
  return detail::staged(problem, stages, FleetCycles(problem), FleetStart(problem),
                        detail::policy_if(
                            with::crossover, [](ChainCrossover<FleetProblem<Goal, Rules...>> auto) {},
                            FleetCrossover(problem), own...),
                        own...);
}

}  // namespace meta::mtsp
