// Solves an instance for any number of salesmen, by an algorithm's name.
#pragma once

#include <vector>

#include "meta/tsp/solve.hpp"

namespace meta::mtsp {

using Options = RoutingOptions<Routes>;
using Result = RoutingResult<Routes>;

/// The names and parameters that `solve` takes for several salesmen.
METAHEURISTICS_INLINE const std::vector<Algorithm>& algorithms();

/// Minimises the longest route. With one salesman this is `tsp::solve`, and takes its algorithms.
/// Throws `InputError` for bad options, and `Infeasible` if the fixed edges cannot all be used.
METAHEURISTICS_INLINE Result solve(const Instance& instance, const Options& options = {});

}  // namespace meta::mtsp

#if !defined(METAHEURISTICS_COMPILED)
#include "meta/mtsp/detail/named/dispatch.hpp"
#endif
