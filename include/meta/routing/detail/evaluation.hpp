// The definitions behind `evaluate`: the true lengths of routes, and their faults and breaches in words.
#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include "meta/routing/evaluate.hpp"

namespace meta::detail {

/// Kahan summation keeps a million-city length exact to the last digits.
inline double route_length(const Instance& instance, const Route& route, bool closed,
                           bool with_service = true) {
  double sum = 0;
  double lost = 0;
  for (std::size_t i = 0; i < route.size(); ++i) {
    const bool last = i + 1 == route.size();
    const double leg = last && !closed ? 0 : instance.distance(route[i], route[last ? 0 : i + 1]);
    if (leg == forbidden) return forbidden;
    const double term = leg + (with_service ? instance.service(route[i]) : 0) - lost;
    const double next = sum + term;
    lost = (next - sum) - term;
    sum = next;
  }
  return sum;
}

/// Names the cities that no roads join with the routes' starts, in either direction that the routes need.
inline std::string cut_off_cities(const Instance& instance, const Routes& routes, bool closed) {
  std::string text;
  Route starts;
  for (const Route& route : routes) starts.push_back(route.front());
  std::sort(starts.begin(), starts.end());
  starts.erase(std::unique(starts.begin(), starts.end()), starts.end());
  std::vector<char> named(instance.size());
  for (const bool outward : {true, false}) {
    std::vector<char> reached(instance.size());
    for (const City start : starts) reached[start] = 1;
    for (Route open = starts; !open.empty();) {
      const City last = open.back();
      open.pop_back();
      for (City city = 0; city < instance.size(); ++city) {
        if (reached[city] != 0 ||
            (outward ? instance.distance(last, city) : instance.distance(city, last)) == forbidden)
          continue;
        reached[city] = 1;
        open.push_back(city);
      }
    }
    Route missed;
    for (City city = 0; city < instance.size(); ++city) {
      if (reached[city] == 0 && std::exchange(named[city], 1) == 0) missed.push_back(city);
    }
    if (!missed.empty()) {
      text.append("; ")
          .append(quoted_labels(instance, outward ? missed : starts))
          .append(" cannot be reached from ")
          .append(quoted_labels(instance, outward ? starts : missed))
          .append(" by any roads");
    }
    if (!closed) break;
  }
  return text;
}

inline std::string first_fault(const Instance& instance, const Routes& routes, bool closed) {
  const auto named = [&](City from, City to) {
    return "edge from '" + instance.label(from) + "' to '" + instance.label(to) + "'";
  };
  std::vector<City> next(instance.size(),
                         no_city);  // A depot has several successors, but each has it as `previous`.
  std::vector<City> previous = next;
  for (const Route& route : routes) {
    for (std::size_t i = 0; i + (closed ? 0 : 1) < route.size(); ++i) {
      const City from = route[i];
      const City to = next[from] = route[(i + 1) % route.size()];
      previous[to] = from;
      if (instance.distance(from, to) == forbidden)
        return "the missing or forbidden " + named(from, to) + " is used" +
               cut_off_cities(instance, routes, closed);
    }
  }
  const auto used = [&](City from, City to) { return next[from] == to || previous[to] == from; };
  for (const auto [one, other] : instance.fixed_edges()) {
    if (!used(one, other) && !(instance.symmetric() && used(other, one)))
      return "the fixed " + named(one, other) + " is not used";
  }
  return {};
}

/// Adds the breaches of every rule that one route can be judged by alone.
inline void find_breaches(const Instance& instance, const std::vector<Visit>& visits, const RoutePlan& plan,
                          std::size_t route, std::vector<Breach>& breaches) {
  const std::string which = "route " + std::to_string(route + 1);
  const auto check_limit = [&](Breach::Kind kind, const std::string& name, double limit, auto figure_after) {
    double figure = 0;
    City first = no_city;
    for (const Visit& visit : visits) {
      figure = figure_after(figure, visit);
      if (first == no_city && exceeds(figure, limit)) first = visit.city;
    }
    if (first == no_city) return;
    breaches.push_back({kind, route, first, figure - limit,
                        which + " passes the " + name + " of " + figure_text(limit) + " at '" +
                            instance.label(first) + "', and is over by " + figure_text(figure - limit) +
                            " in all"});
  };
  check_limit(Breach::Kind::capacity, "capacity", plan.capacity,
              [](double, const Visit& visit) { return visit.load; });
  check_limit(Breach::Kind::max_stops, "most stops", static_cast<double>(plan.max_stops),
              [](double stops, const Visit& visit) { return stops + (visit.is_stop ? 1 : 0); });
  check_limit(Breach::Kind::max_length, "greatest length", plan.max_length,
              [](double, const Visit& visit) { return visit.length; });
  for (const Visit& visit : visits) {
    const double latest = instance.window(visit.city).latest;
    if (!plan.windows || !exceeds(visit.arrival, latest)) continue;
    breaches.push_back({Breach::Kind::window, route, visit.city, visit.arrival - latest,
                        which + " reaches '" + instance.label(visit.city) + "' late, " +
                            figure_text(visit.arrival - latest) + (plan.minutes ? " min" : "") +
                            " after its time window closes at " + time_text(latest, plan.minutes)});
  }
}

/// `routes` list every stop once.
inline void find_disorder(const Instance& instance, const Schedule& routes, const RoutePlan& plan,
                          std::vector<Breach>& breaches) {
  if (plan.precedences.empty() && plan.hopeless.empty()) return;
  std::vector<std::size_t> route_of(instance.size());
  std::vector<std::size_t> position(instance.size());
  for (std::size_t route = 0; route < routes.size(); ++route) {
    for (std::size_t i = 0; i < routes[route].size(); ++i) {
      route_of[routes[route][i].city] = route;
      position[routes[route][i].city] = i;
    }
  }
  const auto add = [&](Edge pair, const std::string& reason) {
    breaches.push_back({Breach::Kind::precedence, route_of[pair.to], pair.to, 1,
                        "route " + std::to_string(route_of[pair.to] + 1) + " breaks a precedence: '" +
                            instance.label(pair.to) + "' must come after '" + instance.label(pair.from) +
                            "', " + reason});
  };
  for (const Edge pair : plan.hopeless) add(pair, "but one of them starts or ends a route");
  for (const Edge pair : plan.precedences) {
    if (route_of[pair.from] != route_of[pair.to]) {
      add(pair, "which is on route " + std::to_string(route_of[pair.from] + 1));
    } else if (position[pair.from] > position[pair.to]) {
      add(pair, "which comes later");
    }
  }
}

// NOLINTBEGIN(misc-definitions-in-headers): inline unless only one source file includes this.
METAHEURISTICS_INLINE std::vector<std::size_t> salesmen_of(const Routes& routes, const RoutePlan& plan) {
  const bool fits =
      plan.as_needed ? !routes.empty() && routes.size() <= plan.routes() : routes.size() == plan.routes();
  require(fits, "there are " + std::to_string(routes.size()) + " routes for " +
                    (plan.as_needed ? "at most " : "") + std::to_string(plan.routes()) + " salesmen");
  std::vector<std::size_t> salesmen(plan.routes());
  std::iota(salesmen.begin(), salesmen.end(), std::size_t{0});
  for (std::size_t r = 0; plan.as_needed && r < routes.size(); ++r) {
    const auto unused = salesmen.begin() + static_cast<std::ptrdiff_t>(r);
    const auto match = std::find_if(unused, salesmen.end(), [&](std::size_t salesman) {
      return !routes[r].empty() && routes[r].front() == plan.starts[salesman] &&
             (plan.ends.empty() || routes[r].back() == plan.ends[salesman]);
    });
    if (match != salesmen.end()) std::iter_swap(unused, match);
  }
  salesmen.resize(routes.size());
  return salesmen;
}

METAHEURISTICS_INLINE void check_routes(const Instance& instance, const Routes& routes,
                                        const RoutePlan& plan) {
  const auto salesmen = salesmen_of(routes, plan);
  const auto named = [&](City city) { return "city '" + instance.label(city) + "'"; };
  const bool several = plan.routes() > 1;
  std::vector<char> seen = several ? plan.terminals(instance.size()) : std::vector<char>(instance.size());
  for (std::size_t r = 0; r < routes.size(); ++r) {
    const Route& route = routes[r];
    const City start = plan.starts[salesmen[r]];
    const City end = plan.end_of(salesmen[r]);
    const std::string which = "route " + std::to_string(r + 1);
    const std::size_t skipped_end = several && end != no_city ? 1 : 0;
    require(route.size() > (several ? 1 + skipped_end : 0), which + " visits no city");
    if (start != no_city && (several || !plan.closed) && route.front() != start)
      throw InputError(which + " does not start at " + named(start));
    if (end != no_city && route.back() != end) throw InputError(which + " does not end at " + named(end));
    for (std::size_t i = several ? 1 : 0; i < route.size() - skipped_end; ++i) {
      if (route[i] >= instance.size()) throw InputError(which + " has a city that is not in the instance");
      if (std::exchange(seen[route[i]], 1) != 0)
        throw InputError(which + " visits " + named(route[i]) + " a second time");
    }
  }
  const auto missed = std::find(seen.begin(), seen.end(), 0);
  if (missed != seen.end())
    throw InputError(named(static_cast<City>(missed - seen.begin())) + " is never visited");
}

METAHEURISTICS_INLINE Schedule schedule(const Instance& instance, const Routes& routes,
                                        const RoutePlan& plan) {
  const auto salesmen = salesmen_of(routes, plan);
  Schedule visits(routes.size());
  for (std::size_t r = 0; r < routes.size(); ++r)
    for_each_visit(instance, routes[r], plan, salesmen[r],
                   [&](const Visit& visit) { visits[r].push_back(visit); });
  return visits;
}

METAHEURISTICS_INLINE Evaluation evaluate(const Instance& instance, const Routes& routes,
                                          const RoutePlan& plan) {
  check_routes(instance, routes, plan);
  Evaluation result;
  result.closed = plan.closed;
  for (const Route& route : routes)
    result.total += result.lengths.emplace_back(route_length(instance, route, plan.closed, !plan.windows));
  const auto [shortest, longest] = std::minmax_element(result.lengths.begin(), result.lengths.end());
  result.longest = *longest;
  result.amplitude = *longest == *shortest ? 0 : *longest - *shortest;
  if (result.longest == forbidden || !instance.fixed_edges().empty())
    result.fault = first_fault(instance, routes, plan.closed);
  result.cost = plan.objective == Objective::total ? result.total : result.longest;
  if (!plan.has_rules()) return result;
  const Schedule visits = schedule(instance, routes, plan);
  find_disorder(instance, visits, plan, result.breaches);
  // An edge may be forbidden only because it runs against a precedence.
  if (!result.breaches.empty()) result.fault.clear();
  for (std::size_t r = 0; r < visits.size(); ++r)
    find_breaches(instance, visits[r], plan, r, result.breaches);
  if (result.fault.empty() && !result.breaches.empty()) {
    result.fault = result.breaches.front().message;
    if (result.breaches.size() > 1)
      result.fault += " (the first of " + std::to_string(result.breaches.size()) + " breaches)";
  }
  return result;
}
// NOLINTEND(misc-definitions-in-headers)

}  // namespace meta::detail
