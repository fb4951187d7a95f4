// The ruin and recreate and the start that suit a problem, so that one method serves with rules and without.
// Those for rules are only declared, and compiled where their headers are included.
#pragma once

#include <concepts>
#include <type_traits>

#include "meta/mtsp/ruin_recreate.hpp"
#include "meta/mtsp/starts.hpp"

namespace meta::mtsp {

template <class P>
class FleetMoves;
template <class P>
class FleetStart;

namespace detail {

template <class P>
using MovesOf = std::conditional_t<std::derived_from<P, RoutesProblem>, RuinRecreate, FleetMoves<P>>;

template <class P>
using StartOf = std::conditional_t<std::derived_from<P, RoutesProblem>, SplitTour, FleetStart<P>>;

}  // namespace detail
}  // namespace meta::mtsp
