// The search for the cheapest 2-opt exchange that joins a subtour to another.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "meta/tsp/detail/eax/eax_tour.hpp"

namespace meta::tsp::detail {

/// Removes (a, b) from the subtour and (c, d) from another, and adds (a, c) and (b, d).
struct Join {
  double rise;
  SmallNode a = no_small_node;
  SmallNode b = 0;
  SmallNode c = 0;
  SmallNode d = 0;
};

/// A join is looked for from the lighter of its new edges. It then rises by at least twice that edge, less
/// the longer old edge at each end, which rules out most nodes at a glance.
class JoinFinder {
 public:
  explicit JoinFinder(const Graph& graph)
      : graph_(&graph),
        arcs_(&graph.arcs()),
        unit_(1 / graph.metric.penalty()),
        weighed_(graph.size()),
        longer_(graph.size()) {
    auto rows = std::make_shared<std::vector<Row>>(graph.size());
    for (City node = 0; node < graph.size(); ++node) {
      const auto arcs = graph.arcs()[node];
      Row& row = (*rows)[node];
      row.twice.fill(endless);
      for (std::size_t i = 0; i < std::min(width + 1, arcs.size()); ++i) {
        row.to[i] = static_cast<SmallNode>(arcs[i].to);
        row.twice[i] = scaled(2 * arcs[i].weight);
      }
    }
    rows_ = std::move(rows);
  }

  /// Must be told of each node whose links have changed before the next search.
  void update(const std::vector<NodePair>& links, SmallNode node) {
    const NodePair pair = links[node];
    if (std::exchange(weighed_[node], pair) == pair) return;
    longer_[node] = scaled(std::max(graph_->shifted(node, pair.low), graph_->shifted(node, pair.high)));
  }

  void update(const std::vector<NodePair>& links) {
    for_each_difference(links, weighed_, [&](SmallNode node) { update(links, node); });
  }

  /// Changes `links`, and follows them.
  void relink(std::vector<NodePair>& links, const std::vector<NodePair>& removed,
              const std::vector<NodePair>& added) {
    detail::relink(links, removed, added);
    for (const auto [a, b] : removed) update(links, a), update(links, b);
  }

  /// The same for a join, which becomes part of `edit`.
  void make(const Join& join, std::vector<NodePair>& links, TourEdit& edit) {
    const auto [rise, a, b, c, d] = join;
    edit.gain -= rise;
    links[a].replace(b, c);
    links[b].replace(a, d);
    links[c].replace(d, a);
    links[d].replace(c, b);
    for (const SmallNode node : {a, b, c, d}) update(links, node);
    move_edge(NodePair::of(a, b), edit.added, edit.removed);
    move_edge(NodePair::of(c, d), edit.added, edit.removed);
    move_edge(NodePair::of(a, c), edit.removed, edit.added);
    move_edge(NodePair::of(b, d), edit.removed, edit.added);
  }

  /// `a` is `no_small_node` if no join rises by less than `limit`.
  Join cheapest(std::span<const SmallNode> subtour, double limit) {
    Join best{std::min(limit, graph_->metric.penalty() / 2)};
    own_.resize(subtour.size());
    for (std::size_t i = 0; i < subtour.size(); ++i) own_[i] = std::exchange(longer_[subtour[i]], -endless);
    float bar = scaled(best.rise);
    for (std::size_t i = 0; i < subtour.size(); ++i) {
      const Row& row = (*rows_)[subtour[i]];
      float least = row.twice[width] - own_[i];  // For the rest, as if their edges were no longer.
      for (std::size_t k = 0; k < width; ++k) least = std::min(least, row.twice[k] - longer_[row.to[k]]);
      if (least >= bar + own_[i]) continue;
      try_at(subtour[i], bar + own_[i], best);
      bar = scaled(best.rise);
      if (i > enough_nodes && best.a != no_small_node) break;
    }
    for (std::size_t i = 0; i < subtour.size(); ++i) longer_[subtour[i]] = own_[i];
    return best;
  }

 private:
  static constexpr std::size_t width = 7;  // Of a node's lightest candidates; a fixed number needs no branch.
  static constexpr float endless = 1e9F;   // In penalties, which are the unit of all floats here.
  static constexpr std::size_t enough_nodes = 300;  // The best join among so many is seldom bettered by much.

  struct Row {
    std::array<SmallNode, width + 1> to{};
    std::array<float, width + 1> twice{};
  };

  static void move_edge(NodePair edge, std::vector<NodePair>& undone, std::vector<NodePair>& done) {
    const auto found = std::find(undone.begin(), undone.end(), edge);
    if (found == undone.end()) return done.push_back(edge);
    *found = undone.back();
    undone.pop_back();
  }

  [[nodiscard]] float scaled(double weight) const { return static_cast<float>(weight * unit_); }

  void try_at(SmallNode a, float bar, Join& best) const {
    const Graph& graph = *graph_;
    const std::array beside_a{weighed_[a].low, weighed_[a].high};
    const std::array own{graph.shifted(a, beside_a[0]), graph.shifted(a, beside_a[1])};
    for (const auto& [across, c] : (*arcs_)[a]) {
      if (scaled(2 * across) - longer_[c] >= bar) continue;
      for (const SmallNode d : {weighed_[c].low, weighed_[c].high}) {
        const double partial = across - graph.shifted(c, d);
        for (std::size_t side = 0; side < 2; ++side) {
          const double rise = partial - own[side] + graph.shifted(beside_a[side], d);
          if (rise < best.rise) best = {rise, a, beside_a[side], static_cast<SmallNode>(c), d};
        }
      }
    }
  }

  const Graph* graph_;
  const Lists<Arc>* arcs_;
  double unit_;
  std::shared_ptr<const std::vector<Row>> rows_;
  std::vector<NodePair> weighed_;  // Each node's neighbours.
  std::vector<float> longer_;      // The longer of its edges; during a search, `-endless` inside the subtour.
  std::vector<float> own_;
};

}  // namespace meta::tsp::detail
