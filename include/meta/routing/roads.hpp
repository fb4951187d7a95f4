// An instance from a sparse road network: the distance between two stops is their shortest path.
#pragma once

#include <cstddef>
#include <type_traits>
#include <utility>
#include <vector>

#include "meta/routing/detail/boost_graph.hpp"
#include "meta/routing/instance.hpp"

namespace meta {

/// `graph` is any Boost graph with vertex indices, directed or not, and `lengths` a property map of its
/// edges. City i is `stops[i]`, or vertex i if no stops are given. Unreachable pairs are forbidden.
template <class Graph, class Lengths>
Instance instance_from_roads(const Graph& graph, Lengths lengths,
                             std::vector<typename boost::graph_traits<Graph>::vertex_descriptor> stops) {
  const auto index = get(boost::vertex_index, graph);
  if (stops.empty()) stops.assign(vertices(graph).first, vertices(graph).second);
  detail::require_matrix_size(stops.size());
  for (const auto stop : stops)
    detail::require(get(index, stop) < num_vertices(graph), "a stop is not a vertex of the graph");
  for (const auto& edge : boost::make_iterator_range(edges(graph))) {
    detail::require(detail::valid_length(static_cast<double>(get(lengths, edge))),
                    "a road's length is negative or not a number");
  }
  const auto size = static_cast<Eigen::Index>(stops.size());
  DistanceMatrix matrix(size, size);
  std::vector<double> ways(num_vertices(graph));
  const auto add = [](double way, auto length) { return way + static_cast<double>(length); };
  const auto less = [](auto one, auto other) {
    return static_cast<double>(one) < static_cast<double>(other);
  };
  for (Eigen::Index from = 0; from < size; ++from) {
    boost::dijkstra_shortest_paths_no_color_map(
        graph, stops[static_cast<std::size_t>(from)], boost::dummy_property_map(),
        boost::make_iterator_property_map(ways.begin(), index), lengths, index, less, add, forbidden, 0.0,
        boost::default_dijkstra_visitor());
    for (Eigen::Index to = 0; to < size; ++to)
      matrix(from, to) = ways[get(index, stops[static_cast<std::size_t>(to)])];
  }
  // Sums along a path and along its reverse can differ in the last digit.
  const auto close = (matrix.array() == matrix.transpose().array()) ||
                     ((matrix - matrix.transpose()).array().abs() < 1e-13 * matrix.array());
  if (close.all()) matrix = matrix.cwiseMin(matrix.transpose()).eval();
  return Instance::from_matrix(std::move(matrix));
}

/// For a graph whose edges have an `edge_weight` property.
template <class Graph>
Instance instance_from_roads(const Graph& graph,
                             std::vector<typename boost::graph_traits<Graph>::vertex_descriptor> stops = {}) {
  return instance_from_roads(graph, get(boost::edge_weight, graph), std::move(stops));
}

}  // namespace meta
