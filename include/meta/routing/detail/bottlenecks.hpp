// The heaviest edge on the path between two nodes of a spanning tree.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "meta/routing/instance.hpp"

namespace meta::detail {

/// Kruskal's merges, by size and without path compression: the heaviest link between two nodes of this
/// shallow forest is the heaviest edge between them in the tree.
class Bottlenecks {
 public:
  explicit Bottlenecks(std::size_t size) : nodes_(size) {
    for (City node = 0; node < size; ++node) nodes_[node].parent = node;
  }

  /// The tree's edges come lightest first.
  void add(City a, City b, double weight) {
    while (nodes_[a].parent != a) a = nodes_[a].parent;
    while (nodes_[b].parent != b) b = nodes_[b].parent;
    if (nodes_[a].members > nodes_[b].members) std::swap(a, b);
    nodes_[a].parent = b;
    nodes_[a].link = weight;
    nodes_[b].members += nodes_[a].members;
  }

  /// The two nodes must be joined.
  double operator()(City a, City b) const {
    double heaviest = -forbidden;
    for (; a != b; a = nodes_[a].parent) {
      if (nodes_[a].members > nodes_[b].members) std::swap(a, b);
      heaviest = std::max(heaviest, nodes_[a].link);
    }
    return heaviest;
  }

 private:
  struct Node {
    double link = forbidden;  // The weight at which it joined its parent.
    City parent = 0;
    City members = 1;
  };

  std::vector<Node> nodes_;
};

}  // namespace meta::detail
