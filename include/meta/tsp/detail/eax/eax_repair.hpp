// Turns an edit that leaves subtours into one that leaves a tour: the smallest subtour is joined to
// another by the cheapest 2-opt exchange, again and again.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "meta/routing/detail/disjoint_sets.hpp"
#include "meta/tsp/detail/eax/eax_tour.hpp"

namespace meta::tsp::detail {

class SubtourJoiner {
 public:
  explicit SubtourJoiner(const Graph& graph) : graph_(&graph), marks_(graph.size()) {
    for (City node = 0; node < graph.size(); ++node) {
      for (const City other : graph.candidates[node]) near_.add(static_cast<SmallNode>(other));
      near_.end_list();
    }
  }

  /// Must precede the repairs of a new parent's edits.
  void prepare(const EaxTour& tour) {
    tour_ = &tour;
    copied_ = false;
  }

  /// Returns false, leaving the edit unusable, once its gain is used up.
  bool repair(TourEdit& edit) {
    const EaxTour& tour = *tour_;
    stretches_.cut(tour, edit.removed);
    const std::uint32_t count = stretches_.count();
    subtours_.reset(count);
    std::uint32_t pieces = count;
    for (const auto [a, b] : edit.added) pieces -= subtours_.unite(stretch_of(a), stretch_of(b)) ? 1U : 0U;
    if (pieces == 1) return edit.gain > 0;
    if (!std::exchange(copied_, true)) links_ = tour.links;
    relink(links_, edit.removed, edit.added);
    sizes_.assign(count, 0);
    for (std::uint32_t i = 0; i < count; ++i) sizes_[subtours_.find(i)] += stretches_.length(i);
    while (pieces > 1 && edit.gain > 0 && join_smallest(edit)) --pieces;
    relink(links_, edit.added, edit.removed);
    return pieces == 1 && edit.gain > 0;
  }

 private:
  struct Join {
    double rise;
    SmallNode a, b, c, d;
  };

  [[nodiscard]] std::uint32_t stretch_of(SmallNode node) const {
    return stretches_.holding(tour_->place[node]);
  }

  static void move_edge(NodePair edge, std::vector<NodePair>& undone, std::vector<NodePair>& done) {
    const auto found = std::find(undone.begin(), undone.end(), edge);
    if (found == undone.end()) return done.push_back(edge);
    *found = undone.back();
    undone.pop_back();
  }

  [[nodiscard]] Join cheapest_join() const {
    const Metric& metric = graph_->metric;
    Join best{metric.penalty() / 2, no_small_node, 0, 0, 0};
    for (const SmallNode a : inside_) {
      bool weighed = false;
      std::array<double, 2> own{};
      const std::array beside_a{links_[a].low, links_[a].high};
      for (const SmallNode c : near_[a]) {
        if (marks_[c] == mark_) continue;
        if (!std::exchange(weighed, true)) own = {metric(a, beside_a[0]), metric(a, beside_a[1])};
        const double across = metric(a, c);
        for (const SmallNode d : {links_[c].low, links_[c].high}) {
          const double partial = across - metric(c, d);
          for (std::size_t side = 0; side < 2; ++side) {
            const double rise = partial - own[side] + metric(beside_a[side], d);
            if (rise < best.rise) best = {rise, a, beside_a[side], c, d};
          }
        }
      }
    }
    return best;
  }

  bool join_smallest(TourEdit& edit) {
    std::uint32_t smallest = 0;
    for (std::uint32_t i = 1; i < sizes_.size(); ++i)
      smallest = sizes_[i] - 1 < sizes_[smallest] - 1 ? i : smallest;  // 0 wraps round.
    inside_.clear();
    for (std::uint32_t i = 0; i < sizes_.size(); ++i) {
      if (subtours_.find(i) == smallest) stretches_.append(*tour_, i, inside_);
    }
    if (++mark_ == 0) {
      std::fill(marks_.begin(), marks_.end(), 0);
      mark_ = 1;
    }
    for (const SmallNode node : inside_) marks_[node] = mark_;
    const auto [rise, a, b, c, d] = cheapest_join();
    if (a == no_small_node) return false;
    edit.gain -= rise;
    links_[a].replace(b, c);
    links_[b].replace(a, d);
    links_[c].replace(d, a);
    links_[d].replace(c, b);
    move_edge(NodePair::of(a, b), edit.added, edit.removed);
    move_edge(NodePair::of(c, d), edit.added, edit.removed);
    move_edge(NodePair::of(a, c), edit.removed, edit.added);
    move_edge(NodePair::of(b, d), edit.removed, edit.added);
    const std::uint32_t other = subtours_.find(stretch_of(c));
    const std::uint32_t size = std::exchange(sizes_[smallest], 0) + std::exchange(sizes_[other], 0);
    subtours_.unite(smallest, other);
    sizes_[subtours_.find(smallest)] = size;
    return true;
  }

  const Graph* graph_;
  Lists<SmallNode> near_;
  const EaxTour* tour_ = nullptr;
  std::vector<NodePair> links_;  // The parent's, with the edit under repair applied.
  bool copied_ = false;
  Stretches stretches_;
  DisjointSets subtours_;
  std::vector<std::uint32_t> sizes_;  // Of each subtour, at its first stretch.
  std::vector<SmallNode> inside_;
  std::vector<std::uint16_t> marks_;
  std::uint16_t mark_ = 0;
};

}  // namespace meta::tsp::detail
