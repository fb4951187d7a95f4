// All that a model has been told, and the cost of a plan computed from scratch.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <vector>

#include "meta/core/cost.hpp"
#include "meta/model/detail/domains.hpp"

namespace meta::detail {

/// A family of derived values: totals or computed ones. It depends only on values before its own.
struct Derivation {
  std::shared_ptr<const Feed> feed;
  std::shared_ptr<const Formula> formula;
};

/// Violation and objective, summed exactly.
class CostSum {
 public:
  void add(bool hard, double amount) {
    hard ? add_exactly(high_.violation, low_.violation, amount)
         : add_exactly(high_.objective, low_.objective, amount);
  }

  /// One term changes, after which `broken` constraints are broken. That count decides what is feasible, even
  /// if the violations have differed too much in size to be summed exactly.
  void replace(bool hard, double before, double after, std::size_t broken) {
    add(hard, -before);
    add(hard, after);
    if (hard && (broken == 0 || high_.violation <= 0))
      high_.violation = broken == 0 ? 0 : std::numeric_limits<double>::min(), low_.violation = 0;
  }

  [[nodiscard]] const Constrained& value() const { return high_; }

 private:
  Constrained high_;
  Constrained low_;
};

struct Statement {
  Domains domains;
  std::vector<Derivation> derivations;
  std::vector<std::shared_ptr<const Formula>> terms;
  std::uint32_t derived_count = 0;
  std::uint32_t term_count = 0;

  /// A view that keeps no more than the last read, in `last`.
  [[nodiscard]] View view(const Plan& plan, const std::vector<double>& derived, Cell& last) const {
    return {plan.data(), derived.data(), domains.size(), derived_count, &last};
  }

  [[nodiscard]] std::vector<double> derive(const Plan& plan) const {
    std::vector<double> derived(derived_count);
    std::vector<Contribution> contributions;
    Cell last{};
    View now = view(plan, derived, last);
    for (const auto& [feed, formula] : derivations) {
      for (std::uint32_t item = 0; formula && item < formula->shape.count(); ++item) {
        now.derived_count = formula->first + item;
        derived[formula->first + item] = formula->evaluate(now, item);
      }
      for (std::uint32_t item = 0; feed && item < feed->source.shape.count(); ++item) {
        const std::uint32_t source = feed->source.first + item;
        contributions.clear();
        feed->list(contributions, item, feed->of_variables ? plan[source] : derived[source]);
        for (const auto& [total, amount] : contributions) {
          if (feed->real) {
            add_exactly(derived[total], derived[total + feed->shape.count()], amount);
          } else {
            derived[total] += amount;
          }
        }
      }
    }
    return derived;
  }

  /// Calls `visit(family, item, value)` for each term.
  template <class Visit>
  Constrained evaluate(const Plan& plan, const std::vector<double>& derived, Visit visit) const {
    CostSum sum;
    Cell last{};
    View now = view(plan, derived, last);
    for (const auto& family : terms) {
      for (std::uint32_t item = 0; item < family->shape.count(); ++item) {
        const double value = family->evaluate(now, item);
        sum.add(family->hard, value);
        visit(*family, item, value);
      }
    }
    return sum.value();
  }
};

}  // namespace meta::detail
