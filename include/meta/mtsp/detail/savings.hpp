// Routes by Clarke and Wright's savings (1964), under any rules: each stop begins alone, and two routes are
// joined end to end wherever that saves most and breaks nothing.
#pragma once

#include <algorithm>
#include <cstddef>
#include <tuple>
#include <utility>
#include <vector>

#include "meta/mtsp/detail/linked_routes.hpp"

namespace meta::mtsp::detail {

/// `scratch` has only empty routes. The result may have more routes than the fleet, the largest first.
template <class State>
Routes savings_routes(const Fleet& fleet, State& scratch) {
  constexpr std::size_t neighbours = 30;
  const Metric& metric = fleet.metric;
  std::vector<std::tuple<float, City, City>> joins;
  for (City from = 0; from < fleet.stops; ++from) {
    const auto close = fleet.neighbours[from];
    for (const City to : close.first(std::min(neighbours, close.size()))) {
      const double saving = metric(from, fleet.end(0)) + metric(fleet.start(0), to) - metric(from, to);
      if (saving >= 0) joins.emplace_back(static_cast<float>(-saving / metric.penalty()), from, to);
    }
  }
  std::sort(joins.begin(), joins.end());
  Routes routes(fleet.stops);
  std::vector<City> route_of = identity_permutation(fleet.stops);  // Kept only for a route's two ends.
  for (City stop = 0; stop < fleet.stops; ++stop) routes[stop] = {stop};
  const auto allowed = [&](const Route& stops) {
    scratch.assign(0, stops);
    scratch.settle();
    const bool kept = scratch.tally(0).violation == 0;
    scratch.roll_back();
    return kept;
  };
  Route joined;
  for (const auto& [key, from, to] : joins) {
    if (route_of[from] == no_city || route_of[to] == no_city || route_of[from] == route_of[to]) continue;
    const City kept = route_of[from];
    Route& first = routes[kept];
    Route& second = routes[route_of[to]];
    if (!metric.symmetric() && (first.back() != from || second.front() != to)) continue;
    joined = first;
    if (first.back() != from) std::reverse(joined.begin(), joined.end());
    joined.insert(joined.end(), second.begin(), second.end());
    if (second.front() != to) std::reverse(iterator_at(joined, first.size()), joined.end());
    if (!allowed(joined)) continue;
    route_of[from] = route_of[to] = no_city;
    route_of[joined.front()] = route_of[joined.back()] = kept;
    first = joined;
    second = {};
  }
  std::erase(routes, Route());
  std::stable_sort(routes.begin(), routes.end(),
                   [](const Route& a, const Route& b) { return a.size() > b.size(); });
  return routes;
}

}  // namespace meta::mtsp::detail
