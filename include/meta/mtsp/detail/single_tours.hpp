// What the single-tour solvers do for several salesmen. They are only declared here, so that
// `metaheuristics::compiled` holds one Lin-Kernighan and one edge assembly.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>

#include "meta/detail/linkage.hpp"
#include "meta/mtsp/problem.hpp"

namespace meta::mtsp::detail {

inline constexpr std::size_t fewest_polished_stops = 40;  // Annealing alone gets shorter routes right.
inline constexpr std::size_t fewest_bred_stops = 200;     // And Lin-Kernighan those up to here.

/// How hard one route is searched.
struct RouteEffort {
  std::optional<double> kicks_per_stop{};  // Of chained Lin-Kernighan, if it is to run.
  std::size_t population = 0;              // Of edge assembly, likewise.
};

/// Chained Lin-Kernighan on one route, and then edge assembly: a new population converges, and its best tour
/// is bred with the route's own. The result is taken if it is shorter.
METAHEURISTICS_INLINE void shorten_route(const Fleet& fleet, std::size_t route, Route& stops,
                                         RouteEffort effort, std::uint64_t seed, const Budget& budget);

/// All the fleet's nodes, with candidate edges between its stops alone.
METAHEURISTICS_INLINE SharedGraph graph_of_stops(const Fleet& fleet, const Budget& budget);

/// Makes tours of the stops that are locally optimal, and unlike one another. It may be called on threads.
using TourMaker = std::function<Route(Random&, const Budget&)>;
METAHEURISTICS_INLINE TourMaker varied_tours(const Fleet& fleet, const Budget& budget);

/// A good tour of the stops, which begins beside the first depot.
METAHEURISTICS_INLINE Route giant_tour(const Fleet& fleet, const Budget& budget);

}  // namespace meta::mtsp::detail

#if !defined(METAHEURISTICS_COMPILED)
#include "meta/mtsp/detail/single_tours_defined.hpp"
#endif
