// What Ant System, Ant Colony System and MAX-MIN Ant System have in common on tours.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>

#include "meta/ant_colony.hpp"
#include "meta/tsp/construction.hpp"
#include "meta/tsp/detail/populations.hpp"
#include "meta/tsp/tour_improver.hpp"
#include "meta/with.hpp"

namespace meta::tsp {

/// The options that `ant_system`, `acs` and `mmas` share.
struct ColonyOptions {
  std::optional<std::size_t> ants = 16;  ///< In an iteration; if empty, one for each city.
  double alpha = 1;                      ///< The exponent of pheromone.
  double beta = 2;                       ///< The exponent of 1 / distance.
  std::optional<double> final_alpha{};   ///< If set, alpha moves linearly to this over the run.
  std::optional<double> final_beta{};    ///< Likewise for beta.
  std::uint64_t reset_after = 100;  ///< Wipe the trails after this many iterations without progress; 0 never.
  Trails trails = Trails::candidates;                         ///< `all_edges` takes at most 5,000 cities.
  TourImprovement improver = TourImprovement::lin_kernighan;  ///< Applied to new solutions.

  /// Pheromone on all edges, no resets and no local search.
  static ColonyOptions paper(std::optional<std::size_t> ants = std::nullopt) {
    return {.ants = ants, .reset_after = 0, .trails = Trails::all_edges, .improver = TourImprovement::none};
  }
};

/// The policies that every colony lets a caller exchange.
template <class Given>
concept ColonyPolicy = PolicyAmong<Given, with::construction, with::pheromone, with::choice, with::improver>;

namespace detail {

template <class Pheromone, class Choice, class... Own>
auto colony(const std::string& method, const TourProblem& problem, const ColonyOptions& options,
            Pheromone pheromone, Choice choice, const Own&... own) {
  const std::size_t ants = options.ants.value_or(problem.size());
  require(options.trails == Trails::candidates || problem.size() <= 5000,
          "trails=all keeps n by n tables and takes at most 5000 cities; use trails=candidates");
  require_room_for_tours(method, problem, ants);
  return AntColony(problem,
                   {.ants = ants,
                    .alpha = options.alpha,
                    .beta = options.beta,
                    .final_alpha = options.final_alpha,
                    .final_beta = options.final_beta,
                    .reset_after = options.reset_after},
                   policy(with::construction, AntTours(problem, options.trails), own...),
                   policy(with::pheromone, std::move(pheromone), own...),
                   policy(with::choice, std::move(choice), own...),
                   policy(with::improver, TourImprover(problem, options.improver), own...));
}

}  // namespace detail

}  // namespace meta::tsp
