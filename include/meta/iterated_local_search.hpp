// Iterated local search (Martin, Otto and Felten, 1991): kick, improve, then keep or undo.
// An iteration is one kick.
#pragma once

#include <concepts>
#include <cstddef>
#include <optional>
#include <utility>

#include "meta/core/walk.hpp"
#include "meta/policy/acceptance.hpp"
#include "meta/policy/bit_string.hpp"
#include "meta/policy/permutation.hpp"
#include "meta/policy/pivot.hpp"

namespace meta {

struct IteratedLocalSearchOptions {
  double temperature = 0;  ///< Passed to the acceptance rule; falls linearly to 0 over the run.

  void validate() const { detail::require_non_negative(temperature, "temperature"); }
};

/// A kick of `count` random moves.
template <class Neighbourhood>
struct RandomKick {
  Neighbourhood moves{};
  std::size_t count = 3;

  template <class Solution>
  void operator()(Solution& solution, Random& random) {
    for (std::size_t made = 0; made < count; ++made)
      moves.apply(solution, moves.random_move(solution, random));
  }
};

template <class Neighbourhood>
RandomKick(Neighbourhood, std::size_t = 3) -> RandomKick<Neighbourhood>;

/// A kick is either `kick(solution, random)`, which works on a copy, or a tried move on the improver's
/// state, whose `undo` also takes back the repair.
template <class K, class P, class I>
concept KickFor = TriedNeighbourhood<K, P, I> || std::invocable<K&, SolutionOf<P>&, Random&>;

template <Problem P, Improver<P> Improvement = Descent<P>,
          KickFor<P, Improvement> Kick = RandomKick<detail::DefaultNeighbourhood<P>>,
          AcceptanceRule<CostOf<P>> Acceptance = AcceptNotWorse>
class IteratedLocalSearch
    : public detail::LocalSearch<IteratedLocalSearch<P, Improvement, Kick, Acceptance>, P, Improvement> {
 public:
  IteratedLocalSearch(P problem, IteratedLocalSearchOptions options, Improvement improver, Kick kick = {},
                      Acceptance acceptance = {})
      : IteratedLocalSearch::LocalSearch(std::move(problem), std::move(improver)),
        options_(options),
        kick_(std::move(kick)),
        acceptance_(std::move(acceptance)) {
    detail::validate_all(options_, this->walk_.moves, kick_, acceptance_);
  }

  explicit IteratedLocalSearch(const P& problem, IteratedLocalSearchOptions options = {})
      : IteratedLocalSearch(problem, options, Improvement(problem)) {}

  void start(const Budget& budget, const std::optional<SolutionOf<P>>& initial = {}) {
    this->start_walk(budget, initial);
    descend(budget);
  }

  bool step(const Budget& budget) {
    auto& walk = this->walk_;
    const double temperature = options_.temperature * (1 - budget.progress());
    const auto accepted = [&](const auto& after) {
      return acceptance_(after, walk.cost(), temperature, this->random_);
    };
    ++walk.evaluations;
    if constexpr (TriedNeighbourhood<Kick, P, Improvement>) {
      const CostOf<P> kicked = kick_.try_move(walk.state(), walk.cost(), this->random_);
      const CostOf<P> after = walk.moves.improve(walk.state(), kicked, budget);
      walk.settle(kick_, after, accepted(after));
    } else {
      SolutionOf<P> kicked = walk.current();
      kick_(kicked, this->random_);
      const CostOf<P> cost = walk.problem.cost(kicked);
      auto state = detail::make_state(walk.moves, std::move(kicked));
      const CostOf<P> after = walk.moves.improve(state, cost, budget);
      if (!accepted(after)) return true;
      if (walk.cost() < after) walk.leave_best();
      walk.state() = std::move(state);
      walk.arrive(after);
    }
    return true;
  }

  void receive(SolutionOf<P> solution, const Budget& budget) {
    if (this->walk_.take_if_best(std::move(solution))) descend(budget);
  }

 private:
  void descend(const Budget& budget) {
    auto& walk = this->walk_;
    walk.arrive(walk.moves.improve(walk.state(), walk.cost(), budget));
    if constexpr (requires { kick_.keep(walk.state()); }) kick_.keep(walk.state());
  }

  IteratedLocalSearchOptions options_;
  Kick kick_;
  Acceptance acceptance_;
};

}  // namespace meta
