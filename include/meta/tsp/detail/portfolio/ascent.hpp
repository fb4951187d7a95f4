// The graph on which Lin-Kernighan and edge assembly run, and the bound that comes with it.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <optional>

#include "meta/routing/detail/assignment.hpp"
#include "meta/routing/detail/held_karp.hpp"
#include "meta/tsp/detail/tour_search.hpp"

namespace meta::tsp::detail {

/// A short Held-Karp ascent, which may prove a tour optimal. Where weights are not geometric, nearness
/// says little, so the edges of least alpha-nearness become the candidates.
inline SharedGraph with_ascent(TourSearch& search, const SharedGraph& graph) {
  constexpr std::size_t most_geometric_nodes =
      300;                                          // Beyond, a proof is rare and the ascent only costs time.
  constexpr double time_share = 0.15;               // Better candidates repay this much.
  constexpr double time_share_if_counting = 0.5;    // The clock should then not decide the answer.
  constexpr std::array first_steps{0.3, 0.2, 0.1};  // Of each round, in typical edges.
  constexpr std::size_t candidates = 8;
  const std::size_t steps = graph->size() > 2000 ? 40 : 120;  // In a round; large graphs cannot afford more.
  const Metric& metric = graph->metric;
  const bool geometric = metric.dimensions() > 0;
  if (metric.has_hub() || (geometric && graph->size() > most_geometric_nodes)) return graph;
  const Budget budget = search.budget(search.counts_iterations() ? time_share_if_counting : time_share);
  Ascent ascent(metric, graph->candidates, greedy_tour(metric, graph->candidates));
  if (const auto assignment =
          metric.is_doubled() ? solve_assignment(search.graph()->metric, budget) : std::nullopt) {
    search.offer(patched_tour(search.graph()->metric, assignment->successor));
    if (metric.fixed_count() == search.graph()->size()) ascent.start_from(assignment->potential());
  }
  for (const double step : first_steps) {
    if (const auto bound = ascent.certify(budget)) search.prove(*bound);
    ascent.climb(steps, step, step * step / 10, budget);
  }
  if (const auto bound = ascent.certify(budget)) search.prove(*bound);
  if (geometric) return graph;
  return std::make_shared<const Graph>(metric, ascent.alpha_candidates(candidates), ascent.potential());
}

}  // namespace meta::tsp::detail
