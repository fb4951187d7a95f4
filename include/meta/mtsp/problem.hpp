// The min-max multiple TSP as the generic solvers see it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <tuple>
#include <utility>
#include <vector>

#include "meta/mtsp/detail/fleet.hpp"
#include "meta/tsp/problem.hpp"

namespace meta::mtsp {

/// Each salesman's stops in order, without depot and end. Stops are the problem's own numbers for the
/// cities; `RoutesProblem::to_routes` translates them.
struct Itinerary {
  Routes stops;

  friend bool operator==(const Itinerary&, const Itinerary&) = default;
};

/// Ordered by the longest route, then the total. `energy` is what annealing and ants weigh.
struct MinMaxCost {
  double longest = 0;
  double total = 0;
  double energy = 0;

  friend bool operator<(const MinMaxCost& a, const MinMaxCost& b) {
    return std::tie(a.longest, a.total) < std::tie(b.longest, b.total);
  }
  friend double scalar_cost(const MinMaxCost& cost) { return cost.energy; }
};

/// Cheap to copy. Lengths include service, and are rounded as in `tsp::TourProblem`.
class RoutesProblem {
 public:
  RoutesProblem(const Instance& instance, const Shape& shape)
      : RoutesProblem(instance, detail::make_plan(instance, shape), Budget()) {}

  RoutesProblem(const Instance& instance, const detail::Plan& plan, const Budget& budget) {
    detail::require(plan.routes() > 1,
                    "RoutesProblem needs at least two salesmen; for one, use tsp::TourProblem");
    fleet_ = std::make_shared<const detail::Fleet>(instance, plan, budget);
  }

  [[nodiscard]] std::size_t stops() const { return fleet_->stops; }
  [[nodiscard]] std::size_t salesmen() const { return fleet_->routes(); }

  /// The mean distance from a stop to its second neighbour, which is the scale of good temperatures.
  [[nodiscard]] double spacing() const { return fleet_->spacing; }

  /// Shuffled stops, dealt evenly.
  Itinerary random_solution(Random& random) const {
    Itinerary itinerary{Routes(salesmen())};
    for (auto& route : itinerary.stops) route.reserve(1 + stops() / salesmen());
    std::size_t dealt = 0;
    for (const City stop : random_permutation(stops(), random))
      itinerary.stops[dealt++ % salesmen()].push_back(stop);
    return itinerary;
  }

  [[nodiscard]] MinMaxCost cost(const Itinerary& itinerary) const {
    MinMaxCost cost;
    for (std::size_t route = 0; route < salesmen(); ++route) {
      const double length = fleet_->length(route, itinerary.stops[route]);
      cost.energy = cost.longest = std::max(cost.longest, length);
      cost.total += length;
    }
    return cost;
  }

  void validate(const Itinerary& initial) const {
    Permutation all;
    for (const Route& route : initial.stops) all.insert(all.end(), route.begin(), route.end());
    detail::require_initial_permutation(all, stops());
    detail::require(initial.stops.size() == salesmen() &&
                        std::count(initial.stops.begin(), initial.stops.end(), Route()) == 0,
                    "initial must give each salesman a stop");
  }

  /// The routes as cities, in the form that `evaluate` takes.
  [[nodiscard]] Routes to_routes(const Itinerary& itinerary) const {
    Routes routes(salesmen());
    for (std::size_t route = 0; route < salesmen(); ++route) {
      routes[route].push_back(fleet_->plan.starts[route]);
      for (const City stop : itinerary.stops[route]) routes[route].push_back(fleet_->metric.city(stop));
      if (fleet_->plan.end != detail::no_city) routes[route].push_back(fleet_->plan.end);
    }
    return routes;
  }

  [[nodiscard]] Itinerary to_itinerary(const Routes& routes) const {
    const Instance& instance = fleet_->metric.instance();
    detail::check_routes(instance, routes, fleet_->plan);
    std::vector<City> stop_of(instance.size(), detail::no_city);
    for (City stop = 0; stop < stops(); ++stop) stop_of[fleet_->metric.city(stop)] = stop;
    Itinerary itinerary{routes};
    for (auto& route : itinerary.stops) {
      for (City& city : route) city = stop_of[city];
      std::erase(route, detail::no_city);
    }
    return itinerary;
  }

  [[nodiscard]] const std::shared_ptr<const detail::Fleet>& fleet() const { return fleet_; }

 private:
  std::shared_ptr<const detail::Fleet> fleet_;
};

}  // namespace meta::mtsp
