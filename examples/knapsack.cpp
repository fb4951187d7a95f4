// A knapsack by a genetic algorithm, by ants, and by the two trading solutions; set beside the optimum.
#include <algorithm>
#include <iostream>
#include <meta/ant_colony.hpp>
#include <meta/genetic.hpp>
#include <meta/hybrid.hpp>
#include <vector>

namespace {

struct Item {
  std::size_t weight;
  std::size_t value;
};

struct Knapsack {
  std::vector<Item> items;
  std::size_t capacity;

  meta::BitString random_solution(meta::Random& random) const {
    return meta::random_bit_string(items.size(), random);
  }

  // The value left behind, which is never negative, as ants need; overloading costs more than it can gain.
  [[nodiscard]] std::size_t cost(const meta::BitString& taken) const {
    std::size_t load = 0;
    std::size_t left = 0;
    for (std::size_t i = 0; i < items.size(); ++i) {
      load += taken[i] != 0 ? items[i].weight : 0;
      left += taken[i] != 0 ? 0 : items[i].value;
    }
    return left + 100 * (load - std::min(load, capacity));
  }
};

// The ants' table has one row, with a column for each item.
struct Packing {
  Knapsack knapsack;

  [[nodiscard]] Eigen::RowVectorXd desirability() const {
    Eigen::RowVectorXd table(knapsack.items.size());
    std::transform(knapsack.items.begin(), knapsack.items.end(), table.begin(), [](Item item) {
      return static_cast<double>(item.value) / static_cast<double>(item.weight);
    });
    return table;
  }

  void build(meta::BitString& taken, auto& ant) const {
    taken.assign(knapsack.items.size(), 0);
    std::vector<float> allowed(taken.size());
    for (std::size_t room = knapsack.capacity;;) {
      for (std::size_t i = 0; i < taken.size(); ++i)
        allowed[i] = taken[i] == 0 && knapsack.items[i].weight <= room ? 1 : 0;
      const auto item = ant.choose(0, allowed);
      if (!item) return;
      taken[*item] = 1;
      room -= knapsack.items[*item].weight;
    }
  }

  static void for_each_choice(const meta::BitString& taken, auto&& visit) {
    for (std::size_t i = 0; i < taken.size(); ++i) {
      if (taken[i] != 0) visit(0, i);
    }
  }
};

std::size_t optimum(const Knapsack& knapsack) {
  std::vector<std::size_t> best(knapsack.capacity + 1);
  std::size_t total = 0;
  for (const Item& item : knapsack.items) {
    total += item.value;
    for (std::size_t room = knapsack.capacity; room >= item.weight; --room)
      best[room] = std::max(best[room], best[room - item.weight] + item.value);
  }
  return total - best.back();
}

}  // namespace

int main() try {
  meta::Random random;
  Knapsack knapsack{{}, 800};
  while (knapsack.items.size() < 60) knapsack.items.push_back({1 + random.below(50U), 1 + random.below(90U)});

  meta::GeneticAlgorithm genetic(knapsack, {.mutation_rate = 0.6, .mutation_attempts = 3});
  meta::AntColony colony(knapsack, {}, Packing{knapsack},
                         meta::MaxMinPheromone({.evaporation = 0.05, .floor = 0.01}));
  meta::Hybrid hybrid(colony, genetic);

  std::cout << "optimum " << optimum(knapsack) << '\n'
            << "genetic " << genetic.run({.iterations = 300, .threads = 0}).cost << '\n'
            << "ants " << colony.run({.iterations = 300, .threads = 0}).cost << '\n'
            << "hybrid " << hybrid.run({.iterations = 300, .threads = 0}).cost << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
