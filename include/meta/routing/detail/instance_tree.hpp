// The definition of `spanning_tree`.
#pragma once

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "meta/routing/detail/curve.hpp"
#include "meta/routing/detail/tree_finder.hpp"
#include "meta/routing/spanning_tree.hpp"

namespace meta {

namespace detail {

inline std::optional<SpanningTree> spanning_tree(const Metric& metric, const Budget& budget) {
  auto edges = TreeFinder(metric)(std::vector<double>(metric.size()), 0, budget);
  if (!edges) return std::nullopt;
  SpanningTree tree{std::move(*edges)};
  const auto length = [&](City from, City to) { return metric.instance().distance(from, to); };
  for (auto& [one, other] : tree.edges) {
    one = metric.city(one);
    other = metric.city(other);
    tree.length += std::min(length(one, other), length(other, one));
  }
  return tree;
}

}  // namespace detail

// NOLINTNEXTLINE(misc-definitions-in-headers): inline unless only one source file includes this.
METAHEURISTICS_INLINE SpanningTree spanning_tree(const Instance& instance) {
  std::vector<City> cities(instance.size());
  std::iota(cities.begin(), cities.end(), City{0});
  detail::sort_along_curve(instance, cities);
  return detail::spanning_tree(detail::Metric(instance, std::move(cities)), Budget())
      .value_or(SpanningTree{});
}

}  // namespace meta
