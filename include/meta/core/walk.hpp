// The current and best solution of a local search, and the cheapest way its policies offer to price a move.
#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "meta/core/concepts.hpp"
#include "meta/core/run.hpp"

namespace meta::detail {

/// The cost after `move`: from the neighbourhood, from the problem, or by making the move and asking.
template <class P, class N, class State>
CostOf<P> price_move(const P& problem, N& moves, State& state, const CostOf<P>& cost,
                     const typename N::Move& move) {
  if constexpr (requires { moves.cost_after(state, cost, move); }) {
    return moves.cost_after(state, cost, move);
  } else if constexpr (requires { problem.cost_after(state, cost, move); }) {
    return problem.cost_after(state, cost, move);
  } else if constexpr (requires(P& changeable) { changeable.cost_after(state, cost, move); }) {
    static_assert(!Problem<P>, "the problem's cost_after must be const");
  } else if constexpr (requires { moves.undo(state, move); }) {
    static_assert(!HasState<N, SolutionOf<P>>, "a neighbourhood with its own state must have cost_after");
    moves.apply(state, move);
    CostOf<P> after = problem.cost(state);
    moves.undo(state, move);
    return after;
  } else {
    static_assert(!HasState<N, SolutionOf<P>>, "a neighbourhood with its own state must have cost_after");
    State changed = state;
    moves.apply(changed, move);
    return problem.cost(changed);
  }
}

/// The cheapest admissible move; the first of equals. `priced` counts the moves looked at one by one.
template <class P, class N, class State, class Admissible>
auto cheapest_move(const P& problem, N& moves, State& state, const CostOf<P>& cost, Admissible admissible,
                   std::uint64_t& priced, const Budget& budget) {
  if constexpr (BulkNeighbourhood<N, P>) {
    ++priced;
    return moves.best_move(state, cost, admissible);
  } else {
    std::optional<PricedMove<typename N::Move, CostOf<P>>> best;
    bool expired = false;
    Watch watch(budget);
    moves.for_each_move(std::as_const(state), [&](const typename N::Move& move) {
      if (expired) return false;
      CostOf<P> after = price_move(problem, moves, state, cost, move);
      if ((!best || after < best->cost) && admissible(move, after)) best = {move, std::move(after)};
      ++priced;
      expired = watch.expired();
      return !expired;
    });
    return best;
  }
}

/// While the current solution is the best, it is not copied; that happens only when the walk leaves it.
template <Problem P, class N>
class Walk {
 public:
  using Solution = SolutionOf<P>;
  using Cost = CostOf<P>;
  using State = StateOf<N, P>;

  Walk(P problem, N moves) : problem(std::move(problem)), moves(std::move(moves)) {}

  void start(const std::optional<Solution>& initial, Random& random) {
    at_best_ = false;
    evaluations = 0;
    jump(initial ? *initial : problem.random_solution(random), true);
  }

  /// Continues from `solution`.
  void jump(Solution solution, bool forget_best = false) {
    const Cost cost = problem.cost(solution);
    ++evaluations;
    leave_best();
    state_.clear();
    state_.push_back(make_state(moves, std::move(solution)));
    if (forget_best) {
      best_cost_ = cost;
      at_best_ = true;
    }
    arrive(cost);
  }

  /// Continues from `solution` if it is a new best.
  bool take_if_best(Solution solution) {
    if (!(problem.cost(solution) < best_cost_)) return false;
    jump(std::move(solution));
    return true;
  }

  State& state() { return state_.front(); }
  [[nodiscard]] const Cost& cost() const { return cost_; }
  [[nodiscard]] const Cost& best_cost() const { return best_cost_; }
  [[nodiscard]] Solution best() const { return at_best_ ? current() : best_; }

  [[nodiscard]] Solution current() const {
    if constexpr (HasState<N, Solution>) {
      return moves.to_solution(state_.front());
    } else {
      return state_.front();
    }
  }

  template <class Move>
  void commit(const Move& move, const Cost& after) {
    if (at_best_ && cost_ < after) leave_best();
    moves.apply(state(), move);
    arrive(after);
  }

  /// Ends a move that `tried` has already made. Going uphill from an unsaved best would lose it,
  /// so that one move is undone and the best is saved instead.
  template <class Tried>
  void settle(Tried& tried, const Cost& after, bool accepted) {
    if (accepted && !(at_best_ && cost_ < after)) {
      if constexpr (requires { tried.keep(state()); }) tried.keep(state());
      arrive(after);
      return;
    }
    tried.undo(state());
    if (accepted) leave_best();
  }

  /// Makes one random move if `accept(cost_after)` agrees.
  template <class Accept>
  void attempt(Random& random, Accept accept) {
    ++evaluations;
    if constexpr (SampledNeighbourhood<N, P>) {
      const typename N::Move move = moves.random_move(std::as_const(state()), random);
      const Cost after = price_move(problem, moves, state(), cost_, move);
      if (accept(after)) commit(move, after);
    } else {
      const Cost after = moves.try_move(state(), cost_, random);
      settle(moves, after, accept(after));
    }
  }

  /// Records the cost of a state that was changed from outside and is no worse, unless the best is saved.
  void arrive(const Cost& cost) {
    cost_ = cost;
    if (cost_ < best_cost_) {
      best_cost_ = cost_;
      at_best_ = true;
    }
  }

  void leave_best() {
    if (!std::exchange(at_best_, false)) return;
    if constexpr (HasState<N, Solution>) {
      best_ = current();
    } else {
      best_ = state();
    }
  }

  P problem;
  mutable N moves;
  std::uint64_t evaluations = 0;

 private:
  std::vector<State> state_;  // Empty before the start, then one; a state need not be assignable.
  Solution best_{};
  Cost cost_{};
  Cost best_cost_{};
  bool at_best_ = false;
};

/// The members that all local-search solvers share.
template <class Derived, Problem P, class N>
class LocalSearch : public Runnable<Derived, P> {
 public:
  [[nodiscard]] const P& problem() const { return walk_.problem; }
  [[nodiscard]] SolutionOf<P> best() const { return walk_.best(); }
  [[nodiscard]] const CostOf<P>& best_cost() const { return walk_.best_cost(); }
  [[nodiscard]] SolutionOf<P> current() const { return walk_.current(); }
  [[nodiscard]] const CostOf<P>& current_cost() const { return walk_.cost(); }
  [[nodiscard]] std::uint64_t evaluations() const { return walk_.evaluations; }

  /// Continues from `solution` if it beats the best so far.
  void receive(SolutionOf<P> solution, const Budget& /*budget*/) { walk_.take_if_best(std::move(solution)); }

 protected:
  LocalSearch(P problem, N moves) : walk_(std::move(problem), std::move(moves)) {}

  void start_walk(const Budget& budget, const std::optional<SolutionOf<P>>& initial) {
    random_ = Random(budget.seed());
    walk_.start(initial, random_);
  }

  Walk<P, N> walk_;
  Random random_;
};

template <class P>
using DefaultNeighbourhood = typename Representation<SolutionOf<P>>::Neighbourhood;

}  // namespace meta::detail
