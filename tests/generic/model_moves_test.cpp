#include "meta/model.hpp"
#include "random_models.hpp"
#include "support.hpp"

namespace model_moves {

using meta::ModelMoves;
using testing::RandomModel;

ModelMoves moves_of(const meta::Model& model) {
  ModelMoves moves;
  moves.fit_to(model);
  return moves;
}

TEST_CASE("a model's changes and swaps cost what a recomputation does") {
  for (std::uint64_t seed = 1; seed <= 20; ++seed) {
    const RandomModel random_model(seed, 2 + static_cast<int>(seed % 4), 2 + static_cast<int>(seed % 7));
    meta::Random random(seed);
    auto state = moves_of(random_model.model).to_state(random_model.model.random_solution(random));
    int faults = 0;
    for (int step = 0; step < 200; ++step) {
      const auto move = ModelMoves::random_move(state, random);
      meta::Plan next = ModelMoves::to_solution(state);
      next[move.one] = move.one_value, next[move.other] = move.other_value;
      const auto after = ModelMoves::cost_after(state, {}, move);
      faults += !random_model.legal(next) || !random_model.agree(after, random_model.true_cost(next));
      faults += after != random_model.model.cost(next);  // To the last bit, though the amounts are tenths.
      if (step % 50 == 49)
        ModelMoves::assign(state, random_model.model.random_solution(random));
      else if (random.chance(0.5))
        ModelMoves::apply(state, move);
    }
    CHECK_MESSAGE(faults == 0, "seed ", seed);
    CHECK(meta::check_neighbourhood(random_model.model, ModelMoves{}, {.starts = 1, .moves = 6}).fault == "");
  }
}

TEST_CASE("a model's blocks and chains keep its domains, and cost what a recomputation does") {
  for (std::uint64_t seed = 1; seed <= 12; ++seed) {
    const RandomModel random_model(seed, 2 + static_cast<int>(seed % 4), 2 + static_cast<int>(seed % 9));
    meta::Random random(seed);
    auto state = moves_of(random_model.model).to_state(random_model.model.random_solution(random));
    int faults = 0, made = 0, widest = 0;
    for (int step = 0; step < 4000; ++step) {
      const double temperature = ModelMoves::scale(state).typical_rise / 2;
      ModelMoves::follow(state, {.temperature = temperature, .position = step / 4000.0});
      const auto trial = ModelMoves::try_within(state, temperature, random);
      if (!trial) continue;
      const meta::Plan plan = ModelMoves::to_solution(state);
      faults += !random_model.legal(plan) || !random_model.agree(trial->cost, random_model.true_cost(plan));
      ++made, widest = std::max(widest, static_cast<int>(state.model.cells().settings().size()));
      random.chance(0.8) ? ModelMoves::keep(state) : ModelMoves::undo(state);
    }
    CHECK_MESSAGE(faults == 0, "seed ", seed);
    CHECK(made > 100);
    CHECK(widest > 2);
  }
}

TEST_CASE("a move is given up early only if it would not have passed") {
  std::uint64_t spared = 0;
  for (std::uint64_t seed = 1; seed <= 10; ++seed) {
    const RandomModel random_model(seed, 4, 5);
    meta::Random random(seed);
    auto state = moves_of(random_model.model).to_state(random_model.model.random_solution(random));
    meta::detail::Evaluator& model = state.model;
    int faults = 0;
    for (int step = 0; step < 500; ++step) {
      model.reweigh(random.below(7U), 10 * random.real());  // The constraints.
      for (int part = 0; part < 2; ++part) {
        const auto move = ModelMoves::random_move(state, random);
        model.set(move.one.index, move.one_value), model.set(move.other.index, move.other_value);
      }
      model.evaluate(meta::detail::Evaluator::no_limit);
      const double rise = model.rise();
      const std::size_t all = model.fresh_terms().size();
      faults += model.evaluate(rise - 0.5 * std::abs(rise) - 1e-3);
      spared += all - model.fresh_terms().size();
      faults += !model.evaluate(rise + 1e-6 * (1 + std::abs(rise)));
      random.chance(0.5) ? model.keep() : model.undo();
    }
    CHECK_MESSAGE(faults == 0, "seed ", seed);
  }
  CHECK(spared > 1000);
}

TEST_CASE("a move of a model calls as few terms however large the model is") {
  const auto calls_per_move = [](int size) {
    std::uint64_t calls = 0;
    meta::Model model;
    const auto colour = model.choices(size, 3);
    model.minimise("alike", size - 1,
                   [&](const auto& now, int at) { return ++calls, now[colour[at]] == now[colour[at + 1]]; });
    meta::Random random;
    auto state = moves_of(model).to_state(model.random_solution(random));
    calls = 0;
    for (int step = 0; step < 500; ++step) ModelMoves::apply(state, ModelMoves::random_move(state, random));
    return static_cast<double>(calls) / 500;
  };
  CHECK(calls_per_move(20) <= 4);
  CHECK(calls_per_move(20'000) <= 4);
}

TEST_CASE("check_model passes pure terms, and names one that is not") {
  const auto report = meta::check_model(RandomModel(3, 3, 4).model, {.starts = 1, .moves = 30});
  CHECK(report.fault == "");
  CHECK(report.moves_checked > 50);
  for (const bool in_total : {false, true}) {
    int calls = 0;
    meta::Model model;
    const auto on = model.booleans(6);
    const auto count =
        model.sum(on, [&](int /*item*/, int yes) { return yes + (in_total ? ++calls / 200 : 0); });
    model.minimise("pure", [&](const auto& now) { return now[count]; });
    model.minimise("drifting", 6, [&](const auto& now, int at) {
      return now[on[at]] + (at == 4 && !in_total ? ++calls / 200 : 0);
    });
    CHECK(meta::check_model(model).fault.starts_with(in_total ? "derived values #1 (totals)[0] was"
                                                              : "'drifting'[4] was"));
  }
}

}  // namespace model_moves
