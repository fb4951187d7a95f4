// The cycles of annealing under rules. Temperatures are in units of the
// problem's `spacing()`.
#pragma once

#include <algorithm>
#include <cmath>

#include "meta/mtsp/fleet_moves.hpp"
#include "meta/mtsp/route_cycles.hpp"

namespace meta::mtsp {

/// Every cycle melts and freezes the routes. Later ones vary their heat; some start afresh, and more and more
/// reheat the best just a little.
class FleetCycles {
 public:
  RouteCycle operator()(const CycleStanding<FleetCost>& standing, Random& random) const {
    RouteCycle cycle = usual();
    if (standing.number > 0) {
      cycle.hottest *= std::pow(heat_range, 2 * random.real() - 1);
      if (random.chance(last_return_chance * static_cast<double>(standing.number) /
                        static_cast<double>(standing.count))) {
        cycle.hottest *= reheat;
        cycle.origin = CycleOrigin::best;
      } else if (random.chance(restart_chance)) {
        cycle.origin = CycleOrigin::restart;
      }
    }
    // Heat that the moves for each stop cannot work off would only undo the start.
    cycle.hottest *= std::min(1.0, standing.moves_per_item / moves_for_full_heat);
    cycle.coldest = std::min(cycle.hottest, cycle.coldest);
    return cycle;
  }

  /// The settings that the cycles vary.
  static RouteCycle usual() {
    return {{.hottest = 2.8, .coldest = 0.05},
            {.strings = 3, .exchange_share = 0.75, .far_first = 0.2, .softness = 4}};
  }

 private:
  static constexpr double heat_range = 2.8;  // No one heat suits every instance.
  static constexpr double last_return_chance = 0.5;
  static constexpr double reheat = 0.3;  // Of the heat; it loosens the best without losing its shape.
  static constexpr double restart_chance = 0.3;
  static constexpr double moves_for_full_heat = 300;
};

}  // namespace meta::mtsp
