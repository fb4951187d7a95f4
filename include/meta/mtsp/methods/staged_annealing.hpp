// For several salesmen: cycles of annealing over ruin and recreate, with Lin-Kernighan inside
// the routes between stages. An iteration is a stage.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>

#include "meta/mtsp/route_cycles.hpp"
#include "meta/mtsp/route_division.hpp"
#include "meta/mtsp/route_polish.hpp"
#include "meta/mtsp/starts.hpp"
#include "meta/routing/detail/farthest_city.hpp"
#include "meta/staged_annealing.hpp"
#include "meta/with.hpp"

namespace meta::mtsp {

/// The options of `staged_annealing`.
struct StagedOptions {
  std::optional<double> moves_per_stop{};        ///< In a cycle, at least; by default by size, at most 8,000.
  std::optional<std::size_t> moves_per_stage{};  ///< By default four for each stop, from 500 to 100,000.
  std::optional<double> lower_bound{};  ///< On the longest route; by default the way to the farthest city.
};

namespace detail {

inline constexpr double most_cycle_moves = 8000;  // For each stop.

inline StagedAnnealingOptions stages_of(const ItinerarySpace& problem, const StagedOptions& options) {
  const auto stops = static_cast<double>(problem.stops());
  // Beyond this many moves for each stop, another cycle gains more than a longer one.
  const double ample_moves = std::min(most_cycle_moves, 100 + stops * stops * 0.015);
  // Setting a stage up takes about a move for each stop, and a long one would make the cooling coarse.
  const std::size_t stage_moves = std::clamp<std::size_t>(4 * problem.stops(), 500, 100'000);
  return {.items = std::max<std::size_t>(1, problem.stops()),
          .moves_per_item = options.moves_per_stop.value_or(ample_moves),
          .moves_per_stage = options.moves_per_stage.value_or(stage_moves),
          .temperature_unit = problem.spacing()};
}

inline double bound_of(const RoutesProblem& problem, std::optional<double> known) {
  return known ? *known
               : farthest_city_bound(problem.fleet()->metric.instance(), problem.fleet()->plan).value_or(0);
}

/// With rules or without, which differ in their stock `cycles` and `start`. `crossover` is final.
template <class P, class Cycles, class Start, class Crossover, class... Own>
auto staged(const P& problem, const StagedAnnealingOptions& stages, Cycles cycles, Start start,
            Crossover crossover, const Own&... own) {
  return StagedAnnealing(problem, stages, policy(with::moves, StageMoves(problem), own...),
                         policy_if(
                             with::cycles, [](CycleRule<P> auto) {}, std::move(cycles), own...),
                         policy(with::cooling, GeometricCooling{}, own...),
                         policy_if(
                             with::acceptance, [](AcceptanceRule<CostOf<P>> auto) {}, Metropolis{}, own...),
                         policy_if(
                             with::polish, [](PolishFor<P> auto) {}, RoutePolish(problem), own...),
                         policy(with::start, std::move(start), own...),
                         policy(with::division, RouteDivision(problem), own...), std::move(crossover));
}

}  // namespace detail

/// `StagedAnnealing` says what each policy must do.
template <PolicyAmong<with::start, with::moves, with::cycles, with::cooling, with::acceptance, with::polish,
                      with::division>... Own>
auto staged_annealing(const RoutesProblem& problem, const StagedOptions& options = {}, Own... own) {
  return detail::staged(problem, detail::stages_of(problem, options),
                        RouteCycles(problem, detail::bound_of(problem, options.lower_bound)),
                        SplitTourOrSectors(problem), nullptr, own...);
}

}  // namespace meta::mtsp
