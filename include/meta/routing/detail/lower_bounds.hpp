// The definition of `lower_bounds`.
#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "meta/routing/bounds.hpp"
#include "meta/routing/detail/assignment.hpp"
#include "meta/routing/detail/candidates.hpp"
#include "meta/routing/detail/curve.hpp"
#include "meta/routing/detail/farthest_city.hpp"
#include "meta/routing/detail/greedy.hpp"
#include "meta/routing/detail/held_karp.hpp"
#include "meta/routing/detail/instance_tree.hpp"

namespace meta {

namespace detail {

/// Routes from k different depots form at most k trees, so the k - 1 longest edges are left out. An end
/// that may go unused is a tree of its own.
inline double shared_tree_length(const Instance& instance, const SpanningTree& tree, const RoutePlan& plan) {
  std::vector<double> lengths;
  lengths.reserve(tree.edges.size());
  for (const auto [one, other] : tree.edges)
    lengths.push_back(std::min(instance.distance(one, other), instance.distance(other, one)));
  std::set<City> roots(plan.starts.begin(), plan.starts.end());
  if (plan.as_needed) roots.insert(plan.ends.begin(), plan.ends.end());
  const std::size_t trees = roots.size();
  if (trees > 1) std::sort(lengths.begin(), lengths.end());
  return std::accumulate(lengths.begin(), lengths.end() - static_cast<std::ptrdiff_t>(trees - 1), 0.0);
}

/// The service that any solution has in its lengths.
inline double least_service(const Instance& instance, const RoutePlan& plan) {
  if (plan.windows || !instance.has_service()) return 0;
  const auto may_go_unused =
      plan.as_needed ? plan.terminals(instance.size()) : std::vector<char>(instance.size());
  double service = 0;
  for (City city = 0; city < instance.size(); ++city)
    service += may_go_unused[city] == 0 ? instance.service(city) : 0;
  return service;
}

/// Rounds of ascent with ever shorter steps. Between them the complete graph's 1-tree adds the edges
/// that the sparse graph lacks.
inline std::optional<double> held_karp_bound(const Metric& plain, const Budget& budget) {
  const auto twice = plain.symmetric() ? std::nullopt : std::optional(plain.doubled());
  const Metric& metric = twice ? *twice : plain;
  const auto candidates = nearby_candidates(metric, 8, budget);
  if (budget.expired()) return std::nullopt;
  Ascent ascent(metric, candidates, greedy_tour(metric, candidates));
  if (const auto assignment = twice ? solve_assignment(plain, budget) : std::nullopt)
    ascent.start_from(assignment->potential());
  const double began = budget.elapsed();
  std::optional<double> best = ascent.certify(budget);
  const double certifying = 3 * (budget.elapsed() - began);
  // Each round is a whole ascent four times as long as the last, so a short budget still ends with small
  // steps.
  const std::size_t longest = std::clamp<std::size_t>(100'000'000 / metric.size(), 100, 8000);
  for (std::size_t steps = 30; best && budget.seconds_left() > certifying; steps *= 3) {
    const Budget climbing = budget.nested({}, 0, std::max(0.0, budget.seconds_left() - certifying));
    ascent.climb(steps, steps < 100 ? 0.3 : 0.15, 0.1 / static_cast<double>(steps), climbing);
    best = std::max(*best, ascent.certify(budget).value_or(0));
    if (3 * steps > longest) break;
  }
  return best;
}

}  // namespace detail

// NOLINTBEGIN(misc-definitions-in-headers): inline unless only one source file includes this.
METAHEURISTICS_INLINE LowerBounds lower_bounds(const Instance& instance, const BoundOptions& options) {
  const Budget budget({.seconds = options.seconds, .stop = options.stop});
  const detail::RoutePlan plan = detail::make_plan(instance, options.shape);
  LowerBounds bounds;
  const double service = detail::least_service(instance, plan);
  const auto from_travel = [&](double total) {
    return detail::below_noise(total + service) /
           (plan.objective == Objective::total ? 1 : static_cast<double>(plan.routes()));
  };
  if (plan.routes() > 1) {
    // Under a capacity these are by far the best bounds, and so are worth the time that is given.
    constexpr double distances_a_second = 2e7;
    constexpr double longest_seconds = 5;
    const double seconds = plan.capacity == forbidden ? 0 : std::min(longest_seconds, budget.seconds_left());
    const auto trips =
        detail::shortest_trips(instance, plan, std::max(detail::few_distances, distances_a_second * seconds));
    bounds.farthest_city = detail::farthest_city_bound(instance, plan, trips);
    if (const auto travel = detail::radial_bound(instance, plan, trips)) bounds.radial = from_travel(*travel);
  }
  // Set-up cannot be interrupted, so it is not begun unless it should fit.
  const auto size = static_cast<double>(instance.size());
  if (budget.seconds_left() < (instance.distance_kind() ? 1e-6 * size : 1e-8 * size * size)) return bounds;
  std::vector<City> cities(instance.size());
  std::iota(cities.begin(), cities.end(), City{0});
  detail::sort_along_curve(instance, cities);
  const detail::Metric metric(instance, std::move(cities));
  if (const auto tree = detail::spanning_tree(metric, budget))
    bounds.spanning_tree = from_travel(detail::shared_tree_length(instance, *tree, plan));
  // By the triangle inequality, routes from one depot can be cut short into one tour that is no longer.
  const bool shortcuts = detail::has_triangle_inequality(instance) && plan.has_one_depot();
  if ((plan.routes() == 1 || shortcuts) && plan.closed && instance.size() > 2 && bounds.best() < forbidden) {
    if (const auto bound = detail::held_karp_bound(metric, budget))
      bounds.held_karp = from_travel(std::max(0.0, *bound));
  }
  return bounds;
}
// NOLINTEND(misc-definitions-in-headers)

}  // namespace meta
