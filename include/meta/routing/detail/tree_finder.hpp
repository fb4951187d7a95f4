// Minimum spanning trees of the complete graph without listing its edges. Boost.Graph's Kruskal builds a tree
// from each node's lightest few edges. Only an edge that is lighter than the heaviest on that tree's path
// between its ends can be in a better one (Karger, Klein and Tarjan, 1995), so with those edges the sparse
// graph is sure to hold a minimum tree, and Kruskal builds it.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "meta/core/budget.hpp"
#include "meta/routing/detail/bottlenecks.hpp"
#include "meta/routing/detail/box_tree.hpp"
#include "meta/routing/detail/kruskal.hpp"
#include "meta/routing/detail/nearest.hpp"

namespace meta::detail {

/// An edge weighs its metric weight, in the cheaper direction, plus the potentials of its ends.
/// The metric has no hub.
class TreeFinder {
 public:
  explicit TreeFinder(const Metric& metric) : metric_(metric) {
    if (metric.dimensions() > 0) boxes_.emplace(metric);
  }

  /// Spans the nodes from `first` on, lightest edge first. Gives nothing if the budget expires.
  std::optional<std::vector<Edge>> operator()(std::span<const double> potential, City first,
                                              const Budget& budget) {
    potential_ = potential;
    first_ = first;
    bottlenecks_.reset();
    std::vector<City> open = nodes_in_order();
    EdgeListGraph graph{metric_.size(), {}};
    std::vector<WeightedEdge>& edges = graph.list;
    edges = backbone(open);
    // A node stays open while it may have more edges to offer than a round takes. Few do after the second.
    while (!open.empty()) {
      if (boxes_) summarise_boxes();
      const std::size_t known = edges.size();
      Shortlist lightest(bottlenecks_ ? later_edges : first_edges);
      std::size_t still_open = 0;
      for (std::size_t index = 0; index < open.size(); ++index) {
        if (index % 256 == 255 && budget.expired()) return std::nullopt;
        const City node = open[index];
        find_useful_edges(node, lightest);
        for (const auto& entry : lightest.entries()) edges.push_back(edge(node, entry.node, entry.key));
        if (lightest.full()) open[still_open++] = node;
      }
      open.resize(still_open);
      if (edges.size() == known) break;
      if (!bottlenecks_) drop_repeats(edges);
      reduce_to_tree(graph);
    }
    std::vector<Edge> tree;
    tree.reserve(edges.size());
    for (const WeightedEdge& chosen : edges) tree.push_back({chosen.from, chosen.to});
    return tree;
  }

  [[nodiscard]] double weight(City a, City b) const {
    const double plain = metric_.symmetric() ? metric_(a, b) : std::min(metric_(a, b), metric_(b, a));
    return plain + (potential_[a] + potential_[b]);
  }

 private:
  static constexpr std::size_t first_edges = 3;  // They hold nearly all of the tree, and more slow Kruskal.
  static constexpr std::size_t later_edges = 4;

  struct Summary {
    double least_potential = forbidden;
    double bottleneck = -forbidden;  // The heaviest between two of its nodes.
    City sample = no_city;
  };

  static WeightedEdge edge(City a, City b, double weight) { return {weight, std::min(a, b), std::max(a, b)}; }

  // Most light edges are found from both ends, and sorting is quicker than Kruskal's queue.
  static void drop_repeats(std::vector<WeightedEdge>& edges) {
    std::sort(edges.begin(), edges.end());
    edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  }

  [[nodiscard]] std::vector<City> nodes_in_order() const {
    std::vector<City> nodes(metric_.size());
    std::iota(nodes.begin(), nodes.end(), City{0});
    if (boxes_) nodes.assign(boxes_->nodes_in(1).begin(), boxes_->nodes_in(1).end());
    std::erase_if(nodes, [&](City node) { return node < first_; });
    return nodes;
  }

  /// A path that keeps the graph connected, and the fixed edges, which a search by distance would miss.
  [[nodiscard]] std::vector<WeightedEdge> backbone(const std::vector<City>& nodes) const {
    std::vector<WeightedEdge> edges;
    const auto add = [&](City a, City b) { edges.push_back(edge(a, b, weight(a, b))); };
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (i > 0) add(nodes[i - 1], nodes[i]);
      for (const City partner : metric_.partners(nodes[i])) {
        if (partner != no_city && partner > nodes[i]) add(nodes[i], partner);
      }
    }
    return edges;
  }

  [[nodiscard]] double bottleneck(City a, City b) const {
    return bottlenecks_ ? (*bottlenecks_)(a, b) : forbidden;
  }

  void summarise_boxes() {
    summaries_.assign(boxes_->box_count(), {});
    for (std::size_t box = summaries_.size() - 1; box > 0; --box) {
      const auto merge = [this, &own = summaries_[box]](const Summary& part) {
        if (part.sample == no_city || part.sample < first_) return;
        if (own.sample == no_city) own.sample = part.sample;
        own.least_potential = std::min(own.least_potential, part.least_potential);
        own.bottleneck = std::max({own.bottleneck, part.bottleneck, bottleneck(own.sample, part.sample)});
      };
      if (boxes_->is_leaf(box)) {
        for (const City node : boxes_->nodes_in(box)) merge({potential_[node], -forbidden, node});
      } else {
        merge(summaries_[2 * box]);
        merge(summaries_[2 * box + 1]);
      }
    }
  }

  /// The lightest edges at `node` that would improve the present tree. Once there is one, an edge is looked
  /// at from its lower end only.
  void find_useful_edges(City node, Shortlist& lightest) const {
    lightest.reset(node);
    const City lowest = bottlenecks_ ? node + 1 : first_;
    const auto visit = [&](City other) {
      if (other < lowest) return;
      const double own = weight(node, other);
      if (own < std::min(heaviest(), lightest.worstDist()) && own < bottleneck(node, other))
        lightest.addPoint(own, other);
    };
    if (!boxes_) {
      for (City other = lowest; other < metric_.size(); ++other) visit(other);
      return;
    }
    const auto enter = [&](std::size_t index, double gap) {
      const Summary& box = summaries_[index];
      const double least =
          std::max(0.0, metric_.least_weight(std::sqrt(gap))) + (potential_[node] + box.least_potential);
      return least < std::min(heaviest(), lightest.worstDist()) &&
             (least < box.bottleneck || least < bottleneck(node, box.sample));
    };
    boxes_->search(node, enter, visit);
  }

  [[nodiscard]] double heaviest() const { return bottlenecks_ ? heaviest_ : forbidden; }

  /// Cuts the graph down to its minimum spanning tree, which becomes the present tree.
  void reduce_to_tree(EdgeListGraph& graph) {
    graph.list = kruskal(graph);
    heaviest_ = graph.list.back().weight;
    bottlenecks_.emplace(graph.nodes);
    for (const WeightedEdge& edge : graph.list) bottlenecks_->add(edge.from, edge.to, edge.weight);
  }

  const Metric& metric_;
  std::optional<BoxTree> boxes_;
  std::span<const double> potential_;
  City first_ = 0;
  std::optional<Bottlenecks> bottlenecks_;  // Of the present tree, once there is one.
  double heaviest_ = 0;
  std::vector<Summary> summaries_;
};

}  // namespace meta::detail
