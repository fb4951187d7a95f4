// Late acceptance (Burke and Bykov, 2017): annealing's effect for costs that can only be compared.
#pragma once

#include <cstddef>
#include <vector>

#include "meta/core/concepts.hpp"

namespace meta {

/// Accepts a cost that is no worse than the present one, or than that of `length` decisions ago.
/// A longer memory settles more slowly, and deeper.
template <OrderedCost Cost>
class LateAcceptance {
 public:
  explicit LateAcceptance(std::size_t length = 100) : length_(length) {
    detail::require(length > 0, "length must be at least 1");
  }

  bool operator()(const Cost& after, const Cost& before, double /*temperature*/, Random& /*random*/) {
    if (history_.empty()) history_.assign(length_, before);
    const std::size_t place = decisions_++ % length_;
    const bool accepted = !detail::better(before, after) || detail::better<Cost>(after, history_[place]);
    history_[place] = accepted ? after : before;
    return accepted;
  }

  void reset_learning() {
    history_.clear();
    decisions_ = 0;
  }

 private:
  std::size_t length_;
  std::size_t decisions_ = 0;
  std::vector<Cost> history_;
};

}  // namespace meta
