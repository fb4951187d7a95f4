// Annealing in cycles and stages, on a problem that knows nothing of cities.
#include "meta/staged_annealing.hpp"
#include "support.hpp"

TEST_CASE("threads: staged annealing reaches the brute-force optimum, with or without a limit to plan by") {
  const testing::Ordering problem(7, 4);
  const long optimum = problem.optimum();
  meta::StagedAnnealing solver(problem, {.moves_per_item = 1000, .moves_per_stage = 100}, meta::SwapMoves{},
                               meta::RepeatedCycle{{500, 5}});
  CHECK(solver.run({.iterations = 40, .threads = 2}).cost == optimum);
  CHECK(solver.run({.stagnation = 1000, .target = optimum}).stop_reason == meta::StopReason::target);
  CHECK_FAILS(meta::StagedAnnealing(problem, {.quench = 2}), "quench");
}

TEST_CASE("the budget is cut into cycles, each polished on time and begun where its rule says") {
  const testing::Ordering problem(12, 1);
  std::vector<std::pair<std::size_t, double>> polishes;
  const auto from_best = [](const auto& /*status*/, meta::Random& /*random*/) {
    return meta::Cycle{1e9, 1e9, meta::CycleOrigin::best};
  };
  const auto watch = [&](std::span<meta::Permutation> chains, const meta::CycleStatus<long>& status,
                         meta::Random& /*random*/, const meta::Budget& /*budget*/) {
    polishes.emplace_back(status.number, status.done);
    CHECK((problem.cost(chains[0]) == status.best_cost) == (status.done == 0));
  };
  meta::StagedAnnealing(problem, {.items = 4, .moves_per_item = 100, .moves_per_stage = 100, .polishes = 2},
                        meta::SwapMoves{}, from_best, meta::GeometricCooling{}, meta::Metropolis{}, watch)
      .run({.iterations = 8});
  CHECK(polishes == std::vector<std::pair<std::size_t, double>>{{0, 0}, {0, 0.5}, {1, 0}, {1, 0.5}});
}

TEST_CASE("a crossover meets the best and the chain late in later cycles, and a better child is kept") {
  const testing::Ordering problem(8, 2);
  const auto best = meta::StagedAnnealing(problem, {.moves_per_item = 1000, .moves_per_stage = 100},
                                          meta::SwapMoves{}, meta::RepeatedCycle{{500, 5}})
                        .run({.iterations = 200});
  REQUIRE(best.cost == problem.optimum());
  int calls = 0;
  const auto oracle = [&](const meta::Permutation& parent, const meta::Permutation& mate,
                          meta::Permutation& child, meta::Random& /*random*/) {
    CHECK(problem.cost(parent) < problem.cost(mate));
    child = best.best;
    ++calls;
  };
  meta::StagedAnnealing solver(problem, {.moves_per_item = 400, .moves_per_stage = 100}, meta::SwapMoves{},
                               meta::RepeatedCycle{{1e9, 1e9}}, meta::GeometricCooling{}, meta::Metropolis{},
                               meta::NoImprover{}, nullptr, meta::NoDivision{}, oracle);
  CHECK(solver.run({.iterations = 12}).cost == best.cost);
  CHECK(calls == 2);
}

namespace staged {

// Counts its stages, and notes the count that each one was handed.
struct CountingMoves : meta::SwapMoves {
  std::vector<int>* handed = nullptr;
  int stages = 0;

  [[nodiscard]] int adaptation() const { return handed->push_back(stages), stages + 1; }
  void resume(int adaptation) { stages = adaptation; }
};

struct Restarts {
  meta::Permutation operator()(meta::Random& random, const meta::Budget& /*budget*/) const {
    return meta::random_permutation(6, random);
  }
  static bool can_restart() { return true; }
  meta::Permutation restart(meta::Random& random, const meta::Budget& budget) const {
    return (*this)(random, budget);
  }
};

TEST_CASE("what the moves have learnt outlasts a cycle, but not a restart") {
  std::vector<int> handed;
  const auto third_restarts = [](const auto& status, meta::Random& /*random*/) {
    return meta::Cycle{1, 1, status.number == 2 ? meta::CycleOrigin::restart : meta::CycleOrigin::best};
  };
  meta::StagedAnnealing(testing::Ordering(6, 1), {.moves_per_item = 200, .moves_per_stage = 100},
                        CountingMoves{{}, &handed}, third_restarts, meta::GeometricCooling{},
                        meta::Metropolis{}, meta::NoImprover{}, Restarts{})
      .run({.iterations = 8});
  CHECK(handed == std::vector{0, 1, 2, 3, 0, 1, 2, 3});
}

}  // namespace staged
