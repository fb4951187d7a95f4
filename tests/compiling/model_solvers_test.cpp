// A model is a problem like any other.
#include "meta/compose/islands.hpp"
#include "meta/compose/relay.hpp"
#include "meta/core/serialise.hpp"
#include "meta/experiment.hpp"
#include "meta/hill_climbing.hpp"
#include "meta/tabu.hpp"
#include "random_models.hpp"
#include "support.hpp"

namespace model_solvers {

TEST_CASE("threads: every local search, islands and experiments take a model") {
  const testing::RandomModel tiny(2, 2, 2);
  const meta::Model& model = tiny.model;
  const auto optimum = tiny.optimum();
  const auto check = [&](auto solver, std::uint64_t iterations) {
    const auto result = solver.run({.iterations = iterations});
    CHECK(tiny.agree(result.cost, optimum));
    CHECK(result.cost == solver.best_cost());
    CHECK(tiny.legal(result.best));
  };
  const auto own_rule = [](double after, double before, double temperature, meta::Random& random) {
    return after < before + 4 * temperature * random.real();
  };
  check(meta::TabuSearch(model, {.restart_after = 20}), 300);
  check(meta::IteratedLocalSearch(model), 200);
  check(meta::SimulatedAnnealing(model, {.start_temperature = 5, .cycles = 2}), 100);
  check(meta::SimulatedAnnealing(model, meta::ModelMoves{}, meta::CoshCooling{}, own_rule), 100);
  check(meta::Relay(meta::HillClimbing(model), meta::SimulatedAnnealing(model), 0.5), 200);
  CHECK(tiny.agree(meta::run_islands(meta::SimulatedAnnealing(model), {.iterations = 100, .threads = 2}).cost,
                   optimum));
  const auto experiment = meta::run_experiment(
      {meta::contender("annealing", meta::SimulatedAnnealing(model), {.iterations = 100})}, {.seeds = 2});
  CHECK(meta::summarise(experiment.at(0).trials).worst == doctest::Approx(scalar_cost(optimum)));
}

TEST_CASE("a best plan that annealing refuses to go to is kept whole") {
  const testing::RandomModel random_model(4, 4, 5);
  const auto by_chance = [](double, double, double, meta::Random& random) { return random.chance(0.02); };
  meta::SimulatedAnnealing annealing(random_model.model, meta::ModelMoves{}, meta::GeometricCooling{},
                                     by_chance);
  int faults = 0;
  annealing.run({.iterations = 30, .observer = [&](const auto& progress) {
                   faults += !random_model.agree(progress.cost, random_model.true_cost(progress.best()));
                 }});
  CHECK(faults == 0);
}

TEST_CASE("a plan travels as bytes") {
  const meta::Plan plan{3, -1, 4};
  const meta::Bytes bytes = meta::detail::packed(plan);
  std::span<const std::byte> rest(bytes);
  CHECK(meta::Serialiser<meta::Plan>::read(rest) == plan);
}

}  // namespace model_solvers
