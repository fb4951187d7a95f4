// Node potentials from Held and Karp's (1971) ascent, as a guide for Lin-Kernighan (Helsgaun, 2000). They
// change every tour's length alike, but show which long edges a good tour needs.
#pragma once

#include <cstddef>
#include <memory>
#include <utility>

#include "meta/routing/detail/greedy.hpp"
#include "meta/routing/detail/held_karp.hpp"
#include "meta/tsp/problem.hpp"

namespace meta::tsp {

/// The same problem, with the potentials of `steps` of the ascent; some twenty take as long as one descent.
/// One that is asymmetric or has a free end is returned as it is.
inline TourProblem with_potentials(const TourProblem& problem, std::size_t steps,
                                   const Budget& budget = Budget()) {
  constexpr double first_step = 0.3;  // In typical edges.
  constexpr double last_step = 0.01;
  const detail::Graph& graph = *problem.graph();
  if (!problem.symmetric() || graph.metric.has_hub() || graph.size() < 4) return problem;
  detail::Ascent ascent(graph.metric, graph.candidates, detail::greedy_tour(graph.metric, graph.candidates));
  ascent.climb(steps, first_step, last_step, budget);
  return {problem, std::make_shared<const detail::Graph>(graph.metric, graph.candidates, ascent.potential())};
}

}  // namespace meta::tsp
