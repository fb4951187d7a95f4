// Whole numbers with wide ranges may be amounts, whose valleys the methods for real vectors can follow. They
// may as well be the numbers of machines or colours, so this search finishes when it sees no sense in going
// on.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "meta/continuous/detail/portfolio.hpp"

namespace meta::detail::numeric {

inline constexpr double wide_range = 20;

/// Whether the wide ranges are most of those that are not fixed, and few enough to learn how they interact.
bool has_wide_ranges(const auto& box) {
  std::size_t wide = 0;
  std::size_t free = 0;
  for (std::size_t i = 0; i < box.lower().size(); ++i) {
    const double range = static_cast<double>(box.upper()[i]) - box.lower()[i];
    wide += range >= wide_range ? 1 : 0;
    free += range > 0 ? 1 : 0;
  }
  return wide > 0 && 2 * wide >= free && free <= 100;
}

template <ScalarCost Cost>
class Amounts : public Portfolio<Cost> {
 public:
  bool step(const Oracle<Cost>& oracle) {
    if (this->calls() == 0 && oracle.domain.size() > probes && !ordered(oracle)) return false;
    Portfolio<Cost>::step(oracle);
    return this->calls() < 3 * this->calls_to_best() + 300 * static_cast<double>(oracle.domain.size());
  }

 private:
  static constexpr std::size_t probes = 8;

  // Whether a step of 1 mostly changes the cost far less than a step of half the range.
  bool ordered(const Oracle<Cost>& oracle) const {
    std::vector<Sample<Cost>> samples(2 * probes, this->best());
    for (std::size_t k = 0; k < probes; ++k) {
      std::size_t i = oracle.random.below(oracle.domain.size());
      while (oracle.domain[i].range() < wide_range) i = (i + 1) % oracle.domain.size();
      const Variable& variable = oracle.domain[i];
      const double way = samples[2 * k].solution[i] < variable.lower + variable.range() / 2 ? 1 : -1;
      samples[2 * k].solution[i] += way;
      samples[2 * k + 1].solution[i] += way * std::floor(variable.range() / 2);
    }
    if (!oracle.evaluate(samples)) return false;
    const auto change = [&](std::size_t k) {
      return std::abs(as_scalar(samples[k].cost) - as_scalar(this->best().cost));
    };
    std::size_t gentle = 0;
    for (std::size_t k = 0; k < probes; ++k) gentle += 3 * change(2 * k) < change(2 * k + 1) ? 1U : 0U;
    return 4 * gentle >= 3 * probes;
  }
};

template <Problem P>
class AmountSearch : public BoxSearch<AmountSearch<P>, P, Amounts<CostOf<P>>> {
 public:
  AmountSearch(P problem, bool initial_is_guess) : AmountSearch::BoxSearch(std::move(problem), {}, 7) {
    this->initial_is_guess_ = initial_is_guess;
  }
};

}  // namespace meta::detail::numeric
