// The bounds that follow from the way out to each stop and on to an end.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <set>
#include <vector>

#include "meta/routing/detail/noise.hpp"
#include "meta/routing/evaluate.hpp"

namespace meta::detail {

inline bool has_triangle_inequality(const Instance& instance) {
  return !is_whole(instance.distance_kind().value_or(Distance::rounded_euclidean));
}

/// The shortest way from the nearest of `sources` to each city, or back.
inline std::vector<double> shortest_ways(const Instance& instance, const std::set<City>& sources,
                                         bool outward, bool direct) {
  std::vector<double> ways(instance.size(), forbidden);
  std::vector<char> settled(instance.size());
  const auto relax = [&](City from) {
    for (City to = 0; to < ways.size(); ++to)
      ways[to] = std::min(ways[to],
                          ways[from] + (outward ? instance.distance(from, to) : instance.distance(to, from)));
    settled[from] = 1;
  };
  for (const City source : sources) ways[source] = 0;
  for (const City source : sources) relax(source);
  for (std::size_t left = direct ? 0 : ways.size() - sources.size(); left > 0; --left) {
    City nearest = no_city;
    for (City city = 0; city < ways.size(); ++city) {
      if (settled[city] == 0 && (nearest == no_city || ways[city] < ways[nearest])) nearest = city;
    }
    relax(nearest);
  }
  return ways;
}

/// So many distances take a few milliseconds.
inline constexpr double few_distances = 2e6;

/// For each city, the shortest way from a start through it to an end. Empty if a pass over the cities would
/// need more than `most_distances`.
inline std::vector<double> shortest_trips(const Instance& instance, const RoutePlan& plan,
                                          double most_distances) {
  // Without the triangle inequality a detour can be shorter than the direct edge.
  const bool direct = has_triangle_inequality(instance);
  const std::set<City> depots(plan.starts.begin(), plan.starts.end());
  std::set<City> ends(plan.ends.begin(), plan.ends.end());
  if (plan.end != no_city) ends.insert(plan.end);
  if (static_cast<double>(instance.size() *
                          (direct ? std::max(depots.size(), ends.size()) : instance.size())) > most_distances)
    return {};
  auto trips = shortest_ways(instance, depots, true, direct);
  if (!plan.closed && ends.empty()) return trips;
  const auto back = shortest_ways(instance, plan.closed ? depots : ends, false, direct);
  for (City city = 0; city < instance.size(); ++city) trips[city] += back[city];
  return trips;
}

/// No route is shorter than the trip to any of its stops, so this holds for either objective.
inline std::optional<double> farthest_city_bound(const Instance& instance, const RoutePlan& plan,
                                                 const std::vector<double>& trips) {
  if (trips.empty()) return std::nullopt;
  const auto service = [&](City city) { return plan.windows ? 0 : instance.service(city); };
  double at_depot = forbidden;
  for (const City depot : plan.starts) at_depot = std::min(at_depot, service(depot));
  const auto terminals = plan.terminals(instance.size());
  double bound = 0;
  for (City city = 0; city < instance.size(); ++city) {
    if (terminals[city] == 0) bound = std::max(bound, at_depot + trips[city] + service(city));
  }
  return below_noise(bound);
}

inline std::optional<double> farthest_city_bound(const Instance& instance, const RoutePlan& plan) {
  return farthest_city_bound(instance, plan, shortest_trips(instance, plan, few_distances));
}

/// A bound on the total travel (Haimovich and Rinnooy Kan, 1985): a route is at least as long as the mean of
/// its stops' trips, weighted by the share of the route that each fills.
inline std::optional<double> radial_bound(const Instance& instance, const RoutePlan& plan,
                                          const std::vector<double>& trips) {
  if (plan.capacity == forbidden && plan.max_stops == RoutePlan::any_stops) return std::nullopt;
  if (trips.empty()) return std::nullopt;
  const auto terminals = plan.terminals(instance.size());
  double by_load = 0;
  double by_stops = 0;
  for (City city = 0; city < instance.size(); ++city) {
    if (terminals[city] != 0) continue;
    if (trips[city] == forbidden) return forbidden;
    by_load += trips[city] * (instance.demand(city) / plan.capacity);
    by_stops += trips[city] / static_cast<double>(plan.max_stops);
  }
  return std::max(by_load / (1 + forgiven_excess), by_stops);
}

}  // namespace meta::detail
