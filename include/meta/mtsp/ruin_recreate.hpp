// The try-and-undo neighbourhood with which `SimulatedAnnealing` solves the min-max multiple TSP.
#pragma once

#include <utility>

#include "meta/mtsp/detail/route_neighbourhood.hpp"

namespace meta::mtsp {

/// No move leaves a route empty. Good temperatures fall from about `spacing()` to a fiftieth of it.
class RuinRecreate : public detail::RouteNeighbourhood<detail::LinkedRoutes<detail::ChosenObjective>> {
  using State = detail::LinkedRoutes<detail::ChosenObjective>;

 public:
  explicit RuinRecreate(const RoutesProblem& problem, RuinRecreateOptions options = {})
      : RouteNeighbourhood(problem.fleet(), std::move(options)) {}

  [[nodiscard]] State to_state(const Itinerary& itinerary) const {
    return {*fleet_, itinerary, options_.tidiness};
  }

  MinMaxCost at_temperature(State& routes, double temperature) {
    set_temperature(routes, temperature);
    return routes.cost();
  }

  /// What one stage of `StagedAnnealing` hands to the next: by how much each route weighs less.
  [[nodiscard]] const std::vector<double>& adaptation() const { return multipliers_; }
  void resume(const std::vector<double>& adaptation) { first_multipliers_ = multipliers_ = adaptation; }

  MinMaxCost try_move(State& routes, const MinMaxCost& cost, Random& random) {
    return move(routes, draw_seed(routes, random), random) ? routes.cost() : cost;
  }
};

}  // namespace meta::mtsp
