// The minimum spanning tree of an instance.
#pragma once

#include <vector>

#include "meta/detail/linkage.hpp"
#include "meta/routing/instance.hpp"

namespace meta {

/// What `spanning_tree` returns.
struct SpanningTree {
  std::vector<Edge> edges;
  double length = 0;  ///< Infinite if forbidden edges cut the cities apart.
};

/// The shortest tree that joins all cities; an asymmetric edge counts in its cheaper direction.
METAHEURISTICS_INLINE SpanningTree spanning_tree(const Instance& instance);

}  // namespace meta

#if !defined(METAHEURISTICS_COMPILED)
#include "meta/routing/detail/instance_tree.hpp"
#endif
