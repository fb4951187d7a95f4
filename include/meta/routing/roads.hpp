// An instance from a sparse road network: the distance between two stops is their shortest path.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <type_traits>
#include <utility>
#include <vector>

#include "meta/routing/detail/boost_graph.hpp"
#include "meta/routing/instance.hpp"

namespace meta {

/// `graph` is any Boost graph with vertex indices, directed or not, and `lengths` a property map of its
/// edges. City i is `stops[i]`, or vertex i if no stops are given. Unreachable pairs are forbidden.
/// `Instance::via` gives the stops that a shortest path passes through.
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
  std::vector<typename boost::graph_traits<Graph>::vertex_descriptor> previous(num_vertices(graph));
  std::vector<City> city_at(num_vertices(graph), detail::no_city);
  for (City city = 0; city < stops.size(); ++city) city_at[get(index, stops[city])] = city;
  // For each pair, the last stop before the second on the way from the first; the first if there is none.
  static_assert(max_matrix_cities <= UINT16_MAX);
  const auto last_stops = std::make_shared<std::vector<std::uint16_t>>();
  last_stops->reserve(stops.size() * stops.size());
  const auto add = [](double way, auto length) { return way + static_cast<double>(length); };
  const auto less = [](auto one, auto other) {
    return static_cast<double>(one) < static_cast<double>(other);
  };
  for (Eigen::Index from = 0; from < size; ++from) {
    boost::dijkstra_shortest_paths_no_color_map(graph, stops[static_cast<std::size_t>(from)],
                                                boost::make_iterator_property_map(previous.begin(), index),
                                                boost::make_iterator_property_map(ways.begin(), index),
                                                lengths, index, less, add, forbidden, 0.0,
                                                boost::default_dijkstra_visitor());
    for (Eigen::Index to = 0; to < size; ++to) {
      auto vertex = get(index, stops[static_cast<std::size_t>(to)]);
      matrix(from, to) = ways[vertex];
      const auto is_source = [&] { return get(index, previous[vertex]) == vertex; };
      do vertex = get(index, previous[vertex]);
      while (!is_source() && city_at[vertex] == detail::no_city);
      last_stops->push_back(
          static_cast<std::uint16_t>(is_source() ? static_cast<City>(from) : city_at[vertex]));
    }
  }
  // Sums along a path and along its reverse can differ in the last digit.
  const auto close = (matrix.array() == matrix.transpose().array()) ||
                     ((matrix - matrix.transpose()).array().abs() < 1e-13 * matrix.array());
  if (close.all()) matrix = matrix.cwiseMin(matrix.transpose()).eval();
  Instance instance = Instance::from_matrix(std::move(matrix));
  instance.set_via([last_stops, count = stops.size()](City from, City to) {
    Route passed;
    while ((to = (*last_stops)[from * count + to]) != from) passed.push_back(to);
    std::reverse(passed.begin(), passed.end());
    return passed;
  });
  return instance;
}

/// For a graph whose edges have an `edge_weight` property.
template <class Graph>
Instance instance_from_roads(const Graph& graph,
                             std::vector<typename boost::graph_traits<Graph>::vertex_descriptor> stops = {}) {
  return instance_from_roads(graph, get(boost::edge_weight, graph), std::move(stops));
}

}  // namespace meta
