// The named population methods for one salesman, composed from the generic solvers.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <optional>
#include <utility>

#include "meta/ant_colony.hpp"
#include "meta/genetic.hpp"
#include "meta/hybrid.hpp"
#include "meta/particle_swarm.hpp"
#include "meta/tsp/construction.hpp"
#include "meta/tsp/detail/tour_search.hpp"
#include "meta/tsp/lin_kernighan.hpp"
#include "meta/tsp/partition_crossover.hpp"

namespace meta::tsp::detail {

/// A tour problem whose random solutions may be nearest-neighbour tours from random cities.
class SeededTourProblem : public TourProblem {
 public:
  SeededTourProblem(const SharedGraph& graph, bool nearest) : TourProblem(graph) {
    if (nearest || graph->metric.fixed_count() > 0) builder_.emplace(graph);
  }

  Permutation random_solution(Random& random) const {
    if (!builder_) return TourProblem::random_solution(random);
    Permutation tour;
    TourBuilder(*builder_).build_nearest(tour, static_cast<City>(random.below(size())));
    return tour;
  }

 private:
  std::optional<TourBuilder> builder_;
};

/// Lin-Kernighan or nothing, as the settings say.
class ChosenImprover {
 public:
  ChosenImprover(const TourProblem& problem, const Settings& settings) {
    if (settings.is("improver", "lk"))
      search_.emplace(problem, LinKernighanOptions{.depth = 10, .or_depth = 1});
  }

  double improve(Permutation& tour, double cost, const Budget& budget, const Permutation* settled = nullptr) {
    return search_ ? search_->improve(tour, cost, budget, settled) : cost;
  }

 private:
  std::optional<LinKernighan> search_;
};

inline void require_room_for_tours(const TourSearch& search, std::size_t count) {
  search.settings().require_memory(
      static_cast<double>(count) * 12 * static_cast<double>(search.graph()->size() + 8),
      "keep fewer tours, or use 'auto'");
}

template <class Pheromone, class Choice>
auto make_colony(const TourSearch& search, Pheromone pheromone, Choice choice) {
  const Settings& settings = search.settings();
  const SeededTourProblem problem(search.graph(), false);
  const bool dense = settings.is("trails", "all");
  require(!dense || problem.size() <= 5000,
          "trails=all keeps n by n tables and takes at most 5000 cities; use trails=candidates");
  const AntColonyOptions options{settings.whole("ants", problem.size()),
                                 settings.real("alpha"),
                                 settings.real("beta"),
                                 parse_real(settings.word("final_alpha")),
                                 parse_real(settings.word("final_beta")),
                                 settings.whole("reset_after")};
  require_room_for_tours(search, options.ants);
  return AntColony(problem, options, AntTours(problem, dense ? Trails::all_edges : Trails::candidates),
                   std::move(pheromone), std::move(choice), ChosenImprover(problem, settings));
}

inline auto make_colony_system(const TourSearch& search) {
  const Settings& settings = search.settings();
  return make_colony(search, ColonySystemPheromone({settings.real("evaporation"), settings.real("wear")}),
                     GreedyChoice(settings.real("q0")));
}

// These policies run once for each child or generation, so choosing them at run time costs nothing.
inline auto make_genetic(const TourSearch& search, bool nearest) {
  using Population = PopulationOf<TourProblem>;
  const Settings& settings = search.settings();
  const SeededTourProblem problem(search.graph(), nearest);

  std::function<void(const Permutation&, const Permutation&, Permutation&, Random&)> crossover =
      OrderCrossover();
  if (settings.is("crossover", "pmx")) crossover = PartiallyMappedCrossover();
  if (settings.is("crossover", "partition")) crossover = PartitionCrossover(problem);

  std::function<void(Permutation&, Random&)> mutation = InversionMutation();
  if (settings.is("mutation", "swap")) mutation = SwapMutation();
  if (settings.is("mutation", "insertion")) mutation = InsertionMutation();
  if (settings.is("mutation", "blocks")) mutation = BlockExchangeMutation();

  std::function<void(const Population&, std::span<std::size_t>, Random&)> selection = EveryoneSelection();
  if (settings.is("selection", "two-class")) selection = TwoClassSelection{settings.real("best_share")};
  if (settings.is("selection", "tournament")) selection = TournamentSelection{settings.whole("tournament")};
  if (settings.is("selection", "roulette")) selection = RouletteSelection();

  std::function<bool(Population&, Population&, const Brood&, const Budget&)> replacement =
      GenerationalReplacement();
  if (settings.is("replacement", "parent")) replacement = ParentReplacement();

  std::function<Adjustment(const Population&, std::uint64_t, double)> adaptation = NoAdaptation();
  if (settings.is("adaptive", "yes")) adaptation = AdaptiveMutation({.highest = 1});

  const GeneticOptions options{.population = settings.whole("population"),
                               .crossover_rate = settings.real("crossover_rate"),
                               .mutation_rate = settings.real("mutation_rate"),
                               .elite = settings.real("elite"),
                               .immigrants = settings.real("immigrants")};
  require_room_for_tours(search, options.population);
  return GeneticAlgorithm(problem, options, crossover, mutation, selection, replacement,
                          ChosenImprover(problem, settings), adaptation);
}

inline auto make_acs_ga(const TourSearch& search) {
  const Settings& settings = search.settings();
  const ExchangeOnStagnation<SeededTourProblem> rule(
      {settings.whole("stagnation"), settings.whole("generations"), settings.whole("population")});
  return Hybrid(make_colony_system(search), make_genetic(search, !settings.paper()), rule);
}

inline void run_swarm(TourSearch& search) {
  const Settings& settings = search.settings();
  const SeededTourProblem problem(search.graph(), settings.is("start", "nearest-neighbour"));
  require_room_for_tours(search, settings.whole("particles"));
  const auto run = [&](auto motion) {
    search.finish_with(
        ParticleSwarm(problem, {settings.whole("particles")}, motion, ChosenImprover(problem, settings)),
        search.best(*search.graph()));
  };
  if (settings.is("motion", "blocks")) return run(BlockMotion{});
  run(SwapMotion{settings.real("inertia"), settings.real("c1"), settings.real("c2"),
                 settings.whole("max_swaps")});
}

inline void run_population_method(TourSearch& search) {
  const Settings& settings = search.settings();
  const auto run = [&](auto solver) { search.finish_with(std::move(solver), search.best(*search.graph())); };
  const std::string& name = settings.name();
  if (name == "pso") return run_swarm(search);
  if (name == "acs") return run(make_colony_system(search));
  if (name == "genetic") return run(make_genetic(search, settings.is("start", "nearest-neighbour")));
  if (name == "acs-ga") return run(make_acs_ga(search));
  if (name == "ant-system")
    return run(make_colony(search, AntSystemPheromone{settings.real("evaporation"), settings.real("deposit")},
                           ProportionalChoice{}));
  run(make_colony(search,
                  MaxMinPheromone({settings.real("evaporation"), settings.whole("leader_period"),
                                   settings.real("floor")}),
                  ProportionalChoice{}));
}

}  // namespace meta::tsp::detail
