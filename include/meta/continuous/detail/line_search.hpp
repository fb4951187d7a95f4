// The search along a step of SQP, by parabolas through the merit: the objective plus the weighted violation.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include "meta/continuous/detail/differences.hpp"

namespace meta::detail::numeric {

struct Merit {
  double weight = HUGE_VAL;
  bool has_objective = true;  ///< At the centre. Otherwise only the violation counts, until there is one.

  double operator()(const Constrained& cost) const {
    if (!has_objective)
      return std::isfinite(cost.objective) ? -1 : cost.violation > 0 ? cost.violation : HUGE_VAL;
    const double sum = cost.objective + (cost.feasible() ? 0 : weight * cost.violation);
    return std::isfinite(sum) ? sum : HUGE_VAL;
  }
};

struct Trial : Sample<Constrained> {
  double length = 0;   ///< As a multiple of the step.
  bool lower = false;  ///< In merit than the centre.
};

struct Line {
  const Sample<Constrained>& centre;
  const Point& step;
  double slope;  ///< Of the merit.
  Merit merit;
  const Differences& differences;
  const Oracle<Constrained>& oracle;

  /// Spare threads try other lengths at the same time.
  [[nodiscard]] std::optional<Trial> try_length(double length, std::size_t width) const {
    constexpr std::array factors{1.0, 0.4, 2.0, 0.1, 0.7, 0.02, 4.0};
    std::vector<Sample<Constrained>> samples(std::min(width, factors.size()));
    for (std::size_t k = 0; k < samples.size(); ++k)
      samples[k].solution = differences.moved(centre.solution, factors[k] * length, step, oracle.domain);
    if (samples[0].solution == centre.solution || !oracle.evaluate(samples)) return {};
    std::size_t best = 0;
    for (std::size_t k = 1; k < samples.size() && samples[0].cost.feasible(); ++k) {
      if (merit(samples[k].cost) < std::min(merit(samples[best].cost), merit(centre.cost))) best = k;
    }
    return Trial{samples[best], factors[best] * length};
  }

  /// Goes back from `length` to `shortest` until the merit falls, or until a trial is `instructive(trial)`.
  /// If `refine`, it then seeks the least merit. A gradient costs a call for each variable, so the more there
  /// are, the more exactly.
  [[nodiscard]] std::optional<Trial> search(double length, double shortest, bool refine,
                                            FunctionRef<bool(const Trial&)> instructive) const {
    const double slack = 0.5 / std::sqrt(static_cast<double>(step.size()));
    std::optional<Trial> best;
    for (int tries = 0; tries < 12 && (tries == 0 || length > shortest); ++tries) {
      std::optional<Trial> trial = try_length(length, oracle.width);
      if (!trial || (best && !(merit(trial->cost) < merit(best->cost)))) break;
      const double expected = trial->length * slope;
      const double rise = merit(trial->cost) - merit(centre.cost);
      // Where the parabola through the two merits and the slope is least, as a multiple of this length.
      const double least = rise > expected ? expected / (2 * (expected - rise)) : HUGE_VAL;
      trial->lower = best || rise < 1e-4 * expected;
      if (trial->lower) {
        best = trial;
        if (!refine || !trial->cost.feasible() || std::abs(std::log(least)) < slack * (tries > 0 ? 2 : 1))
          break;
        length = trial->length * std::min(least, 4.0);
      } else {
        if (instructive(*trial)) return trial;
        length = trial->length * (std::isfinite(rise) ? std::clamp(least, 0.05, 0.5) : 0.25);
      }
    }
    return best;
  }
};

}  // namespace meta::detail::numeric
