// Follows a route from city to city: what it carries, when it arrives, and which rules it breaks.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "meta/routing/detail/figures.hpp"
#include "meta/routing/detail/plan.hpp"

namespace meta {

/// A route's figures at one of its cities. The times are 0 unless the shape keeps time windows.
struct Visit {
  City city = 0;
  bool is_stop = true;   ///< Neither the route's depot nor its end.
  double leg = 0;        ///< The distance from the city before.
  double length = 0;     ///< Of the route so far, this city included.
  double load = 0;       ///< The demands of the stops so far, this one included.
  double arrival = 0;    ///< At the first city, when its window opens.
  double waiting = 0;    ///< Until service may begin.
  double departure = 0;  ///< After waiting and service.
};

/// The visits of each route. A closed route ends with a second visit to its first city.
using Schedule = std::vector<std::vector<Visit>>;

/// A rule that a route does not keep.
struct Breach {
  /// The field of `Rules` that is broken.
  enum class Kind { capacity, max_stops, max_length, window, precedence };

  Kind kind = Kind::capacity;
  std::size_t route = 0;  ///< Counted from 0.
  City city = 0;          ///< Where the limit is first passed, or the city that is late or out of order.
  double amount = 0;      ///< The whole route's excess, the lateness, or 1 for a precedence.
  std::string message{};  ///< All of this in a line for people.
};

namespace detail {

inline std::string quoted_label(const Instance& instance, City city) {
  return "'" + instance.label(city) + "'";
}

inline std::string quoted_labels(const Instance& instance, const std::vector<City>& cities) {
  std::vector<std::string> labels;
  labels.reserve(cities.size());
  for (const City city : cities) labels.push_back(quoted_label(instance, city));
  return enumeration(labels, most_named_stops);
}

/// Calls `take` with each visit of the plan's route `salesman`. Rules count from the start, so under them a
/// lone tour is turned to begin there.
inline void for_each_visit(const Instance& instance, const Route& route, const RoutePlan& plan,
                           std::size_t salesman, std::invocable<const Visit&> auto take) {
  const City start = plan.starts[salesman];
  const auto first = static_cast<std::size_t>(
      plan.closed && plan.has_rules() ? std::find(route.begin(), route.end(), start) - route.begin() : 0);
  Visit visit{.city = route[first]};
  if (plan.windows) visit.departure = instance.window(visit.city).earliest;
  for (std::size_t i = 0; i < route.size() + (plan.closed ? 1 : 0); ++i) {
    const City city = route[(first + i) % route.size()];
    const double service = i < route.size() ? instance.service(city) : 0;
    visit.leg = instance.distance(std::exchange(visit.city, city), city);
    visit.is_stop = city != start && city != plan.end_of(salesman) && i < route.size();
    visit.length += visit.leg + (plan.windows ? 0 : service);
    if (visit.is_stop) visit.load += instance.demand(city);
    if (plan.windows) {
      visit.arrival = visit.departure + visit.leg * plan.pace;
      visit.waiting = std::max(0.0, instance.window(city).earliest - visit.arrival);
      visit.departure = std::max(visit.arrival, instance.window(city).earliest) + service;
    }
    take(visit);
  }
}

}  // namespace detail
}  // namespace meta
