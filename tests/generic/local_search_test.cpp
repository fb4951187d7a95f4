// The four local searches and their policies, on problems that know nothing of cities.
#include <cmath>
#include <set>

#include "meta/annealing.hpp"
#include "meta/hill_climbing.hpp"
#include "meta/iterated_local_search.hpp"
#include "meta/tabu.hpp"
#include "support.hpp"

using testing::Ordering;

TEST_CASE("local searches reach the brute-force optimum") {
  for (std::uint64_t seed = 1; seed <= 5; ++seed) {
    const Ordering problem(7, seed);
    const long optimum = problem.optimum();
    const meta::RunOptions<meta::Permutation, long> options{.iterations = 400, .seed = seed};
    CHECK(meta::TabuSearch(problem).run(options).cost == optimum);
    CHECK(meta::TabuSearch(problem, {.restart_after = 20}, meta::InsertionMoves{}, meta::SolutionMemory{},
                           meta::AdaptiveTenure{})
              .run(options)
              .cost == optimum);
    CHECK(meta::SimulatedAnnealing(problem).run(options).cost == optimum);
    CHECK(meta::SimulatedAnnealing(problem, {}, meta::InsertionMoves{}, meta::CoshCooling{},
                                   meta::ThresholdAcceptance{})
              .run(options)
              .cost == optimum);
    CHECK(meta::IteratedLocalSearch(problem).run(options).cost == optimum);
    CHECK(meta::IteratedLocalSearch(problem, {500}, meta::Descent(problem),
                                    meta::RandomKick{meta::ReversalMoves{}}, meta::Metropolis{})
              .run(options)
              .cost == optimum);
    CHECK(meta::HillClimbing(problem, {.restart = true}).run(options).cost == optimum);
  }
}

TEST_CASE("hill climbing ends at a local optimum with either pivot") {
  const Ordering problem(15, 4);
  for (const auto& result : {meta::HillClimbing(problem).run({.iterations = 9999}),
                             meta::HillClimbing(problem, {}, meta::SwapMoves{}, meta::BestImprovement{})
                                 .run({.iterations = 9999})}) {
    CHECK(result.stop_reason == meta::StopReason::finished);
    meta::SwapMoves::for_each_move(result.best, [&](meta::Swap move) {
      meta::Permutation changed = result.best;
      std::swap(changed[move.first], changed[move.second]);
      CHECK(problem.cost(changed) >= result.cost);
      return true;
    });
  }
}

TEST_CASE("bit strings, unsigned and non-numeric costs, and problems of one item work") {
  const auto ones = [](const meta::BitString& bits) {
    return static_cast<std::size_t>(std::count(bits.begin(), bits.end(), 1));
  };
  CHECK(meta::SimulatedAnnealing(meta::BitStringProblem(40, ones)).run({.iterations = 200}).cost == 0);
  const meta::BitStringProblem paired(
      12, [&](const meta::BitString& bits) { return std::pair(bits[0] == 0, ones(bits)); });
  CHECK(meta::TabuSearch(paired).run({.iterations = 50}).cost == std::pair(false, std::size_t{1}));
  const Ordering single(1, 1);
  CHECK(meta::TabuSearch(single).run().stop_reason == meta::StopReason::finished);
  CHECK(meta::SimulatedAnnealing(single).run({.iterations = 3}).best.size() == 1);
  CHECK(meta::IteratedLocalSearch(single).run({.iterations = 3}).best.size() == 1);
}

TEST_CASE("solution memory never revisits within the tenure") {
  const Ordering problem(6, 1);
  const auto walk = [&](auto moves) {
    meta::TabuSearch search(problem, {}, moves, meta::SolutionMemory{}, meta::FixedTenure{12},
                            meta::NoAspiration{});
    const meta::Budget budget;
    search.start(budget);
    std::vector<meta::Permutation> visited{search.current()};
    for (int step = 0; step < 600; ++step) {
      search.step(budget);
      CHECK(std::find(visited.end() - std::min<std::ptrdiff_t>(12, std::ssize(visited)), visited.end(),
                      search.current()) == visited.end());
      visited.push_back(search.current());
    }
    CHECK(std::set(visited.begin(), visited.end()).size() < visited.size());
  };
  walk(meta::SwapMoves{});
  walk(meta::ReversalMoves{});
  walk(meta::InsertionMoves{});
}

TEST_CASE("attribute memory forbids for exactly the tenure") {
  meta::AttributeMemory all;
  meta::AttributeMemory any(meta::AttributeMemory::Forbid::any);
  for (std::uint64_t now = 1; now < 3000; ++now) {
    for (auto* memory : {&all, &any}) memory->record(meta::Change<1>{{now}, {}}, 100);
    if (now <= 100) continue;
    CHECK(all.forbids(meta::Change<2>{{}, {now, now - 99}}, 100));
    CHECK_FALSE(all.forbids(meta::Change<2>{{}, {now, now - 100}}, 100));
    CHECK(any.forbids(meta::Change<2>{{}, {now, now - 100}}, 100));
  }
}

TEST_CASE("schedules, tenure and acceptance follow their formulas") {
  meta::Random random;
  CHECK(meta::GeometricCooling{}(100, 1, 0.5) == doctest::Approx(10));
  CHECK(meta::CoshCooling{}(101, 1, 0.1) == doctest::Approx(65.80543));
  CHECK(meta::TanhCooling{}(101, 1, 0.5) == doctest::Approx(51));
  for (const auto& [stagnation, tenure] : {std::pair{0U, 50U}, {200U, 50U}, {210U, 60U}, {999U, 100U}})
    CHECK(meta::AdaptiveTenure{}({0, stagnation}, random) == tenure);
  int accepted = 0;
  for (int draw = 0; draw < 20'000; ++draw) accepted += meta::Metropolis{}(12U, 10U, 2, random) ? 1 : 0;
  CHECK(std::abs(accepted / 20'000.0 - std::exp(-1)) < 0.015);
  CHECK_FALSE(meta::Metropolis{}(11, 10, 0, random));
  CHECK(meta::cost_gap(std::numeric_limits<int>::max(), -5) > 2e9);
  CHECK(meta::cost_gap(std::numeric_limits<long long>::max(), -5LL) > 9e18);
  CHECK(meta::cost_gap(std::uint64_t{3}, std::uint64_t{5}) == -2);
}

TEST_CASE("bad options are refused by name, and a user's exception gets through") {
  const Ordering problem(5, 1);
  CHECK_FAILS(meta::SimulatedAnnealing(problem, {.start_temperature = -1}), "start_temperature");
  CHECK_FAILS(meta::SimulatedAnnealing(problem, {.moves_per_step = 0}), "moves_per_step");
  CHECK_FAILS(
      meta::TabuSearch(problem, {}, meta::SwapMoves{}, meta::AttributeMemory{}, meta::AdaptiveTenure{9, 3}),
      "shortest");
  const meta::PermutationProblem throwing(
      3, [](const meta::Permutation& /*items*/) -> int { throw std::runtime_error("mine"); });
  CHECK_FAILS(meta::TabuSearch(throwing).run(), "mine");
  CHECK_FAILS(meta::TabuSearch(throwing).run({.initial = meta::Permutation{1, 2, 3}}), "initial");
  CHECK_FAILS(meta::SimulatedAnnealing(problem, {1, 2}), "end_temperature");
}
