// Edge assembly on the whole tour: one population after another, sized to the time that is left.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "meta/tsp/detail/portfolio/ascent.hpp"
#include "meta/tsp/detail/portfolio/pace.hpp"
#include "meta/tsp/methods/eax.hpp"
#include "meta/tsp/methods/priced_eax.hpp"

namespace meta::tsp::detail {

inline constexpr double least_population = 14;  // Below this, chained Lin-Kernighan does better.
// More founders are asked for than the pace allows, and the clock ends them.
inline constexpr double pace_margin = 3;

/// Searches about half of the founders with potentials, which lead all of them much the same way.
class EitherSearch {
 public:
  EitherSearch(const SharedGraph& plain, const SharedGraph& guided)
      : searches_{LinKernighan(TourProblem(plain), founder_search()),
                  LinKernighan(TourProblem(guided), founder_search())} {}

  double improve(Permutation& tour, double cost, const Budget& budget) {
    // The tour is random, and the choice must not depend on the thread.
    return searches_[mix(std::bit_cast<std::uint64_t>(cost)) % 2].improve(tour, cost, budget, nullptr);
  }

 private:
  std::array<LinKernighan, 2> searches_;
};

/// Converged populations go wrong in different places, so breeding their best tours often finds one that
/// none had. It takes a few hundredths of the time of one of them.
class ConvergedTours {
 public:
  void add(TourSearch& search, const SharedGraph& graph, Permutation tour) {
    search.merge(*graph, tour);
    if (tours_.size() == most) tours_.erase(tours_.begin());
    tours_.push_back(std::move(tour));
    for (int attempt = 0; attempt < attempts && tours_.size() > 1 && !search.over(); ++attempt) {
      PricedEaxOptions options{.generations = generations, .founders = tours_};
      options.founders.push_back(*search.best(*graph));
      auto solver = priced_eax(TourProblem(graph), options);
      search.merge(*graph, search.run(solver, std::nullopt, search.budget()));
    }
  }

 private:
  static constexpr std::size_t most = 32;
  static constexpr int attempts = 3;  // So few tours converge at once, and each time differently.
  static constexpr std::size_t generations = 20;
  std::vector<Permutation> tours_;
};

/// Populations of one size until the time is up; under an iteration limit, just one.
inline void run_populations(TourSearch& search, const SharedGraph& graph, const EaxOptions& options) {
  ConvergedTours converged;
  do {
    auto solver = eax(TourProblem(graph), options);
    converged.add(search, graph, search.run(solver, std::nullopt, search.budget()));
  } while (!search.counts_iterations() && !search.over());
}

/// The first population is small, to give an early answer; the next is large enough to find the optimum
/// about half the time, and later ones grow as the time allows.
inline void run_paced_populations(TourSearch& search, const SharedGraph& plain, Pace pace,
                                  std::size_t blocks) {
  constexpr double first_population = 24;
  constexpr double largest_population = 500;  // Beyond, more runs gain more than a larger one.
  constexpr double most_stored_nodes = 1e8;   // At 8 bytes each.
  constexpr double ample_per_root_of_nodes = 3;
  constexpr double growth = 1.3;          // After an ample population has failed to end the search.
  constexpr double room_for_a_trial = 6;  // A small population runs only if one this much larger can follow.
  const SharedGraph graph =
      guided(search, plain, pace.population(search.budget().seconds_left(), plain->size()));
  const auto nodes = static_cast<double>(graph->size());
  const double largest = std::min(largest_population, most_stored_nodes / nodes);
  double ample = std::min(largest, ample_per_root_of_nodes * std::sqrt(nodes));
  ConvergedTours converged;
  for (double next = first_population; !search.over(); next = std::min(ample, 2 * next)) {
    const double affordable = pace.population(search.budget().seconds_left(), graph->size());
    if (affordable < least_population) return;
    const double population =
        affordable > room_for_a_trial * next ? next : std::min(ample, pace_margin * affordable);
    if (population >= ample) ample = std::min(largest, growth * ample);
    auto solver =
        priced_eax(TourProblem(graph),
                   {.population = static_cast<std::size_t>(population), .blocks = blocks, .fit_time = true},
                   with::improver(EitherSearch(plain, graph)));
    const double began = search.whole().elapsed();
    Permutation tour = search.run(solver, std::nullopt, search.budget());
    pace.observe(search.whole().elapsed() - began, solver.population().size(), graph->size());
    converged.add(search, graph, std::move(tour));
  }
}

}  // namespace meta::tsp::detail
