// What the single-tour solver does for several salesmen: it shortens each route on its own, and gives a
// tour of all stops that is split into a start.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "meta/iterated_local_search.hpp"
#include "meta/mtsp/problem.hpp"
#include "meta/tsp/construction.hpp"
#include "meta/tsp/detail/quick_tour.hpp"
#include "meta/tsp/lin_kernighan.hpp"

namespace meta::mtsp::detail {

/// The graph on some of a fleet's nodes, in rising order, with their fixed edges and `fixed` besides.
inline SharedGraph graph_on(const Metric& metric, const std::vector<City>& nodes, std::vector<Edge> fixed,
                            const Budget& budget) {
  for (City index = 0; metric.fixed_count() > 0 && index < nodes.size(); ++index) {
    const auto partners = metric.partners(nodes[index]);
    for (std::size_t side = metric.symmetric() ? 0 : 1; side < 2; ++side) {
      const auto found = std::lower_bound(nodes.begin(), nodes.end(), partners[side]);
      if (found == nodes.end() || *found != partners[side] || (metric.symmetric() && *found < nodes[index]))
        continue;
      fixed.push_back({index, static_cast<City>(found - nodes.begin())});
    }
  }
  if (metric.dimensions() > 0) return make_graph(metric.subset(nodes, fixed), 5, budget);
  std::vector<City> cities;
  cities.reserve(nodes.size());
  for (const City node : nodes) cities.push_back(metric.city(node));
  return make_graph({metric.instance(), std::move(cities), fixed}, 5, budget);
}

/// Chained Lin-Kernighan on one route, closed by a fixed edge from its end to its start.
inline void shorten_route(const Fleet& fleet, std::size_t route, Route& stops, double kicks_per_stop,
                          std::uint64_t seed, const Budget& budget) {
  if (stops.size() < 4 || budget.expired()) return;
  const auto start = static_cast<City>(stops.size());
  std::vector<City> nodes = stops;
  std::sort(nodes.begin(), nodes.end());
  Permutation tour{start + 1, start};
  for (const City stop : stops)
    tour.push_back(static_cast<City>(std::lower_bound(nodes.begin(), nodes.end(), stop) - nodes.begin()));
  nodes.insert(nodes.end(), {fleet.start(route), fleet.end(route)});
  const tsp::TourProblem problem(graph_on(fleet.metric, nodes, {{start + 1, start}}, budget));
  IteratedLocalSearch search(problem, {}, tsp::LinKernighan(problem, {.depth = 10, .or_depth = 1}),
                             tsp::DoubleBridgeKick{});
  Budget kicks =
      budget.nested(static_cast<std::uint64_t>(kicks_per_stop * static_cast<double>(stops.size())), seed);
  tour = drive(search, kicks, {.initial = tour}).best;
  std::rotate(tour.begin(), std::find(tour.begin(), tour.end(), start), tour.end());
  if (tour[1] == start + 1) std::reverse(tour.begin() + 1, tour.end());
  Route shorter;
  for (const City index : tour) {
    if (index < start) shorter.push_back(nodes[index]);
  }
  if (fleet.length(route, shorter) < fleet.length(route, stops)) stops = std::move(shorter);
}

/// A good tour of the stops, which begins beside the first depot.
inline Route giant_tour(const Fleet& fleet, const Budget& budget) {
  Permutation tour = identity_permutation(fleet.stops + 1);
  if (fleet.stops > 3) {
    const tsp::TourProblem problem(graph_on(fleet.metric, tour, {}, budget));
    IteratedLocalSearch search(problem, {}, tsp::LargeLinKernighan(problem), tsp::DoubleBridgeKick{});
    // The split spoils more than further kicks would gain.
    Budget kicks = budget.nested(fleet.stops / 4, budget.seed(), budget.seconds_left() / 10);
    tour = budget.expired() ? quick_tour(problem.graph())
                            : drive(search, kicks, {.initial = tsp::greedy_tour(problem)}).best;
  }
  std::rotate(tour.begin(), std::find(tour.begin(), tour.end(), fleet.stops), tour.end());
  tour.erase(tour.begin());
  return tour;
}

}  // namespace meta::mtsp::detail
