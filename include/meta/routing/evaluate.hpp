// Checks routes against an instance and a shape, and gives their true lengths.
#pragma once

#include <cstddef>
#include <string>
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

/// Which of the plan's routes each of `routes` is. Where some may be left out, its two ends tell.
METAHEURISTICS_INLINE std::vector<std::size_t> salesmen_of(const Routes& routes, const RoutePlan& plan);
METAHEURISTICS_INLINE void check_routes(const Instance& instance, const Routes& routes,
                                        const RoutePlan& plan);
/// The routes have passed `check_routes`.
METAHEURISTICS_INLINE Schedule schedule(const Instance& instance, const Routes& routes,
                                        const RoutePlan& plan);
METAHEURISTICS_INLINE Evaluation evaluate(const Instance& instance, const Routes& routes,
                                          const RoutePlan& plan);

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
  const detail::RoutePlan plan = detail::make_plan(instance, shape);
  detail::check_routes(instance, routes, plan);
  return detail::schedule(instance, routes, plan);
}

}  // namespace meta

#if !defined(METAHEURISTICS_COMPILED)
#include "meta/routing/detail/evaluation.hpp"
#endif
