// Real vectors, on Eigen: `VectorProblem` under `minimise` and `maximise`, SQP, CMA-ES and differential
// evolution.
#pragma once

#include <cstdint>
#include <utility>

#include "meta/cma_es.hpp"
#include "meta/compose/hybrid.hpp"
#include "meta/continuous/detail/portfolio.hpp"
#include "meta/continuous/sqp.hpp"
#include "meta/differential_evolution.hpp"
#include "meta/minimise.hpp"

namespace meta {

/// Shares a budget between `CmaEs` and `DifferentialEvolution` in a `Hybrid`. CMA-ES runs
/// alone until it first converges, which settles a smooth function. Then differential evolution has the
/// larger share until it too has converged, and the last of the budget refines the best point.
class ShareWithEvolution {
 public:
  template <class First, class Second>
    requires requires(First& cma, Second& evolution) { cma.restarts() + evolution.restarts(); }
  void operator()(First& cma, Second& evolution, const Budget& budget) {
    if (cma.restarts() == 0 || refining_) return;
    if (counted_ == 0) counted_ = cma.evaluations();
    const double share = evolution.restarts() == 0 ? first_share : later_share;
    credit_ += share * static_cast<double>(cma.evaluations() - std::exchange(counted_, cma.evaluations()));
    while (credit_ > 0 && !budget.expired()) {
      const std::uint64_t before = evolution.evaluations();
      evolution.step(budget);
      credit_ -= static_cast<double>(evolution.evaluations() - before);
    }
    const BudgetOptions& limits = budget.options();
    refining_ =
        (limits.seconds || limits.iterations || limits.evaluations) && budget.progress() > 1 - refining_share;
    if (!refining_) return;
    const bool ahead = evolution.has_best() && detail::better(evolution.best_cost(), cma.best_cost());
    cma.search_around(ahead ? evolution.best() : cma.best(), refining_step);
  }

 private:
  // Evaluations of differential evolution for each of CMA-ES.
  static constexpr double first_share = 1.5;
  static constexpr double later_share = 0.5;
  static constexpr double refining_share = 0.08;
  static constexpr double refining_step = 1e-4;  // Of each range: small enough to stay in the basin.

  std::uint64_t counted_ = 0;
  double credit_ = 0;  // Evaluations that differential evolution is owed.
  bool refining_ = false;
};

template <>
struct detail::ContinuousMethod<Eigen::VectorXd> {
  template <Problem P>
  static auto solver(const P& problem) {
    return numeric::PortfolioSearch<P>(problem);
  }
};

}  // namespace meta
