// A user's first program, built outside the checkout.
#include <iostream>
#include <meta/io.hpp>
#include <meta/tsp.hpp>

int main() {  // NOLINT(bugprone-exception-escape)
  auto instance = meta::read_instance("cities.csv");
  auto result = meta::tsp::solve(instance, {.seconds = 1});
  std::cout << result.best.size() << " cities, " << result.cost << " km\n";
  return result.cost == meta::evaluate(instance, {result.best}).longest &&
                 result.cost < 1.5 * meta::spanning_tree(instance).length
             ? 0
             : 1;
}
