// How `auto` and `eax` share their time among the fastest solvers for one salesman.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>

#include "meta/tsp/detail/portfolio/ascent.hpp"
#include "meta/tsp/detail/portfolio/by_regions.hpp"

namespace meta::tsp::detail {

inline void run_lk(TourSearch& search, const ChainedLkOptions& options) {
  run_chained_lk(search, with_ascent(search, symmetric_graph(search.graph())), search.budget(), options);
}

/// Without a `population`, one is fitted to the time limit if the clock rules.
inline void run_eax(TourSearch& search, std::optional<std::size_t> population, std::size_t children) {
  const SharedGraph graph = with_ascent(search, symmetric_graph(search.graph()));
  const EaxOptions options{.population = population.value_or(EaxOptions().population),
                           .children = children,
                           .fit_time = !population && !search.counts_iterations()};
  if (graph->size() > max_eax_nodes) {
    run_descent(search, graph);
    return run_regions(search, graph, options);
  }
  if (!options.fit_time) return run_populations(search, graph, options);
  run_paced_populations(search, graph, children);
  if (!search.over() || !search.best(*graph)) run_chained_lk(search, graph, search.budget());
}

inline void run_auto(TourSearch& search) {
  constexpr double population_to_beat_regions = 40;
  // Only kicks on the whole tour can mend the long edges that cross from one region to another.
  constexpr double kick_seconds_per_node = 4e-5;
  constexpr double most_kick_share = 0.3;
  const SharedGraph graph = with_ascent(search, symmetric_graph(search.graph()));
  if (search.counts_iterations()) return run_chained_lk(search, graph, search.budget());
  const std::size_t nodes = graph->size();
  const std::size_t children = nodes <= 2000 ? 20 : 30;  // Small tours differ in fewer cycles.
  // Regions repay their set-up sooner where the whole tour is far too large for the cache.
  const double region_seconds_per_node = nodes > 300'000 ? 1.5e-5 : 5e-5;
  const double seconds = search.budget().seconds_left() * static_cast<double>(search.whole().threads());
  const double seconds_per_node = seconds / static_cast<double>(nodes);
  const double population = nodes > max_eax_nodes ? 0 : EaxPace().population_for(seconds, nodes);
  const bool splits = graph->metric.dimensions() > 0 && nodes > 2 * region_size;
  if (population >= (splits ? population_to_beat_regions : least_population / pace_margin)) {
    run_descent(search, graph);
    run_paced_populations(search, graph, children);
  } else if (splits && seconds_per_node > region_seconds_per_node) {
    run_kicks(search, graph, std::min(most_kick_share, kick_seconds_per_node / seconds_per_node));
    if (!search.over()) run_regions(search, graph, {.fit_time = true});
  }
  if (!search.over() || !search.best(*graph)) run_kicks(search, graph, 1);
}

}  // namespace meta::tsp::detail
