// The genetic algorithm with edge assembly crossover (Nagata and Kobayashi, 2013).
// An iteration is a generation, and the run finishes when the population has converged.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "meta/genetic.hpp"
#include "meta/routing/detail/memory.hpp"
#include "meta/tsp/detail/eax/eax_solver.hpp"
#include "meta/tsp/edge_assembly.hpp"
#include "meta/tsp/lin_kernighan.hpp"
#include "meta/with.hpp"

namespace meta::tsp {

/// The options of `eax`.
struct EaxOptions {
  std::size_t population = 100;  ///< Members in a generation.
  std::size_t children = 30;     ///< Tried for each pair.
  bool fit_time = false;  ///< Drop members when the population would not converge within the time limit.
  std::vector<Permutation> founders{};  ///< If there are any, they are the whole population, as they are.
};

/// `start` and `improver` make the founders, as plain tours; `score` ranks the children of a pair.
template <PolicyAmong<with::start, with::improver, with::selection, with::score, with::crossover,
                      with::replacement>... Own>
auto eax(const TourProblem& problem, const EaxOptions& options = {}, Own... own) {
  using detail::policy;
  const std::size_t members = options.founders.empty() ? options.population : options.founders.size();
  detail::require_memory(
      "eax",
      (problem.symmetric() ? 8.0 : 16.0) * static_cast<double>(members) * static_cast<double>(problem.size()),
      "use a smaller population");
  // Deeper searches make founders more alike, and no better after breeding.
  const LinKernighan shallow(problem, {.depth = 5, .or_depth = 0, .breadth = {3, 1, 1, 1}});
  const EaxProblem tours(problem, policy(with::start, RandomGreedyTour(problem), own...));
  GeneticAlgorithm genetic(
      tours, {.population = members, .elite = 0, .pairing = Pairing::ring},
      policy(with::crossover,
             EdgeAssembly(tours, options.children, policy(with::score, GainPerEntropy{}, own...)), own...),
      NoMutation{}, policy(with::selection, EveryoneSelection{}, own...),
      policy(with::replacement, EntropyReplacement(options.fit_time), own...),
      FounderImprover(tours, policy(with::improver, shallow, own...)));
  constexpr double founding_share = 0.3;  // Of the time; founders that take longer cannot converge.
  return detail::EaxSolver(problem, std::move(genetic), options.founders,
                           options.fit_time ? founding_share : 1);
}

}  // namespace meta::tsp
