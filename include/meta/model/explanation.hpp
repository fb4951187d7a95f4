// A plan's cost, family by family and term by term, and the values that a model derives from it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

#include "meta/core/text.hpp"
#include "meta/model/detail/statement.hpp"

namespace meta {

/// What `Model::explain` returns. Print it, or go through its members.
class Explanation {
 public:
  /// A constraint that is broken, or a cost that is not 0.
  struct Term {
    std::vector<int> indices;  ///< As its lambda gets them.
    double amount = 0;         ///< With the family's weight.
  };

  /// The terms of one call of `require`, `minimise` or `maximise`.
  struct Family {
    std::string name;
    bool required = false;    ///< Whether they are constraints.
    std::size_t size = 0;     ///< Of all its terms.
    double amount = 0;        ///< Their sum.
    std::vector<Term> terms;  ///< Those that are not 0, the greatest first.
  };

  Constrained cost;
  std::vector<Family> families;  ///< In the order of their declaration.

  /// A total or a computed value of the plan.
  template <class T>
  T operator[](Derived<T> value) const {
    return detail::as_type<T>(derived_[detail::checked_index(value.index, derived_.size())]);
  }

  /// A line for each family, and its first few terms.
  friend std::ostream& operator<<(std::ostream& out, const Explanation& all) {
    using detail::rounded_text;
    out << (all.cost.feasible() ? "feasible" : "infeasible by " + rounded_text(all.cost.violation))
        << ", cost " << rounded_text(all.cost.objective) << '\n';
    for (const Family& family : all.families) {
      const std::string share = std::to_string(family.terms.size()) + " of " + std::to_string(family.size);
      out << "  " << family.name << ": "
          << (!family.required       ? rounded_text(family.amount) + " from " + share + " terms"
              : family.terms.empty() ? "holds"
                                     : share + " broken, by " + rounded_text(family.amount))
          << '\n';
      const std::size_t shown = std::min<std::size_t>(family.terms.size(), family.required ? 20 : 3);
      for (std::size_t place = 0; place < shown && family.size > 1; ++place) {
        const Term& term = family.terms[place];
        out << "    " << detail::with_indices(family.name, term.indices) << ": " << rounded_text(term.amount)
            << '\n';
      }
      if (shown < family.terms.size())
        out << "    and " << std::to_string(family.terms.size() - shown) << " more\n";
    }
    return out;
  }

 private:
  friend class Model;

  Explanation(const detail::Statement& statement, const Plan& plan) : derived_(statement.derive(plan)) {
    for (const auto& family : statement.terms)
      families.push_back({family->name, family->hard, family->shape.count(), 0, {}});
    cost = statement.evaluate(plan, derived_,
                              [&](const detail::Formula& family, std::uint32_t item, double amount) {
                                if (amount == 0) return;
                                families[family.number].amount += amount;
                                families[family.number].terms.push_back({family.shape.indices(item), amount});
                              });
    for (Family& family : families) {
      std::sort(family.terms.begin(), family.terms.end(), [](const Term& one, const Term& other) {
        return one.amount != other.amount ? one.amount > other.amount : one.indices < other.indices;
      });
    }
  }

  std::vector<double> derived_;
};

}  // namespace meta
