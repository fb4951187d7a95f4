// Chained Lin-Kernighan on the whole tour, as a step of a larger plan.
#pragma once

#include <cstddef>
#include <utility>

#include "meta/tsp/detail/lk/parallel_kicks.hpp"
#include "meta/tsp/detail/tour_search.hpp"
#include "meta/tsp/methods/chained_lk.hpp"

namespace meta::tsp::detail {

inline Permutation best_or_greedy(const TourSearch& search, const Graph& graph) {
  auto best = search.best(graph);
  return best ? std::move(*best) : greedy_tour(graph.metric, graph.candidates);
}

inline void run_chained_lk(TourSearch& search, const SharedGraph& graph, Budget budget,
                           const ChainedLkOptions& options = {}) {
  auto solver = chained_lk(TourProblem(graph), options);
  search.offer(from_symmetric(*graph, search.run(solver, search.best(*graph), std::move(budget))));
}

inline void run_descent(TourSearch& search, const SharedGraph& graph) {
  run_chained_lk(search, graph, search.budget().nested(0, search.whole().seed()));
}

/// Kicks for `share` of the time that is left, on all threads where that pays.
inline void run_kicks(TourSearch& search, const SharedGraph& graph, double share) {
  constexpr std::size_t fewest_shared_nodes = 2000;   // In a smaller tour, the threads' gains overlap.
  constexpr std::size_t most_shared_nodes = 300'000;  // Each thread holds a copy.
  if (search.whole().threads() == 1 || graph->size() < fewest_shared_nodes ||
      graph->size() > most_shared_nodes)
    return run_chained_lk(search, graph, search.budget(share));
  run_descent(search, graph);
  ParallelKicks solver(TourProblem(graph), {default_walk(graph->size())});
  if (!search.over())
    search.offer(from_symmetric(*graph, search.run(solver, search.best(*graph), search.budget(share))));
}

}  // namespace meta::tsp::detail
