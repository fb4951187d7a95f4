// Generic annealing against a hand-written loop. Both make the same moves from the same seed, and the
// `cost` counters show that they end with the same tour.
#include "meta/annealing.hpp"

#include <benchmark/benchmark.h>

#include <cmath>

#include "instances.hpp"
#include "meta/minimise.hpp"

namespace {

constexpr std::uint64_t steps = 10'000;
constexpr std::size_t moves_per_step = 100;
constexpr double hottest = 1000;
constexpr double coldest = 10;

struct Roundtrip {
  std::size_t size = 200;
  std::vector<std::int64_t> table;

  Roundtrip() {
    const auto instance = benchmarks::uniform_matrix(static_cast<std::int64_t>(size), true);
    for (meta::City a = 0; a < size; ++a) {
      for (meta::City b = 0; b < size; ++b)
        table.push_back(static_cast<std::int64_t>(instance.distance(a, b)));
    }
  }

  meta::Permutation random_solution(meta::Random& random) const {
    return meta::random_permutation(size, random);
  }

  [[nodiscard]] std::int64_t cost(const meta::Permutation& tour) const {
    std::int64_t sum = 0;
    for (std::size_t i = 0; i < size; ++i) sum += table[tour[i] * size + tour[(i + 1) % size]];
    return sum;
  }

  [[nodiscard]] std::int64_t cost_after(const meta::Permutation& tour, std::int64_t cost,
                                        meta::Reversal move) const {
    if (move.last - move.first + 1 == size) return cost;
    const std::size_t before = tour[(move.first == 0 ? size : move.first) - 1] * size;
    const std::size_t after = tour[move.last + 1 == size ? 0 : move.last + 1] * size;
    return cost + table[before + tour[move.last]] + table[after + tour[move.first]] -
           table[before + tour[move.first]] - table[after + tour[move.last]];
  }
};

std::int64_t by_hand(const Roundtrip& problem) {
  meta::Random random(1);
  meta::Permutation tour = problem.random_solution(random);
  std::int64_t cost = problem.cost(tour);
  meta::Permutation best = tour;
  std::int64_t best_cost = cost;
  for (std::uint64_t step = 0; step < steps; ++step) {
    const double temperature = hottest * std::pow(coldest / hottest, static_cast<double>(step) / steps);
    for (std::size_t move = 0; move < moves_per_step; ++move) {
      const auto [first, last] = random.two_below(tour.size());
      const std::int64_t after = problem.cost_after(tour, cost, {first, last});
      const auto rise = static_cast<double>(after - cost);
      if (rise > 0 && !(rise < 37 * temperature && random.real() < std::exp(-rise / temperature))) continue;
      meta::ReversalMoves::apply(tour, {first, last});
      cost = after;
      if (cost >= best_cost) continue;
      best_cost = cost;
      best = tour;
    }
  }
  return problem.cost(best);
}

std::int64_t generic(const Roundtrip& problem) {
  return meta::SimulatedAnnealing(problem, {hottest, coldest, moves_per_step}, meta::ReversalMoves{})
      .run({.iterations = steps})
      .cost;
}

void annealing(benchmark::State& state, std::int64_t (*anneal)(const Roundtrip&)) {
  const Roundtrip problem;
  while (state.KeepRunning()) state.counters["cost"] = static_cast<double>(anneal(problem));
  state.counters["moves"] =
      benchmark::Counter(steps * moves_per_step, benchmark::Counter::kIsIterationInvariantRate);
}
BENCHMARK_CAPTURE(annealing, by_hand, by_hand)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(annealing, generic, generic)->Unit(benchmark::kMillisecond);

// What `minimise` adds to a move when the cost is next to free.
void trivial_cost(benchmark::State& state, bool automatic) {
  const meta::BitStringProblem problem(
      100, [](const meta::BitString& bits) { return bits[0] + 2 * bits[50] + 3 * bits[99]; });
  const meta::RunOptions<meta::BitString, int> options{.seconds = 0.2};
  double moves = 0;
  while (state.KeepRunning())
    moves += static_cast<double>(
        (automatic ? meta::minimise(problem, options) : meta::SimulatedAnnealing(problem).run(options))
            .evaluations);
  state.counters["moves"] = benchmark::Counter(moves, benchmark::Counter::kIsRate);
}
BENCHMARK_CAPTURE(trivial_cost, annealing, false)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(trivial_cost, minimise, true)->Unit(benchmark::kMillisecond);

}  // namespace
