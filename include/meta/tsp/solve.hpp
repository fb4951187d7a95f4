// Solves an instance for one salesman, by an algorithm's name.
#pragma once

#include <vector>

#include "meta/detail/linkage.hpp"
#include "meta/routing/fixed_edges.hpp"
#include "meta/routing/parameters.hpp"

namespace meta::tsp {

/// What `solve` takes.
using Options = RoutingOptions<Route>;
/// What `solve` returns.
using Result = RoutingResult<Route>;

/// The names and parameters that `solve` takes.
METAHEURISTICS_INLINE const std::vector<Algorithm>& algorithms();

/// `best` begins at the start if one is given; a closed tour otherwise begins at the first city.
/// Throws `InputError` for bad options, and `Infeasible` if the fixed edges cannot all be used.
METAHEURISTICS_INLINE Result solve(const Instance& instance, const Options& options = {});

}  // namespace meta::tsp

#if !defined(METAHEURISTICS_COMPILED)
#include "meta/tsp/detail/named/dispatch.hpp"
#endif
