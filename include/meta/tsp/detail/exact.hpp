// The optimal tour of a few nodes, by dynamic programming over subsets (Bellman; Held and Karp, 1962).
#pragma once

#include <cstddef>
#include <vector>

#include "meta/policy/permutation.hpp"
#include "meta/routing/detail/metric.hpp"
#include "meta/tsp/detail/graph.hpp"

namespace meta::tsp::detail {

inline constexpr std::size_t most_exact_nodes = 14;

inline Permutation exact_tour(const Metric& metric) {
  const auto others = static_cast<City>(metric.size() - 1);  // The last node is where paths start.
  const std::size_t subsets = std::size_t{1} << others;
  std::vector<double> shortest(subsets * others, forbidden);  // Through a subset, ending at one of its nodes.
  const auto best_before = [&](std::size_t subset, City node) {
    std::pair best{subset == 0 ? metric(others, node) : forbidden, others};
    for (City last = 0; last < others; ++last) {
      if ((subset >> last & 1U) != 0)
        best = std::min(best, {shortest[subset * others + last] + metric(last, node), last});
    }
    return best;
  };
  for (std::size_t subset = 1; subset < subsets; ++subset) {
    for (City node = 0; node < others; ++node) {
      if ((subset >> node & 1U) != 0)
        shortest[subset * others + node] = best_before(subset ^ std::size_t{1} << node, node).first;
    }
  }
  Permutation tour(metric.size(), others);
  for (std::size_t place = others, subset = subsets - 1; place > 0; --place) {
    tour[place - 1] = best_before(subset, tour[place]).second;
    subset ^= std::size_t{1} << tour[place - 1];
  }
  return tour;
}

}  // namespace meta::tsp::detail
