// A cooling schedule and a crossover of one's own in the stock solvers, placing 30 queens without conflict.
#include <algorithm>
#include <iostream>
#include <meta/annealing.hpp>
#include <meta/genetic.hpp>

namespace {

int conflicts(const meta::Permutation& column) {
  int count = 0;
  for (std::size_t row = 0; row < column.size(); ++row) {
    for (std::size_t above = 0; above < row; ++above) {
      count +=
          column[row] + row == column[above] + above || column[row] + above == column[above] + row ? 1 : 0;
    }
  }
  return count;
}

struct LinearCooling {
  double operator()(double start, double end, double progress) const {
    return start + (end - start) * progress;
  }
};

// Takes one cycle of positions from the mate, so every item keeps the place that it has in a parent.
struct CycleCrossover {
  void operator()(const meta::Permutation& parent, const meta::Permutation& mate, meta::Permutation& child,
                  meta::Random& random) const {
    child = parent;
    for (std::size_t place = random.below(child.size()); child[place] != mate[place];) {
      child[place] = mate[place];
      place = static_cast<std::size_t>(std::find(parent.begin(), parent.end(), mate[place]) - parent.begin());
    }
  }
};

}  // namespace

int main() try {
  const meta::PermutationProblem queens(30, conflicts);
  meta::SimulatedAnnealing annealing(queens, {}, meta::SwapMoves{}, LinearCooling{});
  meta::GeneticAlgorithm genetic(queens, {.mutation_rate = 0.6}, CycleCrossover{}, meta::SwapMutation{});
  std::cout << "annealing " << annealing.run({.iterations = 2000, .target = 0}).cost << '\n'
            << "genetic " << genetic.run({.iterations = 5000, .target = 0}).cost << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
