// The named algorithms for several salesmen, composed from the generic solvers.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "meta/annealing.hpp"
#include "meta/ant_colony.hpp"
#include "meta/genetic.hpp"
#include "meta/hybrid.hpp"
#include "meta/mtsp/ant_routes.hpp"
#include "meta/mtsp/route_moves.hpp"
#include "meta/mtsp/ruin_recreate.hpp"
#include "meta/mtsp/similar_tour_crossover.hpp"
#include "meta/routing/parameters.hpp"

namespace meta::mtsp::detail {

using Climber = Descent<RoutesProblem, RouteMoves, BestImprovement>;

inline Climber make_climber(const RoutesProblem& problem, const Settings& settings) {
  return Climber(problem, RouteMoves(problem), {}, settings.whole("climbing_steps"));
}

/// The improver of both hybrids: the paper's climb, or a short annealing run.
class RouteImprover {
 public:
  RouteImprover(const RoutesProblem& problem, const Settings& settings, bool climbs)
      : problem_(problem),
        climber_(make_climber(problem, settings)),
        annealing_steps_(settings.is("improver", "annealing") ? settings.whole("annealing_steps") : 0),
        climbs_(climbs) {}

  MinMaxCost improve(Itinerary& itinerary, const MinMaxCost& cost, const Budget& budget) {
    if (annealing_steps_ == 0) return climbs_ ? climber_.improve(itinerary, cost, budget) : cost;
    const double spacing = problem_.fleet()->spacing;
    SimulatedAnnealing annealing(problem_, {0.3 * spacing, 0.01 * spacing, problem_.stops()},
                                 RuinRecreate(problem_));
    // The seed comes from the solution, so the result does not depend on the thread.
    Budget brief = budget.nested(
        annealing_steps_, std::bit_cast<std::uint64_t>(cost.total) ^ mix(budget.seed() + budget.iteration()));
    auto result = drive(annealing, brief, {.initial = itinerary});
    itinerary = std::move(result.best);
    return result.cost;
  }

 private:
  RoutesProblem problem_;
  Climber climber_;
  std::uint64_t annealing_steps_;
  bool climbs_;
};

inline auto make_gahc(const RoutesProblem& problem, const Settings& settings, std::size_t population) {
  settings.require_memory(
      static_cast<double>(population) * 16 * static_cast<double>(problem.stops() + 8 * problem.salesmen()),
      "use a smaller population or 'auto'");
  const GeneticOptions options{.population = population,
                               .crossover_rate = settings.real("crossover_rate"),
                               .mutation_rate = settings.real("mutation_rate"),
                               .mutation_attempts = (problem.stops() + 1) / 2,
                               .elite = settings.real("elite"),
                               .improve_children = settings.is("improver", "annealing")};
  return GeneticAlgorithm(problem, options, SimilarTourCrossover(problem), RouteMutation{},
                          TournamentSelection{settings.whole("tournament")}, GenerationalReplacement{},
                          RouteImprover(problem, settings, true), AdaptiveMutation{});
}

/// What the paper does to the ants before they deposit: breeding, then 2-opt, then climbing.
class AntRefinement {
 public:
  AntRefinement(const RoutesProblem& problem, const Settings& settings)
      : breeding_{settings.whole("period"), settings.whole("generations")},
        two_opt_(problem, RouteMoves(problem, RouteMoves::Listed::reversals), {},
                 settings.whole("two_opt_steps")),
        climber_(make_climber(problem, settings)),
        climbing_period_(settings.whole("climbing_period")) {}

  void operator()(auto& colony, auto& genetic, const Budget& budget) const {
    breeding_(colony, genetic, budget);
    auto ants = colony.population();
    const auto improve = [&](auto improver, auto& ant) {
      ant.cost = improver.improve(ant.solution, ant.cost, budget);
    };
    budget.parallel_for(ants.size(),
                        [&](std::size_t index, std::size_t /*worker*/) { improve(two_opt_, ants[index]); });
    if ((budget.iteration() + 1) % climbing_period_ == 0) {
      std::iter_swap(ants.begin(), std::min_element(ants.begin(), ants.end(), ByCost{}));
      Random random(budget.seed(), budget.iteration());
      const auto chosen = best_and_random(ants.size(), 1, ants.size() / 100, random);
      budget.parallel_for(chosen.size(), [&](std::size_t index, std::size_t /*worker*/) {
        improve(climber_, ants[chosen[index]]);
      });
    }
    colony.adopt(std::move(ants), budget);
  }

 private:
  ExchangePeriodically breeding_;
  Descent<RoutesProblem, RouteMoves> two_opt_;
  Climber climber_;
  std::uint64_t climbing_period_;
};

inline auto make_aco_ga(const RoutesProblem& problem, const Settings& settings) {
  require(problem.stops() <= 5000, "'aco-ga' keeps n by n tables and takes at most 5000 cities; use 'auto'");
  const AntColonyOptions options{settings.whole("ants"), settings.real("alpha"), settings.real("beta"),
                                 settings.real("final_alpha"), settings.real("final_beta")};
  AntColony colony(problem, options, AntRoutes(problem, settings.real("shortest_share")),
                   AntSystemPheromone{settings.real("evaporation")}, ProportionalChoice{},
                   RouteImprover(problem, settings, false));
  return Hybrid(std::move(colony), make_gahc(problem, settings, options.ants),
                AntRefinement(problem, settings));
}

inline auto make_ruin_recreate(const RoutesProblem& problem, const Settings& settings) {
  const double spacing = problem.fleet()->spacing;
  const RuinRecreateOptions moves{settings.whole("strings"),    settings.whole("string_length"),
                                  settings.whole("neighbours"), settings.real("exchange_share"),
                                  settings.real("far_first"),   settings.real("softness"),
                                  settings.real("tidiness")};
  const AnnealingOptions options{settings.real("start_temperature") * spacing,
                                 settings.real("end_temperature") * spacing, settings.whole("moves_per_step"),
                                 settings.whole("cycles")};
  return SimulatedAnnealing(problem, options, RuinRecreate(problem, moves));
}

}  // namespace meta::mtsp::detail
