// The parts of Boost.Graph that the library uses.
#pragma once

#include <version>

// Older versions of Boost use std::unary_function, which libc++ has dropped.
#if defined(_LIBCPP_VERSION)
#include <boost/config.hpp>
#if !defined(BOOST_NO_CXX98_FUNCTION_BASE)
#define BOOST_NO_CXX98_FUNCTION_BASE
#endif
#endif

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/dijkstra_shortest_paths_no_color_map.hpp>
#include <boost/graph/kruskal_min_spanning_tree.hpp>
#include <boost/range/iterator_range.hpp>

namespace meta::detail {

using WeightedGraph = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property,
                                                         boost::property<boost::edge_weight_t, double>>;

}  // namespace meta::detail
