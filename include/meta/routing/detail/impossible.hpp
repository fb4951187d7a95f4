// The definition of `check_possible`, which saves the search of problems that plainly have no solution.
// Every test here is a proof: a problem that passes may still have none.
#pragma once

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "meta/routing/bounds.hpp"
#include "meta/routing/detail/disjoint_sets.hpp"
#include "meta/routing/detail/farthest_city.hpp"
#include "meta/routing/detail/figures.hpp"
#include "meta/routing/detail/plan.hpp"
#include "meta/routing/detail/topological_order.hpp"
#include "meta/routing/fixed_edges.hpp"

namespace meta::detail {

/// Why the first of `stops` has a fault, after the names of all that have it. `fault_of` gives no text for a
/// stop without one.
std::optional<std::string> faults_among(const Instance& instance, const std::vector<City>& stops,
                                        const std::string& summary, auto fault_of) {
  std::vector<City> faulty;
  std::copy_if(stops.begin(), stops.end(), std::back_inserter(faulty),
               [&](City stop) { return !fault_of(stop).empty(); });
  if (faulty.empty()) return std::nullopt;
  if (faulty.size() == 1) return fault_of(faulty.front());
  return std::to_string(faulty.size()) + " stops are " + summary + ": " + quoted_labels(instance, faulty) +
         "; for one, " + fault_of(faulty.front());
}

/// Stops that precedences link share a route, so each such group must fit one, and all must fit the fleet.
inline void require_room(const Instance& instance, const RoutePlan& plan, const std::vector<City>& stops) {
  const auto too_heavy = faults_among(instance, stops, "too heavy", [&](City stop) -> std::string {
    if (!exceeds(instance.demand(stop), plan.capacity)) return {};
    return "the demand of " + quoted_label(instance, stop) + ", " + figure_text(instance.demand(stop)) +
           ", is above the capacity of " + figure_text(plan.capacity);
  });
  if (too_heavy) throw Infeasible(*too_heavy);
  DisjointSets linked(instance.size());
  for (const auto [from, to] : plan.precedences) linked.unite(from, to);
  std::vector<double> loads(instance.size());
  std::vector<std::size_t> sizes(instance.size());
  double total = 0;
  std::size_t groups = 0;
  for (const City stop : stops) {
    total += instance.demand(stop);
    loads[linked.find(stop)] += instance.demand(stop);
    if (sizes[linked.find(stop)]++ == 0) ++groups;
  }
  for (const City stop : stops) {
    const bool heavy = exceeds(loads[linked.find(stop)], plan.capacity);
    if (!heavy && sizes[linked.find(stop)] <= plan.max_stops) continue;
    throw Infeasible("precedences keep " + quoted_label(instance, stop) + " on one route with " +
                     std::to_string(sizes[linked.find(stop)] - 1) + " more, and together they pass the " +
                     (heavy ? "capacity of " + figure_text(plan.capacity)
                            : "most stops of " + std::to_string(plan.max_stops)));
  }
  const std::string fleet = plan.routes() == 1 ? "one route" : std::to_string(plan.routes()) + " routes";
  const auto routes = static_cast<double>(plan.routes());
  if (exceeds(total / routes, plan.capacity)) {
    throw Infeasible("the demands sum to " + figure_text(total) + ", too much for " + fleet +
                     " with a capacity of " + figure_text(plan.capacity));
  }
  if ((stops.size() + plan.routes() - 1) / plan.routes() > plan.max_stops) {
    throw Infeasible(std::to_string(stops.size()) + " stops are too many for " + fleet + " of at most " +
                     std::to_string(plan.max_stops));
  }
  if (!plan.as_needed && plan.routes() > 1 && groups < plan.routes()) {
    throw Infeasible("precedences keep the stops on at most " + std::to_string(groups) + " of the " + fleet +
                     ", and each salesman must visit a city");
  }
}

inline void require_order(const Instance& instance, const RoutePlan& plan) {
  const auto wish = [&](Edge pair) {
    return quoted_label(instance, pair.to) + " must come after " + quoted_label(instance, pair.from);
  };
  if (!plan.hopeless.empty())
    throw Infeasible(wish(plan.hopeless.front()) + ", but nothing comes before a start or after an end");
  if (plan.precedences.empty()) return;
  std::vector<std::vector<City>> later(instance.size());
  for (const auto [from, to] : plan.precedences) {
    if (plan.windows &&
        exceeds(instance.window(from).earliest + instance.service(from), instance.window(to).latest))
      throw Infeasible(wish({from, to}) + ", but its time window closes before that one is served");
    later[from].push_back(to);
  }
  const std::vector<City> ready = topological_order(later);
  if (ready.size() == instance.size()) return;
  std::vector<char> left(instance.size(), 1);
  for (const City city : ready) left[city] = 0;
  // Each city that is left waits for another such, so a long enough walk back ends on a circle.
  std::vector<City> earlier(instance.size());
  City city = 0;
  for (const auto [from, to] : plan.precedences) {
    if (left[from] != 0) earlier[city = to] = from;
  }
  for (std::size_t step = 0; step < instance.size(); ++step) city = earlier[city];
  throw Infeasible("the precedences form a circle: " + wish({earlier[city], city}) + ", and also before it");
}

/// Which stops are too far for any route, if the ways to it and on from it are `direct` or the shortest.
inline std::optional<std::string> out_of_reach(const Instance& instance, const RoutePlan& plan,
                                               const std::vector<City>& stops, bool direct) {
  std::set<City> starts;
  std::set<City> ends;
  for (std::size_t route = 0; route < plan.routes(); ++route) {
    starts.insert(plan.starts[route]);
    ends.insert(plan.closed ? plan.starts[route] : plan.end_of(route));
  }
  const auto ways = [&](const std::set<City>& terminals, bool outward) {
    return terminals.contains(no_city) ? std::vector<double>(instance.size())
                                       : shortest_ways(instance, terminals, outward, direct);
  };
  const auto out = ways(starts, true);
  const auto back = ways(ends, false);
  double leaving = forbidden;
  double closing = 0;
  if (plan.windows) {
    for (const City start : starts)
      leaving = std::min(leaving, instance.window(start).earliest + instance.service(start));
    for (const City end : ends)
      closing = std::max(closing, end == no_city ? forbidden : instance.window(end).latest);
  }
  return faults_among(instance, stops, "out of reach", [&](City stop) -> std::string {
    if (out[stop] + back[stop] == forbidden)
      return std::string("no roads lead ") + (out[stop] == forbidden ? "to " : "on from ") +
             quoted_label(instance, stop);
    const double length = out[stop] + back[stop] + (plan.windows ? 0 : instance.service(stop));
    if (exceeds(length, plan.max_length)) {
      return "a route through " + quoted_label(instance, stop) + " is at least " + figure_text(length) +
             " long, above the greatest length of " + figure_text(plan.max_length);
    }
    if (!plan.windows) return {};
    const auto [earliest, latest] = instance.window(stop);
    const double arrival = leaving + out[stop] * plan.pace;
    if (exceeds(arrival, latest)) {
      return quoted_label(instance, stop) + " cannot be reached before " + time_text(arrival, plan.minutes) +
             ", and its time window closes at " + time_text(latest, plan.minutes);
    }
    const double home = std::max(arrival, earliest) + instance.service(stop) + back[stop] * plan.pace;
    if (exceeds(home, closing)) {
      return "a route that serves " + quoted_label(instance, stop) +
             " in its time window cannot finish before " + time_text(home, plan.minutes) +
             ", and the day ends at " + time_text(closing, plan.minutes);
    }
    return {};
  });
}

inline void require_reach(const Instance& instance, const RoutePlan& plan, const std::vector<City>& stops) {
  if (!plan.windows && plan.max_length == forbidden) return;
  auto reason = out_of_reach(instance, plan, stops, true);
  if (reason && !has_triangle_inequality(instance)) {
    // A detour may be shorter than the edge. Finding out takes quadratic time, so large problems are let by.
    constexpr std::size_t most_cities = 5000;
    reason = instance.size() <= most_cities ? out_of_reach(instance, plan, stops, false) : std::nullopt;
  }
  if (reason) throw Infeasible(*reason);
}

}  // namespace meta::detail

// NOLINTBEGIN(misc-definitions-in-headers): inline unless only one source file includes this.
METAHEURISTICS_INLINE void meta::check_possible(const Instance& instance, const Shape& shape) {
  const detail::RoutePlan plan = detail::make_plan(instance, shape);
  if (!plan.has_rules()) return;
  const auto terminals = plan.terminals(instance.size());
  std::vector<City> stops;
  for (City city = 0; city < instance.size(); ++city) {
    if (terminals[city] == 0) stops.push_back(city);
  }
  detail::require_order(instance, plan);
  detail::require_room(instance, plan, stops);
  detail::require_reach(instance, plan, stops);
}
// NOLINTEND(misc-definitions-in-headers)
