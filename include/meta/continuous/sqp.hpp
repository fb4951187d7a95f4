// Sequential quadratic programming (Han, 1977; Powell, 1978) on slopes from differences. An iteration is one
// gradient, evaluated on threads or in a batch, and a search along a line.
#pragma once

#include <optional>
#include <span>
#include <utility>

#include "meta/continuous/detail/box_search.hpp"
#include "meta/continuous/detail/sqp_run.hpp"

namespace meta {

/// The options of `Sqp`.
struct SqpOptions {
  double step = 0.05;  ///< How far the first look goes, as a share of each range.

  void validate() const { detail::require(step > 0 && step <= 1, "step must be above 0 and at most 1"); }
};

namespace detail::numeric {

template <class Cost>
struct SingleSqp {
  SqpOptions options;
  SqpRun run{};
  std::optional<Sample<Cost>> best{};

  void start(const Sample<Cost>& first, bool /*is_guess*/, const Domain& /*domain*/) {
    run = SqpRun(as_constrained(*(best = first)), options.step);
  }

  bool step(const Oracle<Cost>& oracle) {
    const auto evaluate = [&](std::span<Sample<Cost>> samples) {
      if (!oracle.evaluate(samples)) return false;
      for (const auto& sample : samples) {
        if (better(sample.cost, best->cost)) best = sample;
      }
      return true;
    };
    return step_sqp<Cost>(run, {oracle.domain, oracle.random, oracle.width, evaluate, oracle.random_point});
  }

  void receive(const Sample<Cost>& migrant, const Domain& domain) {
    if (better(migrant.cost, best->cost)) start(migrant, true, domain);
  }

  [[nodiscard]] std::span<const Sample<Cost>> population() const { return {&*best, 1}; }
};

}  // namespace detail::numeric

/// Builds a quadratic model of the cost and linear ones of its constraints, and goes to the nearest minimum
/// in few calls. It then finishes. The problem has `lower()` and `upper()`, and is never asked outside them.
template <Problem P>
  requires detail::Boxed<P> && ScalarCost<CostOf<P>>
class Sqp : public detail::BoxSearch<Sqp<P>, P, detail::numeric::SingleSqp<CostOf<P>>> {
 public:
  explicit Sqp(P problem, SqpOptions options = {}) : Sqp::BoxSearch(std::move(problem), {options}, 6) {
    options.validate();
  }
};

}  // namespace meta
