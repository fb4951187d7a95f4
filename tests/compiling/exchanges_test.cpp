// The stock policies in the roles that the named methods offer. Each line exchanges all roles at once, since
// a solver takes far longer to compile than to run. `diagnostics_test.py` has the exchanges that are refused.
#include "meta/mtsp/methods.hpp"
#include "meta/policy/late_acceptance.hpp"
#include "meta/tsp/methods.hpp"
#include "typed.hpp"

namespace exchanges {

using namespace meta;
using namespace meta::tsp;
using namespace meta::mtsp;
using namespace meta::with;
using testing::Kind;

#define HOLDS(solver) testing::check_typed(#solver, instance, shape, solver)

TEST_CASE("local searches of a tour take every stock policy") {
  for (const Kind kind : {Kind::plane, Kind::asymmetric}) {
    const Instance instance = testing::make_instance(kind, 25, 1);
    const Shape shape{.open = kind == Kind::plane};
    const TourProblem tours(instance, shape);
    const MixedMoves mixed(ShortRange<ReversalMoves>{}, BlockMoves{}, InsertionMoves{});
    HOLDS(hill_climbing(tours, {}, moves(mixed), pivot(BestImprovement{}), start(VariedTour(tours))));
    HOLDS(hill_climbing(tours, {}, moves(SwapSeries(tours, 2)), start(RandomGreedyTour(tours))));
    HOLDS(annealing(tours, {.moves_per_step = 20}, moves(TwoOptMoves(tours)), cooling(CoshCooling{}),
                    acceptance(LateAcceptance<double>(5))));
    HOLDS(annealing(tours, {.moves_per_step = 20}, moves(mixed), cooling(TanhCooling{}),
                    acceptance(ThresholdAcceptance{})));
    HOLDS(tabu(tours, {}, moves(SwapMoves{}), memory(SolutionMemory{}), tenure(ReactiveTenure{}),
               aspiration(NoAspiration{})));
    HOLDS(tabu(tours, {}, moves(TwoOptMoves(tours)), memory(AttributeMemory{}), tenure(RandomTenure{})));
    HOLDS(chained_lk(tours, {}, improver(OrOptMoves(tours)), acceptance(LateAcceptance<double>(5))));
    HOLDS(chained_lk(tours, {.temperature = 50}, improver(Descent(tours)),
                     kick(RandomKick{OrOptMoves(tours)}), acceptance(Metropolis{})));
    HOLDS(chained_lk(tours, {}, improver(LargeLinKernighan(tours)), kick(BlockExchangeMutation{})));
  }
}

TEST_CASE("populations of tours take every stock policy") {
  for (const Kind kind : {Kind::plane, Kind::asymmetric}) {
    const Instance instance = testing::make_instance(kind, 25, 1);
    const Shape shape{.start = 3};
    const TourProblem tours(instance, shape);
    const GaOptions few{.population = 6, .crossover_rate = 1};
    HOLDS(acs(tours, {.colony = {.ants = 3}}, pheromone(MaxMinPheromone{}), choice(ProportionalChoice{}),
              improver(OrOptMoves(tours))));
    HOLDS(mmas(tours, {.colony = {.ants = 3}}, construction(AntTours(tours, Trails::all_edges)),
               pheromone(ColonySystemPheromone{}), choice(GreedyChoice(0.5)), improver(NoImprover{})));
    HOLDS(pso(tours, {.particles = 3}, motion(CrossoverMotion<OrderCrossover, SwapMutation>{}),
              improver(LinKernighan(tours))));
    HOLDS(genetic(tours, few, crossover(PartiallyMappedCrossover{}),
                  mutation(MoveMutation{OrOptMoves(tours)}), selection(RouletteSelection{}),
                  replacement(TwoClassReplacement{}), improver(NoImprover{}),
                  adaptation(AdaptiveMutation())));
    HOLDS(acs_ga(tours, {.acs = {.colony = {.ants = 3}}, .ga = few}, exchange(ExchangePeriodically{2, 2}),
                 mutation(NoMutation{}), selection(TwoClassSelection{}),
                 replacement(GenerationalReplacement{})));
  }
}

TEST_CASE("edge assembly takes every stock selection, and either crossover with either replacement") {
  for (const Kind kind : {Kind::plane, Kind::asymmetric}) {
    const Instance instance = testing::make_instance(kind, 60, 1);
    const Shape shape;
    const TourProblem tours(instance);
    const auto shuffled = start(FirstTour(tours, TourStart::random));
    const auto raw = improver(NoImprover{});
    HOLDS(eax(tours, {.population = 12}, shuffled, raw, selection(TournamentSelection{})));
    HOLDS(eax(tours, {.population = 12}, shuffled, raw, selection(RouletteSelection{}),
              replacement(PriceCooling())));
    HOLDS(eax(tours, {.population = 4}, improver(OrOptMoves(tours)),
              crossover(PricedAssembly(EaxProblem(tours)))));
    HOLDS(priced_eax(tours, {.population = 12}, shuffled, raw, selection(TournamentSelection{})));
    HOLDS(priced_eax(tours, {.population = 12}, shuffled, raw, selection(TwoClassSelection{}),
                     crossover(EdgeAssembly(EaxProblem(tours))), replacement(EntropyReplacement())));
    const auto or_opt = [](const TourProblem& part) { return OrOptMoves(part); };
    const auto classic = [](const TourProblem& part) { return EdgeAssembly(EaxProblem(part)); };
    HOLDS(lk_and_eax(tours, {.population = 14, .region = 30}, improver(or_opt), crossover(classic),
                     replacement(EntropyReplacement()), selection(TournamentSelection{}),
                     kick(BlockExchangeMutation{}), acceptance(LateAcceptance<double>(3))));
  }
}

TEST_CASE("a policy of the default may point to the problem that it was made for") {
  struct Pointing {
    const TourProblem* part;
    int* strays;

    double improve(Permutation& tour, double cost, const Budget& /*budget*/) const {
      *strays += part->graph() && part->size() == tour.size() ? 0 : 1;
      return cost;
    }
  };
  int strays = 0;
  const auto pointing = improver([&](const TourProblem& part) { return Pointing{&part, &strays}; });
  const TourProblem tours(testing::make_instance(Kind::plane, 60, 1));
  for (const std::size_t region : {30U, 100U})
    lk_and_eax(tours, {.population = 14, .region = region}, pointing).run({.iterations = 12});
  CHECK(strays == 0);
}

TEST_CASE("the methods for several salesmen take every stock policy") {
  for (const Kind kind : {Kind::plane, Kind::asymmetric}) {
    const Instance instance = testing::make_instance(kind, 16, 1);
    const Shape shape{.salesmen = 4};
    const RoutesProblem routes(instance, shape);
    const StagedOptions brief{.moves_per_stage = 100};
    const BreedingOptions light{.annealing_steps = 1};
    HOLDS(staged_annealing(routes, brief, start(VariedLayouts(routes)), moves(RouteMoves(routes)),
                           cycles(RepeatedCycle{}), cooling(CoshCooling{}),
                           acceptance(LateAcceptance<MinMaxCost>(5)), polish(BriefAnnealing(routes, 1)),
                           division(NoDivision{})));
    HOLDS(race(routes, {.most_moves = 100}, start(SplitTourOrSectors(routes)), moves(RuinRecreate(routes)),
               acceptance(AcceptNotWorse{})));
    HOLDS(ruin_recreate(routes, {.moves_per_step = 10}, start(SplitTourOrSectors(routes)),
                        moves(RouteMoves(routes)), acceptance(ThresholdAcceptance{})));
    HOLDS(gahc(routes, {.population = 4, .breeding = light}));
    HOLDS(gahc(routes, {.population = 4}, start(VariedLayouts(routes)),
               mutation(MoveMutation{RouteMoves(routes)}), selection(RouletteSelection{}),
               replacement(TwoClassReplacement{}), improver(route_climber(routes, 2)),
               adaptation(NoAdaptation{})));
    HOLDS(aco_ga(routes,
                 {.ants = 3, .generations = 1, .two_opt_steps = 2, .climbing_period = 2, .breeding = light}));
    HOLDS(aco_ga(routes, {.ants = 3}, pheromone(MaxMinPheromone{}), choice(GreedyChoice(0.5)),
                 improver(NoImprover{}), exchange(ExchangeOnStagnation<RoutesProblem>({1, 1}))));
    const FleetProblem fleet(instance, shape, LongestRoute{});
    HOLDS(fleet_annealing(fleet, brief));
    HOLDS(fleet_annealing(fleet, brief, moves(FleetMoves(fleet)), cycles(RepeatedCycle{}),
                          polish(NoImprover{}), acceptance(LateAcceptance<FleetCost>(5)),
                          crossover(nullptr)));
    HOLDS(ruin_recreate(fleet, {.moves_per_step = 10}));
  }
}

TEST_CASE("moves that learn begin a second run as they began the first") {
  struct Learner : SwapMoves {
    std::vector<Swap> drawn;

    Swap random_move(const Permutation& items, Random& random) {
      drawn.push_back(SwapMoves::random_move(items, random));
      return drawn[random.below(drawn.size())];
    }
  };
  const Instance instance = testing::make_instance(Kind::plane, 40, 1);
  Shape shape;
  const TourProblem tours(instance);
  HOLDS(chained_lk(tours, {}, improver(NoImprover{}), kick(RandomKick{Learner{}, 1}),
                   start(FirstTour(tours, TourStart::random))));
  shape = {.salesmen = 4, .rules = {.max_stops = 10}};
  const FleetProblem fleet(instance, shape, LongestRoute{});
  HOLDS(SimulatedAnnealing(fleet, {100, 1, 100}, FleetMoves(fleet)));
}

}  // namespace exchanges
