// The definitions of `shorten_route` and `giant_tour`.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "meta/compose/detail/turn.hpp"
#include "meta/mtsp/detail/single_tours.hpp"
#include "meta/tsp/detail/quick_tour.hpp"
#include "meta/tsp/detail/tour_solver.hpp"
#include "meta/tsp/methods/chained_lk.hpp"
#include "meta/tsp/methods/eax.hpp"

namespace meta::mtsp::detail {

/// The graph on some of a fleet's nodes, in rising order, with their fixed edges and `fixed` besides.
inline SharedGraph graph_on(const Metric& metric, const std::vector<City>& nodes, std::vector<Edge> fixed,
                            const Budget& budget) {
  for (City index = 0; metric.fixed_count() > 0 && index < nodes.size(); ++index) {
    const auto partners = metric.partners(nodes[index]);
    for (std::size_t side = metric.symmetric() ? 0 : 1; side < 2; ++side) {
      const auto found = std::lower_bound(nodes.begin(), nodes.end(), partners[side]);
      if (found == nodes.end() || *found != partners[side] || (metric.symmetric() && *found < nodes[index]))
        continue;
      fixed.push_back({index, static_cast<City>(found - nodes.begin())});
    }
  }
  if (metric.dimensions() > 0) return make_graph(metric.subset(nodes, fixed), 5, budget);
  std::vector<City> cities;
  cities.reserve(nodes.size());
  for (const City node : nodes) cities.push_back(metric.city(node));
  return make_graph({metric.instance(), std::move(cities), fixed}, 5, budget);
}

/// Held as any solver, so that it shares its code with the methods for one salesman.
inline Permutation best_of(TourSolver solver, const Budget& budget, Share share,
                           const std::optional<Permutation>& initial = {}) {
  share.same_evaluations = false;
  run_within(solver, budget, share, initial);
  return solver.best();
}

inline Permutation shortened(const tsp::TourProblem& problem, Permutation tour, RouteEffort effort,
                             std::uint64_t seed, const Budget& budget) {
  if (effort.kicks_per_stop) {
    const auto kicks =
        static_cast<std::uint64_t>(*effort.kicks_per_stop * static_cast<double>(tour.size() - 2));
    tour = best_of(tsp::chained_lk(problem, {.search = {.depth = 10, .or_depth = 1}, .walk = 10}), budget,
                   {.iterations = kicks, .seed = seed}, tour);
  }
  if (effort.population == 0 || 2 * problem.size() > max_eax_nodes || budget.expired()) return tour;
  const Permutation found =
      best_of(tsp::eax(problem, {.population = effort.population, .children = 20}), budget, {.seed = seed});
  return best_of(tsp::eax(problem, {.initial_population = {tour, found}}), budget, {.seed = seed});
}

/// The stops of a tour whose last node is a depot, from there on.
inline Route from_depot(Permutation tour) {
  std::rotate(tour.begin(), std::max_element(tour.begin(), tour.end()), tour.end());
  tour.erase(tour.begin());
  return tour;
}

// NOLINTBEGIN(misc-definitions-in-headers): inline unless only one source file includes this.
// The route is closed by a fixed edge from its end to its start.
METAHEURISTICS_INLINE void shorten_route(const Fleet& fleet, std::size_t route, Route& stops,
                                         RouteEffort effort, std::uint64_t seed, const Budget& budget) {
  if (stops.size() < 4 || budget.expired()) return;
  const auto start = static_cast<City>(stops.size());
  std::vector<City> nodes = stops;
  std::sort(nodes.begin(), nodes.end());
  Permutation tour{start + 1, start};
  for (const City stop : stops)
    tour.push_back(static_cast<City>(std::lower_bound(nodes.begin(), nodes.end(), stop) - nodes.begin()));
  const auto [first, last] = std::pair(std::min(fleet.start(route), fleet.end(route)),
                                       std::max(fleet.start(route), fleet.end(route)));
  // The nodes must rise, and a path that may start anywhere has its end first.
  if (first != fleet.start(route)) std::swap(tour[0], tour[1]);
  const Edge closing{tour[0], tour[1]};
  nodes.insert(nodes.end(), {first, last});
  tour = shortened(tsp::TourProblem(graph_on(fleet.metric, nodes, {closing}, budget)), tour, effort, seed,
                   budget);
  std::rotate(tour.begin(), std::find(tour.begin(), tour.end(), closing.to), tour.end());
  if (tour[1] == closing.from) std::reverse(tour.begin() + 1, tour.end());
  Route shorter;
  for (const City index : tour) {
    if (index < start) shorter.push_back(nodes[index]);
  }
  if (fleet.length(route, shorter) < fleet.length(route, stops)) stops = std::move(shorter);
}

METAHEURISTICS_INLINE SharedGraph graph_of_stops(const Fleet& fleet, const Budget& budget) {
  Lists<City> candidates = graph_on(fleet.metric, identity_permutation(fleet.stops), {}, budget)->candidates;
  while (candidates.size() < fleet.metric.size()) candidates.end_list();
  return std::make_shared<const Graph>(fleet.metric, std::move(candidates));
}

METAHEURISTICS_INLINE TourMaker varied_tours(const Fleet& fleet, const Budget& budget) {
  const Permutation nodes = identity_permutation(fleet.stops + 1);
  if (fleet.stops <= 3)
    return [tour = from_depot(nodes)](Random& /*random*/, const Budget& /*own*/) { return tour; };
  const tsp::TourProblem problem(graph_on(fleet.metric, nodes, {}, budget));
  return [problem, start = tsp::VariedTour(problem)](Random& random, const Budget& own) {
    const tsp::ChainedLkOptions shallow{.search = {.depth = 10, .or_depth = 1, .breadth = {2, 1, 1, 1}}};
    return from_depot(best_of(tsp::chained_lk(problem, shallow), own, {.iterations = 0}, start(random)));
  };
}

METAHEURISTICS_INLINE Route giant_tour(const Fleet& fleet, const Budget& budget) {
  Permutation tour = identity_permutation(fleet.stops + 1);
  if (fleet.stops > 3) {
    const tsp::TourProblem problem(graph_on(fleet.metric, tour, {}, budget));
    // The split spoils more than further kicks would gain.
    tour = budget.expired() ? quick_tour(problem.graph())
                            : best_of(tsp::chained_lk(problem, {.walk = 10}), budget,
                                      {.fraction = 0.1, .iterations = fleet.stops / 4});
  }
  return from_depot(std::move(tour));
}
// NOLINTEND(misc-definitions-in-headers)

}  // namespace meta::mtsp::detail
