// The answer when no time is left to search.
#pragma once

#include "meta/routing/detail/greedy.hpp"
#include "meta/tsp/detail/tour_builder.hpp"

namespace meta::tsp::detail {

/// Greedy matching, or nearest neighbour if the graph is directed. It does without the candidate lists, which
/// the time limit may have cut short.
inline Permutation quick_tour(const SharedGraph& graph) {
  if (graph->metric.symmetric()) return Fragments(graph->metric).finish();
  Permutation tour;
  TourBuilder(graph).build_nearest(tour, 0);
  return tour;
}

}  // namespace meta::tsp::detail
