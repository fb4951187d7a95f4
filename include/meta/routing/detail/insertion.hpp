// Grows a tour by putting each node into the cheapest edge at its nearest nodes on the tour. The first nodes
// settle the order of the clusters, which greedy matching leaves to its last and worst edges.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "meta/routing/detail/box_tree.hpp"
#include "meta/routing/detail/nearest.hpp"

namespace meta::detail {

/// Needs coordinates. A path of fixed edges goes in whole, with the first of its ends.
class GrowingTour {
 public:
  GrowingTour(const Metric& metric, const BoxTree& tree, const Lists<City>& candidates)
      : metric_(metric),
        candidates_(candidates),
        tree_(tree),
        next_(metric.size(), no_city),
        previous_(metric.size(), no_city),
        leaf_(metric.first_hub()),
        used_(tree.box_count()) {
    for (std::size_t box = tree.box_count() / 2; box < tree.box_count(); ++box) {
      for (const City node : tree.nodes_in(box)) leaf_[node] = static_cast<City>(box);
    }
  }

  void insert(City node) {
    if (next_[node] != no_city || metric_.partners(node)[1] != no_city) return;
    path_.assign(1, node);
    for (City last = node, on = metric_.partners(node)[0]; on != no_city;) {
      path_.push_back(on);
      const auto partners = metric_.partners(on);
      on = partners[partners[0] == last ? 1 : 0];
      last = path_[path_.size() - 1];
    }
    if (first_ == no_city) return adopt(path_);
    Gap best;
    consider(best, previous_[first_]);
    consider_around(best, node);
    if (path_.size() > 1) consider_around(best, path_.back());
    if (best.reversed) std::reverse(path_.begin(), path_.end());
    lay(best.after, path_, next_[best.after]);
  }

  /// Takes a tour through at least the nodes that are in.
  void adopt(std::span<const City> tour) {
    first_ = tour.front();
    lay(tour.back(), tour, first_);
  }

  [[nodiscard]] std::vector<City> tour() const {
    std::vector<City> order;
    for (City node = first_; node != no_city && (order.empty() || node != first_); node = next_[node])
      order.push_back(node);
    return order;
  }

 private:
  struct Gap {
    double rise = forbidden;
    City after = no_city;
    bool reversed = false;
  };

  void consider(Gap& best, City after) const {
    const City before = next_[after];
    const double removed = after == before ? 0 : metric_(after, before);
    const double rise = metric_(after, path_.front()) + metric_(path_.back(), before) - removed;
    if (rise < best.rise) best = {rise, after, false};
    if (path_.size() == 1) return;
    const double turned = metric_(after, path_.back()) + metric_(path_.front(), before) - removed;
    if (turned < best.rise) best = {turned, after, true};
  }

  void consider_around(Gap& best, City end) {
    if (end >= metric_.first_hub()) return;
    constexpr std::size_t most_candidates = 3;  // Further ones seldom have the cheapest edge.
    std::size_t found = 0;
    for (const City node : candidates_[end]) {
      if (next_[node] == no_city || node >= metric_.first_hub()) continue;
      consider(best, node);
      consider(best, previous_[node]);
      if (++found == most_candidates) break;
    }
    if (found > 0) return;
    nearest_.reset(end);
    const double* from = metric_.point(end);
    tree_.search(
        end, [&](std::size_t box, double gap) { return used_[box] != 0 && gap < nearest_.worstDist(); },
        [&](City node) {
          if (next_[node] == no_city) return;
          double square = 0;
          for (std::size_t axis = 0; axis < metric_.dimensions(); ++axis)
            square += product(metric_.point(node)[axis] - from[axis], metric_.point(node)[axis] - from[axis]);
          nearest_.addPoint(square, node);
        });
    for (const auto& entry : nearest_.entries()) {
      consider(best, entry.node);
      consider(best, previous_[entry.node]);
    }
  }

  void lay(City after, std::span<const City> nodes, City before) {
    for (const City node : nodes) {
      next_[after] = node;
      previous_[node] = std::exchange(after, node);
      if (node >= metric_.first_hub()) continue;
      for (City box = leaf_[node]; box > 0 && used_[box] == 0; box /= 2) used_[box] = 1;
    }
    next_[after] = before;
    previous_[before] = after;
  }

  const Metric& metric_;
  const Lists<City>& candidates_;
  const BoxTree& tree_;
  std::vector<City> next_;  // `no_city` until the node is in.
  std::vector<City> previous_;
  std::vector<City> leaf_;
  std::vector<std::uint8_t> used_;  // Whether a box holds a node of the tour.
  std::vector<City> path_;
  Shortlist nearest_{2};
  City first_ = no_city;
};

}  // namespace meta::detail
