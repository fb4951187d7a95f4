// Chained Lin-Kernighan put together from its policies, on a 30 by 30 grid whose best tour is 900 long.
#include <iostream>
#include <meta/iterated_local_search.hpp>
#include <meta/tsp/construction.hpp>
#include <meta/tsp/lin_kernighan.hpp>
#include <vector>

int main() try {
  std::vector<meta::Point> grid;
  for (int x = 0; x < 30; ++x) {
    for (int y = 0; y < 30; ++y) grid.push_back({static_cast<double>(x), static_cast<double>(y)});
  }
  const meta::tsp::TourProblem problem(meta::Instance::from_points(grid));
  meta::IteratedLocalSearch search(problem, {}, meta::tsp::LinKernighan(problem),
                                   meta::tsp::DoubleBridgeKick{});
  const auto result =
      search.run({.iterations = 5000, .target = 900, .initial = meta::tsp::greedy_tour(problem)});
  std::cout << "lk " << result.cost << " after " << result.iterations << " kicks\n";
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
