// The min-max multiple TSP as the generic solvers see it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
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

namespace detail {

/// The solutions of a fleet, whatever they cost.
class ItinerarySpace {
 public:
  [[nodiscard]] std::size_t stops() const { return fleet_->stops; }
  [[nodiscard]] std::size_t salesmen() const { return fleet_->routes(); }

  /// The mean distance from a stop to its second neighbour, which is the scale of good temperatures.
  [[nodiscard]] double spacing() const { return fleet_->spacing; }

  /// Nodes are the stops, from 0, and each salesman's start and end.
  [[nodiscard]] City start(std::size_t salesman) const { return fleet_->start(salesman); }
  /// A free end is at distance 0 from all.
  [[nodiscard]] City end(std::size_t salesman) const { return fleet_->end(salesman); }
  /// The instance's number for a stop.
  [[nodiscard]] City city(City stop) const { return fleet_->metric.city(stop); }
  /// Other stops, nearest first.
  [[nodiscard]] std::span<const City> neighbours(City stop) const { return fleet_->neighbours[stop]; }

  /// A route's length is the sum of its distances and of the `service` at its nodes. A forbidden edge is
  /// longer than any route; a fixed one is negative, and the service at its ends makes up for that.
  [[nodiscard]] double distance(City from, City to) const { return fleet_->metric(from, to); }
  [[nodiscard]] double service(City node) const { return fleet_->service[node]; }

  /// Of each salesman's route.
  [[nodiscard]] std::vector<double> lengths(const Itinerary& itinerary) const {
    std::vector<double> all;
    all.reserve(salesmen());
    for (const Route& route : itinerary.stops) all.push_back(fleet_->length(all.size(), route));
    return all;
  }

  /// Shuffled stops, dealt evenly.
  Itinerary random_solution(Random& random) const {
    Itinerary itinerary{Routes(salesmen())};
    for (auto& route : itinerary.stops) route.reserve(1 + stops() / salesmen());
    std::size_t dealt = 0;
    for (const City stop : random_permutation(stops(), random))
      itinerary.stops[dealt++ % salesmen()].push_back(stop);
    return itinerary;
  }

  void validate(const Itinerary& initial) const {
    Permutation all;
    for (const Route& route : initial.stops) all.insert(all.end(), route.begin(), route.end());
    detail::require_initial_permutation(all, stops());
    detail::require(initial.stops.size() == salesmen() &&
                        (fleet_->plan.as_needed || salesmen() == 1 ||
                         std::count(initial.stops.begin(), initial.stops.end(), Route()) == 0),
                    "initial must give each salesman a stop");
  }

  /// The routes as cities, in the form that `evaluate` takes.
  [[nodiscard]] Routes to_routes(const Itinerary& itinerary) const {
    const RoutePlan& plan = fleet_->plan;
    Routes routes;
    for (std::size_t route = 0; route < salesmen(); ++route) {
      if (plan.as_needed && itinerary.stops[route].empty()) continue;
      Route& cities = routes.emplace_back(1, plan.starts[route]);
      for (const City stop : itinerary.stops[route]) cities.push_back(fleet_->metric.city(stop));
      cities.push_back(plan.end_of(route));
      std::erase(cities, no_city);
    }
    return routes;
  }

  /// The reverse of `to_routes`, for an initial solution.
  [[nodiscard]] Itinerary to_itinerary(const Routes& routes) const {
    const RoutePlan& plan = fleet_->plan;
    check_routes(fleet_->metric.instance(), routes, plan);
    const std::vector<City> stop_of = fleet_->stop_numbers();
    Itinerary itinerary{Routes(salesmen())};
    std::size_t salesman = 0;
    for (Route cities : routes) {
      // Unused salesmen are left out, and a lone closed tour may be listed from anywhere.
      if (plan.as_needed && !(fleet_->has_one_depot() && plan.ends.empty()))
        salesman = salesman_of(cities, itinerary);
      if (plan.closed)
        std::rotate(cities.begin(), std::find(cities.begin(), cities.end(), plan.starts[salesman]),
                    cities.end());
      for (City& city : cities) city = stop_of[city];
      std::erase(cities, no_city);
      itinerary.stops[salesman++] = std::move(cities);
    }
    return itinerary;
  }

  [[nodiscard]] const std::shared_ptr<const detail::Fleet>& fleet() const { return fleet_; }

 protected:
  explicit ItinerarySpace(std::shared_ptr<const Fleet> fleet) : fleet_(std::move(fleet)) {}

 private:
  [[nodiscard]] std::size_t salesman_of(const Route& cities, const Itinerary& taken) const {
    const RoutePlan& plan = fleet_->plan;
    for (std::size_t route = 0; route < salesmen(); ++route) {
      const bool ends_right = plan.end_of(route) == no_city || plan.end_of(route) == cities.back();
      if (taken.stops[route].empty() && plan.starts[route] == cities.front() && ends_right) return route;
    }
    throw InputError("no salesman is left for a route from '" +
                     fleet_->metric.instance().label(cities.front()) + "'");
  }

  std::shared_ptr<const Fleet> fleet_;
};

}  // namespace detail

/// The min-max problem without rules. Cheap to copy. Lengths include service, and are rounded as in
/// `tsp::TourProblem`.
class RoutesProblem : public detail::ItinerarySpace {
 public:
  RoutesProblem(const Instance& instance, const Shape& shape)
      : RoutesProblem(instance, detail::make_plan(instance, shape), Budget()) {}

  RoutesProblem(const Instance& instance, const detail::RoutePlan& plan, const Budget& budget)
      : ItinerarySpace(std::make_shared<const detail::Fleet>(instance, checked(plan), budget)) {}

  [[nodiscard]] MinMaxCost cost(const Itinerary& itinerary) const {
    MinMaxCost cost;
    for (std::size_t route = 0; route < salesmen(); ++route) {
      const double length = fleet()->length(route, itinerary.stops[route]);
      cost.energy = cost.longest = std::max(cost.longest, length);
      cost.total += length;
    }
    return cost;
  }

 private:
  static const detail::RoutePlan& checked(const detail::RoutePlan& plan) {
    detail::require(plan.is_plain(),
                    "RoutesProblem minimises the longest route without rules; for more, use FleetProblem");
    detail::require(plan.routes() > 1,
                    "RoutesProblem needs at least two salesmen; for one, use tsp::TourProblem");
    return plan;
  }
};

}  // namespace meta::mtsp
