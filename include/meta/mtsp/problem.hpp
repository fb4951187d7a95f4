// The min-max multiple TSP as the generic solvers see it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <tuple>
#include <utility>
#include <vector>

#include "meta/policy/permutation.hpp"
#include "meta/routing/detail/candidates.hpp"
#include "meta/routing/detail/curve.hpp"
#include "meta/routing/evaluate.hpp"
#include "meta/routing/fixed_edges.hpp"
#include "meta/tsp/problem.hpp"

namespace meta {
namespace mtsp {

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

}  // namespace mtsp

namespace detail {

/// Nodes are the stops, then each route's start, then each route's end, which is a hub if the end is free.
/// A stop's service also holds half of what its fixed edges take off, so a route that keeps them has its
/// true length and one that breaks them is penalised.
class Fleet {
 public:
  Fleet(const Instance& instance, Plan shape, const Budget& budget)
      : plan(std::move(shape)),
        metric(make_metric(instance, plan)),
        stops(static_cast<City>(metric.size() - 2 * plan.routes())),
        service(metric.size()) {
    for (City node = 0; node < (plan.end == no_city ? end(0) : metric.size()); ++node) {
      service[node] = std::round(instance.service(metric.city(node)) / metric.grid()) * metric.grid();
      const auto [before, after] = metric.partners(node);
      if (before != no_city) service[node] += (metric.penalty() + metric.free_weight(before, node)) / 2;
      if (after != no_city) service[node] += (metric.penalty() + metric.free_weight(node, after)) / 2;
    }
    list_neighbours(budget);
  }

  [[nodiscard]] City routes() const { return static_cast<City>(plan.routes()); }
  [[nodiscard]] City start(std::size_t route) const { return stops + static_cast<City>(route); }
  [[nodiscard]] City end(std::size_t route) const { return stops + routes() + static_cast<City>(route); }

  /// The node at `place` of a route, where place 0 is its start.
  [[nodiscard]] City at(std::size_t route, const Route& stops_of, std::size_t place) const {
    return place == 0 ? start(route) : place > stops_of.size() ? end(route) : stops_of[place - 1];
  }

  [[nodiscard]] double length(std::size_t route, const Route& stops_of) const {
    City last = start(route);
    double sum = service[last] + service[end(route)];
    for (const City stop : stops_of) sum += metric(std::exchange(last, stop), stop) + service[stop];
    return sum + metric(last, end(route));
  }

  Plan plan;
  Metric metric;
  City stops;
  std::vector<double> service;
  Lists<City> neighbours;  // Other stops, nearest first.
  double spacing = 0;      // The mean distance from a stop to its second neighbour.

 private:
  static Metric make_metric(const Instance& instance, const Plan& plan) {
    const auto terminals = plan.terminals(instance.size());
    std::vector<City> cities = identity_permutation(instance.size());
    std::erase_if(cities, [&](City city) { return terminals[city] != 0; });
    sort_along_curve(instance, cities);
    std::vector<City> nodes(instance.size(), no_city);
    for (City node = 0; node < cities.size(); ++node) nodes[cities[node]] = node;
    std::vector<Edge> fixed = checked_fixed_edges(instance, instance.fixed_edges(), instance.size() + 1);
    for (auto& edge : fixed) {
      require(terminals[edge.from] == 0 && terminals[edge.to] == 0,
              "with several salesmen, a fixed edge cannot touch a depot or the end");
      edge = {nodes[edge.from], nodes[edge.to]};
    }
    cities.insert(cities.end(), plan.starts.begin(), plan.starts.end());
    for (const City start : plan.starts) cities.push_back(plan.closed ? start : plan.end);
    return {instance, std::move(cities), fixed};
  }

  void list_neighbours(const Budget& budget) {
    constexpr std::size_t count = 20;
    neighbours.reserve(stops, stops * (count + 2));
    double measured = 0;
    std::vector<City> own;
    const auto close = [&](City stop) {
      // The stops numbered next to it come last: among coincident cities they are the only ones not shared by
      // all.
      const auto partners = metric.partners(stop);
      own.insert(own.begin(), partners.begin(), partners.end());
      own.insert(own.end(), {stop + 1, stop - 1});
      for (auto other = own.begin(); other != own.end(); ++other) {
        if (*other < stops && std::find(own.begin(), other, *other) == other) neighbours.add(*other);
      }
      neighbours.end_list();
      own.clear();
    };
    for_each_nearest(metric, identity_permutation(stops), count,
                     [&](City stop, std::span<const Shortlist::Entry> nearest) {
                       int apart = 0;
                       for (const auto& entry : nearest) {
                         own.push_back(entry.node);
                         const double weight = apart < 2 ? metric(stop, entry.node) : 0;
                         if (weight <= 0 || weight >= metric.penalty() || ++apart < 2) continue;
                         spacing += weight;
                         ++measured;
                       }
                       close(stop);
                       return stop % 256 != 255 || !budget.expired();
                     });
    while (neighbours.size() < stops) close(static_cast<City>(neighbours.size()));
    spacing = measured > 0 ? spacing / measured : metric.penalty() / static_cast<double>(8 * metric.size());
  }
};

inline mtsp::MinMaxCost cost_of_lengths(const std::vector<double>& lengths) {
  mtsp::MinMaxCost cost;
  for (const double length : lengths) {
    cost.longest = std::max(cost.longest, length);
    cost.total += length;
  }
  cost.energy = cost.longest;
  return cost;
}

}  // namespace detail

namespace mtsp {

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

}  // namespace mtsp
}  // namespace meta
