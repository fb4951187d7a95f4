// The default for several salesmen with threshold acceptance in place of Metropolis's rule. Four salesmen
// leave the middle of a 7 by 7 grid, and the longest route is at best 12 + sqrt(2).
#include <iostream>
#include <meta/mtsp/methods/race.hpp>
#include <vector>

int main() try {
  std::vector<meta::Point> grid;
  for (int x = 0; x < 7; ++x) {
    for (int y = 0; y < 7; ++y) grid.push_back({static_cast<double>(x), static_cast<double>(y)});
  }
  const meta::mtsp::RoutesProblem problem(meta::Instance::from_points(grid), {.salesmen = 4, .depots = {24}});
  auto search = meta::mtsp::anneal_and_race(problem, {}, meta::with::acceptance(meta::ThresholdAcceptance{}));
  std::cout << "min-max " << search.run({.iterations = 40}).cost.longest << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
