// Which improving move a climber takes, and `Descent`, the improver that climbs with any neighbourhood.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <type_traits>
#include <utility>

#include "meta/core/walk.hpp"

namespace meta {
namespace detail {

/// A fall within rounding noise is no improvement; taking it could cycle for ever.
template <class Cost>
bool clearly_below(const Cost& after, const Cost& before) {
  if constexpr (std::is_floating_point_v<Cost>) {
    return after < before && (std::isinf(before) ||
                              before - after > 16 * std::numeric_limits<Cost>::epsilon() * std::abs(before));
  } else {
    return after < before;
  }
}

}  // namespace detail

struct BestImprovement {
  template <class P, class N, class State>
  auto operator()(const P& problem, N& moves, State& state, const CostOf<P>& cost, std::uint64_t& priced,
                  const Budget& budget) const {
    auto best = detail::cheapest_move(problem, moves, state, cost, detail::AnyCallback{}, priced, budget);
    if (best && !detail::clearly_below(best->cost, cost)) best.reset();
    return best;
  }
};

/// Uses the neighbourhood's `improving_move(state, cost)` if it has one. Otherwise each scan resumes
/// where the last one stopped, so early moves are not priced over and over.
class FirstImprovement {
 public:
  template <class P, class N, class State>
  auto operator()(const P& problem, N& moves, State& state, const CostOf<P>& cost, std::uint64_t& priced,
                  [[maybe_unused]] const Budget& budget) {
    if constexpr (requires { moves.improving_move(state, cost); }) {
      ++priced;
      return moves.improving_move(state, cost);
    } else if constexpr (ListedNeighbourhood<N, P>) {
      std::optional<PricedMove<typename N::Move, CostOf<P>>> found;
      bool over = false;
      detail::Watch watch(budget);
      const auto scan = [&](std::size_t first, std::size_t end) {
        std::size_t index = 0;
        moves.for_each_move(std::as_const(state), [&](const typename N::Move& move) {
          if (over || index >= end) return false;
          if (index++ < first) return true;
          CostOf<P> after = detail::price_move(problem, moves, state, cost, move);
          if (detail::clearly_below(after, cost)) {
            found = {move, std::move(after)};
            resume_ = index;
          }
          ++priced;
          over = found || watch.expired();
          return !over;
        });
      };
      scan(resume_, std::numeric_limits<std::size_t>::max());
      if (!over) scan(0, resume_);
      return found;
    } else {
      return BestImprovement{}(problem, moves, state, cost, priced, budget);
    }
  }

 private:
  std::size_t resume_ = 0;
};

/// Climbs to a local optimum, or for at most `steps` moves.
template <Problem P, ScannedNeighbourhood<P> Neighbourhood = detail::DefaultNeighbourhood<P>,
          class Pivot = FirstImprovement>
class Descent {
 public:
  explicit Descent(P problem, Neighbourhood moves = {}, Pivot pivot = {},
                   std::size_t steps = std::numeric_limits<std::size_t>::max())
      : problem_(std::move(problem)), moves_(std::move(moves)), pivot_(std::move(pivot)), steps_(steps) {}

  CostOf<P> improve(SolutionOf<P>& solution, CostOf<P> cost, const Budget& budget) {
    if constexpr (HasState<Neighbourhood, SolutionOf<P>>) {
      auto state = moves_.to_state(solution);
      cost = climb(state, std::move(cost), budget);
      solution = moves_.to_solution(state);
      return cost;
    } else {
      return climb(solution, std::move(cost), budget);
    }
  }

 private:
  CostOf<P> climb(StateOf<Neighbourhood, P>& state, CostOf<P> cost, const Budget& budget) {
    Pivot pivot = pivot_;  // A fresh one, so that the result depends on the solution alone.
    std::uint64_t priced = 0;
    for (std::size_t step = 0; step < steps_ && !budget.expired(); ++step) {
      const auto found = pivot(problem_, moves_, state, cost, priced, budget);
      if (!found) break;
      moves_.apply(state, found->move);
      cost = found->cost;
    }
    return cost;
  }

  P problem_;
  Neighbourhood moves_;
  Pivot pivot_;
  std::size_t steps_;
};

}  // namespace meta
