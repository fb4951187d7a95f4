// Ruin and recreate under an objective and rules: the neighbourhood with which annealing solves a
// `FleetProblem`.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "meta/mtsp/detail/route_neighbourhood.hpp"
#include "meta/mtsp/fleet_problem.hpp"
#include "meta/policy/penalty.hpp"

namespace meta::mtsp {

/// Broken rules are allowed on the way, at a penalty that adapts. The moves hold that penalty themselves,
/// since each insertion must weigh it too.
template <class P>
class FleetMoves : public detail::RouteNeighbourhood<typename P::State> {
  using State = typename P::State;

 public:
  explicit FleetMoves(P problem, RuinRecreateOptions options = {})
      : FleetMoves::RouteNeighbourhood(problem.fleet(), std::move(options), &problem.guides()),
        problem_(std::move(problem)),
        initial_penalty_(feasible_share, first_penalty(*problem_.fleet())),
        penalty_(initial_penalty_) {
    reset_learning();
  }

  void reset_learning() {
    FleetMoves::RouteNeighbourhood::reset_learning();
    penalty_ = initial_penalty_;
    broken_.clear();
    scatter_weight_ = 0;
    this->strings_.set_penalty(penalty_.weight());
  }

  [[nodiscard]] State to_state(const Itinerary& itinerary) const {
    return problem_.to_state(itinerary, this->options_.tidiness);
  }

  FleetCost at_temperature(State& routes, double temperature) {
    this->set_temperature(routes, temperature);
    broken_.clear();
    for (City route = 0; route < this->fleet_->routes() && routes.sums().broken_routes > 0; ++route) {
      if (this->open_[route] != 0 && routes.tally(route).violation > 0) broken_.push_back(route);
    }
    // Routes that may not change are no concern of the penalty's.
    const Constrained status{.violation = static_cast<double>(broken_.size())};
    penalty_.observe(status, status);
    // Nothing is gained by routes that freeze while they break a rule, and many that do soon merge.
    const bool freezing = temperature < frost * this->spacing() && !broken_.empty();
    const bool collapsing = broken_.size() > few_broken + problem_.stops() / stops_per_broken;
    penalty_.adapt(freezing || collapsing ? urgent_pace : usual_pace);
    this->strings_.set_penalty(penalty_.weight());
    // A load whose penalty would outweigh any likely gain is not worth a look.
    routes.tolerate((this->spacing() + 2 * temperature) / penalty_.weight());
    if (this->fleet_->plan.as_needed && !this->fleet_->plan.windows && problem_.sums_lengths())
      scatter_weight_ = scatter_temperatures * temperature;
    return cost_of(routes);
  }

  FleetCost try_move(State& routes, const FleetCost& cost, Random& random) {
    return this->move(routes, seed(routes, random), random) ? cost_of(routes) : cost;
  }

  /// What one stage of `StagedAnnealing` hands to the next.
  [[nodiscard]] const AdaptivePenalty& adaptation() const { return penalty_; }
  void resume(const AdaptivePenalty& adaptation) { initial_penalty_ = penalty_ = adaptation; }

  /// Other names of those two.
  [[nodiscard]] const AdaptivePenalty& lesson() const { return adaptation(); }
  void recall(const AdaptivePenalty& adaptation) { resume(adaptation); }

 private:
  // A broken rule can wander for long among full routes before it is mended, so few are allowed.
  static constexpr double feasible_share = 0.97;
  static constexpr double usual_pace =
      0.003;  // The routes follow the penalty slowly, and a faster one swings.
  static constexpr double urgent_pace = 0.06;
  static constexpr double frost = 0.1;  // In spacings.
  static constexpr std::size_t few_broken = 4;
  static constexpr std::size_t stops_per_broken = 100;
  static constexpr double mending_share = 0.1;  // Of moves, which begin in a route that breaks a rule.
  static constexpr double scatter_temperatures = 3;

  // Heat spreads stops evenly over more routes than pay, and no move can empty one later. A cost that falls
  // with the temperature draws them from small routes to large ones. Under windows, more routes do pay.
  [[nodiscard]] FleetCost cost_of(const State& routes) const {
    FleetCost cost = P::cost_of(routes, penalty_.weight());
    cost.energy += scatter_weight_ * routes.sums().scatter;
    return cost;
  }

  // High enough that a feasible start stays nearly so: breaking a rule may save a whole trip from the depot.
  static double first_penalty(const detail::Fleet& fleet) {
    constexpr double spacings = 5;
    constexpr double trip_share = 0.05;
    constexpr City samples = 31;
    std::vector<double> trips{0};
    for (City stop = 0; stop < fleet.stops; stop += 1 + fleet.stops / samples) {
      const double trip = fleet.metric(fleet.start(0), stop) + fleet.metric(stop, fleet.end(0));
      if (trip < fleet.metric.penalty() / 2) trips.push_back(std::max(0.0, trip));
    }
    std::sort(trips.begin(), trips.end());
    return spacings * fleet.spacing + trip_share * trips[trips.size() / 2];
  }

  City seed(const State& routes, Random& random) const {
    if (!broken_.empty() && random.chance(mending_share)) {
      const City route = broken_[random.below(broken_.size())];
      if (routes.tally(route).violation > 0) {
        City stop = routes[this->fleet_->start(route)].next;
        for (City skipped = random.below(routes.tally(route).stops); skipped > 0; --skipped)
          stop = routes[stop].next;
        return stop;
      }
    }
    return this->draw_seed(routes, random);
  }

  P problem_;
  AdaptivePenalty initial_penalty_;
  AdaptivePenalty penalty_;
  double scatter_weight_ = 0;
  std::vector<City> broken_;  // The open routes that broke a rule when the temperature was last set.
};

}  // namespace meta::mtsp
