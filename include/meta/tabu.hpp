// Tabu search (Glover, 1986): take the best move that is not forbidden, even uphill.
// An iteration is one move.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

#include "meta/core/walk.hpp"
#include "meta/policy/bit_string.hpp"
#include "meta/policy/permutation.hpp"
#include "meta/policy/tabu_memory.hpp"
#include "meta/policy/tenure.hpp"

namespace meta {

struct TabuOptions {
  /// Diversification: after this many iterations without a new best, go back to the best and make
  /// `restart_moves` random moves. 0 turns it off.
  std::uint64_t restart_after = 0;
  std::size_t restart_moves = 5;
};

/// Aspiration: a tabu move is allowed when it beats the best solution so far.
struct AspireToBest {
  template <class Cost>
  bool operator()(const Cost& after, const Cost& best) const {
    return after < best;
  }
};

struct NoAspiration {
  template <class Cost>
  bool operator()(const Cost& /*after*/, const Cost& /*best*/) const {
    return false;
  }
};

template <Problem P, ScannedNeighbourhood<P> Neighbourhood = detail::DefaultNeighbourhood<P>,
          TabuMemory Memory = AttributeMemory, TenureRule Tenure = RandomTenure,
          std::predicate<CostOf<P>, CostOf<P>> Aspiration = AspireToBest>
class TabuSearch
    : public detail::LocalSearch<TabuSearch<P, Neighbourhood, Memory, Tenure, Aspiration>, P, Neighbourhood> {
 public:
  explicit TabuSearch(P problem, TabuOptions options = {}, Neighbourhood moves = {}, Memory memory = {},
                      Tenure tenure = {}, Aspiration aspiration = {})
      : TabuSearch::LocalSearch(std::move(problem), std::move(moves)),
        options_(options),
        memory_(std::move(memory)),
        tenure_(std::move(tenure)),
        aspiration_(std::move(aspiration)) {
    detail::validate_all(this->walk_.moves, memory_, tenure_);
    detail::require(options_.restart_after == 0 || SampledNeighbourhood<Neighbourhood, P>,
                    "restart_after needs a neighbourhood with random_move");
  }

  void start(const Budget& budget, const std::optional<SolutionOf<P>>& initial = {}) {
    this->start_walk(budget, initial);
    memory_.clear();
    stagnation_ = 0;
    if constexpr (requires { this->current().size(); })
      size_ = static_cast<std::size_t>(this->current().size());
  }

  bool step(const Budget& budget) {
    auto& walk = this->walk_;
    const std::size_t tenure = tenure_(TabuStatus{size_, stagnation_}, this->random_);
    auto found = scan(budget, [&](const auto& move, const auto& after) {
      return aspiration_(after, walk.best_cost()) || !memory_.forbids(change(move), tenure);
    });
    if (!found) found = scan(budget, detail::AnyCallback{});  // Everything is tabu.
    if (!found) return false;
    stagnation_ = found->cost < walk.best_cost() ? 0 : stagnation_ + 1;
    memory_.record(change(found->move), tenure);
    walk.commit(found->move, found->cost);
    if (options_.restart_after != 0 && stagnation_ >= options_.restart_after) diversify(tenure);
    return true;
  }

  void receive(SolutionOf<P> solution, const Budget& /*budget*/) {
    if (this->walk_.take_if_best(std::move(solution))) memory_.clear();
  }

 private:
  auto change(const typename Neighbourhood::Move& move) {
    static_assert(
        !std::same_as<Memory, SolutionMemory> || requires {
          this->walk_.moves.change(this->walk_.state(), move);
        }, "SolutionMemory needs change(state, move) in the neighbourhood");
    return detail::change_of(this->walk_.moves, std::as_const(this->walk_.state()), move);
  }

  auto scan(const Budget& budget, auto admissible) {
    auto& walk = this->walk_;
    return detail::cheapest_move(walk.problem, walk.moves, walk.state(), walk.cost(), admissible,
                                 walk.evaluations, budget);
  }

  void diversify([[maybe_unused]] std::size_t tenure) {
    if constexpr (SampledNeighbourhood<Neighbourhood, P>) {
      auto& walk = this->walk_;
      walk.jump(walk.best());
      memory_.clear();
      stagnation_ = 0;
      for (std::size_t made = 0; made < options_.restart_moves; ++made) {
        const typename Neighbourhood::Move move =
            walk.moves.random_move(std::as_const(walk.state()), this->random_);
        memory_.record(change(move), tenure);
        walk.commit(move, detail::price_move(walk.problem, walk.moves, walk.state(), walk.cost(), move));
      }
    }
  }

  TabuOptions options_;
  Memory memory_;
  Tenure tenure_;
  Aspiration aspiration_;
  std::size_t size_ = 20;
  std::uint64_t stagnation_ = 0;
};

}  // namespace meta
