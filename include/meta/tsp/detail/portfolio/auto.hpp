// The fastest solvers for one salesman (`lk` and `eax`), and how `auto` shares its time among them.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <mutex>
#include <utility>
#include <vector>

#include "meta/iterated_local_search.hpp"
#include "meta/routing/detail/assignment.hpp"
#include "meta/routing/detail/held_karp.hpp"
#include "meta/tsp/detail/eax/eax_solver.hpp"
#include "meta/tsp/detail/exact.hpp"
#include "meta/tsp/detail/lk/parallel_kicks.hpp"
#include "meta/tsp/detail/regions/regions.hpp"
#include "meta/tsp/detail/tour_search.hpp"
#include "meta/tsp/lin_kernighan.hpp"

namespace meta::tsp::detail {

inline constexpr std::size_t least_population = 12;  // Below this, chained Lin-Kernighan does better.
inline constexpr std::size_t region_size = 8000;

inline Permutation best_or_greedy(const TourSearch& search, const Graph& graph) {
  auto best = search.best(graph);
  return best ? std::move(*best) : greedy_tour(graph.metric, graph.candidates);
}

/// The more cities, the more there is to gain on a large scale, which takes wide kicks.
inline std::size_t default_walk(std::size_t nodes) { return nodes < 20'000 ? 10 : 25; }

inline void run_chained_lk(TourSearch& search, const SharedGraph& graph, Budget budget,
                           LinKernighanOptions options = {}, std::size_t walk = 0) {
  const TourProblem problem(graph);
  const auto run = [&](auto improver) {
    IteratedLocalSearch solver(problem, {}, std::move(improver),
                               DoubleBridgeKick{walk == 0 ? default_walk(graph->size()) : walk});
    search.offer(
        from_symmetric(*graph, search.run(solver, best_or_greedy(search, *graph), std::move(budget))));
  };
  if (graph->size() <= 15'000) return run(LinKernighan(problem, options));
  run(LargeLinKernighan(problem, options));
}

inline void run_descent(TourSearch& search, const SharedGraph& graph) {
  run_chained_lk(search, graph, search.budget().nested(0, search.whole().seed()));
}

/// A short Held-Karp ascent, which may prove a tour optimal. Where weights are not geometric, nearness
/// says little, so the edges of least alpha-nearness become the candidates.
inline SharedGraph with_ascent(TourSearch& search, const SharedGraph& graph) {
  const Metric& metric = graph->metric;
  const bool geometric = metric.dimensions() > 0;
  if (metric.has_hub() || (geometric && graph->size() > 300)) return graph;
  const Budget budget = search.budget(search.counts_iterations() ? 0.5 : 0.15);
  Ascent ascent(metric, graph->candidates, greedy_tour(metric, graph->candidates));
  if (const auto assignment =
          metric.is_doubled() ? solve_assignment(search.graph()->metric, budget) : std::nullopt) {
    search.offer(patched_tour(search.graph()->metric, assignment->successor));
    if (metric.fixed_count() == search.graph()->size()) ascent.start_from(assignment->potential());
  }
  for (const double step : {0.3, 0.2, 0.1}) {
    if (const auto bound = ascent.certify(budget)) search.prove(*bound);
    ascent.climb(graph->size() > 2000 ? 40 : 120, step, step * step / 10, budget);
  }
  if (const auto bound = ascent.certify(budget)) search.prove(*bound);
  if (geometric) return graph;
  return std::make_shared<const Graph>(metric, ascent.alpha_candidates(8), ascent.potential());
}

/// Improves a region by edge assembly if its share of the time pays for a population, else by kicks.
class RegionImprover {
 public:
  explicit RegionImprover(EaxPlan plan, bool fixed_plan) : plan_(plan), fixed_plan_(fixed_plan) {}

  Permutation operator()(const Region& region, const RegionSearch::Task& task, const Budget& budget) const {
    const std::size_t nodes = region.tour.size();
    EaxPlan plan = plan_;
    double seconds = forbidden;
    if (!fixed_plan_) {
      // Rounds have different borders, so a few of them beat one with a very large population.
      const double to_round_end = budget.seconds_left() * task.share / task.left;
      const double rounds = std::clamp(std::floor(population_for(to_round_end, nodes) / 45), 1.0, 3.0);
      seconds = budget.seconds_left() * task.share / (task.left + rounds - 1);
      plan.population = static_cast<std::size_t>(std::min(300.0, population_for(seconds, nodes)));
      if (plan.population < least_population)
        return kicked(region,
                      budget.nested({}, task.seed,
                                    task.round == 0 ? budget.seconds_left() * task.share / (task.left + 1)
                                                    : to_round_end));
      seconds *= 1.3;
    }
    EaxSearch eax(region.graph, plan);
    Budget own = budget.nested({}, task.seed, seconds);
    const Permutation found = drive(eax, own, {}).best;
    // Partition crossover takes only the parts that leave one cycle; edge assembly can mend the others.
    EaxSearch rest =
        EaxSearch::among(region.graph, {merge_tours(*region.graph, region.tour, found), region.tour, found});
    Budget unhurried = budget.nested({}, task.seed);
    Permutation bred = drive(rest, unhurried, {}).best;
    const std::scoped_lock lock(shared_->mutex);
    shared_->pace.observe(own.elapsed(), eax.effective_population(), nodes);
    return bred;
  }

 private:
  struct Shared {
    std::mutex mutex;
    EaxPace pace;
  };

  [[nodiscard]] double population_for(double seconds, std::size_t nodes) const {
    const std::scoped_lock lock(shared_->mutex);
    return shared_->pace.population_for(seconds, nodes);
  }

  static Permutation kicked(const Region& region, Budget budget) {
    const TourProblem problem(region.graph);
    IteratedLocalSearch solver(problem, {}, LinKernighan(problem, {.depth = 15}), DoubleBridgeKick{6});
    return drive(solver, budget, {.initial = region.tour}).best;
  }

  EaxPlan plan_;
  bool fixed_plan_;
  std::shared_ptr<Shared> shared_ = std::make_shared<Shared>();
};

inline void run_regions(TourSearch& search, const SharedGraph& graph, EaxPlan plan, bool fixed_plan) {
  const std::size_t batch = fixed_plan ? 2 : search.whole().threads();
  search.finish_with(RegionSearch(TourProblem(graph), {region_size, batch, RegionImprover(plan, fixed_plan)}),
                     best_or_greedy(search, *graph));
}

/// Converged populations go wrong in different places, so breeding their winners often finds a tour that none
/// had. It takes a few hundredths of the time of one of them.
class Winners {
 public:
  void add(TourSearch& search, const SharedGraph& graph, Permutation winner) {
    search.merge(*graph, winner);
    if (tours_.size() == most) tours_.erase(tours_.begin());
    tours_.push_back(std::move(winner));
    for (int attempt = 0; attempt < 3 && tours_.size() > 1 && !search.over(); ++attempt) {
      tours_.push_back(*search.best(*graph));
      EaxSearch eax = EaxSearch::among(graph, tours_);
      tours_.pop_back();
      search.merge(*graph, search.run(eax, std::nullopt, search.budget()));
    }
  }

 private:
  static constexpr std::size_t most = 32;
  std::vector<Permutation> tours_;
};

/// Runs one population after another. The first is small, to give an early answer and measure the pace; the
/// next is large enough to find the optimum about half the time, and later ones grow as the time allows.
inline void run_paced_eax(TourSearch& search, const SharedGraph& graph, std::size_t children) {
  const std::size_t nodes = graph->size();
  const double workers = 1 + 0.8 * static_cast<double>(search.whole().threads() - 1);
  const double largest = std::min(500.0, 1e8 / static_cast<double>(nodes));
  double ample = std::min(largest, 3 * std::sqrt(static_cast<double>(nodes)));
  EaxPace pace;
  Winners winners;
  for (double next = 24; !search.over(); next = std::min(ample, 2 * next)) {
    const double affordable = 0.9 * pace.population_for(workers * search.budget().seconds_left(), nodes);
    if (affordable < least_population) return;
    const double population = affordable > 6 * next ? next : std::min(affordable, ample);
    if (population >= ample) ample = std::min(largest, 1.3 * ample);
    EaxSearch eax(graph, {static_cast<std::size_t>(population), children, true});
    const double began = search.whole().elapsed();
    Permutation winner = search.run(eax, std::nullopt, search.budget());
    pace.observe(workers * (search.whole().elapsed() - began), eax.effective_population(), nodes);
    winners.add(search, graph, std::move(winner));
  }
}

inline void run_lk(TourSearch& search) {
  const Settings& settings = search.settings();
  const LinKernighanOptions options{
      settings.whole("depth"), settings.whole("or_depth"), {settings.whole("breadth"), 2, 1, 1}};
  run_chained_lk(search, with_ascent(search, symmetric_graph(search.graph())), search.budget(), options,
                 settings.whole("walk"));
}

inline void run_eax(TourSearch& search) {
  const Settings& settings = search.settings();
  const SharedGraph graph = with_ascent(search, symmetric_graph(search.graph()));
  const bool paced = settings.is("population", "auto") && !search.counts_iterations();
  const EaxPlan plan{settings.whole("population", 100), settings.whole("children"), paced};
  if (graph->size() > max_eax_nodes) {
    run_descent(search, graph);
    return run_regions(search, graph, plan, !paced);
  }
  if (!paced) {
    settings.require_memory(8.0 * static_cast<double>(plan.population * graph->size()),
                            "use a smaller population");
    Winners winners;
    do {
      EaxSearch eax(graph, plan);
      winners.add(search, graph, search.run(eax, std::nullopt, search.budget()));
    } while (!search.counts_iterations() && !search.over());
    return;
  }
  run_paced_eax(search, graph, plan.children);
  if (!search.over() || !search.best(*graph)) run_chained_lk(search, graph, search.budget());
}

/// Kicks on the whole tour for `share` of the time that is left, on all threads where copies of the tour fit.
inline void run_kicks(TourSearch& search, const SharedGraph& graph, double share) {
  if (search.whole().threads() == 1 || graph->size() < 2000 || graph->size() > 300'000)
    return run_chained_lk(search, graph, search.budget(share));
  run_descent(search, graph);
  ParallelKicks solver(TourProblem(graph), {default_walk(graph->size())});
  if (!search.over())
    search.offer(from_symmetric(*graph, search.run(solver, search.best(*graph), search.budget(share))));
}

inline void run_auto(TourSearch& search) {
  const SharedGraph graph = with_ascent(search, symmetric_graph(search.graph()));
  if (search.counts_iterations()) return run_chained_lk(search, graph, search.budget());
  const std::size_t nodes = graph->size();
  const double seconds = search.budget().seconds_left() * static_cast<double>(search.whole().threads());
  const double seconds_each = seconds / static_cast<double>(nodes);
  const double population = nodes > max_eax_nodes ? 0 : EaxPace().population_for(seconds, nodes);
  const bool splits = graph->metric.dimensions() > 0 && nodes > 2 * region_size;
  if (population >= (splits ? 40 : least_population / 0.9)) {
    run_descent(search, graph);
    run_paced_eax(search, graph, nodes <= 2000 ? 20 : 30);
  } else if (splits && seconds_each > (nodes > 300'000 ? 1.5e-5 : 5e-5)) {
    // Only kicks on the whole tour can mend the long edges that cross from one region to another.
    run_kicks(search, graph, std::min(0.3, 4e-5 / seconds_each));
    if (!search.over()) run_regions(search, graph, {.hurry = true}, false);
  }
  if (!search.over() || !search.best(*graph)) run_kicks(search, graph, 1);
}

}  // namespace meta::tsp::detail
