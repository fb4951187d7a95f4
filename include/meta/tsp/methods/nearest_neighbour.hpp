// The best nearest-neighbour tour of all starts (Bellmore and Nemhauser, 1968).
// An iteration is a start, in random order, and the run finishes with the last.
#pragma once

#include "meta/tsp/detail/nearest_neighbour_search.hpp"

namespace meta::tsp {

/// The solver; it has no options.
inline auto nearest_neighbour(const TourProblem& problem) { return detail::NearestNeighbourSearch(problem); }

}  // namespace meta::tsp
