// What people write first, and which must simply work. Those that cannot are in command/diagnostics_test.py.
#include "meta/hill_climbing.hpp"
#include "meta/iterated_local_search.hpp"
#include "meta/tabu.hpp"
#include "support.hpp"

namespace {

int misplaced(const auto& items) {
  int count = 0;
  for (std::size_t i = 0; i < items.size(); ++i) count += std::cmp_equal(items[i], i) ? 0 : 1;
  return count;
}

struct NotConst {
  int calls = 0;

  std::vector<int> random_solution(meta::Random& /*random*/) { return ++calls, std::vector{3, 1, 0, 2}; }
  int cost(const std::vector<int>& items) { return ++calls, misplaced(items); }
};

}  // namespace

TEST_CASE("a mutable lambda works on one thread, and is refused on more") {
  const meta::PermutationProblem problem(
      5, [calls = 0](const meta::Permutation& items) mutable { return misplaced(items) + ++calls * 0; });
  CHECK(meta::TabuSearch(problem).run({.iterations = 20}).cost == 0);
  CHECK_FAILS(meta::TabuSearch(problem).run({.threads = 2}), "not const");
}

TEST_CASE("a cost that is not const, a vector of int, and moves without options work") {
  NotConst problem;
  CHECK(meta::TabuSearch(problem, meta::SwapMoves{}).run({.iterations = 20}).cost == 0);
  CHECK(problem.calls == 0);
  CHECK(meta::HillClimbing(std::ref(problem), meta::SwapMoves{}).run().cost == 0);
  CHECK(problem.calls > 0);
}

TEST_CASE("a function of another vector, and a neighbourhood as the improver, work") {
  const meta::PermutationProblem problem(6, [](const std::vector<int>& items) { return misplaced(items); });
  CHECK(meta::IteratedLocalSearch(problem, {}, meta::InsertionMoves{}).run({.iterations = 50}).cost == 0);
  CHECK(meta::IteratedLocalSearch(problem, meta::SwapMoves{}).run({.iterations = 1}).cost == 0);
  CHECK(meta::TabuSearch(problem, {}).run({.iterations = 20}).cost == 0);
}
