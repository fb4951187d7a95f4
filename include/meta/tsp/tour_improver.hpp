// What the population methods do to each new tour.
#pragma once

#include <optional>

#include "meta/tsp/lin_kernighan.hpp"

namespace meta::tsp {

/// The improver of new tours.
enum class TourImprovement { lin_kernighan, none };

/// The stock `improver` of ants, particles and children.
class TourImprover {
 public:
  TourImprover(const TourProblem& problem, TourImprovement kind) {
    // Many quick searches serve a population better than few thorough ones.
    if (kind == TourImprovement::lin_kernighan)
      search_.emplace(problem, LinKernighanOptions{.depth = 10, .or_depth = 1});
  }

  double improve(Permutation& tour, double cost, const Budget& budget, const Permutation* settled = nullptr) {
    return search_ ? search_->improve(tour, cost, budget, settled) : cost;
  }

 private:
  std::optional<LinKernighan> search_;
};

}  // namespace meta::tsp
