// The penalty of an annealing run, with ways out of violations that are local minima and so yield to no
// weight.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include "meta/policy/penalty.hpp"

namespace meta::detail {

class AnnealingPenalty {
 public:
  double operator()(const Constrained& cost) const {
    return violation_alone_ ? penalty_.weight() * cost.excess() : penalty_(cost);
  }

  void observe(const Constrained& current, const Constrained& neighbour) {
    penalty_.observe(current, neighbour);
    violation_ = std::min({violation_, current.excess(), neighbour.excess()});
  }

  /// `position` counts cycles. A walk that has long seen nothing feasible goes back to its best feasible
  /// solution, and strays less from then on. If there is none, it ignores the objective for a while.
  template <class Walk>
  void adapt(double position, Walk& walk) {
    penalty_.adapt(pace);
    const double violation = std::exchange(violation_, HUGE_VAL);
    if (violation == HUGE_VAL) return;
    const bool any_feasible = is_feasible(walk.best_cost());
    violation_alone_ = violation_alone_ && !any_feasible;
    if (violation == 0 || violation < least_violation_ || position < since_) wait(position, violation, walk);
    if (position - since_ < (any_feasible ? patience : 4 * patience) || walk.evaluations < not_before_)
      return;
    wait(position, HUGE_VAL, walk);
    if (any_feasible) {
      walk.jump(walk.best(), walk.best_cost());
      penalty_.aim_at(feasible_share_ = (1 + feasible_share_) / 2);
    } else {
      violation_alone_ = !violation_alone_ && position - std::floor(position) < 0.8;
    }
  }

 private:
  static constexpr double pace = 0.3;
  static constexpr double patience = 0.02;               // Of a cycle,
  static constexpr std::uint64_t least_patience = 1000;  // and in moves.

  void wait(double position, double violation, const auto& walk) {
    since_ = position;
    least_violation_ = violation > 0 ? violation : HUGE_VAL;
    not_before_ = walk.evaluations + least_patience;
  }

  double feasible_share_ = 0.1;
  AdaptivePenalty penalty_{feasible_share_};
  double violation_ = HUGE_VAL;        // The least since the last adaptation,
  double least_violation_ = HUGE_VAL;  // and since the walk was last feasible.
  double since_ = 0;
  std::uint64_t not_before_ = 0;
  bool violation_alone_ = false;
};

}  // namespace meta::detail
