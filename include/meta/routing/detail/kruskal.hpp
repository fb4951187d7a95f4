// Boost.Graph's Kruskal on a plain list of edges.
#pragma once

#include "meta/routing/detail/boost_config.hpp"

// After the configuration.
#include <boost/graph/kruskal_min_spanning_tree.hpp>
#include <boost/iterator/counting_iterator.hpp>
#include <boost/property_map/property_map.hpp>
#include <compare>
#include <cstddef>
#include <iterator>
#include <utility>
#include <vector>

#include "meta/routing/instance.hpp"

namespace meta::detail {

struct WeightedEdge {
  double weight = 0;
  City from = 0;
  City to = 0;

  /// Ties are broken by the ends, so the tree does not depend on the standard library's heap.
  auto operator<=>(const WeightedEdge&) const = default;
};

/// A graph whose edge descriptors hold their weights, which spares Kruskal's queue a cache miss at each
/// comparison.
struct EdgeListGraph {
  // NOLINTBEGIN(readability-identifier-naming): Boost looks these up by name.
  struct traversal_category : boost::vertex_list_graph_tag, boost::edge_list_graph_tag {};
  using directed_category = boost::undirected_tag;
  using edge_parallel_category = boost::allow_parallel_edge_tag;
  using vertex_descriptor = std::size_t;
  using vertex_iterator = boost::counting_iterator<std::size_t>;
  using vertices_size_type = std::size_t;
  using edge_descriptor = WeightedEdge;
  using edge_iterator = std::vector<WeightedEdge>::const_iterator;
  using edges_size_type = std::size_t;
  // NOLINTEND(readability-identifier-naming)

  std::size_t nodes = 0;
  std::vector<WeightedEdge> list;

  friend std::size_t num_vertices(const EdgeListGraph& graph) { return graph.nodes; }
  friend std::size_t num_edges(const EdgeListGraph& graph) { return graph.list.size(); }
  friend std::pair<vertex_iterator, vertex_iterator> vertices(const EdgeListGraph& graph) {
    return {vertex_iterator(0), vertex_iterator(graph.nodes)};
  }
  friend std::pair<edge_iterator, edge_iterator> edges(const EdgeListGraph& graph) {
    return {graph.list.begin(), graph.list.end()};
  }
  friend std::size_t source(const WeightedEdge& edge, const EdgeListGraph& /*graph*/) { return edge.from; }
  friend std::size_t target(const WeightedEdge& edge, const EdgeListGraph& /*graph*/) { return edge.to; }
};

/// The minimum spanning forest, lightest edge first.
inline std::vector<WeightedEdge> kruskal(const EdgeListGraph& graph) {
  std::vector<WeightedEdge> tree;
  tree.reserve(graph.nodes);
  boost::kruskal_minimum_spanning_tree(graph, std::back_inserter(tree),
                                       boost::weight_map(boost::typed_identity_property_map<WeightedEdge>())
                                           .vertex_index_map(boost::identity_property_map()));
  return tree;
}

}  // namespace meta::detail
