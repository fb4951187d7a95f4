// The named local searches for one salesman, composed from the generic solvers.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <utility>

#include "meta/annealing.hpp"
#include "meta/hill_climbing.hpp"
#include "meta/tabu.hpp"
#include "meta/tsp/construction.hpp"
#include "meta/tsp/detail/tour_search.hpp"
#include "meta/tsp/or_opt.hpp"
#include "meta/tsp/two_opt.hpp"

namespace meta::tsp::detail {

/// The neighbour of Allan and Brito da Silva: from 1 to `most` random swaps.
class SwapSeries {
 public:
  struct Move {
    std::array<std::array<City, 2>, 16> swaps;
    std::size_t count;
  };

  SwapSeries(TourProblem problem, std::size_t most) : problem_(std::move(problem)), most_(most) {}

  Move random_move(const Permutation& tour, Random& random) const {
    Move move{{}, 1 + random.below(most_)};
    for (std::size_t i = 0; i < move.count; ++i) {
      const auto [one, other] = random.two_below(tour.size());
      move.swaps[i] = {static_cast<City>(one), static_cast<City>(other)};
    }
    return move;
  }

  double cost_after(Permutation& tour, double cost, const Move& move) const {
    for (std::size_t i = 0; i < move.count; ++i) {
      cost = problem_.cost_after(tour, cost, swap(move, i));
      SwapMoves::apply(tour, swap(move, i));
    }
    for (std::size_t i = move.count; i > 0; --i) SwapMoves::undo(tour, swap(move, i - 1));
    return cost;
  }

  static void apply(Permutation& tour, const Move& move) {
    for (std::size_t i = 0; i < move.count; ++i) SwapMoves::apply(tour, swap(move, i));
  }

 private:
  static Swap swap(const Move& move, std::size_t i) { return {move.swaps[i][0], move.swaps[i][1]}; }

  TourProblem problem_;
  std::size_t most_;
};

/// One of the two tabu memories, chosen at run time.
class ChosenMemory {
 public:
  explicit ChosenMemory(bool solutions) : solutions_(solutions) {}

  void clear() { solutions_ ? by_solution_.clear() : by_edge_.clear(); }
  void record(const auto& change, std::size_t tenure) {
    solutions_ ? by_solution_.record(change, tenure) : by_edge_.record(change, tenure);
  }
  [[nodiscard]] bool forbids(const auto& change, std::size_t tenure) const {
    return solutions_ ? by_solution_.forbids(change, tenure) : by_edge_.forbids(change, tenure);
  }

 private:
  bool solutions_;
  SolutionMemory by_solution_;
  AttributeMemory by_edge_{AttributeMemory::Forbid::any};
};

inline Permutation first_tour(const TourSearch& search) {
  if (auto given = search.best(*search.graph())) return std::move(*given);
  const TourProblem problem(search.graph());
  Random random(search.whole().seed(), 1);
  if (search.settings().is("start", "greedy")) return greedy_tour(problem);
  if (search.settings().is("start", "random") && search.graph()->metric.fixed_count() == 0)
    return problem.random_solution(random);
  return nearest_neighbour_tour(problem, static_cast<City>(random.below(problem.size())));
}

/// Calls `use` with the neighbourhood that the settings name.
inline void with_scanned_moves(const TourSearch& search, const TourProblem& problem, auto use) {
  if (search.settings().is("moves", "or-opt"))
    return use(OrOptMoves(problem, search.settings().whole("segment")));
  require(problem.size() <= 5000,
          "moves=2-opt scans n^2 moves in each iteration and takes at most 5000 cities; use moves=or-opt");
  use(TwoOptMoves(problem));
}

inline void run_hill_climbing(TourSearch& search) {
  const TourProblem problem(search.graph());
  with_scanned_moves(search, problem, [&](auto moves) {
    search.finish_with(HillClimbing(problem, {}, std::move(moves)), first_tour(search));
  });
}

inline void run_tabu(TourSearch& search) {
  const Settings& settings = search.settings();
  const TourProblem problem(search.graph());
  const std::size_t tenure = settings.whole("tenure");
  const AdaptiveTenure growing{tenure, settings.whole("max_tenure", 2 * tenure), settings.whole("patience")};
  require(growing.longest >= tenure, "max_tenure must not be below tenure");
  with_scanned_moves(search, problem, [&](auto moves) {
    const TabuOptions options{settings.whole("restart_after"), settings.whole("restart_moves")};
    search.finish_with(TabuSearch(problem, options, std::move(moves),
                                  ChosenMemory(settings.is("memory", "solutions")), growing),
                       first_tour(search));
  });
}

inline void run_annealing(TourSearch& search) {
  const Settings& settings = search.settings();
  const TourProblem problem(search.graph());
  const auto cooling = [cosh = settings.is("cooling", "cosh"), tanh = settings.is("cooling", "tanh")](
                           double start, double end, double done) {
    if (cosh) return CoshCooling{}(start, end, done);
    return tanh ? TanhCooling{}(start, end, done) : GeometricCooling{}(start, end, done);
  };
  AnnealingOptions options{parse_real(settings.word("start_temperature")),
                           parse_real(settings.word("end_temperature")), settings.whole("moves_per_step")};
  const Permutation start = first_tour(search);
  if (settings.is("moves", "swap")) {
    return search.finish_with(
        SimulatedAnnealing(problem, options, SwapSeries(problem, settings.whole("max_swaps")), cooling),
        start);
  }
  // Heat that the moves in the budget cannot work off would leave the tour worse than a plain descent.
  const auto size = static_cast<double>(problem.size());
  const auto& limits = search.whole().options();
  const double moves = limits.iterations ? static_cast<double>(*limits.iterations) *
                                               static_cast<double>(options.moves_per_step)
                                         : 2e7 * search.whole().seconds_left();
  double edge = 0;
  for (std::size_t i = 1; i < start.size(); ++i) {
    const double weight = problem.weight(start[i - 1], start[i]);
    edge += weight > 0 && weight < search.graph()->metric.penalty() ? weight / size : 0;
  }
  options.start_temperature = options.start_temperature.value_or(
      std::max(options.end_temperature.value_or(0), edge * std::min(0.3, 0.01 * std::sqrt(moves / size))));
  options.end_temperature = options.end_temperature.value_or(*options.start_temperature / 20);
  search.finish_with(
      SimulatedAnnealing(problem, options, OrOptMoves(problem, settings.whole("segment")), cooling), start);
}

}  // namespace meta::tsp::detail
