// The graph on which Lin-Kernighan and edge assembly run, and the bound that comes with it.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <utility>

#include "meta/routing/detail/assignment.hpp"
#include "meta/routing/detail/held_karp.hpp"
#include "meta/tsp/detail/tour_search.hpp"
#include "meta/tsp/potentials.hpp"

namespace meta::tsp::detail {

/// A Held-Karp ascent in three rounds of `steps`, which may prove a tour optimal. The edges of least
/// alpha-nearness become candidates; where weights are not geometric, nearness says little and they are the
/// only ones.
inline SharedGraph after_ascent(TourSearch& search, const SharedGraph& graph, std::size_t steps) {
  constexpr double time_share = 0.15;               // Better candidates repay this much.
  constexpr double time_share_if_counting = 0.5;    // The clock should then not decide the answer.
  constexpr std::array first_steps{0.3, 0.2, 0.1};  // Of each round, in typical edges.
  constexpr std::size_t candidates = 8;
  constexpr std::size_t added_candidates = 5;
  const Metric& metric = graph->metric;
  if (metric.has_hub()) return graph;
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
  Lists<City> lists = metric.dimensions() > 0
                          ? united(graph->candidates, ascent.alpha_candidates(added_candidates))
                          : ascent.alpha_candidates(candidates);
  return std::make_shared<const Graph>(metric, std::move(lists), ascent.potential());
}

/// The ascent where it pays whatever the budget: on matrices and small instances.
inline SharedGraph with_ascent(TourSearch& search, const SharedGraph& graph) {
  constexpr std::size_t most_geometric_nodes = 300;  // Beyond, a proof is rare.
  if (graph->metric.dimensions() > 0 && graph->size() > most_geometric_nodes) return graph;
  return after_ascent(search, graph, graph->size() > 2000 ? 40 : 120);  // Large graphs cannot afford more.
}

/// As many as take about a twentieth of the time of `population` members; the ascent has one thread.
inline std::size_t ascent_steps(double population, std::size_t threads) {
  constexpr double steps_per_member = 2;
  constexpr double fewest_steps = 40;  // Fewer leave the potentials too rough to help.
  constexpr double most_steps = 600;   // More no longer change them.
  return static_cast<std::size_t>(
      std::clamp(steps_per_member * population / static_cast<double>(threads), fewest_steps, most_steps));
}

/// The graph with potentials, for the founders of `population` members in all.
inline SharedGraph guided(TourSearch& search, const SharedGraph& graph, double population) {
  constexpr std::size_t steps_for_rounds = 200;  // Checks on the complete graph cost as much as 100.
  if (!graph->potential.empty()) return graph;
  const std::size_t steps = ascent_steps(population, search.whole().threads());
  if (steps >= steps_for_rounds) return after_ascent(search, graph, steps / 3);
  return with_potentials(TourProblem(graph), steps, search.budget()).graph();
}

}  // namespace meta::tsp::detail
