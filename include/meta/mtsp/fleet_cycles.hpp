// The cycles of annealing under rules. Temperatures are in units of the
// problem's `spacing()`.
#pragma once

#include <cmath>

#include "meta/mtsp/fleet_moves.hpp"
#include "meta/mtsp/route_cycles.hpp"

namespace meta::mtsp {

/// Every cycle melts and freezes the routes. Later ones vary their temperature; some start afresh, and more
/// and more reheat the best just a little.
class FleetCycles {
 public:
  FleetCycles() = default;

  /// Under time windows or precedence, a stop's neighbours in a route lie farther off than those on the map,
  /// so all temperatures are higher.
  explicit FleetCycles(const detail::ItinerarySpace& problem) {
    if (!problem.fleet()->plan.precedences.empty()) factor_ = precedence_factor;
    if (problem.fleet()->plan.windows) factor_ = window_factor;
  }

  RouteCycle operator()(const CycleStatus<FleetCost>& status, Random& random) const {
    RouteCycle cycle = usual();
    cycle.hottest *= factor_;
    cycle.coldest *= factor_;
    if (status.number > 0) {
      cycle.hottest *= std::pow(temperature_range, 2 * random.real() - 1);
      schedule.choose_origin(cycle, status, random);
    }
    schedule.fit_to_budget(cycle, status);
    return cycle;
  }

  /// The settings that the cycles vary.
  static RouteCycle usual() {
    return {{.hottest = 2.8, .coldest = 0.06},
            {.strings = 3,
             .string_length = 14,
             .neighbours = 4,
             .exchange_share = 0.75,
             .far_first = 0.2,
             .softness = 4}};
  }

 private:
  static constexpr double temperature_range = 2.8;  // No one temperature suits every instance.
  static constexpr double window_factor = 2.3;
  static constexpr double precedence_factor = 3.5;
  static constexpr detail::CycleSchedule schedule{
      .first_return = 0, .last_return = 1.5, .reheat = 0.3, .restart_chance = 0.8, .damping = 1};

  double factor_ = 1;
};

}  // namespace meta::mtsp
