// Adaptation rules: after each generation they set the mutation rate and may call for improvement.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <type_traits>
#include <utility>
#include <vector>

#include "meta/core/population.hpp"

namespace meta {

/// What an adaptation rule decides for the next generation.
struct Adjustment {
  double mutation_rate = 0;
  double improved_share = 0;  ///< Improve this share of best members, and as many random ones.
};

/// `rule(population, generation, mutation_rate)` gives an `Adjustment`.
template <class A, class P>
concept AdaptationRule = std::is_invocable_r_v<Adjustment, A&, const PopulationOf<P>&, std::uint64_t, double>;

/// Leaves the mutation rate as it is.
struct NoAdaptation {
  Adjustment operator()(const auto& /*population*/, std::uint64_t /*generation*/, double rate) const {
    return {rate};
  }
};

/// The options of `AdaptiveMutation`.
struct AdaptiveMutationOptions {
  std::uint64_t period = 10;     ///< Generations between two looks at the spread of costs.
  double factor = 1.25;          ///< By which the rate rises or falls.
  double decay = 0.99;           ///< Applied every generation.
  double lowest = 0.00001;       ///< The least mutation rate.
  double highest = 0.1;          ///< The greatest.
  double improved_share = 0.01;  ///< As in `Adjustment`.
};

/// Vlad and Lupu's rule: if the costs' standard deviation rose, mutate less and improve; else mutate more.
class AdaptiveMutation {
 public:
  explicit AdaptiveMutation(AdaptiveMutationOptions options = {}) : options_(options) {
    detail::require(options.period > 0, "period must be at least 1");
    detail::require(options.factor >= 1, "factor must be at least 1");
    detail::require_share(options.decay, "decay");
    detail::require_share(options.lowest, "lowest");
    detail::require_share(options.highest, "highest");
    detail::require_share(options.improved_share, "improved_share");
    detail::require(options.lowest <= options.highest, "lowest must not exceed highest");
  }

  template <class Solution, ScalarCost Cost>
  Adjustment operator()(const std::vector<Member<Solution, Cost>>& population, std::uint64_t generation,
                        double rate) {
    Adjustment next{rate * options_.decay};
    if (generation == 1) spread_ = spread_of(population);
    if (generation % options_.period == 0) {
      const double before = std::exchange(spread_, spread_of(population));
      next.mutation_rate *= spread_ > before ? 1 / options_.factor : options_.factor;
      next.improved_share = spread_ > before ? options_.improved_share : 0;
    }
    next.mutation_rate = std::clamp(next.mutation_rate, options_.lowest, options_.highest);
    return next;
  }

 private:
  static double spread_of(const auto& population) {
    const auto size = static_cast<double>(population.size());
    double mean = 0;
    double squares = 0;
    for (const auto& member : population) mean += detail::as_scalar(member.cost) / size;
    for (const auto& member : population) squares += std::pow(detail::as_scalar(member.cost) - mean, 2);
    return std::sqrt(squares / size);
  }

  AdaptiveMutationOptions options_;
  double spread_ = 0;
};

}  // namespace meta
