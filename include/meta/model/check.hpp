// Tests a model: after each move, what the library keeps up to date must equal a computation from scratch.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "meta/check.hpp"
#include "meta/model/moves.hpp"
#include "meta/policy/acceptance.hpp"

namespace meta {
namespace detail {

/// What differs first, in the order of computation, or nothing.
inline std::string first_difference(const Evaluator& model, double tolerance) {
  const Statement& statement = model.statement();
  std::string fault;
  const auto compare = [&](const Family& family, std::uint32_t item, double kept, double fresh) {
    if (!fault.empty() || same_but_for_rounding(kept, fresh, tolerance)) return;
    fault = family.label_of(item) + " was " + exact_text(kept) + " and is now " + exact_text(fresh) +
            ", though nothing that it read has changed. Its lambda must depend on its arguments and on "
            "constant data alone";
  };
  const std::vector<double> derived = statement.derive(model.cells().plan());
  for (const auto& [feed, formula] : statement.derivations) {
    const Family& family = feed ? static_cast<const Family&>(*feed) : *formula;
    for (std::uint32_t item = 0; item < family.shape.count(); ++item)
      compare(family, item, model.cells().values()[family.first + item], derived[family.first + item]);
  }
  statement.evaluate(model.cells().plan(), derived,
                     [&](const Formula& family, std::uint32_t item, double value) {
                       compare(family, item, model.term(family.first + item).value, value);
                     });
  return fault;
}

}  // namespace detail

/// Walks through the model's plans, from random ones down to good ones, and names the first term or derived
/// value that is not a pure function of what it reads, or that fails.
[[nodiscard]] inline CheckReport check_model(const Model& model, const CheckOptions& options = {}) try {
  CheckReport report;
  Random random(options.seed);
  ModelMoves moves;
  moves.fit_to(model);
  for (std::size_t start = 0; start < options.starts && report; ++start) {
    auto state = moves.to_state(model.random_solution(random));
    report.fault = detail::first_difference(state.model, options.tolerance);
    for (std::size_t step = 0; step < options.moves && report && !ModelMoves::finished(state); ++step) {
      const double position = static_cast<double>(step) / static_cast<double>(options.moves);
      const double temperature = ModelMoves::scale(state).typical_rise * std::pow(0.01, position);
      ModelMoves::follow(state, {.temperature = temperature, .position = position});
      for (int tries = 0; tries < 100; ++tries) {
        if (ModelMoves::try_within(state, Metropolis::threshold(temperature, random), random))
          ModelMoves::keep(state), ++report.moves_checked;
      }
      report.fault = detail::first_difference(state.model, options.tolerance);
    }
  }
  return report;
} catch (const InputError& error) {
  return {0, error.what()};
}

}  // namespace meta
