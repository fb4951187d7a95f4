// The try-and-undo neighbourhood with which `SimulatedAnnealing` solves the min-max multiple TSP.
#pragma once

#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "meta/mtsp/detail/exchange_moves.hpp"
#include "meta/mtsp/detail/string_moves.hpp"

namespace meta::mtsp {

struct RuinRecreateOptions {
  std::size_t strings = 4;            ///< The most runs of stops that a move takes out.
  std::size_t string_length = 8;      ///< The most stops in one.
  std::size_t neighbours = 8;         ///< Routed neighbours beside which a stop may go back.
  double exchange_share = 0.5;        ///< Of moves that are reversals, or tail or segment exchanges.
  double far_first = 0.3;             ///< Share of moves that put stops back farthest from the depot first.
  double softness = 10;               ///< Of the smooth maximum, in temperatures.
  double tidiness = 0.02;             ///< The weight of the total length in the energy.
  std::vector<std::size_t> routes{};  ///< The only routes that may change; all if empty.

  void validate() const {
    detail::require(strings > 0, "strings must be at least 1");
    detail::require(string_length > 0, "string_length must be at least 1");
    detail::require(neighbours > 0, "neighbours must be at least 1");
    detail::require_share(exchange_share, "exchange_share");
    detail::require_share(far_first, "far_first");
    detail::require(softness > 0 && softness <= 1e9, "softness must be positive and at most 1e9");
    detail::require_non_negative(tidiness, "tidiness");
  }
};

/// No move leaves a route empty. Good temperatures fall from about `spacing()` to a fiftieth of it.
class RuinRecreate {
 public:
  explicit RuinRecreate(const RoutesProblem& problem, RuinRecreateOptions options = {})
      : fleet_(problem.fleet()),
        options_(std::move(options)),
        open_(problem.salesmen(), options_.routes.empty() ? 1 : 0),
        strings_(*fleet_,
                 {options_.strings, options_.string_length, options_.neighbours, options_.far_first}),
        exchanges_(*fleet_),
        temperature_(spacing()) {
    options_.validate();
    for (const std::size_t route : options_.routes) {
      detail::require(route < open_.size(), "routes names a route that the problem lacks");
      open_[route] = 1;
    }
  }

  /// The mean distance from a stop to its second neighbour.
  [[nodiscard]] double spacing() const { return fleet_->spacing; }

  [[nodiscard]] detail::LinkedRoutes to_state(const Itinerary& itinerary) const {
    return {*fleet_, itinerary, options_.tidiness};
  }
  static Itinerary to_solution(const detail::LinkedRoutes& routes) { return routes.itinerary(); }

  MinMaxCost at_temperature(detail::LinkedRoutes& routes, double temperature) {
    temperature_ = std::max(temperature, 1e-6 * spacing());
    routes.soften(options_.softness * temperature_);
    return routes.cost();
  }

  MinMaxCost try_move(detail::LinkedRoutes& routes, const MinMaxCost& cost, Random& random) {
    City seed = random.below(fleet_->stops);
    while (open_[routes[seed].route] == 0) seed = random.below(fleet_->stops);
    if (!random.chance(options_.exchange_share)) {
      strings_(routes, seed, open_, random);
    } else if (!exchanges_(routes, seed, open_, 3 * temperature_, random)) {
      return cost;
    }
    routes.settle();
    return routes.cost();
  }

  static void keep(detail::LinkedRoutes& routes) { routes.forget(); }
  static void undo(detail::LinkedRoutes& routes) { routes.roll_back(); }

 private:
  std::shared_ptr<const detail::Fleet> fleet_;
  RuinRecreateOptions options_;
  std::vector<char> open_;
  detail::StringMoves strings_;
  detail::ExchangeMoves exchanges_;
  double temperature_;
};

}  // namespace meta::mtsp
