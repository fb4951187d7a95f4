// The search for an exchange of tails that brings two routes into balance, or back to their own depots.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "meta/mtsp/detail/assembly/edited_routes.hpp"
#include "meta/tsp/detail/eax/eax_joins.hpp"

namespace meta::mtsp::detail {

class TailFinder {
 public:
  explicit TailFinder(const Graph& graph) : graph_(&graph), ranks_(graph.size(), no_small_node) {}

  /// Of the exchanges between two traced paths that add less than `limit` and put no edge of `removed` back,
  /// the best under a smooth maximum of this `smoothing`. Its `a` is `no_small_node` if there is none.
  Join best(const EditedRoutes& routes, const std::array<EditedRoutes::Component, 2>& pair,
            const std::vector<NodePair>& removed, double limit, double smoothing, double imbalance) {
    routes.list(pair[0], own_.nodes);
    routes.list(pair[1], other_.nodes);
    own_.measure(routes);
    other_.measure(routes);
    for (std::size_t rank = 0; rank < other_.nodes.size(); ++rank)
      ranks_[other_.nodes[rank]] = static_cast<SmallNode>(rank);
    Search search{routes, removed, limit, 1 / (4 * smoothing)};
    search.least = limit + search.stiffness * imbalance * imbalance;
    const Lists<Arc>& arcs = graph_->arcs();
    for (std::size_t i = 1; i + 1 < own_.nodes.size(); ++i) {
      for (const auto& [across, to] : arcs[own_.nodes[i]]) {
        // As with subtours, an exchange is looked for from the lighter of its new edges.
        const std::size_t j = ranks_[to];
        if (j != no_small_node && 2 * across - own_.longer(i) - other_.longer(j) < limit)
          try_at(i, j, across, search);
      }
    }
    for (const SmallNode node : other_.nodes) ranks_[node] = no_small_node;
    return search.best;
  }

 private:
  struct Line {
    EditedRoutes::Path nodes;
    std::vector<double> edges;    // Into each node.
    std::vector<double> through;  // The length up to and with each node.

    void measure(const EditedRoutes& routes) {
      edges.resize(nodes.size());
      through.resize(nodes.size());
      double length = 0;
      for (std::size_t i = 1; i < nodes.size(); ++i) {
        edges[i] = routes.weight(nodes[i - 1], nodes[i]);
        through[i] = length += edges[i] + routes.service(nodes[i]);
      }
    }

    [[nodiscard]] double longer(std::size_t i) const { return std::max(edges[i], edges[i + 1]); }
  };

  // A line that is cut beside a node.
  struct Cut {
    double kept;  // The length of the node's side.
    double edge;
    SmallNode beyond;
    SmallNode kept_end;
    SmallNode lost_end;

    Cut(const Line& line, std::size_t i, bool after)
        : kept(after ? line.through[i] : line.through.back() - line.through[i - 1] - line.edges[i]),
          edge(line.edges[after ? i + 1 : i]),
          beyond(line.nodes[after ? i + 1 : i - 1]),
          kept_end(after ? line.nodes.front() : line.nodes.back()),
          lost_end(after ? line.nodes.back() : line.nodes.front()) {}
  };

  struct Search {
    const EditedRoutes& routes;
    const std::vector<NodePair>& removed;
    double limit;
    double stiffness;  // What the square of a difference in length costs.
    double least = forbidden;
    Join best{0};
  };

  void try_at(std::size_t i, std::size_t j, double across, Search& search) const {
    const EditedRoutes& routes = search.routes;
    for (unsigned sides = 0; sides < 4; ++sides) {
      const Cut own(own_, i, sides % 2 == 0);
      const Cut other(other_, j, sides / 2 == 0);
      const double lost =
          own_.through.back() + other_.through.back() - own.kept - other.kept - own.edge - other.edge;
      const double imbalance = own.kept + other.kept - lost;  // The two new edges are about as long.
      const double strain = search.stiffness * imbalance * imbalance;
      if (strain + 2 * across - own.edge - other.edge >= search.least) continue;
      const double rise = across + graph_->metric(own.beyond, other.beyond) - own.edge - other.edge;
      const double score = rise + strain;
      if (rise >= search.limit || score >= search.least) continue;
      if ((routes.is_terminal(own.beyond) && routes.is_terminal(other.beyond)) ||
          !routes.joins_ends(own.kept_end, other.kept_end) ||
          !routes.joins_ends(own.lost_end, other.lost_end) ||
          std::ranges::count(search.removed, NodePair::of(own_.nodes[i], other_.nodes[j])) > 0)
        continue;
      search.least = score;
      search.best = {rise, own_.nodes[i], own.beyond, other_.nodes[j], other.beyond};
    }
  }

  const Graph* graph_;
  Line own_;
  Line other_;
  std::vector<SmallNode> ranks_;  // In the other line.
};

}  // namespace meta::mtsp::detail
