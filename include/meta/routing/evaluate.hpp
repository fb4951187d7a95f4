// Checks routes against an instance and a shape, and gives their true lengths.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "meta/routing/detail/plan.hpp"
#include "meta/routing/instance.hpp"
#include "meta/routing/schedule.hpp"

namespace meta {

/// What `evaluate` finds.
struct Evaluation {
  std::vector<double> lengths;  ///< Of each route; service is included unless time windows are kept.
  double longest = 0;
  double total = 0;
  double amplitude = 0;  ///< The longest less the shortest.
  bool closed = true;    ///< Whether the lengths include the way back.
  std::string fault;     ///< A forbidden edge that is used, a fixed one that is not, or a breach; else empty.
  double cost = 0;       ///< `longest` or `total`, by the objective.
  std::vector<Breach> breaches{};
};

namespace detail {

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

/// Which of the plan's routes each of `routes` is. Where some may be left out, its two ends tell.
inline std::vector<std::size_t> salesmen_of(const Routes& routes, const Plan& plan) {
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

inline void check_routes(const Instance& instance, const Routes& routes, const Plan& plan) {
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

/// The routes have passed `check_routes`.
inline Schedule schedule(const Instance& instance, const Routes& routes, const Plan& plan) {
  const auto salesmen = salesmen_of(routes, plan);
  Schedule visits(routes.size());
  for (std::size_t r = 0; r < routes.size(); ++r)
    for_each_visit(instance, routes[r], plan, salesmen[r],
                   [&](const Visit& visit) { visits[r].push_back(visit); });
  return visits;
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

inline Evaluation evaluate(const Instance& instance, const Routes& routes, const Plan& plan) {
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

}  // namespace detail

/// The shape, with what it leaves open taken from the instance's default shape. A start is also given in
/// `depots`, and an end in `ends`.
inline Shape completed_shape(const Instance& instance, const Shape& shape = {}) {
  return detail::with_defaults(shape, instance.default_shape());
}

/// Whether all that is asked is a short tour or path, or a short longest route among a fixed number with at
/// most one end. Every algorithm solves such a problem.
inline bool is_plain(const Instance& instance, const Shape& shape = {}) {
  return detail::make_plan(instance, shape).is_plain();
}

/// The number of routes that the shape asks for, or allows at most. Throws `InputError` if it does not fit
/// the instance.
inline std::size_t route_count(const Instance& instance, const Shape& shape = {}) {
  return detail::make_plan(instance, shape).routes();
}

/// Each route lists its depot first and does not repeat it; a fixed end comes last.
/// Throws `InputError` if the routes miss or repeat a city, or do not fit the shape.
inline Evaluation evaluate(const Instance& instance, const Routes& routes, const Shape& shape = {}) {
  return detail::evaluate(instance, routes, detail::make_plan(instance, shape));
}

/// The load and the times at each city of each route. Takes and checks routes as `evaluate` does.
inline Schedule schedule(const Instance& instance, const Routes& routes, const Shape& shape = {}) {
  const detail::Plan plan = detail::make_plan(instance, shape);
  detail::check_routes(instance, routes, plan);
  return detail::schedule(instance, routes, plan);
}

}  // namespace meta
