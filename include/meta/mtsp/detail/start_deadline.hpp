// When the building of first routes gives up.
#pragma once

#include <algorithm>

#include "meta/core/budget.hpp"

namespace meta::mtsp::detail {

/// Routes that come a little late are better than broken ones, so a step gets some time even if none is left.
class StartDeadline {
 public:
  explicit StartDeadline(const Budget& budget)
      : budget_(&budget), end_(budget.elapsed() + std::max(grace_seconds, budget.seconds_left())) {}

  bool passed() {
    const double now = budget_->elapsed();
    if (budget_->options().stop.stop_requested()) end_ = std::min(end_, now + grace_seconds);
    return now > end_;
  }

 private:
  static constexpr double grace_seconds = 0.5;

  const Budget* budget_;
  double end_;
};

}  // namespace meta::mtsp::detail
