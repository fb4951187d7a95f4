// The weights, service times and neighbour lists that the searches for several salesmen work on.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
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

}  // namespace meta::mtsp::detail
