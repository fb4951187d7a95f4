// Edge assembly or kicks on one region of a large tour at a time.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <mutex>
#include <utility>

#include "meta/tsp/detail/portfolio/kicks.hpp"
#include "meta/tsp/detail/portfolio/populations.hpp"
#include "meta/tsp/detail/regions/region_search.hpp"

namespace meta::tsp::detail {

inline constexpr std::size_t region_size = 8000;  // A population of these still fits the cache.

/// With `options.fit_time` the population follows from a region's share of the time, and if that pays for
/// none the region is kicked instead.
class RegionImprover {
 public:
  explicit RegionImprover(EaxOptions options) : options_(std::move(options)) {}

  Permutation operator()(const Region& region, const RegionSearch::Task& task, const Budget& budget) const {
    const TourProblem problem(region.graph);
    const std::size_t nodes = problem.size();
    EaxOptions options = options_;
    double seconds = forbidden;
    if (options.fit_time) {
      const double to_round_end = budget.seconds_left() * task.share / task.left;
      const double rounds = std::clamp(std::floor(population_for(to_round_end, nodes) / population_per_round),
                                       1.0, most_rounds);
      seconds = budget.seconds_left() * task.share / (task.left + rounds - 1);
      options.population =
          static_cast<std::size_t>(std::min(largest_population, population_for(seconds, nodes)));
      if (options.population < least_population) {
        const double first_of_two = budget.seconds_left() * task.share / (task.left + 1);
        return kicked(region, budget.nested({}, task.seed, task.round == 0 ? first_of_two : to_round_end));
      }
      seconds *= overtime;
    }
    auto solver = eax(problem, options);
    Budget own = budget.nested({}, task.seed, seconds);
    const Permutation found = drive(solver, own, {}).best;
    // Partition crossover takes only the parts that leave one cycle; edge assembly can mend the others.
    auto rest =
        eax(problem, {.founders = {merge_tours(*region.graph, region.tour, found), region.tour, found}});
    Budget unhurried = budget.nested({}, task.seed);
    Permutation bred = drive(rest, unhurried, {}).best;
    const std::scoped_lock lock(shared_->mutex);
    shared_->pace.observe(own.elapsed(), options.population, solver.population().size(), nodes);
    return bred;
  }

 private:
  // Rounds have different borders, so a few of them beat one with a very large population.
  static constexpr double population_per_round = 45;
  static constexpr double most_rounds = 3;
  static constexpr double largest_population = 300;
  static constexpr double overtime = 1.3;  // Letting a slow region converge costs less than cutting it short.

  struct Shared {
    std::mutex mutex;
    EaxPace pace;
  };

  [[nodiscard]] double population_for(double seconds, std::size_t nodes) const {
    const std::scoped_lock lock(shared_->mutex);
    return shared_->pace.population_for(seconds, nodes);
  }

  // The whole tour has had its wide kicks, so these are narrow and quickly mended.
  static Permutation kicked(const Region& region, Budget budget) {
    auto solver = chained_lk(TourProblem(region.graph), {.search = {.depth = 15}, .walk = 6});
    return drive(solver, budget, {.initial = region.tour}).best;
  }

  EaxOptions options_;
  std::shared_ptr<Shared> shared_ = std::make_shared<Shared>();
};

inline void run_regions(TourSearch& search, const SharedGraph& graph, const EaxOptions& options) {
  // Unless the clock rules anyway, the answer must not depend on the number of threads.
  const std::size_t batch = options.fit_time ? search.whole().threads() : 2;
  search.finish_with(RegionSearch(TourProblem(graph), {region_size, batch, RegionImprover(options)}),
                     best_or_greedy(search, *graph));
}

}  // namespace meta::tsp::detail
