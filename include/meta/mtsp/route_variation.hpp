// How the race of the min-max default varies a member: by a cycle of annealing and then Lin-Kernighan
// in each route. No one setting suits every instance, so each cycle draws its own.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "meta/compose/race.hpp"
#include "meta/mtsp/detail/one_cycle.hpp"
#include "meta/mtsp/detail/single_tours.hpp"

namespace meta::mtsp {

/// A `RaceVariation`. No solution's longest route is below `bound`. A cycle has at most
/// `most_moves`, and that of a new start has `starting_moves` for each stop.
template <class Moves, class Cooling, class Acceptance>
class RouteVariation {
 public:
  RouteVariation(RoutesProblem problem, double bound, Moves moves, Cooling cooling, Acceptance acceptance,
                 std::optional<double> most_moves = {}, double starting_moves = 40)
      : problem_(std::move(problem)),
        bound_(bound),
        moves_(std::move(moves)),
        cooling_(std::move(cooling)),
        acceptance_(std::move(acceptance)),
        most_moves_(most_moves),
        starting_moves_(starting_moves) {
    detail::require(most_moves.value_or(1) > 0, "most_moves must be positive");
    detail::require(starting_moves > 0, "starting_moves must be positive");
  }

  Itinerary operator()(Itinerary itinerary, RaceStatus status, Random& random, const Budget& budget) const {
    const detail::Fleet& fleet = *problem_.fleet();
    const double route_stops =
        static_cast<double>(problem_.stops()) / static_cast<double>(problem_.salesmen());
    const RouteCycle cycle = status.founding ? RouteCycle::broad(problem_) : next_cycle(itinerary, random);
    double stops = 0;
    for (const std::size_t route : cycle.moves.routes)
      stops += static_cast<double>(itinerary.stops[route].size());
    if (stops == 0) stops = static_cast<double>(problem_.stops());
    // In long routes only the stops near a border count.
    if (!status.founding) stops *= std::min(1.0, std::sqrt(all_border_stops / route_stops));
    const double per_stop =
        status.founding ? starting_moves_
                        : detail::draw_between(
                              fewest_moves, std::max(fewest_moves, moves_per_stop_squared * stops), random);
    const double moves =
        std::min({stops * per_stop, budget.seconds_left() * moves_per_second, most_moves_.value_or(forbidden),
                  static_cast<double>(budget.evaluations_left())});
    Itinerary varied =
        detail::after_cycle(problem_, itinerary, cycle, moves, random, budget, moves_, cooling_, acceptance_);
    for (std::size_t route = 0; route < varied.stops.size() && !status.founding; ++route) {
      if (varied.stops[route].size() >= detail::fewest_polished_stops &&
          varied.stops[route] != itinerary.stops[route])
        detail::shorten_route(fleet, route, varied.stops[route],
                              {std::min(most_kicks, kicks_per_move * moves / stops)}, random(), budget);
    }
    return varied;
  }

 private:
  static constexpr double all_border_stops = 50;  // In a route, up to which every stop is near a border.
  static constexpr double fewest_moves = 15;
  static constexpr double moves_per_stop_squared =
      0.1;                                         // Larger problems need slower cooling to change shape.
  static constexpr double moves_per_second = 5e5;  // Low enough to leave time for the kicks.
  static constexpr double kicks_per_move = 2e-3;
  static constexpr double most_kicks = 1;

  [[nodiscard]] RouteCycle next_cycle(const Itinerary& itinerary, Random& random) const {
    constexpr double trip_like =
        0.1;  // So far above the bound, routes are no longer mostly the way out and back.
    constexpr double least_tight_share = 0.05;
    constexpr double most_tight_share = 0.8;
    constexpr double least_temperature_factor = 0.12;
    constexpr double most_temperature_factor = 1.8;
    constexpr double least_smoothing_factor = 0.05;
    constexpr double group_share = 0.6;
    constexpr std::size_t fewest_grouped_routes = 5;
    const std::vector<double> lengths = problem_.lengths(itinerary);
    const auto longest = std::max_element(lengths.begin(), lengths.end());
    const double nearness = bound_ > 0 ? 1 - (*longest / bound_ - 1) / trip_like : 0;
    RouteCycle cycle = random.chance(std::clamp(nearness, least_tight_share, most_tight_share))
                           ? RouteCycle::tight()
                           : RouteCycle::broad(problem_);
    cycle.hottest *= detail::draw_between(least_temperature_factor, most_temperature_factor, random);
    cycle.coldest = std::min(cycle.coldest, cycle.hottest / 3);
    const double sharper = detail::draw_between(least_smoothing_factor, 1, random);
    // Where few routes are about as long as the longest, each weighs more, and takes a higher temperature to
    // melt.
    double critical = 0;
    for (const double length : lengths)
      critical += std::exp((length - *longest) / (sharper * cycle.moves.softness * problem_.spacing() / 2));
    const double boost = std::pow(critical / static_cast<double>(lengths.size()), -random.real());
    cycle.hottest *= boost;
    cycle.coldest *= boost;
    cycle.moves.softness *= sharper / boost;
    cycle.final_softness *= sharper / boost;
    if (lengths.size() >= fewest_grouped_routes && random.chance(group_share)) {
      const auto first = random.chance(0.5) ? random.below(lengths.size())
                                            : static_cast<std::size_t>(longest - lengths.begin());
      cycle.moves.routes = group_round(first, itinerary, random);
    }
    return cycle;
  }

  // A few routes that mostly border on one another.
  [[nodiscard]] std::vector<std::size_t> group_round(std::size_t first, const Itinerary& itinerary,
                                                     Random& random) const {
    constexpr std::size_t most_more = 5;
    constexpr int near_tries = 300;
    const detail::Fleet& fleet = *problem_.fleet();
    std::vector<std::size_t> route_of(fleet.stops);
    for (std::size_t route = 0; route < fleet.routes(); ++route) {
      for (const City stop : itinerary.stops[route]) route_of[stop] = route;
    }
    std::vector group{first};
    const std::size_t size = 2 + random.below(std::min<std::size_t>(most_more, fleet.routes() - 2));
    for (int tries = 0; group.size() < size; ++tries) {
      const Route& stops = itinerary.stops[group[random.below(group.size())]];
      const auto close = fleet.neighbours[stops[random.below(stops.size())]];
      const std::size_t route = tries < near_tries ? route_of[close[random.below(close.size())]]
                                                   : random.below(itinerary.stops.size());
      if (std::find(group.begin(), group.end(), route) == group.end()) group.push_back(route);
    }
    return group;
  }

  RoutesProblem problem_;
  double bound_;
  Moves moves_;
  Cooling cooling_;
  Acceptance acceptance_;
  std::optional<double> most_moves_;
  double starting_moves_;
};

}  // namespace meta::mtsp
