// Nearest-neighbour tours from every start.
#pragma once

#include <cstdint>
#include <optional>
#include <utility>

#include "meta/core/run.hpp"
#include "meta/tsp/detail/tour_builder.hpp"
#include "meta/tsp/problem.hpp"

namespace meta::tsp::detail {

/// A stepped solver: each iteration builds the nearest-neighbour tour from one more start.
class NearestNeighbourSearch : public Runnable<NearestNeighbourSearch, TourProblem> {
 public:
  explicit NearestNeighbourSearch(TourProblem problem)
      : problem_(std::move(problem)), builder_(problem_.graph()) {}

  void start(const Budget& budget, const std::optional<Permutation>& initial) {
    Random random(budget.seed());
    starts_ = random_permutation(problem_.size(), random);
    cost_ = forbidden;
    step(budget);
    if (initial) receive(*initial, budget);
  }

  bool step(const Budget& budget) {
    if (starts_.empty()) return false;
    Permutation tour;
    builder_.build_nearest(tour, starts_.back());
    starts_.pop_back();
    receive(std::move(tour), budget);
    return !starts_.empty();
  }

  void receive(Permutation tour, const Budget& /*budget*/) {
    const double cost = problem_.cost(tour);
    if (cost >= cost_) return;
    cost_ = cost;
    best_ = std::move(tour);
  }

  [[nodiscard]] const TourProblem& problem() const { return problem_; }
  [[nodiscard]] const Permutation& best() const { return best_; }
  [[nodiscard]] double best_cost() const { return cost_; }
  [[nodiscard]] std::uint64_t evaluations() const { return problem_.size() - starts_.size(); }

 private:
  TourProblem problem_;
  TourBuilder builder_;
  Permutation starts_;
  Permutation best_;
  double cost_ = forbidden;
};

}  // namespace meta::tsp::detail
