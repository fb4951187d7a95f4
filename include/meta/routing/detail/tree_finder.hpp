// Minimum spanning trees of the complete graph without listing its edges. Borůvka's rounds find the
// cheapest edge out of each component, and Boost.Graph's Kruskal picks the tree from among those.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "meta/core/budget.hpp"
#include "meta/routing/detail/boost_graph.hpp"
#include "meta/routing/detail/box_tree.hpp"
#include "meta/routing/detail/disjoint_sets.hpp"

namespace meta::detail {

/// An edge weighs its metric weight, in the cheaper direction, plus the potentials of its ends.
/// The metric has no hub.
class TreeFinder {
 public:
  explicit TreeFinder(const Metric& metric) : metric_(metric) {
    if (metric.dimensions() > 0) tree_.emplace(metric);
  }

  /// Spans the nodes from `first` on. Gives nothing if the budget expires.
  std::optional<std::vector<Edge>> operator()(std::span<const double> potential, City first,
                                              const Budget& budget) {
    potential_ = potential;
    first_ = first;
    const std::size_t size = metric_.size();
    DisjointSets sets(size);
    std::vector<std::pair<City, City>> picked;
    std::size_t pieces = size - first;
    const auto pick = [&](City a, City b) {
      picked.emplace_back(a, b);
      pieces -= sets.unite(a, b) ? 1U : 0U;
    };
    for (City node = first; node < size; ++node) {
      for (const City partner : metric_.partners(node)) {
        if (partner != no_city && partner > node) pick(node, partner);
      }
    }
    component_.resize(size);
    known_.assign(size, {-forbidden, no_city, no_city});
    while (pieces > 1) {
      for (City node = 0; node < size; ++node) component_[node] = sets.find(node);
      if (tree_) summarise_boxes();
      std::vector<Exit> exits(size);
      for (City node = first; node < size; ++node) {
        if (leads_out(known_[node]))
          exits[component_[node]] = std::min(exits[component_[node]], known_[node]);
      }
      for (City node = first; node < size; ++node) {
        if (node % 256 == 255 && budget.expired()) return std::nullopt;
        if (!leads_out(known_[node])) search_exit(node, exits[component_[node]]);
      }
      for (const Exit& exit : exits) {
        if (exit.to != no_city) pick(exit.from, exit.to);
      }
    }
    return kruskal(picked);
  }

  [[nodiscard]] double weight(City a, City b) const {
    const double plain = metric_.symmetric() ? metric_(a, b) : std::min(metric_(a, b), metric_(b, a));
    return plain + potential_[a] + potential_[b];
  }

 private:
  struct Exit {
    double weight = forbidden;
    City from = no_city;
    City to = no_city;

    bool operator<(const Exit& other) const { return weight < other.weight; }
  };

  struct Summary {
    double least_potential = forbidden;
    City component = no_city;  // If the whole box is in one.
  };

  [[nodiscard]] bool leads_out(const Exit& exit) const {
    return exit.to != no_city && component_[exit.from] != component_[exit.to];
  }

  void summarise_boxes() {
    if (!tree_) return;
    summaries_.assign(tree_->box_count(), {});
    for (std::size_t box = summaries_.size() - 1; box > 0; --box) {
      const auto merge = [&own = summaries_[box]](const Summary& part) {
        own.component =
            own.least_potential == forbidden || own.component == part.component ? part.component : no_city;
        own.least_potential = std::min(own.least_potential, part.least_potential);
      };
      if (tree_->is_leaf(box)) {
        for (const City node : tree_->nodes_in(box)) merge({potential_[node], component_[node]});
      } else {
        merge(summaries_[2 * box]);
        merge(summaries_[2 * box + 1]);
      }
    }
  }

  // `known_` keeps each node's cheapest exit, or failing that a floor under it, for later rounds.
  void search_exit(City node, Exit& best) {
    if (known_[node].weight >= best.weight) return;
    Exit found{tree_ ? best.weight : forbidden, node, no_city};
    const auto visit = [&](City other) {
      if (other < first_ || component_[other] == component_[node]) return;
      found = std::min(found, Exit{weight(node, other), node, other});
    };
    if (tree_) {
      const auto enter = [&](std::size_t box, double gap) {
        return summaries_[box].component != component_[node] &&
               metric_.least_weight(std::sqrt(gap)) + potential_[node] + summaries_[box].least_potential <
                   found.weight &&
               potential_[node] + summaries_[box].least_potential < found.weight;
      };
      tree_->search(node, enter, visit);
    } else {
      for (City other = first_; other < metric_.size(); ++other) visit(other);
    }
    known_[node] = found;
    if (found.to != no_city) best = std::min(best, found);
  }

  [[nodiscard]] std::vector<Edge> kruskal(const std::vector<std::pair<City, City>>& edges) const {
    std::vector<double> weights;
    weights.reserve(edges.size());
    for (const auto& [a, b] : edges) weights.push_back(weight(a, b));
    const WeightedGraph graph(boost::edges_are_unsorted_multi_pass, edges.begin(), edges.end(),
                              weights.begin(), metric_.size());
    std::vector<WeightedGraph::edge_descriptor> chosen;
    boost::kruskal_minimum_spanning_tree(graph, std::back_inserter(chosen));
    std::vector<Edge> tree;
    tree.reserve(chosen.size());
    for (const auto& edge : chosen)
      tree.push_back(
          {static_cast<City>(boost::source(edge, graph)), static_cast<City>(boost::target(edge, graph))});
    return tree;
  }

  const Metric& metric_;
  std::optional<BoxTree> tree_;
  std::span<const double> potential_;
  City first_ = 0;
  std::vector<City> component_;
  std::vector<Exit> known_;
  std::vector<Summary> summaries_;
};

}  // namespace meta::detail
