// Solves an instance for any number of salesmen, by an algorithm's name.
#pragma once

#include <vector>

#include "meta/tsp/solve.hpp"

namespace meta::mtsp {

/// What `solve` takes.
using Options = RoutingOptions<Routes>;
/// What `solve` returns.
using Result = RoutingResult<Routes>;

/// The names and parameters that `solve` takes for several salesmen.
METAHEURISTICS_INLINE const std::vector<Algorithm>& algorithms();

/// Minimises the shape's objective under its rules; the result's `fault` says if the routes still break one.
/// With one salesman and no rule this is `tsp::solve`, and takes its algorithms.
/// Throws `InputError` for bad options, and `Infeasible` if the problem is plainly impossible.
METAHEURISTICS_INLINE Result solve(const Instance& instance, const Options& options = {});

}  // namespace meta::mtsp

#if !defined(METAHEURISTICS_COMPILED)
#include "meta/mtsp/detail/named/dispatch.hpp"
#endif
