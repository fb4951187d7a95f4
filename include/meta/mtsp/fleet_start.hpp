// The first routes of a `FleetProblem`.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "meta/mtsp/detail/catchments.hpp"
#include "meta/mtsp/detail/insertion.hpp"
#include "meta/mtsp/detail/savings.hpp"
#include "meta/mtsp/detail/single_tours.hpp"
#include "meta/mtsp/detail/split_tour.hpp"
#include "meta/mtsp/fleet_problem.hpp"

namespace meta::mtsp {

/// The catchment areas of depots or pieces of a good tour, if those keep the rules. Otherwise savings from
/// one depot, or cheapest insertion if the rules mind order. Restarts are by insertion in random order.
template <class P>
class FleetStart {
 public:
  explicit FleetStart(P problem) : problem_(std::move(problem)) {}

  Itinerary operator()(Random& random, const Budget& budget) const {
    const detail::Fleet& fleet = *problem_.fleet();
    if (fleet.stops == 0) return {Routes(fleet.routes())};
    const bool sums = P::State::sums_lengths;
    if (fleet.plan.as_needed && fleet.has_one_depot() && (problem_.has_rules() || !sums))
      return saved(random, budget);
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

  Itinerary saved(Random& random, const Budget& budget) const {
    const detail::Fleet& fleet = *problem_.fleet();
    // With a salesman for each stop, no route need be longer than the longest trip to one.
    double longest = forbidden;
    if (!P::State::sums_lengths && fleet.routes() >= fleet.stops) {
      longest = 0;
      for (City stop = 0; stop < fleet.stops; ++stop) longest = std::max(longest, fleet.length(0, {stop}));
    }
    auto scratch =
        detail::LinkedRoutes(fleet, {Routes(fleet.routes())}, 0, TotalLength{}, problem_.trackers());
    Routes routes = detail::savings_routes(fleet, scratch, longest, budget);
    if (!fleet.plan.as_needed || (!P::State::sums_lengths && longest == forbidden))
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
    for (City route = 0; route < fleet.routes() && !fleet.plan.as_needed; ++route) {
      if (partial.stops[route].empty()) insert.emptied.push_back(route);
    }
    const std::vector<char> open(fleet.routes(), 1);
    insert.stops_per_search = budget.expired() ? 0 : thorough_stops;
    insert(routes, missing, open, random);
    return routes.itinerary();
  }

  P problem_;
};

}  // namespace meta::mtsp
