// What the calls of `solve` share: the budget of the search, and its result in true lengths.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>

#include "meta/routing/detail/noise.hpp"
#include "meta/routing/options.hpp"

namespace meta::detail {

/// Copies the fields that do not depend on the solution's type.
template <class To, class From>
RoutingOptions<To> with_same_settings(const RoutingOptions<From>& from) {
  return {.seconds = from.seconds,
          .iterations = from.iterations,
          .stagnation = from.stagnation,
          .target = from.target,
          .seed = from.seed,
          .threads = from.threads,
          .algorithm = from.algorithm,
          .preset = from.preset,
          .parameters = from.parameters,
          .shape = from.shape,
          .stop = from.stop};
}

template <class To, class From>
RoutingResult<To> with_same_figures(To best, const RoutingResult<From>& from) {
  return {.best = std::move(best),
          .cost = from.cost,
          .total = from.total,
          .amplitude = from.amplitude,
          .lower_bound = from.lower_bound,
          .fault = from.fault,
          .iterations = from.iterations,
          .seconds = from.seconds,
          .time_limit = from.time_limit,
          .stop_reason = from.stop_reason,
          .longest = from.longest};
}

/// What a search's cost is to the caller of `solve`.
template <class Cost>
double figure_of(const Cost& cost) {
  if constexpr (requires { cost.longest; }) {
    return cost.longest;
  } else if constexpr (requires { cost.objective; }) {
    return cost.objective;
  } else {
    return cost;
  }
}

/// The same progress with its solution converted; valid as long as `progress` is.
template <class To, class From, class Cost, class Convert>
Progress<To, double> converted(const Progress<From, Cost>& progress, double cost, double seconds,
                               Convert convert) {
  Progress<To, double> own{cost, progress.iterations, seconds,
                           [&progress, convert] { return convert(progress.best()); }};
  if (progress.current) own.current = figure_of(*progress.current);
  own.diversity = progress.diversity;
  return own;
}

/// What is left of `whole` for the search, less the time to translate and check the answer.
inline Budget search_budget(const Budget& whole, std::size_t cities) {
  constexpr double seconds_per_city = 1e-7;
  const double seconds = std::max(0.0, whole.seconds_left() - seconds_per_city * static_cast<double>(cities));
  return BudgetAccess::child(whole, {.seconds = seconds, .all_threads = true, .same_iterations = true});
}

/// Completes `result` with the better of `routes` and `initial`, judged by their true lengths.
inline RoutingResult<Routes> routing_result(const Instance& instance, const RoutePlan& plan, Routes routes,
                                            const std::optional<Routes>& initial,
                                            RoutingResult<Routes> result, const Budget& whole) {
  Evaluation figures = evaluate(instance, routes, plan);
  if (initial) {
    const Evaluation before = evaluate(instance, *initial, plan);
    if (std::pair(!before.fault.empty(), before.cost) < std::pair(!figures.fault.empty(), figures.cost)) {
      routes = *initial;
      figures = before;
      const auto start = std::find(routes[0].begin(), routes[0].end(), plan.starts[0]);
      if (start != routes[0].end()) std::rotate(routes[0].begin(), start, routes[0].end());
    }
  }
  result.best = std::move(routes);
  result.cost = figures.cost;
  result.longest = figures.longest;
  result.total = figures.total;
  result.amplitude = figures.amplitude;
  result.fault = figures.fault;
  // A proof closes the gap that rounding left. A bound is never lowered, so a false one shows.
  if (result.stop_reason == StopReason::optimal)
    result.lower_bound = std::max(result.lower_bound, result.cost);
  result.seconds = whole.elapsed();
  result.time_limit = whole.options().seconds;
  return result;
}

}  // namespace meta::detail
