// The assignment relaxation of an asymmetric tour, by shortest augmenting paths, and Karp's (1979)
// patching of its cycles. Where many edges cost the same it is far tighter than a subgradient ascent.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <tuple>
#include <vector>

#include "meta/core/budget.hpp"
#include "meta/policy/permutation.hpp"
#include "meta/routing/detail/metric.hpp"

namespace meta::detail {

/// No edge weighs less than `leaving[from] + entering[to]`, and each edge to a successor weighs just that.
struct Assignment {
  std::vector<City> successor;
  std::vector<double> leaving;
  std::vector<double> entering;

  /// As potentials of the doubled metric.
  [[nodiscard]] std::vector<double> potential() const {
    std::vector<double> values;
    for (std::size_t node = 0; node < successor.size(); ++node)
      values.insert(values.end(), {-entering[node], -leaving[node]});
    return values;
  }
};

/// Gives nothing if the budget expires.
inline std::optional<Assignment> solve_assignment(const Metric& metric, const Budget& budget) {
  const auto size = static_cast<City>(metric.size());
  Assignment result{std::vector<City>(size, no_city), std::vector<double>(size), std::vector<double>(size)};
  auto& [successor, leaving, entering] = result;
  std::vector<City> predecessor(size, no_city);
  std::vector<City> reached_from(size);
  std::vector<double> distance;
  for (City root = 0; root < size; ++root) {
    if (budget.expired()) return std::nullopt;
    distance.assign(size, forbidden);
    Permutation open = identity_permutation(size);
    Permutation closed;
    double radius = 0;
    for (City from = root; from != no_city; from = predecessor[closed.back()]) {
      std::tuple nearest{forbidden, true,
                         std::size_t{0}};  // Among equals, an unmatched node ends the search.
      for (std::size_t i = 0; i < open.size(); ++i) {
        const City to = open[i];
        const double through =
            radius + (to == from ? 4 * metric.penalty() : metric(from, to)) - leaving[from] - entering[to];
        if (through < distance[to]) std::tie(distance[to], reached_from[to]) = std::tuple(through, from);
        nearest = std::min(nearest, {distance[to], predecessor[to] != no_city, i});
      }
      radius = std::get<0>(nearest);
      closed.push_back(std::exchange(open[std::get<2>(nearest)], open.back()));
      open.pop_back();
    }
    leaving[root] += radius;
    for (const City to : closed) {
      entering[to] -= radius - distance[to];
      if (predecessor[to] != no_city) leaving[predecessor[to]] += radius - distance[to];
    }
    for (City to = closed.back(); to != no_city; to = std::exchange(successor[predecessor[to]], to))
      predecessor[to] = reached_from[to];
  }
  return result;
}

/// Joins each cycle in turn to the first, by the cheapest exchange of two successors.
inline Permutation patched_tour(const Metric& metric, std::vector<City> successor) {
  std::vector<char> joined(successor.size());
  Permutation tour;
  for (City first = 0; first < successor.size(); ++first) {
    const std::size_t before = tour.size();
    std::tuple best{forbidden, first, first};
    for (City node = first; joined[node] == 0; node = successor[node]) {
      for (std::size_t i = 0; i < before; ++i) {
        const City other = tour[i];
        const double rise = metric(node, successor[other]) + metric(other, successor[node]) -
                            metric(node, successor[node]) - metric(other, successor[other]);
        best = std::min(best, {rise, node, other});
      }
      joined[node] = 1;
      tour.push_back(node);
    }
    std::swap(successor[std::get<1>(best)], successor[std::get<2>(best)]);
  }
  for (std::size_t i = 1; i < tour.size(); ++i) tour[i] = successor[tour[i - 1]];
  return tour;
}

}  // namespace meta::detail
