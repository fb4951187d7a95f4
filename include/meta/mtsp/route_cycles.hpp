// The cycles of the min-max default, and the moves of their stages. Temperatures are in units of the
// problem's `spacing()`.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "meta/mtsp/detail/cycle_schedule.hpp"
#include "meta/mtsp/detail/moves_of.hpp"
#include "meta/policy/cooling.hpp"
#include "meta/policy/cycles.hpp"

namespace meta::mtsp {

/// A cycle with the settings of its ruin and recreate.
struct RouteCycle : Cycle {
  RuinRecreateOptions moves{};
  double final_softness = 2;  ///< The smooth maximum sharpens to this toward the end.

  /// Shapes the routes as a whole.
  static RouteCycle broad(const detail::ItinerarySpace& problem) {
    // Long routes may be further out of balance on the way; short ones would freeze in a shape that cannot
    // be balanced.
    constexpr double smoothing_per_stop = 0.8;
    constexpr double most_smoothing = 250;
    // Lin-Kernighan does better than annealing deep inside a long route.
    constexpr double annealed_stops = 100;  // In a longer route, inland stops together count as so many.
    const std::size_t length = std::max<std::size_t>(1, problem.stops() / problem.salesmen());
    const double smoothing = std::min(most_smoothing, smoothing_per_stop * static_cast<double>(length));
    return {{.hottest = 1.3, .coldest = 0.06},
            {.string_length = std::clamp<std::size_t>(length / 8, 3, 10),
             .neighbours = 6,
             .exchange_share = 0.6,
             .softness = smoothing,
             .tidiness = 0.002,
             .inland_share = std::clamp(annealed_stops / static_cast<double>(length), 0.03, 1.0)},
            smoothing / 5};
  }

  /// Whether a route of this length is little more than the bound.
  static bool is_near_bound(const RoutesProblem& /*problem*/, double length, double bound) {
    return length < 1.02 * bound;
  }

  /// For routes that are little more than the way to a far city and back. Fitting the other cities in is
  /// then a packing problem, decided by differences far below the spacing.
  static RouteCycle tight() {
    return {{.hottest = 0.9, .coldest = 0.04},
            {.strings = 8,
             .string_length = 6,
             .neighbours = 12,
             .far_first = 0.9,
             .softness = 5,
             .tidiness = 0.0003},
            1};
  }
};

/// Mostly broad cycles, or mostly tight ones once the routes are near the bound. Later cycles vary
/// their settings; some start afresh, and more and more reheat the best just a little.
class RouteCycles {
 public:
  /// No solution's longest route is below `bound`.
  RouteCycles(RoutesProblem problem, double bound) : problem_(std::move(problem)), bound_(bound) {}

  RouteCycle operator()(const CycleStatus<MinMaxCost>& status, Random& random) const {
    // The mean length tells this even from a start that is out of balance.
    const double mean = status.best_cost.total / static_cast<double>(problem_.salesmen());
    const bool near_bound = RouteCycle::is_near_bound(problem_, mean, bound_);
    const std::size_t turn = status.number % turns;
    const bool tight = near_bound ? turn != 0 || status.count == 1 : turn == turns / 2;
    RouteCycle cycle = tight ? RouteCycle::tight() : RouteCycle::broad(problem_);
    if (!tight && status.number > 0) vary(cycle, status, random);
    schedule.fit_to_budget(cycle, status);
    return cycle;
  }

 private:
  static constexpr std::size_t turns = 8;  // One cycle in so many is of the other kind, in case that suits.
  // Early in the run, the best is not worth returning to.
  static constexpr detail::CycleSchedule schedule{
      .first_return = -0.1, .last_return = 0.9, .reheat = 0.25, .restart_chance = 0.5, .damping = 0.7};

  // No one setting suits every instance, so each cycle draws its own from the range in which the best lie.
  static void vary(RouteCycle& cycle, const CycleStatus<MinMaxCost>& status, Random& random) {
    constexpr double least_smoothing = 3;
    constexpr double least_smoothing_factor = 0.4;
    constexpr double least_temperature = 0.8;
    constexpr double temperature_range = 2.2;
    cycle.moves.softness =
        std::max(least_smoothing, cycle.moves.softness * (least_smoothing_factor + random.real()));
    cycle.hottest = least_temperature + temperature_range * random.real();
    schedule.choose_origin(cycle, status, random);
  }

  RoutesProblem problem_;
  double bound_;
};

/// The ruin and recreate of one stage, on the given routes or, if there is no list, on all.
template <class P>
class StageMoves {
 public:
  explicit StageMoves(P problem) : problem_(std::move(problem)) {}

  auto operator()(const RouteCycle& cycle, double done, const std::vector<std::size_t>* routes) const {
    constexpr double lateness = 6;  // Routes must stay free to be out of balance for most of the cycle.
    RuinRecreateOptions options = cycle.moves;
    options.softness = GeometricCooling{}(options.softness, cycle.final_softness, std::pow(done, lateness));
    if (routes != nullptr) options.routes = *routes;
    return detail::MovesOf<P>(problem_, std::move(options));
  }

  /// A cycle that says nothing of moves gets those of a broad one.
  auto operator()(const Cycle& /*cycle*/, double done, const std::vector<std::size_t>* routes) const {
    return (*this)(RouteCycle::broad(problem_), done, routes);
  }

  /// Without a division, all routes are open.
  auto operator()(const auto& cycle, double done, const NoDivision::Part* /*part*/) const {
    return (*this)(cycle, done, static_cast<const std::vector<std::size_t>*>(nullptr));
  }

 private:
  P problem_;
};

}  // namespace meta::mtsp
