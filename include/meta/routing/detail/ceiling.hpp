// Where the entries of a matrix stop mattering. No best solution has an edge longer than some whole solution,
// so longer entries can be squeezed together, which leaves the precision of the weights to the others.
#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "meta/routing/instance.hpp"

namespace meta::detail {

struct Ceiling {
  double knee = forbidden;      // Longer entries grow logarithmically, and stay below twice this.
  double stand_in = forbidden;  // An entry that means "no road".

  /// Keeps the order of lengths and raises none, so lower bounds hold for the true lengths too.
  double operator()(double length) const {
    if (length >= stand_in) return forbidden;
    return length <= knee ? length : knee * (1 + (std::log2(length) - std::log2(knee)) / 2048);
  }
};

/// Above any sum of real lengths, but unlike infinity it can be subtracted.
inline constexpr double impossible = 1e200;

/// The least cost of a cycle through all nodes that passes the first `ordered` of them in order.
inline double best_cycle(City size, City ordered, std::invocable<City, City> auto cost) {
  std::vector<double> shortest((std::size_t{1} << size) * size, impossible);
  shortest[size] = 0;
  double best = impossible;
  for (std::size_t subset = 1; subset >> size == 0; subset += 2) {
    for (City last = 0; last < size; ++last) {
      const double so_far = shortest[subset * size + last];
      if (so_far >= impossible) continue;
      if ((subset + 1) >> size != 0) best = std::min(best, so_far + cost(last, 0));
      for (City next = 1; next < size; ++next) {
        if ((subset >> next & 1U) != 0 || (next < ordered && (subset >> (next - 1) & 1U) == 0)) continue;
        double& known = shortest[(subset | std::size_t{1} << next) * size + next];
        known = std::min(known, so_far + cost(last, next));
      }
    }
  }
  return best;
}

/// The cost of a fair such cycle: each node goes where it adds least, and is then placed once more.
inline double fair_cycle(City size, City ordered, std::invocable<City, City> auto cost) {
  std::vector<City> cycle(ordered);
  std::iota(cycle.begin(), cycle.end(), 0);
  for (int pass = 0; pass < 2; ++pass) {
    for (City node = ordered; node < size; ++node) {
      std::erase(cycle, node);
      std::pair<double, std::size_t> best{forbidden, 0};
      for (std::size_t i = 0; i < cycle.size(); ++i) {
        const City next = cycle[i + 1 < cycle.size() ? i + 1 : 0];
        best = std::min(best, {cost(cycle[i], node) + cost(node, next) - cost(cycle[i], next), i + 1});
      }
      cycle.insert(cycle.begin() + static_cast<std::ptrdiff_t>(best.second), node);
    }
  }
  double sum = 0;
  for (City i = 0; i < size; ++i) sum += cost(cycle[i], cycle[(i + 1) % size]);
  return sum;
}

/// The sum of the free edges of some solution, or at least `impossible` if none was found.
inline double some_solution(const DistanceMatrix& lengths, City routes, const std::vector<Edge>& fixed) {
  constexpr City most_exact = 15;
  const auto nodes = static_cast<City>(lengths.rows());
  if (2 * routes >= nodes || (routes > 0 && !fixed.empty())) return impossible;
  std::vector<City> after(nodes, no_city);
  std::vector<City> before(nodes, no_city);
  for (const auto [from, to] : fixed) {
    if (std::exchange(after[from], to) != no_city || std::exchange(before[to], from) != no_city)
      return impossible;
  }
  // The routes are chained into one cycle, whose node r is the end of route r - 1 and the start of route r.
  const City stops = nodes - 2 * routes;
  const auto cost = [&](City a, City b) {
    const City from = a < routes ? stops + a : a - routes;
    const City to = b < routes ? stops + routes + (b + routes - 1) % routes : b - routes;
    if (after[from] == to) return 0.0;
    if ((a < routes && b < routes) || after[from] != no_city || before[to] != no_city) return impossible;
    return std::min(lengths(from, to), impossible);
  };
  const City size = stops + routes;
  return size <= most_exact ? best_cycle(size, routes, cost) : fair_cycle(size, std::max(routes, 1U), cost);
}

/// What one pass over a matrix shows.
struct Entries {
  explicit Entries(const DistanceMatrix& lengths) {
    std::vector<double> steps;
    for (Eigen::Index row = 0; row < lengths.rows(); ++row) {
      double nearest = forbidden;
      for (const double entry : lengths.row(row)) {
        if (entry == forbidden) {
          any_forbidden = true;
        } else if (entry > 0) {
          nearest = std::min(nearest, entry);
          if (entry > second && entry != longest) second = std::min(entry, longest);
          longest = std::max(longest, entry);
          whole =
              whole && (entry >= 0x1p53 || static_cast<double>(static_cast<std::int64_t>(entry)) == entry);
        }
      }
      least = std::min(least, nearest);
      if (nearest < forbidden) steps.push_back(nearest);
    }
    std::sort(steps.begin(), steps.end());
    if (!steps.empty()) step = steps[steps.size() / 4];
  }

  double least = forbidden;  // Above 0.
  double longest = 0;        // Of the finite entries.
  double second = 0;         // The next value below it.
  double step = 0;           // The lower quartile of the ways from a node to its nearest neighbour.
  bool any_forbidden = false;
  bool whole = true;
};

/// `service` is the sum over all nodes.
inline Ceiling find_ceiling(const DistanceMatrix& lengths, const Entries& entries, City routes,
                            const std::vector<Edge>& fixed, double service) {
  constexpr double stand_in_ratio = 1e6;
  constexpr double harmless_ratio = 0x1p14;  // A range of this much costs no precision that matters.
  Ceiling ceiling;
  double longest = entries.longest;
  // People write 1e18 for "no road". One value far above all others can only be counted, so any weight above
  // the sum of the rest does for it: that of a forbidden edge too, unless it must lose against a real rule.
  const double rest = entries.second * static_cast<double>(lengths.rows() + 1) + service;
  if (entries.second > 0 && longest >= stand_in_ratio * entries.second && longest > 2 * rest) {
    const bool sparse = (lengths.array() < longest && lengths.array() > 0).count() < 3 * lengths.rows();
    if (entries.any_forbidden || !fixed.empty() || sparse) {
      ceiling.knee = rest;
    } else {
      ceiling.stand_in = longest;
    }
    longest = entries.second;
  }
  if (longest <= harmless_ratio * entries.step) return ceiling;
  const double enough = std::max(some_solution(lengths, routes, fixed) + service, entries.least);
  if (harmless_ratio * enough < longest) ceiling.knee = 2 * enough;
  return ceiling;
}

}  // namespace meta::detail
