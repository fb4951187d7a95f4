// Where the named methods start when they are given no tour.
#pragma once

#include <optional>

#include "meta/tsp/construction.hpp"

namespace meta::tsp {

/// How a first tour is built.
enum class TourStart {
  greedy,
  nearest_neighbour,  ///< From a random city.
  random              ///< With fixed edges, which a shuffle would break, this is `nearest_neighbour`.
};

/// The stock `start` policy. Any `start(random)` that returns a tour can take its place; populations call it
/// from several threads.
class FirstTour {
 public:
  FirstTour(const TourProblem& problem, TourStart kind) : problem_(problem), kind_(kind) {
    if (kind == TourStart::random && problem.graph()->metric.fixed_count() > 0)
      kind_ = TourStart::nearest_neighbour;
    if (kind_ == TourStart::nearest_neighbour) builder_.emplace(problem.graph());
  }

  Permutation operator()(Random& random) const {
    if (kind_ == TourStart::greedy) return greedy_tour(problem_);
    if (!builder_) return problem_.random_solution(random);
    Permutation tour;
    detail::TourBuilder(*builder_).build_nearest(tour, static_cast<City>(random.below(problem_.size())));
    return tour;
  }

 private:
  TourProblem problem_;
  TourStart kind_;
  std::optional<detail::TourBuilder> builder_;
};

}  // namespace meta::tsp
