// The parts of Boost.Graph that close a road network.
#pragma once

#include "meta/routing/detail/boost_config.hpp"

// After the configuration.
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/dijkstra_shortest_paths_no_color_map.hpp>
#include <boost/range/iterator_range.hpp>

namespace meta::detail {

using WeightedGraph = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property,
                                                         boost::property<boost::edge_weight_t, double>>;

}  // namespace meta::detail
