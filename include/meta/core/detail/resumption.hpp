// A run on a journalled problem that does not retrace the journal, as when its seed or its clock differs,
// must not lose what the journal knows.
#pragma once

#include <cstddef>
#include <optional>
#include <type_traits>
#include <utility>

#include "meta/core/member.hpp"

namespace meta::detail {

template <SteppedSolver S>
class Resumption {
 public:
  explicit Resumption(const S& /*solver*/) {}
  static void follow(S& /*solver*/, const Budget& /*budget*/) {}
  static void finish(const auto& /*result*/) {}
};

template <SteppedSolver S>
  requires Journalling<std::remove_cvref_t<decltype(std::declval<const S&>().problem())>>
class Resumption<S> {
 public:
  explicit Resumption(const S& solver) : rows_(journal_of(solver.problem())->size()) {
    for (auto& solution : journal_of(solver.problem())->extremes()) {
      const typename S::Cost cost = solver.problem().cost(solution);
      if (!best_ || better(cost, best_->cost)) best_ = {std::move(solution), cost};
    }
  }

  /// Once the run has paid for a call, it starts anew from the journal's best unless it has got as far.
  void follow(S& solver, const Budget& budget) {
    if (!best_ || journal_of(solver.problem())->size() == rows_ || budget.evaluations_left() == 0) return;
    if (better<typename S::Cost>(best_->cost, solver.best_cost())) solver.start(budget, best_->solution);
    best_.reset();
  }

  void finish(auto& result) const {
    if (best_ && better(best_->cost, result.cost)) result.best = best_->solution, result.cost = best_->cost;
  }

 private:
  std::size_t rows_;
  std::optional<Member<typename S::Solution, typename S::Cost>> best_;
};

}  // namespace meta::detail
