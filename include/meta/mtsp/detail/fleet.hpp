// The weights, service times and neighbour lists that the searches for several salesmen work on.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "meta/routing/detail/checked_edges.hpp"
#include "meta/routing/detail/curve.hpp"
#include "meta/routing/evaluate.hpp"
#include "meta/tsp/detail/graph.hpp"

namespace meta::mtsp::detail {

using namespace tsp::detail;  // So that `detail::` inside `mtsp` reaches the private names that it builds on.

/// Nodes are the stops, then each route's start, then each route's end, which is a hub if the end is free.
/// A stop's service also holds half of what its fixed edges take off, so a route that keeps them has its
/// true length and one that breaks them is penalised.
class Fleet {
 public:
  /// Rules need true distances, more neighbours to choose from, and may keep fixed edges at depots.
  enum Kind { plain, ruled };

  Fleet(const Instance& instance, RoutePlan shape, const Budget& budget, Kind kind = plain)
      : plan(std::move(shape)),
        metric(make_metric(instance, plan, kind)),
        stops(static_cast<City>(metric.size() - 2 * plan.routes())),
        service(metric.size()),
        first_start_(stops + (ends_first(plan) ? routes() : 0)),
        first_end_(stops + (ends_first(plan) ? 0 : routes())) {
    for (City node = 0; node < metric.first_hub(); ++node) {
      const bool returns = plan.closed && node >= first_end_;
      if (!plan.windows && !returns)
        service[node] = std::round(instance.service(metric.city(node)) / metric.grid()) * metric.grid();
      const auto [before, after] = metric.partners(node);
      if (before != no_city) service[node] += (metric.penalty() + metric.free_weight(before, node)) / 2;
      if (after != no_city) service[node] += (metric.penalty() + metric.free_weight(node, after)) / 2;
    }
    list_neighbours(kind == ruled ? 60 : 20, budget);
    if (!has_one_depot()) list_homes();
  }

  [[nodiscard]] City routes() const { return static_cast<City>(plan.routes()); }
  [[nodiscard]] City start(std::size_t route) const { return first_start_ + static_cast<City>(route); }
  [[nodiscard]] City end(std::size_t route) const { return first_end_ + static_cast<City>(route); }

  [[nodiscard]] bool has_one_depot() const { return one_depot_; }

  /// The routes whose depots are nearest to a stop; none if all share one.
  [[nodiscard]] std::span<const City> homes(City stop) const {
    return one_depot_ ? std::span<const City>() : homes_[stop];
  }

  /// The length of an edge that weighs `weight`; they differ if it is fixed.
  [[nodiscard]] double distance(City from, City to, double weight) const {
    return weight < 0 ? metric.free_weight(from, to) : weight;
  }

  /// Each city's number as a stop, or `no_city`.
  [[nodiscard]] std::vector<City> stop_numbers() const {
    std::vector<City> numbers(metric.instance().size(), no_city);
    for (City stop = 0; stop < stops; ++stop) numbers[metric.city(stop)] = stop;
    return numbers;
  }

  /// The node at `place` of a route, where place 0 is its start.
  [[nodiscard]] City at(std::size_t route, const Route& stops_of, std::size_t place) const {
    return place == 0 ? start(route) : place > stops_of.size() ? end(route) : stops_of[place - 1];
  }

  [[nodiscard]] double length(std::size_t route, const Route& stops_of) const {
    if (stops_of.empty() && plan.as_needed) return 0;
    City last = start(route);
    double sum = service[last] + service[end(route)];
    for (const City stop : stops_of) sum += metric(std::exchange(last, stop), stop) + service[stop];
    return sum + metric(last, end(route));
  }

  RoutePlan plan;
  Metric metric;
  City stops;
  std::vector<double> service;
  Lists<City> neighbours;  // Other stops, nearest first.
  double spacing = 0;      // The mean distance from a stop to its second neighbour.

 private:
  // Hubs must be the last nodes, and a lone path may have one as its start.
  static bool ends_first(const RoutePlan& plan) { return plan.starts.front() == no_city; }

  static Metric make_metric(const Instance& instance, const RoutePlan& plan, Kind kind) {
    const auto terminals = plan.terminals(instance.size());
    std::vector<City> cities = identity_permutation(instance.size());
    std::erase_if(cities, [&](City city) { return terminals[city] != 0; });
    sort_along_curve(instance, cities);
    std::vector<City> nodes(instance.size(), no_city);
    for (City node = 0; node < cities.size(); ++node) nodes[cities[node]] = node;
    std::vector<Edge> fixed = instance.fixed_edges();
    const auto at_depots = std::erase_if(
        fixed, [&](Edge edge) { return nodes[edge.from] == no_city || nodes[edge.to] == no_city; });
    require(
        at_depots == 0 || kind == ruled,
        "a fixed edge at a depot or an end is a rule, which FleetProblem keeps and RoutesProblem does not");
    fixed = checked_fixed_edges(instance, fixed, instance.size() + 1);
    for (auto& edge : fixed) edge = {nodes[edge.from], nodes[edge.to]};
    for (std::size_t route = 0; route < plan.routes(); ++route)
      cities.push_back(plan.closed ? plan.starts[route] : plan.end_of(route));
    cities.insert(cities.end() - (ends_first(plan) ? 0 : std::ssize(plan.starts)), plan.starts.begin(),
                  plan.starts.end());
    return {instance, std::move(cities), fixed,
            kind == ruled ? std::nullopt : std::optional(static_cast<City>(plan.routes()))};
  }

  void list_homes() {
    constexpr std::size_t count = 2;
    std::vector<std::pair<double, City>> ranked(routes());
    for (City stop = 0; stop < stops; ++stop) {
      for (City route = 0; route < routes(); ++route) ranked[route] = {metric(start(route), stop), route};
      std::partial_sort(ranked.begin(), ranked.begin() + count, ranked.end());
      for (std::size_t i = 0; i < count; ++i) homes_.add(ranked[i].second);
      homes_.end_list();
    }
  }

  void list_neighbours(std::size_t count, const Budget& budget) {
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

  City first_start_;
  City first_end_;
  bool one_depot_ = plan.has_one_depot();
  Lists<City> homes_;
};

}  // namespace meta::mtsp::detail
