// The 2-opt scan alone, and a whole tabu iteration with its upkeep, for each instruction set.
#include "meta/tsp/two_opt.hpp"

#include <benchmark/benchmark.h>

#include <array>

#include "instances.hpp"
#include "meta/hill_climbing.hpp"
#include "meta/tabu.hpp"
#include "meta/tsp/construction.hpp"
#include "meta/tsp/or_opt.hpp"

namespace {

void with_local_optimum(benchmark::State& state, auto measure) {
  const auto set = static_cast<meta::InstructionSet>(state.range(0));
  if (set > meta::widest_instruction_set())
    return state.SkipWithError("this processor lacks the instruction set");
  const meta::tsp::TourProblem problem(benchmarks::uniform_matrix(state.range(2), state.range(1) != 0));
  const auto tour = meta::HillClimbing(problem, {}, meta::tsp::OrOptMoves(problem))
                        .run({.initial = meta::tsp::nearest_neighbour_tour(problem)})
                        .best;
  measure(problem, meta::tsp::TwoOptMoves(problem, set), tour);
  const auto size = static_cast<double>(problem.size());
  state.counters["moves"] =
      benchmark::Counter(size * (size - 3) / 2, benchmark::Counter::kIsIterationInvariantRate);
  state.SetLabel(std::array{"scalar", "portable", "avx2", "avx512"}.at(static_cast<std::size_t>(set)));
}

void two_opt_scan(benchmark::State& state) {
  with_local_optimum(state, [&](const auto& /*problem*/, const auto& moves, const auto& tour) {
    const auto ordered = moves.to_state(tour);
    while (state.KeepRunning())
      benchmark::DoNotOptimize(
          moves.best_move(ordered, 0, [](auto /*move*/, double /*cost*/) { return true; }));
  });
}
BENCHMARK(two_opt_scan)
    ->ArgsProduct({{0, 1, 2, 3}, {1, 0}, {100, 853, 2000, 5000}})
    ->ArgNames({"set", "whole", "cities"});

void tabu_iteration(benchmark::State& state) {
  with_local_optimum(state, [&](const auto& problem, const auto& moves, const auto& tour) {
    meta::TabuSearch tabu(problem, {}, moves, meta::SolutionMemory{}, meta::AdaptiveTenure{});
    const meta::Budget budget;
    tabu.start(budget, tour);
    while (state.KeepRunning()) tabu.step(budget);
  });
}
BENCHMARK(tabu_iteration)->ArgsProduct({{0, 1, 2, 3}, {1, 0}, {853}})->ArgNames({"set", "whole", "cities"});

}  // namespace
