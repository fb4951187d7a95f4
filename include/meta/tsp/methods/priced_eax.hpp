// Edge assembly (Nagata and Kobayashi, 2013) under a falling price for the population's entropy.
// An iteration is a generation, and the run finishes when the population has converged.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "meta/genetic.hpp"
#include "meta/routing/detail/memory.hpp"
#include "meta/tsp/detail/eax/eax_solver.hpp"
#include "meta/tsp/lin_kernighan.hpp"
#include "meta/tsp/priced_assembly.hpp"
#include "meta/with.hpp"

namespace meta::tsp {

/// The options of `priced_eax`.
struct PricedEaxOptions {
  std::size_t population = 100;  ///< Members in a generation.
  std::size_t generations = 40;  ///< About how many the population takes to converge.
  std::size_t blocks = 20;       ///< Sets of AB-cycles tried for each pair in the second stage.
  /// Make fewer founders and cool faster, if that is needed to converge within the time limit.
  bool fit_time = false;
  std::vector<Permutation> founders{};  ///< If there are any, they are the whole population, as they are.
};

namespace detail {

/// Deeper searches make founders more alike, and no better after breeding.
inline LinKernighanOptions founder_search() { return {.depth = 12, .or_depth = 1, .breadth = {2, 1, 1, 1}}; }

}  // namespace detail

/// `start` and `improver` make the founders, as plain tours.
template <
    PolicyAmong<with::start, with::improver, with::selection, with::crossover, with::replacement>... Own>
auto priced_eax(const TourProblem& problem, const PricedEaxOptions& options = {}, Own... own) {
  using detail::policy;
  constexpr double founding_share = 0.45;  // Of the time; breeding takes the rest.
  const std::size_t members = options.founders.empty() ? options.population : options.founders.size();
  detail::require_memory(
      "eax",
      (problem.symmetric() ? 8.0 : 16.0) * static_cast<double>(members) * static_cast<double>(problem.size()),
      "use a smaller population");
  const EaxProblem tours(problem, policy(with::start, VariedTour(problem), own...));
  GeneticAlgorithm genetic(
      tours, {.population = members, .elite = 0, .pairing = Pairing::ring},
      policy(with::crossover, PricedAssembly(tours, options.blocks), own...), NoMutation{},
      policy(with::selection, EveryoneSelection{}, own...),
      policy(with::replacement, PriceCooling(options.generations, options.fit_time), own...),
      FounderImprover(tours,
                      policy(with::improver, LinKernighan(problem, detail::founder_search()), own...)));
  return detail::EaxSolver(problem, std::move(genetic), options.founders,
                           options.fit_time ? founding_share : 1);
}

}  // namespace meta::tsp
