// A run on a journalled problem that does not retrace the journal, as when its seed or its clock differs,
// must not lose what the journal knows.
#pragma once

#include <cstddef>
#include <type_traits>
#include <utility>
#include <vector>

#include "meta/core/concepts.hpp"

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
  explicit Resumption(const S& solver) {
    const auto& journal = *journal_of(solver.problem());
    for (auto& [row, solution] : journal.records()) {
      const typename S::Cost cost = solver.problem().cost(solution);
      if (records_.empty() || better(cost, records_.back().cost))
        records_.push_back({row, std::move(solution), cost});
    }
    journal.rewind();
  }

  /// Starts anew from a better solution in the rows that the run has got past. A replay of this run gets past
  /// them at the same step, and so does the same.
  void follow(S& solver, const Budget& budget) {
    if (passed_ == records_.size() || budget.evaluations_left() == 0) return;
    const std::size_t before = passed_;
    const std::size_t reached = journal_of(solver.problem())->reached();
    while (passed_ < records_.size() && records_[passed_].row < reached) ++passed_;
    if (passed_ > before && better<typename S::Cost>(records_[passed_ - 1].cost, solver.best_cost()))
      solver.start(budget, records_[passed_ - 1].solution);
  }

  void finish(auto& result) const {
    if (records_.empty() || !better(records_.back().cost, result.cost)) return;
    result.best = records_.back().solution;
    result.cost = records_.back().cost;
  }

 private:
  struct Record {
    std::size_t row;
    typename S::Solution solution;
    typename S::Cost cost;
  };

  std::vector<Record> records_;  // That the journal had when the run began, ever better.
  std::size_t passed_ = 0;
};

}  // namespace meta::detail
