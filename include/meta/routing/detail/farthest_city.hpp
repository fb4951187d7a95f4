// The bound on the longest route that the city farthest from the depots gives.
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

/// The shortest way from the nearest of `sources` to each city, or back, with the sources' service.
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

inline std::optional<double> farthest_city_bound(const Instance& instance, const Plan& plan) {
  // Without the triangle inequality a detour can be shorter than the direct edge.
  const bool direct = has_triangle_inequality(instance);
  const std::set<City> depots(plan.starts.begin(), plan.starts.end());
  if (instance.size() * (direct ? depots.size() : instance.size()) > 2'000'000) return std::nullopt;
  const auto out = shortest_ways(instance, depots, true, direct);
  std::vector<double> back(instance.size());
  if (plan.closed || plan.end != no_city)
    back = shortest_ways(instance, plan.closed ? depots : std::set{plan.end}, false, direct);
  double at_depot = forbidden;
  for (const City depot : depots) at_depot = std::min(at_depot, instance.service(depot));
  const auto terminals = plan.terminals(instance.size());
  double bound = 0;
  for (City city = 0; city < instance.size(); ++city) {
    if (terminals[city] == 0)
      bound = std::max(bound, at_depot + out[city] + instance.service(city) + back[city]);
  }
  return below_noise(bound);
}

}  // namespace meta::detail
