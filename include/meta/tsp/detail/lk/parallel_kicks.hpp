// Chained Lin-Kernighan on several threads. Each kicks its own copy of one tour; since they mostly change
// different places, partition crossover then keeps nearly all of their gains.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "meta/iterated_local_search.hpp"
#include "meta/tsp/lin_kernighan.hpp"
#include "meta/tsp/partition_crossover.hpp"

namespace meta::tsp::detail {

/// A stepped solver for a symmetric graph and a time limit. It must start from a local optimum.
class ParallelKicks : public Runnable<ParallelKicks, TourProblem> {
 public:
  ParallelKicks(TourProblem problem, DoubleBridgeKick kick) : problem_(std::move(problem)), kick_(kick) {}

  void start(const Budget& /*budget*/, const std::optional<Permutation>& initial) {
    best_ = initial.value_or(Permutation());
    cost_ = problem_.cost(best_);
  }

  bool step(const Budget& budget) {
    // Some ten times what the merges take.
    const double seconds = std::max(0.01, 0.75e-6 * static_cast<double>(problem_.size() * budget.threads()));
    std::vector<Permutation> tours(budget.threads());
    budget.parallel_for(tours.size(), [&](std::size_t index, std::size_t /*worker*/) {
      IteratedLocalSearch chain(problem_, {}, Settled(problem_), kick_);
      Budget slice = budget.nested({}, Random(budget.seed(), budget.iteration(), index)(), seconds);
      tours[index] = drive(chain, slice, {.initial = best_}).best;
    });
    evaluations_ += tours.size();
    best_ = std::move(tours.back());
    tours.pop_back();
    for (const Permutation& tour : tours) receive(tour, budget);
    return true;
  }

  void receive(const Permutation& tour, const Budget& /*budget*/) {
    best_ = merge_tours(*problem_.graph(), best_, tour);
    cost_ = problem_.cost(best_);
  }

  [[nodiscard]] const TourProblem& problem() const { return problem_; }
  [[nodiscard]] const Permutation& best() const { return best_; }
  [[nodiscard]] double best_cost() const { return cost_; }
  [[nodiscard]] std::uint64_t evaluations() const { return evaluations_; }

 private:
  /// Starts with no city active.
  class Settled : public LargeLinKernighan {
   public:
    explicit Settled(const TourProblem& problem)
        : BasicLinKernighan(problem), graph_(problem.graph().get()) {}
    [[nodiscard]] LargeTour to_state(const Permutation& order) const { return {*graph_, order}; }

   private:
    const Graph* graph_;
  };

  TourProblem problem_;
  DoubleBridgeKick kick_;
  Permutation best_;
  double cost_ = 0;
  std::uint64_t evaluations_ = 0;
};

}  // namespace meta::tsp::detail
