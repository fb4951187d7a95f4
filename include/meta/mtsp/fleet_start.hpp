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

/// Savings if the rules decide how many routes there are, cheapest insertion if they mind order, and
/// otherwise the catchment areas of depots or pieces of a good tour. Restarts are by insertion in random
/// order.
template <class P>
class FleetStart {
 public:
  explicit FleetStart(P problem) : problem_(std::move(problem)) {}

  Itinerary operator()(Random& random, const Budget& budget) const {
    const detail::Fleet& fleet = *problem_.fleet();
    if (fleet.stops == 0) return {Routes(fleet.routes())};
    if (fleet.plan.as_needed && P::State::sums_lengths && fleet.has_one_depot() && problem_.has_rules()) {
      auto scratch = problem_.to_state({Routes(fleet.routes())}, 0);
      Routes routes = detail::savings_routes(fleet, scratch);
      routes.resize(fleet.routes());
      return completed({std::move(routes)}, random, budget);
    }
    if (problem_.minds_order() || fleet.routes() > fleet.stops) return restart(random, budget);
    if (!fleet.has_one_depot()) return detail::catchments(fleet, 0, random, budget);
    const Route tour = detail::giant_tour(fleet, budget);
    return P::State::sums_lengths && !problem_.has_rules() ? detail::one_long_route(fleet, tour)
                                                           : detail::split_tour(fleet, tour);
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

  Itinerary completed(const Itinerary& partial, Random& random, const Budget& budget) const {
    const detail::Fleet& fleet = *problem_.fleet();
    auto routes = problem_.to_state(partial, 1);
    Permutation missing = random_permutation(fleet.stops, random);
    std::erase_if(missing, [&](City stop) { return routes[stop].route != detail::no_city; });
    detail::Inserter<typename P::State> insert(fleet, neighbours, &problem_.guides());
    insert.penalty = penalty * fleet.spacing;
    if (!fleet.plan.as_needed) insert.emptied = identity_permutation(fleet.routes());
    const std::vector<char> open(fleet.routes(), 1);
    insert.stops_per_search = budget.expired() ? 0 : thorough_stops;
    insert(routes, missing, open, random);
    return routes.itinerary();
  }

  P problem_;
};

}  // namespace meta::mtsp
