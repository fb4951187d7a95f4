// MAX-MIN Ant System (Stützle and Hoos, 2000). An iteration is a colony of ants.
#pragma once

#include <cstdint>

#include "meta/tsp/colony.hpp"

namespace meta::tsp {

/// The options of `mmas`.
struct MmasOptions {
  ColonyOptions colony{};           ///< What all colonies have.
  double evaporation = 0.2;         ///< Rho.
  std::uint64_t leader_period = 3;  ///< The best since the last reset deposits this often.
  double floor = 0.5;               ///< The lowest trail is floor / n of the highest.

  static constexpr std::uint64_t paper_iterations = 2500;
  static MmasOptions paper() {
    return {.colony = ColonyOptions::paper(), .evaporation = 0.02, .leader_period = 10};
  }
};

/// The solver; `own` exchanges its policies.
template <ColonyPolicy... Own>
auto mmas(const TourProblem& problem, const MmasOptions& options = {}, Own... own) {
  return detail::colony("mmas", problem, options.colony,
                        MaxMinPheromone({options.evaporation, options.leader_period, options.floor}),
                        ProportionalChoice{}, own...);
}

}  // namespace meta::tsp
