// The definition of `make_plan`, with the checks of a shape against its instance.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include "meta/routing/detail/plan.hpp"

namespace meta::detail {

inline void set_limits(RoutePlan& plan, const Instance& instance, const Rules& rules) {
  require(!rules.capacity || instance.has_demands(), "a capacity is given, but the cities have no demand");
  require(!rules.windows || instance.has_windows(),
          "time windows are asked for, but the cities have no earliest or latest time");
  require(!rules.precedence || instance.has_precedences(),
          "precedence is asked for, but nothing says which city comes after which");
  require(!rules.speed || rules.windows, "a speed is given, but it matters only with time windows");
  plan.capacity = rules.capacity.value_or(forbidden);
  plan.max_stops = rules.max_stops.value_or(RoutePlan::any_stops);
  plan.max_length = rules.max_length.value_or(forbidden);
  plan.windows = rules.windows;
  constexpr double minutes_an_hour = 60;
  const bool timed = instance.unit() == "min";
  plan.minutes = rules.speed || (timed && rules.windows);
  if (rules.speed && !timed) plan.pace = minutes_an_hour / *rules.speed;
  require(plan.capacity > 0, "capacity must be above 0");
  require(plan.max_stops > 0, "max_stops must be at least 1");
  require(plan.max_length > 0, "max_length must be above 0");
  require(plan.pace > 0 && plan.pace <= max_magnitude, "speed must be finite and above 0");
}

/// Sets where the routes start and end. A lone route with no depot starts anywhere unless `needs_start`.
inline void set_terminals(RoutePlan& plan, const Instance& instance, const Shape& shape, bool needs_start) {
  const std::size_t given = std::max({std::size_t{1}, shape.depots.size(), shape.ends.size()});
  const bool unlimited = shape.as_needed && given == 1;
  std::size_t count = shape.salesmen.value_or(unlimited ? instance.size() : given);
  require(count > 0, "salesmen must be at least 1");
  const std::string salesmen = std::to_string(count) + " salesmen ";
  require(shape.depots.size() < 2 || shape.depots.size() == count,
          shape.ends.size() == count && !shape.salesmen
              ? "there are more ends than depots: give one end, or one for each depot"
              : salesmen + "cannot share " + std::to_string(shape.depots.size()) +
                    " depots: give one depot, or one each");
  require(
      shape.ends.size() < 2 || shape.ends.size() == count,
      salesmen + "cannot share " + std::to_string(shape.ends.size()) + " ends: give one end, or one each");
  if (unlimited) count = std::min(count, instance.size());
  require(count <= instance.size(),
          salesmen + "are too many for " + std::to_string(instance.size()) + " cities");
  for (const City depot : shape.depots)
    require(depot < instance.size(), "a depot or start is not a city of the instance");
  for (const City end : shape.ends) require(end < instance.size(), "the end is not a city of the instance");

  plan.starts = shape.depots;
  if (shape.depots.size() < 2)
    plan.starts.assign(count, !shape.depots.empty()      ? shape.depots[0]
                              : count > 1 || needs_start ? instance.default_depot()
                                                         : no_city);
  plan.closed = !shape.open && shape.ends.empty();
  if (!shape.ends.empty()) {
    const auto ends = shape.ends.size() > 1 ? shape.ends : std::vector(count, shape.ends[0]);
    if (ends == plan.starts) {
      plan.closed = true;
    } else if (std::equal(ends.begin() + 1, ends.end(), ends.begin())) {
      plan.end = ends[0];
    } else {
      plan.ends = ends;
    }
  }
  const auto terminals = plan.terminals(instance.size());
  const auto stops = static_cast<std::size_t>(std::count(terminals.begin(), terminals.end(), 0));
  if (stops == 0) plan.as_needed = false;  // There is always one route.
  if (unlimited) plan.starts.resize(count = std::clamp<std::size_t>(stops, 1, count));
  require(count == 1 || (shape.as_needed ? 1 : count) <= stops,
          salesmen + "are too many: each must visit a city, and there are only " + std::to_string(stops) +
              " besides depots and ends");
}

inline void set_precedences(RoutePlan& plan, const Instance& instance) {
  const auto terminals = plan.terminals(instance.size());
  for (const Edge pair : instance.precedences()) {
    if (terminals[pair.from] == 0 && terminals[pair.to] == 0) {
      plan.precedences.push_back(pair);
      continue;
    }
    std::size_t keeping = 0;
    for (std::size_t route = 0; route < plan.routes(); ++route) {
      if ((terminals[pair.from] == 0 || pair.from == plan.starts[route]) &&
          (terminals[pair.to] == 0 || pair.to == plan.end_of(route)))
        ++keeping;
    }
    if (keeping == 0) plan.hopeless.push_back(pair);
    if (keeping == 0 || keeping == plan.routes() || (terminals[pair.from] != 0 && terminals[pair.to] != 0))
      continue;
    throw InputError("'" + instance.label(pair.to) + "' is to come after '" + instance.label(pair.from) +
                     "', but a precedence cannot name a depot or end that only some routes have");
  }
}

// NOLINTBEGIN(misc-definitions-in-headers): inline unless only one source file includes this.
METAHEURISTICS_INLINE RoutePlan make_plan(const Instance& instance, const Shape& given) {
  const Shape shape = with_defaults(given, instance.default_shape());
  RoutePlan plan;
  plan.as_needed = shape.as_needed;
  plan.objective = shape.objective.value_or(Objective::longest);
  set_limits(plan, instance, shape.rules);
  const bool ordered = shape.rules.precedence && !instance.precedences().empty();
  const bool returns = !shape.open && shape.ends.empty();
  set_terminals(plan, instance, shape,
                plan.as_needed || plan.windows || (returns && (ordered || plan.has_rules())));
  if (ordered) set_precedences(plan, instance);
  return plan;
}
// NOLINTEND(misc-definitions-in-headers)

}  // namespace meta::detail
