// Candidate lists: the few edges at each node that a search tries. Nearest neighbours alone never leave
// a cluster, so each quadrant (octant in space) gets its share first (Miller and Pekny, 1995).
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <optional>
#include <span>
#include <vector>

#include "meta/routing/detail/box_tree.hpp"
#include "meta/routing/detail/nearest.hpp"

namespace meta::detail {

class SectorSearch {
 public:
  SectorSearch(const Metric& metric, std::size_t share)
      : metric_(metric), tree_(metric), share_(share), found_(share) {}

  /// Fills `chosen` with the nearest `share` nodes of each sector, then with `nearest` up to `count`.
  void choose(City centre, std::span<const Shortlist::Entry> nearest, std::size_t count,
              std::vector<City>& chosen) {
    std::array<std::size_t, 9> filled{};
    filled[nowhere] = share_;
    const auto add = [&](City node) {
      if (std::find(chosen.begin(), chosen.end(), node) == chosen.end()) chosen.push_back(node);
    };
    for (const auto& entry : nearest) {
      if (filled[sector_of(centre, entry.node)]++ < share_) chosen.push_back(entry.node);
    }
    for (unsigned sector = 0; sector < 1U << metric_.dimensions(); ++sector) {
      if (filled[sector] >= share_) continue;
      search(centre, sector);
      for (const auto& entry : found_.entries()) add(entry.node);
    }
    for (std::size_t i = 0; i < nearest.size() && (i < count / 2 || chosen.size() < count); ++i)
      add(nearest[i].node);
  }

 private:
  static constexpr unsigned nowhere = 8;

  // Bit k is set on the positive side of axis k. Each half-axis of a plane falls to a different quadrant,
  // which matters on drilling grids.
  [[nodiscard]] unsigned sector_of(City centre, City node) const {
    const double* from = metric_.point(centre);
    const double* to = metric_.point(node);
    const double x = to[0] - from[0];
    const double y = to[1] - from[1];
    const double z = metric_.dimensions() == 3 ? to[2] - from[2] : 0;
    if (x == 0 && y == 0 && z == 0) return nowhere;
    return (x > 0 || (x == 0 && y < 0) ? 1U : 0U) | (y > 0 || (y == 0 && x > 0) ? 2U : 0U) |
           (z > 0 ? 4U : 0U);
  }

  void search(City centre, unsigned sector) {
    const double* from = metric_.point(centre);
    found_.reset(centre);
    const auto enter = [&](std::size_t index, double gap) {
      if (gap >= found_.worstDist()) return false;
      const auto& box = tree_.box(index);
      // The box's corner that lies deepest in the sector must lie in it.
      std::array<double, 3> reach{};
      for (std::size_t axis = 0; axis < metric_.dimensions(); ++axis) {
        reach[axis] = (sector >> axis & 1U) != 0 ? box.high[axis] - from[axis] : from[axis] - box.low[axis];
        if (reach[axis] < 0) return false;
      }
      return metric_.dimensions() == 3 ? reach[0] + reach[1] + reach[2] > 0
                                       : reach[sector == 0 || sector == 3 ? 0 : 1] > 0;
    };
    tree_.search(centre, enter, [&](City node) {
      if (sector_of(centre, node) != sector) return;
      double square = 0;
      for (std::size_t axis = 0; axis < metric_.dimensions(); ++axis)
        square += std::pow(metric_.point(node)[axis] - from[axis], 2);
      found_.addPoint(square, node);
    });
  }

  const Metric& metric_;
  BoxTree tree_;
  std::size_t share_;
  Shortlist found_;
};

/// Adds to each list the nodes whose lists name its node, until it has `most`.
inline Lists<City> with_reverse_edges(const Lists<City>& lists, std::size_t most) {
  std::vector<std::pair<City, City>> missing;
  for (City node = 0; node < lists.size(); ++node) {
    for (const City other : lists[node]) {
      if (std::find(lists[other].begin(), lists[other].end(), node) == lists[other].end())
        missing.emplace_back(other, node);
    }
  }
  std::sort(missing.begin(), missing.end());
  Lists<City> both;
  both.reserve(lists.size(), lists.items() + missing.size());
  auto extra = missing.begin();
  for (City node = 0; node < lists.size(); ++node) {
    for (const City other : lists[node]) both.add(other);
    for (std::size_t size = lists[node].size(); extra != missing.end() && extra->first == node; ++extra) {
      if (size++ < most) both.add(extra->second);
    }
    both.end_list();
  }
  return both;
}

/// From `count` to twice as many candidates for each node, and the hub if there is one. Fixed edges are left
/// out. If the budget expires, the remaining nodes just get the nodes numbered next to them.
inline Lists<City> nearby_candidates(const Metric& metric, std::size_t count, const Budget& budget) {
  std::vector<City> nodes(metric.first_hub());
  std::iota(nodes.begin(), nodes.end(), City{0});
  Lists<City> lists;
  lists.reserve(metric.size(), metric.size() * (count + 2));
  std::vector<City> chosen;
  const auto close = [&](City node) {
    if (metric.has_hub() && node < metric.first_hub()) chosen.push_back(metric.first_hub());
    const auto partners = metric.partners(node);
    for (const City other : chosen) {
      if (other != node && other != partners[0] && other != partners[1]) lists.add(other);
    }
    lists.end_list();
    chosen.clear();
  };
  if (!budget.expired()) {
    std::optional<SectorSearch> sectors;
    if (metric.dimensions() > 0)
      sectors.emplace(metric, std::max<std::size_t>(1, count >> metric.dimensions()));
    for_each_nearest(metric, nodes, count + 2, [&](City node, std::span<const Shortlist::Entry> nearest) {
      if (sectors) {
        sectors->choose(node, nearest, count, chosen);
      } else {
        for (const auto& entry : nearest) chosen.push_back(entry.node);
      }
      close(node);
      return node % 256 != 255 || !budget.expired();
    });
  }
  for (auto node = static_cast<City>(lists.size()); node < metric.size(); ++node) {
    for (const City step : {1U, 2U}) chosen.push_back(static_cast<City>((node + step) % metric.size()));
    close(node);
  }
  return with_reverse_edges(lists, 2 * count);
}

}  // namespace meta::detail
