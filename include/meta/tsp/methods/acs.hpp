// Ant Colony System (Dorigo and Gambardella, 1997), with the settings of the ACS+GA paper.
// An iteration is a colony of ants.
#pragma once

#include <cstdint>

#include "meta/tsp/colony.hpp"

namespace meta::tsp {

/// The options of `acs`.
struct AcsOptions {
  ColonyOptions colony{};    ///< What all colonies have.
  double evaporation = 0.1;  ///< Rho of the global update, on the best tour.
  double q0 = 0.98;          ///< The chance of taking the most attractive city.
  double wear = 0.1;         ///< Rho of the local update.

  static constexpr std::uint64_t paper_iterations = 500;
  static AcsOptions paper() { return {.colony = ColonyOptions::paper(20), .q0 = 0.9}; }
};

/// The solver; `own` exchanges its policies.
template <ColonyPolicy... Own>
auto acs(const TourProblem& problem, const AcsOptions& options = {}, Own... own) {
  return detail::colony("acs", problem, options.colony,
                        ColonySystemPheromone({options.evaporation, options.wear}), GreedyChoice(options.q0),
                        own...);
}

}  // namespace meta::tsp
