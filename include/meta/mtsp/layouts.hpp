// Starts that differ in which parts of the map share a route, which annealing can seldom change afterwards.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>

#include "meta/mtsp/detail/coarsening.hpp"
#include "meta/mtsp/detail/one_cycle.hpp"
#include "meta/mtsp/starts.hpp"

namespace meta::mtsp {

/// For `Race`: mostly the annealed routes of a coarsening of the problem, else sectors, catchment areas,
/// or a tour that is cut in new places.
class VariedLayouts {
 public:
  explicit VariedLayouts(RoutesProblem problem) : problem_(std::move(problem)) {}

  /// Finds the candidate edges of the tours that the layouts are made from.
  void prepare(const Budget& budget) { tours_ = detail::varied_tours(*problem_.fleet(), budget); }

  Itinerary operator()(Random& random, const Budget& budget) const {
    const detail::Fleet& fleet = *problem_.fleet();
    const std::size_t runs = std::max(fewest_runs, runs_per_route * problem_.salesmen());
    if (runs <= most_runs && problem_.stops() > 2 * runs && fleet.metric.fixed_count() == 0 &&
        random.chance(coarse_share))
      return coarsened(runs, random, budget);
    if (const SplitTourOrSectors shapes(problem_); shapes.can_restart() && random.chance(0.5))
      return shapes.restart(random, budget);
    Route tour = tours_(random, budget);
    std::rotate(tour.begin(), detail::iterator_at(tour, random.below(tour.size())), tour.end());
    return detail::split_tour(fleet, tour);
  }

 private:
  static constexpr std::size_t fewest_runs = 80;
  static constexpr std::size_t most_runs = 1500;  // A coarse problem is a matrix.
  static constexpr std::size_t runs_per_route = 12;
  static constexpr double coarse_share = 0.75;
  static constexpr double moves_per_run = 80;

  [[nodiscard]] Itinerary coarsened(std::size_t runs, Random& random, const Budget& budget) const {
    const detail::Coarsening coarsening(*problem_.fleet(), tours_(random, budget), runs, random);
    const RoutesProblem& coarse = coarsening.problem();
    const RouteCycle cycle{{.hottest = 2, .coldest = 0.1},
                           {.neighbours = 6,
                            .exchange_share = 0.7,
                            .softness = detail::draw_between(3, 8, random),
                            .tidiness = 0.01}};
    return coarsening.enlarged(detail::after_cycle(coarse, coarse.random_solution(random), cycle,
                                                   moves_per_run * static_cast<double>(coarse.stops()),
                                                   random, budget, StageMoves(coarse)));
  }

  RoutesProblem problem_;
  detail::TourMaker tours_;
};

}  // namespace meta::mtsp
