// The first routes of a `FleetProblem`.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "meta/mtsp/detail/catchments.hpp"
#include "meta/mtsp/detail/insertion.hpp"
#include "meta/mtsp/detail/laps.hpp"
#include "meta/mtsp/detail/savings.hpp"
#include "meta/mtsp/detail/single_tours.hpp"
#include "meta/mtsp/detail/split_tour.hpp"
#include "meta/mtsp/detail/start_deadline.hpp"
#include "meta/mtsp/fleet_problem.hpp"

namespace meta::mtsp {

/// The catchment areas of depots or pieces of a good tour, if those keep the rules. Otherwise savings from
/// one depot, or cheapest insertion if the rules mind order. Restarts are by insertion in random order.
/// Insertion then takes time in proportion to a route, so a large problem first tries its pieces in laps.
template <class P>
class FleetStart {
 public:
  explicit FleetStart(P problem) : problem_(std::move(problem)) {}

  Itinerary operator()(Random& random, const Budget& budget) const {
    const detail::Fleet& fleet = *problem_.fleet();
    if (fleet.stops == 0) return {Routes(fleet.routes())};
    const bool sums = problem_.sums_lengths();
    const bool by_savings = fleet.plan.as_needed && fleet.has_one_depot() && (problem_.has_rules() || !sums);
    if (problem_.minds_order() && is_large() && (!by_savings || (sums && !is_loaded())))
      return in_laps_or_else(by_savings, random, budget);
    if (by_savings) return saved(random, budget);
    if (problem_.minds_order() || fleet.routes() > fleet.stops) return restart(random, budget);
    if (!fleet.has_one_depot()) return detail::catchments(fleet, 0, random, budget);
    const Route tour = detail::giant_tour(fleet, budget);
    Itinerary pieces =
        sums && !problem_.has_rules() ? detail::one_long_route(fleet, tour) : detail::split_tour(fleet, tour);
    return problem_.cost(pieces).feasible() ? pieces : saved(random, budget);
  }

  [[nodiscard]] static bool can_restart() { return true; }
  Itinerary restart(Random& random, const Budget& budget) const {
    return completed({Routes(problem_.salesmen())}, random, budget);
  }

 private:
  static constexpr double penalty = 1e6;  // In spacings: rules come first.
  static constexpr std::size_t neighbours = 12;
  static constexpr City thorough_stops =
      2000;  // Up to so many, every edge is looked at before a rule is broken.

  static constexpr double insertion_excess = 1.1;  // Insertion seldom comes nearer to a good tour.
  static constexpr double affordable_joins = 2e8;  // Of pieces, when a feasible start is at hand already.
  static constexpr std::size_t batch = 64;         // Of stops, between two looks at the clock.

  [[nodiscard]] bool is_large() const { return problem_.stops() > thorough_stops; }
  [[nodiscard]] bool is_loaded() const {
    const detail::RoutePlan& plan = problem_.fleet()->plan;
    return plan.capacity != forbidden || plan.max_stops < problem_.stops();
  }

  Routes pieces(const detail::Laps& laps, bool one_route, Random& random, const Budget& budget) const {
    const detail::Fleet& fleet = *problem_.fleet();
    if (!fleet.has_one_depot()) return detail::catchments(fleet, 0, random, budget).stops;
    const Route tour = detail::giant_tour(fleet, budget);
    if (one_route) return detail::one_long_route(fleet, tour).stops;
    return is_loaded() || !fleet.plan.precedences.empty() ? detail::equal_shares(fleet, tour, laps)
                                                          : detail::split_tour(fleet, tour).stops;
  }

  Itinerary in_laps_or_else(bool by_savings, Random& random, const Budget& budget) const {
    const detail::Fleet& fleet = *problem_.fleet();
    const auto otherwise = [&](const Budget& share) {
      return by_savings ? saved(random, share) : restart(random, share);
    };
    const detail::Laps laps(fleet);
    const Routes unordered = pieces(laps, by_savings, random, budget);
    const Routes routes = laps.gathered(unordered);
    if (!fleet.plan.as_needed && std::count(routes.begin(), routes.end(), Route()) > 0)
      return otherwise(budget);
    double joins = 0;
    double free_length = 0;
    std::size_t most_stops = 0;
    for (std::size_t route = 0; route < routes.size(); ++route) {
      joins += static_cast<double>(routes[route].size()) * static_cast<double>(routes[route].size());
      free_length += fleet.length(route, unordered[route]);
      most_stops = std::max(most_stops, routes[route].size());
    }
    Itinerary best{laps.ordered(routes, 1)};
    FleetCost cost = problem_.cost(best);
    const auto offer = [&](Itinerary other) {
      if (const FleetCost its = problem_.cost(other); its < cost)
        std::tie(best, cost) = std::pair(std::move(other), its);
    };
    // At last each stop has a lap of its own, and the order is that of the closing times. Where routes are
    // free, more routes are better than many laps.
    const std::size_t most_laps = by_savings ? 4 : 4 * most_stops;
    for (std::size_t count = 4; fleet.plan.windows && !cost.feasible() && count <= most_laps; count *= 4) {
      offer({laps.ordered(routes, static_cast<double>(count))});
      if (budget.options().stop.stop_requested()) break;
    }
    if (!cost.feasible()) {
      offer(otherwise(budget));
    } else if (cost.total > insertion_excess * free_length && joins < affordable_joins && !budget.expired()) {
      offer(otherwise(detail::BudgetAccess::child(budget, {.fraction = 0.5})));
    }
    return best;
  }

  Itinerary saved(Random& random, const Budget& budget) const {
    const detail::Fleet& fleet = *problem_.fleet();
    // With a salesman for each stop, no route need be longer than the longest trip to one.
    double longest = forbidden;
    if (!problem_.sums_lengths() && fleet.routes() >= fleet.stops) {
      longest = 0;
      for (City stop = 0; stop < fleet.stops; ++stop) longest = std::max(longest, fleet.length(0, {stop}));
    }
    auto scratch = detail::LinkedRoutes(fleet, {Routes(fleet.routes())}, 0, detail::ChosenObjective(true),
                                        problem_.trackers());
    Routes routes = detail::savings_routes(fleet, scratch, longest, budget);
    if (!fleet.plan.as_needed || (!problem_.sums_lengths() && longest == forbidden))
      detail::halve_longest(fleet, routes);
    routes.resize(fleet.routes());
    return completed({std::move(routes)}, random, budget);
  }

  Itinerary completed(const Itinerary& partial, Random& random, const Budget& budget) const {
    const detail::Fleet& fleet = *problem_.fleet();
    auto routes = problem_.to_state(partial, 1);
    Permutation missing = random_permutation(fleet.stops, random);
    std::erase_if(missing, [&](City stop) { return routes[stop].route != detail::no_city; });
    detail::Inserter<typename P::State> insert(fleet, neighbours, &problem_.guides());
    insert.penalty = penalty * fleet.spacing;
    routes.tolerate(0);
    for (City route = 0; route < fleet.routes() && !fleet.plan.as_needed; ++route) {
      if (partial.stops[route].empty()) insert.emptied.push_back(route);
    }
    std::vector<char> open(fleet.routes() + 1, 1);
    open.back() = 0;
    insert.stops_per_search = budget.expired() ? 0 : thorough_stops;
    detail::StartDeadline deadline(budget);
    std::span<const City> left = missing;
    while (!left.empty()) {
      const std::size_t count = is_large() ? std::min(batch, left.size()) : left.size();
      insert(routes, left.first(count), open, random);
      left = left.subspan(count);
      if (insert.emptied.empty() && deadline.passed()) break;
    }
    // Out of time, a stop follows any neighbour, whatever that breaks.
    for (const City stop : left) {
      const auto close = fleet.neighbours[stop];
      const auto placed = std::find_if(close.begin(), close.end(),
                                       [&](City other) { return routes[other].route != detail::no_city; });
      routes.insert({&stop, 1}, placed != close.end() ? *placed : fleet.start(random.below(fleet.routes())));
    }
    return routes.itinerary();
  }

  P problem_;
};

}  // namespace meta::mtsp
