// A user's first program, on a machine that has nothing but a compiler.
#include <meta/minimise.hpp>
#include <meta/tabu.hpp>

int main() {  // NOLINT(bugprone-exception-escape)
  const meta::PermutationProblem sorting(6, [](const meta::Permutation& items) {
    int misplaced = 0;
    for (std::size_t i = 0; i < items.size(); ++i) misplaced += items[i] != i ? 1 : 0;
    return misplaced;
  });
  return meta::TabuSearch(sorting).run({.iterations = 50}).cost;
}
