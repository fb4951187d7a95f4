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
inline void for_each_visit(const Instance& instance, const Route& route, const Plan& plan,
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

/// Adds the breaches of every rule that one route can be judged by alone.
inline void find_breaches(const Instance& instance, const std::vector<Visit>& visits, const Plan& plan,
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
inline void find_disorder(const Instance& instance, const Schedule& routes, const Plan& plan,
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

}  // namespace detail
}  // namespace meta
