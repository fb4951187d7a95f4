// A race of layouts for several salesmen, and the default, which runs it after staged annealing.
#pragma once

#include <cstdint>
#include <optional>

#include "meta/compose/detail/planned_solver.hpp"
#include "meta/compose/relay.hpp"
#include "meta/mtsp/detail/race_plan.hpp"
#include "meta/mtsp/layouts.hpp"
#include "meta/mtsp/methods/staged_annealing.hpp"
#include "meta/mtsp/route_assembly.hpp"
#include "meta/mtsp/route_recombination.hpp"
#include "meta/mtsp/route_variation.hpp"

namespace meta::mtsp {

/// The options of `race`.
struct LayoutRaceOptions {
  RaceOptions race{};
  std::optional<double> lower_bound{};  ///< As in `StagedOptions`.
  std::optional<double> most_moves{};   ///< In one variation of a member.
  double starting_moves = 40;           ///< For each stop, in the annealing of a new start.
};

/// `Race` says what `start` and `crossover`, the recombination, must do. The other policies are those of the
/// cycles of annealing that vary a member. `RouteAssembly` breeds the starts unless `race.breeding` is 0.
template <PolicyAmong<with::start, with::crossover, with::moves, with::cooling, with::acceptance>... Own>
auto race(const RoutesProblem& problem, const LayoutRaceOptions& options = {}, Own... own) {
  using detail::policy;
  return Race(
      problem, options.race, policy(with::start, VariedLayouts(problem), own...),
      RouteVariation(problem, detail::bound_of(problem, options.lower_bound),
                     policy(with::moves, StageMoves(problem), own...),
                     policy(with::cooling, GeometricCooling{}, own...),
                     detail::policy_if(
                         with::acceptance, [](AcceptanceRule<MinMaxCost> auto) {}, Metropolis{}, own...),
                     options.most_moves, options.starting_moves),
      detail::policy_if(
          with::crossover, [](RecombinationRule<RoutesProblem> auto) {}, RouteRecombination(problem), own...),
      RouteAssembly(problem));
}

/// What `solve` runs by default: a `Relay` of `staged_annealing` and `race`, in shares that follow from the
/// moves that the budget holds. Under a limit on iterations the last fiftieth are rounds of the race.
template <PolicyAmong<with::crossover, with::moves, with::cooling, with::acceptance, with::cycles,
                      with::polish, with::division>... Own>
auto anneal_and_race(const RoutesProblem& problem, StagedOptions options = {}, Own... own) {
  options.lower_bound = detail::bound_of(problem, options.lower_bound);
  const auto make = [=](const Budget& budget, const std::optional<Itinerary>& /*initial*/) {
    LayoutRaceOptions settings{.lower_bound = options.lower_bound};
    detail::RacePlan plan;
    if (const auto iterations = budget.options().iterations) {
      constexpr std::uint64_t stages_per_round = 50;
      constexpr double stages_per_variation = 10;  // So the race takes about a fifth as long as annealing.
      const std::uint64_t stages =
          *iterations - (*iterations < 2 ? 0 : 1 + (*iterations - 1) / stages_per_round);
      if (stages > 0)
        plan.annealing_share = (static_cast<double>(stages) - 0.5) / static_cast<double>(*iterations);
      settings.most_moves =
          stages_per_variation * static_cast<double>(detail::stages_of(problem, options).moves_per_stage);
    } else if (budget.options().evaluations) {
      plan = detail::plan_race(problem, static_cast<double>(budget.evaluations_left()));
    } else if (budget.options().seconds && !budget.expired()) {
      const double pace = detail::measured_pace(problem, budget) * static_cast<double>(budget.threads());
      plan = detail::plan_race(problem, pace * budget.seconds_left());
    }
    settings.race = plan.race;
    settings.starting_moves = plan.starting_moves;
    return Relay(staged_annealing(problem, options, own.passed_on()...),
                 race(problem, settings, own.passed_on()...), plan.annealing_share);
  };
  return detail::PlannedSolver(problem, nullptr, make);
}

}  // namespace meta::mtsp
