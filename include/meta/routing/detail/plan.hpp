// A shape with its defaults filled in and checked against the instance.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

#include "meta/detail/linkage.hpp"
#include "meta/routing/instance.hpp"

namespace meta::detail {

/// The share by which a figure may pass its limit: what the rounding of a long sum could explain.
inline constexpr double forgiven_excess = 1e-9;

inline bool exceeds(double value, double limit) { return value - limit > forgiven_excess * std::abs(limit); }

struct RoutePlan {
  static constexpr std::size_t any_stops = std::numeric_limits<std::size_t>::max();

  std::vector<City> starts;  // One for each route; `no_city` for a lone route that may start anywhere.
  City end = no_city;        // Of every route.
  bool closed = true;
  std::vector<City> ends{};  // One for each route, if they differ. One may be a start, even its own route's.
  bool as_needed = false;    // Routes may be left unused.
  Objective objective = Objective::longest;
  double capacity = forbidden;
  std::size_t max_stops = any_stops;
  double max_length = forbidden;
  // A route leaves its start at that city's `earliest` plus its service, and reaches its end, or its start
  // again if closed, by that city's `latest`. An open route is done when its last service has begun.
  bool windows = false;
  double pace = 1;                  // Time for a unit of distance.
  bool minutes = false;             // Whether times are known to be minutes.
  std::vector<Edge> precedences{};  // Between stops: `from` comes earlier on the route of `to`.
  std::vector<Edge> hopeless{};     // Precedences that put a stop before a start or after an end.

  [[nodiscard]] std::size_t routes() const { return starts.size(); }
  [[nodiscard]] City end_of(std::size_t route) const { return ends.empty() ? end : ends[route]; }

  [[nodiscard]] bool has_one_depot() const {
    return std::equal(starts.begin() + 1, starts.end(), starts.begin());
  }

  [[nodiscard]] bool has_rules() const {
    return capacity != forbidden || max_stops != any_stops || max_length != forbidden || windows ||
           !precedences.empty() || !hopeless.empty();
  }

  /// Whether it asks only that the longest of a fixed number of routes be short.
  [[nodiscard]] bool is_plain() const {
    return !has_rules() && ends.empty() && !as_needed && (objective == Objective::longest || routes() == 1);
  }

  [[nodiscard]] std::vector<char> terminals(std::size_t size) const {
    std::vector<char> marks(size);
    for (std::size_t route = 0; route < routes(); ++route) {
      if (starts[route] != no_city) marks[starts[route]] = 1;
      if (end_of(route) != no_city) marks[end_of(route)] = 1;
    }
    return marks;
  }
};

/// The shape, with what it leaves open taken from `stored`. A start is given as a depot, an end among `ends`.
inline Shape with_defaults(Shape shape, const Shape& stored) {
  require(!shape.start || shape.depots.empty() || shape.depots == std::vector{*shape.start},
          "give a start or depots, not both");
  require(!shape.end || shape.ends.empty() || shape.ends == std::vector{*shape.end},
          "give one end or an end for each salesman, not both");
  if (shape.start) shape.depots = {*shape.start};
  if (shape.end) shape.ends = {*shape.end};
  if (!shape.salesmen) shape.as_needed = shape.as_needed || stored.as_needed;
  if (!shape.salesmen && shape.depots.size() < 2 && shape.ends.size() < 2) shape.salesmen = stored.salesmen;
  if (shape.depots.empty()) shape.depots = stored.start ? std::vector{*stored.start} : stored.depots;
  if (shape.ends.empty()) shape.ends = stored.end ? std::vector{*stored.end} : stored.ends;
  shape.open = shape.open || stored.open;
  if (!shape.objective) shape.objective = stored.objective;
  Rules& rules = shape.rules;
  if (!rules.capacity) rules.capacity = stored.rules.capacity;
  if (!rules.max_stops) rules.max_stops = stored.rules.max_stops;
  if (!rules.max_length) rules.max_length = stored.rules.max_length;
  if (!rules.speed) rules.speed = stored.rules.speed;
  rules.windows = rules.windows || stored.rules.windows;
  rules.precedence = rules.precedence || stored.rules.precedence;
  return shape;
}

METAHEURISTICS_INLINE RoutePlan make_plan(const Instance& instance, const Shape& given);

}  // namespace meta::detail

#if !defined(METAHEURISTICS_COMPILED)
#include "meta/routing/detail/make_plan.hpp"
#endif
