// Edge assembly on the whole tour: one population after another, sized to the time that is left.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "meta/tsp/detail/tour_search.hpp"
#include "meta/tsp/methods/eax.hpp"

namespace meta::tsp::detail {

inline constexpr std::size_t least_population = 12;  // Below this, chained Lin-Kernighan does better.
inline constexpr double pace_margin = 0.9;           // A population that is cut short is wasted.

/// Predicts the time until a population converges. The exponents were fitted on TSPLIB instances of 1,000
/// to 13,000 cities; the factor is corrected by each run that is timed.
class EaxPace {
 public:
  [[nodiscard]] double population_for(double seconds, std::size_t nodes) const {
    return std::pow(seconds / (factor_ * work(1, nodes)), 0.8);
  }

  /// `planned` members began the run, and `left` ended it.
  void observe(double seconds, std::size_t planned, std::size_t left, std::size_t nodes) {
    const std::size_t population = (planned + left) / 2;
    const double seen = seconds / work(static_cast<double>(population), nodes);
    factor_ = std::exchange(observed_, true) ? (factor_ + seen) / 2 : seen;
  }

 private:
  static double work(double population, std::size_t nodes) {
    return std::pow(population, 1.25) * std::pow(static_cast<double>(nodes) + 100, 1.35);
  }

  double factor_ = 1e-7;
  bool observed_ = false;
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
      EaxOptions options{.founders = tours_};
      options.founders.push_back(*search.best(*graph));
      auto solver = eax(TourProblem(graph), options);
      search.merge(*graph, search.run(solver, std::nullopt, search.budget()));
    }
  }

 private:
  static constexpr std::size_t most = 32;
  static constexpr int attempts = 3;  // So few tours converge at once, and each time differently.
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

/// The first population is small, to give an early answer and measure the pace; the next is large enough to
/// find the optimum about half the time, and later ones grow as the time allows.
inline void run_paced_populations(TourSearch& search, const SharedGraph& graph, std::size_t children) {
  constexpr double first_population = 24;
  constexpr double largest_population = 500;  // Beyond, more runs gain more than a larger one.
  constexpr double most_stored_nodes = 1e8;   // At 8 bytes each.
  constexpr double ample_per_root_of_nodes = 3;
  constexpr double growth = 1.3;          // After an ample population has failed to end the search.
  constexpr double room_for_a_trial = 6;  // A small population runs only if one this much larger can follow.
  constexpr double thread_yield = 0.8;    // Of each thread after the first; replacement is partly serial.
  const std::size_t nodes = graph->size();
  const double workers = 1 + thread_yield * static_cast<double>(search.whole().threads() - 1);
  const double largest = std::min(largest_population, most_stored_nodes / static_cast<double>(nodes));
  double ample = std::min(largest, ample_per_root_of_nodes * std::sqrt(static_cast<double>(nodes)));
  EaxPace pace;
  ConvergedTours converged;
  for (double next = first_population; !search.over(); next = std::min(ample, 2 * next)) {
    const double affordable =
        pace_margin * pace.population_for(workers * search.budget().seconds_left(), nodes);
    if (affordable < least_population) return;
    const double population = affordable > room_for_a_trial * next ? next : std::min(affordable, ample);
    if (population >= ample) ample = std::min(largest, growth * ample);
    const EaxOptions options{
        .population = static_cast<std::size_t>(population), .children = children, .fit_time = true};
    auto solver = eax(TourProblem(graph), options);
    const double began = search.whole().elapsed();
    Permutation tour = search.run(solver, std::nullopt, search.budget());
    pace.observe(workers * (search.whole().elapsed() - began), options.population, solver.population().size(),
                 nodes);
    converged.add(search, graph, std::move(tour));
  }
}

}  // namespace meta::tsp::detail
