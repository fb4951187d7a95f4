// Partition crossover (Whitley, Hains and Howe, 2009). The edges in which two tours differ fall into
// connected parts, and a part can be taken from either tour as long as the result stays one cycle.
#pragma once

#include "meta/tsp/detail/merge_tours.hpp"
#include "meta/tsp/problem.hpp"

namespace meta::tsp {

/// A crossover whose child is no longer than either parent.
class PartitionCrossover {
 public:
  explicit PartitionCrossover(const TourProblem& problem)
      : graph_(detail::symmetric_graph(problem.graph())), converts_(!problem.symmetric()) {}

  void operator()(const Permutation& parent, const Permutation& mate, Permutation& child,
                  Random& /*random*/) const {
    child = detail::merge_tours(*graph_, detail::to_symmetric(*graph_, parent),
                                detail::to_symmetric(*graph_, mate));
    if (converts_) child = detail::from_symmetric(*graph_, std::move(child));
  }

 private:
  detail::SharedGraph graph_;
  bool converts_;
};

}  // namespace meta::tsp
