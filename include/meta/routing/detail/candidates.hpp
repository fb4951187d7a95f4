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
#include <utility>
#include <vector>

#include "meta/routing/detail/box_tree.hpp"
#include "meta/routing/detail/delaunay.hpp"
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

/// Each node's neighbours in the triangulation `mesh`, and its `count` nearest within two steps, nearest
/// first; then the hub if there is one. Fixed edges are left out.
inline Lists<City> mesh_candidates(const Metric& metric, const Lists<City>& mesh, std::size_t count) {
  constexpr std::size_t most_neighbours = 12;  // A lone node beside a row is joined to all of it.
  Lists<City> lists;
  lists.reserve(metric.size(), mesh.items() + metric.size() * (count / 2 + 1));
  std::vector<City> seen_from(mesh.size(), no_city);
  Shortlist adjacent(most_neighbours);
  Shortlist second(count);
  for (City node = 0; node < mesh.size(); ++node) {
    const auto offer = [&, from = metric.point(node)](Shortlist& list, City other, double limit) {
      const double x = metric.point(other)[0] - from[0];
      const double y = metric.point(other)[1] - from[1];
      const double square = product(x, x) + product(y, y);
      if (square < limit && std::exchange(seen_from[other], node) != node) list.addPoint(square, other);
    };
    adjacent.reset(node);
    second.reset(node);
    for (const City other : mesh[node]) offer(adjacent, other, forbidden);
    const auto direct = adjacent.entries();
    const double limit = direct.size() < count ? forbidden : direct[count - 1].key;
    for (const auto& entry : direct.first(std::min(direct.size(), count - 1))) {
      const auto onward = mesh[entry.node];
      for (const City other : onward.first(std::min(onward.size(), 2 * most_neighbours)))
        offer(second, other, limit);
    }
    const auto partners = metric.partners(node);
    const auto indirect = second.entries();
    for (std::size_t i = 0, j = 0;;) {
      const bool nearer =
          i + j < count && j < indirect.size() && (i == direct.size() || indirect[j].key < direct[i].key);
      if (!nearer && i == direct.size()) break;
      const City other = nearer ? indirect[j++].node : direct[i++].node;
      if (other != partners[0] && other != partners[1]) lists.add(other);
    }
    if (metric.has_hub() && partners[0] != metric.first_hub() && partners[1] != metric.first_hub())
      lists.add(metric.first_hub());
    lists.end_list();
  }
  while (lists.size() < metric.size()) lists.end_list();
  return lists;
}

/// Each list of `one`, and then what that of `other` adds.
inline Lists<City> united(const Lists<City>& one, const Lists<City>& other) {
  Lists<City> both;
  for (City node = 0; node < one.size(); ++node) {
    for (const City to : one[node]) both.add(to);
    for (const City to : other[node]) {
      if (std::find(one[node].begin(), one[node].end(), to) == one[node].end()) both.add(to);
    }
    both.end_list();
  }
  return both;
}

/// For the methods that chain exchanges, which need the edges between clusters above all. In a plane these
/// come from a triangulation, which is quickest if the nodes are numbered along a curve.
inline Lists<City> bridging_candidates(const Metric& metric, std::size_t count, const Budget& budget) {
  constexpr std::size_t nearest = 5;  // A triangulation lacks some short edges that good tours use.
  const auto mesh = metric.dimensions() == 2 ? Triangulation::neighbours(metric, budget) : std::nullopt;
  return mesh ? mesh_candidates(metric, *mesh, nearest) : nearby_candidates(metric, count, budget);
}

}  // namespace meta::detail
