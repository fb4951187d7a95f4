// Ant System (Dorigo, Maniezzo and Colorni, 1996), with the settings of Barros Neto and others.
// An iteration is a colony of ants.
#pragma once

#include <cstdint>

#include "meta/tsp/colony.hpp"

namespace meta::tsp {

/// The options of `ant_system`.
struct AntSystemOptions {
  ColonyOptions colony{};    ///< What all colonies have.
  double evaporation = 0.5;  ///< Rho.
  double deposit = 1000;     ///< Q: every ant lays Q / length.

  static constexpr std::uint64_t paper_iterations = 2000;
  static AntSystemOptions paper() { return {.colony = ColonyOptions::paper(), .evaporation = 0.1}; }
};

/// The solver; `own` exchanges its policies.
template <ColonyPolicy... Own>
auto ant_system(const TourProblem& problem, const AntSystemOptions& options = {}, Own... own) {
  return detail::colony("ant-system", problem, options.colony,
                        AntSystemPheromone{options.evaporation, options.deposit}, ProportionalChoice{},
                        own...);
}

}  // namespace meta::tsp
