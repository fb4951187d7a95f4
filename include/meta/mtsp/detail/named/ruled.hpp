// `mtsp::solve` under rules, or for the least total length.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>

#include "meta/mtsp/detail/named/methods.hpp"
#include "meta/mtsp/detail/translation.hpp"
#include "meta/mtsp/methods/fleet_annealing.hpp"
#include "meta/routing/detail/beyond_plain.hpp"
#include "meta/routing/detail/impossible.hpp"
#include "meta/tsp/solve.hpp"

namespace meta::mtsp::detail {

/// Unused salesmen cost memory. Two routes that fit into one are seldom worth keeping apart, so under limits
/// on loads and stops alone, the shortest total needs at most about twice as many as those limits force.
inline Plan without_idle_salesmen(const Instance& instance, Plan plan, const std::optional<Routes>& initial) {
  constexpr double spare = 20;  // For distances that break the triangle inequality.
  const bool one_depot =
      std::equal(plan.starts.begin() + 1, plan.starts.end(), plan.starts.begin()) && plan.ends.empty();
  if (!plan.as_needed || !one_depot || plan.objective != Objective::total || plan.windows ||
      plan.max_length != forbidden || !plan.closed || !instance.distance_kind() ||
      !instance.fixed_edges().empty())
    return plan;
  double forced = static_cast<double>(instance.size()) / static_cast<double>(plan.max_stops);
  for (City city = 0; city < instance.size() && plan.capacity > 0; ++city)
    forced += instance.demand(city) / plan.capacity;
  const double enough = std::max(2 * forced + spare, initial ? static_cast<double>(initial->size()) : 0);
  if (enough < static_cast<double>(plan.routes())) plan.starts.resize(static_cast<std::size_t>(enough));
  return plan;
}

template <RouteObjective Goal>
RoutingResult<Routes> solve_for(const Instance& instance, const Plan& plan,
                                const RoutingOptions<Routes>& options, const Budget& whole) {
  const FleetProblem<Goal> problem(instance, without_idle_salesmen(instance, plan, options.initial), whole,
                                   Goal{});
  auto run = translated_options(problem, options, whole);
  if (options.target) {
    const double slack =
        problem.fleet()->metric.error() * 2 * std::sqrt(static_cast<double>(instance.size()));
    run.target = {0, *options.target + slack, forbidden};
  }
  Budget budget = search_budget(whole, instance.size());
  const auto found = [&] {
    if (problem.stops() == 0)
      return meta::Result<Itinerary, FleetCost>{.best = {Routes(problem.salesmen())},
                                                .stop_reason = StopReason::optimal};
    if (options.algorithm == "auto") {
      auto solver = fleet_annealing(problem);
      return drive(solver, budget, run);
    }
    RouteAnnealingOptions settings;
    Keys keys(options.parameters);
    bind_keys(keys, settings);
    auto solver = ruin_recreate(problem, settings);
    return drive(solver, budget, run);
  }();
  return routing_result(instance, plan, problem.to_routes(found.best), options.initial,
                        {.iterations = found.iterations, .stop_reason = found.stop_reason}, whole);
}

inline RoutingResult<Routes> solve_ruled(const Instance& instance, const Plan& plan,
                                         const RoutingOptions<Routes>& options,
                                         const std::vector<Algorithm>& catalogue) {
  const auto knows = [&](const std::vector<Algorithm>& list) {
    return std::any_of(list.begin(), list.end(),
                       [&](const Algorithm& known) { return known.name == options.algorithm; });
  };
  if (options.algorithm != "auto" && options.algorithm != "ruin-recreate" &&
      (knows(catalogue) || knows(tsp::algorithms())))
    throw InputError("the algorithm '" + options.algorithm + "' cannot keep to " + beyond_plain(plan) +
                     "; choose auto or ruin-recreate");
  const Budget whole(
      limits_of(options, checked_algorithm(catalogue, options, "routes under rules"), instance.size()));
  require_possible(instance, plan);
  // A lone route is the longest and the total at once.
  return plan.objective == Objective::total || plan.routes() == 1
             ? solve_for<TotalLength>(instance, plan, options, whole)
             : solve_for<LongestRoute>(instance, plan, options, whole);
}

}  // namespace meta::mtsp::detail
