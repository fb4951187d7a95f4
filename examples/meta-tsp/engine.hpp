// The library's solvers and bounds, compiled once for the whole command.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "meta/routing/options.hpp"

namespace command {

using Options = meta::RoutingOptions<meta::Routes>;
using Solved = meta::RoutingResult<meta::Routes>;

Solved solve(const meta::Instance& instance, const Options& options);

/// Each bound that was found in time, by name.
std::vector<std::pair<std::string, double>> lower_bounds(const meta::Instance& instance,
                                                         const meta::Shape& shape, double seconds,
                                                         const meta::StopToken& stop);

}  // namespace command
