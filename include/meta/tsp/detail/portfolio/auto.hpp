// How `auto` and `eax` share their time among the fastest solvers for one salesman.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>

#include "meta/tsp/detail/portfolio/ascent.hpp"
#include "meta/tsp/detail/portfolio/by_regions.hpp"

namespace meta::tsp::detail {

/// Whether the tour is bred in regions.
inline bool splits(const Graph& graph) {
  return graph.metric.dimensions() > 0 && graph.size() > bred_region_size;
}

inline void run_lk(TourSearch& search, const ChainedLkOptions& options) {
  run_chained_lk(search, with_ascent(search, symmetric_graph(search.graph())), search.budget(), options);
}

/// Shares the time that is left among populations, on the whole tour or on regions.
inline void run_paced_eax(TourSearch& search, const SharedGraph& graph, const Pace& pace,
                          std::size_t blocks) {
  // Only kicks on the whole tour can mend the long edges that cross from one region to another.
  constexpr double kick_share = 0.07;
  if (!splits(*graph)) return run_paced_populations(search, graph, pace, blocks);
  run_kicks(search, graph, kick_share);
  if (!search.over()) run_paced_regions(search, graph, pace, blocks);
}

/// Without a `population`, one is fitted to the time limit if the clock rules.
inline void run_eax(TourSearch& search, std::optional<std::size_t> population, std::size_t children) {
  const SharedGraph graph = with_ascent(search, symmetric_graph(search.graph()));
  if (!population && !search.counts_iterations()) {
    run_paced_eax(search, graph, run_timed_descent(search, graph), children);
    if (!search.over()) run_chained_lk(search, graph, search.budget());
    return;
  }
  const EaxOptions options{.population = population.value_or(EaxOptions().population), .children = children};
  if (graph->size() <= max_eax_nodes) return run_populations(search, graph, options);
  run_descent(search, graph);
  run_eax_on_regions(search, graph, options);
}

inline void run_auto(TourSearch& search) {
  constexpr double kick_share = 0.3;  // Before regions are kicked.
  const SharedGraph graph = with_ascent(search, symmetric_graph(search.graph()));
  if (search.counts_iterations()) return run_chained_lk(search, graph, search.budget());
  // Regions repay their set-up sooner where the whole tour is far too large for the cache.
  const double population_for_kicked_regions = graph->size() > 300'000 ? 2.5 : 10;
  if (splits(*graph) && pace_at_best(search).population(search.budget().seconds_left(), graph->size()) <
                            population_for_kicked_regions)
    return run_kicks(search, graph, 1);
  const Pace pace = run_timed_descent(search, graph);
  const double population = pace.population(search.budget().seconds_left(), graph->size());
  if (population >= least_population && (splits(*graph) || graph->size() <= max_eax_nodes)) {
    run_paced_eax(search, graph, pace, PricedEaxOptions().blocks);
  } else if (splits(*graph) && population >= population_for_kicked_regions) {
    run_kicks(search, graph, kick_share);
    if (!search.over()) run_kicked_regions(search, graph);
  }
  if (!search.over()) run_kicks(search, graph, 1);
}

}  // namespace meta::tsp::detail
