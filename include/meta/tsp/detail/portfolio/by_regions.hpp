// Edge assembly or kicks on one region of a large tour at a time.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "meta/tsp/detail/portfolio/ascent.hpp"
#include "meta/tsp/detail/portfolio/kicks.hpp"
#include "meta/tsp/detail/portfolio/populations.hpp"
#include "meta/tsp/detail/regions/region_search.hpp"

namespace meta::tsp::detail {

inline constexpr std::size_t kicked_region_size = 8000;  // Its tour is an array that fits the cache.
inline constexpr std::size_t bred_region_size = 36'000;  // Borders cost length, and larger ones memory.

/// The whole tour has had its wide kicks, so these are narrow and quickly mended.
inline Permutation kicked(const Region& region, Budget budget) {
  auto solver = chained_lk(TourProblem(region.graph), {.search = {.depth = 15}, .walk = 6});
  return drive(solver, budget, {.initial = region.tour}).best;
}

/// The better parts of the region's own tour and of one that was `found` from scratch. Partition crossover
/// would take only those that leave one cycle; edge assembly can mend the others.
inline Permutation bred_with(const Region& region, const Permutation& found, const Budget& budget) {
  constexpr std::size_t generations = 5;  // Two tours have little variety to save.
  auto solver =
      priced_eax(TourProblem(region.graph), {.generations = generations, .founders = {region.tour, found}});
  Budget own = budget.nested({}, budget.seed());
  return drive(solver, own, {}).best;
}

/// Limits for one region, on all of `budget`'s threads.
inline Budget region_budget(const Budget& budget, std::uint64_t seed, double seconds) {
  BudgetOptions limits = budget.nested({}, seed, seconds).options();
  limits.threads = budget.threads();
  return Budget(limits);
}

inline void run_regions(TourSearch& search, const SharedGraph& graph, RegionSearch::Layout layout) {
  search.finish_with(RegionSearch(TourProblem(graph), std::move(layout)), best_or_greedy(search, *graph));
}

/// A population of the given size for each region.
inline void run_eax_on_regions(TourSearch& search, const SharedGraph& graph, const EaxOptions& options) {
  const auto breed = [options](const Region& region, const RegionSearch::Task& task, const Budget& budget) {
    Budget own = region_budget(budget, task.seed, forbidden);
    auto solver = eax(TourProblem(region.graph), options);
    return bred_with(region, drive(solver, own, {}).best, budget);
  };
  run_regions(search, graph, {kicked_region_size, 1, breed});
}

/// The best tour of a population of about `population`, as large as converges within `limits`.
inline Permutation bred_in_time(const Region& region, const Budget& limits, double population,
                                std::size_t blocks) {
  constexpr double largest_population = 300;
  constexpr double most_ascent_share = 0.2;
  const TourProblem problem =
      with_potentials(TourProblem(region.graph), ascent_steps(population, limits.threads()),
                      limits.nested({}, 0, most_ascent_share * limits.seconds_left()));
  const auto members = static_cast<std::size_t>(std::min(largest_population, pace_margin * population));
  auto solver = priced_eax(problem, {.population = members, .blocks = blocks, .fit_time = true});
  Budget own = region_budget(limits, limits.seed(), forbidden);
  return drive(solver, own, {}).best;
}

/// Populations that fit the time, one region after another.
inline void run_paced_regions(TourSearch& search, const SharedGraph& graph, const Pace& pace,
                              std::size_t blocks) {
  // Rounds have different borders, which gains more beyond this.
  constexpr double population_per_round = 100;
  constexpr double most_rounds = 3;
  // The tour is fixed where it leaves a region, which spoils so many steps.
  constexpr std::size_t margin = 5;
  constexpr double stored_nodes = 1.5e6;  // At 8 bytes each; a larger population gets smaller regions.
  const double affordable = pace.population(search.budget().seconds_left(), graph->size());
  const double rounds = std::clamp(std::floor(affordable / population_per_round), 1.0, most_rounds);
  const double size =
      std::clamp(stored_nodes * rounds / affordable, double{kicked_region_size}, double{bred_region_size});
  const auto breed = [=](const Region& region, const RegionSearch::Task& task, const Budget& budget) {
    const double later_rounds = std::max(0.0, rounds - 1 - static_cast<double>(task.round));
    const double seconds = budget.seconds_left() * task.share / (task.left + later_rounds);
    const double population = pace.population(seconds, region.tour.size());
    if (population < least_population / 2) return kicked(region, budget.nested({}, task.seed, seconds));
    const Budget limits = region_budget(budget, task.seed, seconds);
    return bred_with(region, bred_in_time(region, limits, population, blocks), budget);
  };
  run_regions(search, graph, {static_cast<std::size_t>(size), 1, breed, margin});
}

/// Two rounds of kicks, with a region on each thread.
inline void run_kicked_regions(TourSearch& search, const SharedGraph& graph) {
  const auto kick = [](const Region& region, const RegionSearch::Task& task, const Budget& budget) {
    const double seconds = budget.seconds_left() * task.share / (task.left + (task.round == 0 ? 1 : 0));
    return kicked(region, budget.nested({}, task.seed, seconds));
  };
  run_regions(search, graph, {kicked_region_size, search.whole().threads(), kick});
}

}  // namespace meta::tsp::detail
