// Checks routes against an instance and a shape, and gives their true lengths.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "meta/routing/instance.hpp"

namespace meta {

struct Evaluation {
  std::vector<double> lengths;  ///< Of each route, service included.
  double longest = 0;
  double total = 0;
  double amplitude = 0;  ///< The longest less the shortest.
  bool closed = true;    ///< Whether the lengths include the way back.
  std::string fault;     ///< A forbidden edge that is used or a fixed one that is not; empty if feasible.
};

namespace detail {

/// A shape with its defaults filled in and checked.
struct Plan {
  std::vector<City> starts;  // One for each route; `no_city` for a lone route that may start anywhere.
  City end = no_city;
  bool closed = true;

  [[nodiscard]] std::size_t routes() const { return starts.size(); }

  [[nodiscard]] std::vector<char> terminals(std::size_t size) const {
    std::vector<char> marks(size);
    for (const City start : starts) {
      if (start != no_city) marks[start] = 1;
    }
    if (end != no_city) marks[end] = 1;
    return marks;
  }
};

inline Plan make_plan(const Instance& instance, const Shape& shape) {
  const Shape& stored = instance.default_shape();
  std::vector<City> depots = shape.depots;
  require(!shape.start || depots.empty() || depots == std::vector{*shape.start},
          "give a start or depots, not both");
  if (shape.start) depots = {*shape.start};
  std::optional<std::size_t> salesmen = shape.salesmen;
  if (!salesmen && depots.size() < 2) salesmen = stored.salesmen;
  if (depots.empty()) depots = stored.start ? std::vector{*stored.start} : stored.depots;
  const std::size_t count = salesmen.value_or(std::max<std::size_t>(1, depots.size()));
  require(count > 0, "salesmen must be at least 1");
  require(depots.size() < 2 || depots.size() == count, std::to_string(count) + " salesmen cannot share " +
                                                           std::to_string(depots.size()) +
                                                           " depots: give one depot, or one each");
  require(count <= instance.size(), std::to_string(count) + " salesmen are too many for " +
                                        std::to_string(instance.size()) + " cities");
  const std::optional<City> end = shape.end ? shape.end : stored.end;
  for (const City depot : depots)
    require(depot < instance.size(), "a depot or start is not a city of the instance");
  require(!end || *end < instance.size(), "the end is not a city of the instance");

  Plan plan{depots, end.value_or(no_city), !(shape.open || stored.open || end)};
  if (depots.size() < 2)
    plan.starts.assign(count, depots.empty() ? (count > 1 ? 0 : no_city) : depots.front());
  if (end && std::all_of(plan.starts.begin(), plan.starts.end(), [&](City start) { return start == *end; })) {
    plan.end = no_city;
    plan.closed = true;
  }
  const auto terminals = plan.terminals(instance.size());
  const auto free = static_cast<std::size_t>(std::count(terminals.begin(), terminals.end(), 0));
  require(count == 1 || count <= free,
          std::to_string(count) + " salesmen are too many: each must visit a city, and there are only " +
              std::to_string(free) + " besides depots and ends");
  return plan;
}

/// Kahan summation keeps a million-city length exact to the last digits.
inline double route_length(const Instance& instance, const Route& route, bool closed) {
  double sum = 0;
  double lost = 0;
  for (std::size_t i = 0; i < route.size(); ++i) {
    const bool last = i + 1 == route.size();
    const double leg = last && !closed ? 0 : instance.distance(route[i], route[last ? 0 : i + 1]);
    if (leg == forbidden) return forbidden;
    const double term = leg + instance.service(route[i]) - lost;
    const double next = sum + term;
    lost = (next - sum) - term;
    sum = next;
  }
  return sum;
}

inline void check_routes(const Instance& instance, const Routes& routes, const Plan& plan) {
  require(routes.size() == plan.routes(), "there are " + std::to_string(routes.size()) + " routes for " +
                                              std::to_string(plan.routes()) + " salesmen");
  const auto named = [&](City city) { return "city '" + instance.label(city) + "'"; };
  const bool several = routes.size() > 1;
  std::vector<char> seen = several ? plan.terminals(instance.size()) : std::vector<char>(instance.size());
  for (std::size_t r = 0; r < routes.size(); ++r) {
    const Route& route = routes[r];
    const std::string which = "route " + std::to_string(r + 1);
    const std::size_t skipped_end = several && plan.end != no_city ? 1 : 0;
    require(route.size() > (several ? 1 + skipped_end : 0), which + " visits no city");
    if (plan.starts[r] != no_city && (several || !plan.closed) && route.front() != plan.starts[r]) {
      throw InputError(which + " does not start at " + named(plan.starts[r]));
    }
    if (plan.end != no_city && route.back() != plan.end)
      throw InputError(which + " does not end at " + named(plan.end));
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

/// Names a city of the route that no roads join with its first, in either direction that the route needs.
inline std::string cut_off_city(const Instance& instance, const Route& route, bool closed) {
  for (const bool outward : {true, false}) {
    std::vector<char> reached(instance.size());
    reached[route.front()] = 1;
    for (std::vector open{route.front()}; !open.empty();) {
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
    for (const City city : route) {
      if (reached[city] != 0) continue;
      return "; '" + instance.label(outward ? city : route.front()) + "' cannot be reached from '" +
             instance.label(outward ? route.front() : city) + "' by any roads";
    }
    if (!closed) break;
  }
  return {};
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
               cut_off_city(instance, route, closed);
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
    result.total += result.lengths.emplace_back(route_length(instance, route, plan.closed));
  const auto [shortest, longest] = std::minmax_element(result.lengths.begin(), result.lengths.end());
  result.longest = *longest;
  result.amplitude = *longest == *shortest ? 0 : *longest - *shortest;
  if (result.longest == forbidden || !instance.fixed_edges().empty())
    result.fault = first_fault(instance, routes, plan.closed);
  return result;
}

}  // namespace detail

/// The number of routes that the shape asks for. Throws `InputError` if it does not fit the instance.
inline std::size_t route_count(const Instance& instance, const Shape& shape = {}) {
  return detail::make_plan(instance, shape).routes();
}

/// Each route lists its depot first and does not repeat it; a fixed end comes last.
/// Throws `InputError` if the routes miss or repeat a city, or do not fit the shape.
inline Evaluation evaluate(const Instance& instance, const Routes& routes, const Shape& shape = {}) {
  return detail::evaluate(instance, routes, detail::make_plan(instance, shape));
}

}  // namespace meta
