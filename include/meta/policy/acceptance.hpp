// Acceptance rules, for annealing and iterated local search: whether to go from `before` to `after`.
#pragma once

#include <cmath>
#include <concepts>
#include <type_traits>

#include "meta/core/concepts.hpp"

namespace meta {

/// `rule(after, before, temperature, random)` says whether to go to the new solution.
template <class A, class Cost>
concept AcceptanceRule = std::predicate<A&, const Cost&, const Cost&, double, Random&>;

/// How much worse `after` is, as a number; negative if it is better.
template <ScalarCost Cost>
double cost_gap(const Cost& after, const Cost& before) {
  if constexpr (std::is_integral_v<Cost> && sizeof(Cost) <= 4) {
    return static_cast<double>(after) - static_cast<double>(before);
  } else if constexpr (std::is_integral_v<Cost>) {
    // Exact even where the costs themselves are too large for a double. It has the wrong sign if it wrapped.
    using Unsigned = std::make_unsigned_t<Cost>;
    const auto gap =
        static_cast<std::make_signed_t<Cost>>(static_cast<Unsigned>(after) - static_cast<Unsigned>(before));
    return (gap < 0) == (after < before) ? static_cast<double>(gap)
                                         : static_cast<double>(after) - static_cast<double>(before);
  } else {
    return detail::as_scalar(after) - detail::as_scalar(before);
  }
}

namespace detail {

/// A rise is NaN if either cost is, or if both are infinite.
template <ScalarCost Cost>
bool falls_into_nan(double rise, const Cost& after, const Cost& before) {
  return std::isnan(rise) && better(as_scalar(before), as_scalar(after));
}

}  // namespace detail

/// Accepts a rise with probability exp(-rise / temperature) (Metropolis and others, 1953).
struct Metropolis {
  template <ScalarCost Cost>
  bool operator()(const Cost& after, const Cost& before, double temperature, Random& random) const {
    const double rise = cost_gap(after, before);
    if (!(rise > 0)) return !detail::falls_into_nan(rise, after, before);
    // exp(-37) is below the generator's resolution.
    return rise < 37 * temperature && random.real() < std::exp(-rise / temperature);
  }

  /// The same rule drawn beforehand, as the greatest rise that passes.
  static double threshold(double temperature, Random& random) {
    return -temperature * std::log(1 - random.real());
  }
};

/// Accepts a rise up to the temperature (Dueck and Scheuer, 1990).
struct ThresholdAcceptance {
  template <ScalarCost Cost>
  bool operator()(const Cost& after, const Cost& before, double temperature, Random& /*random*/) const {
    const double rise = cost_gap(after, before);
    return !(rise > temperature) && !detail::falls_into_nan(rise, after, before);
  }

  /// The greatest rise that passes.
  static double threshold(double temperature, Random& /*random*/) { return temperature; }
};

/// Accepts improvements and ties, whatever the temperature.
struct AcceptNotWorse {
  template <class Cost>
  bool operator()(const Cost& after, const Cost& before, double /*temperature*/, Random& /*random*/) const {
    return !detail::better(before, after);
  }

  /// The greatest rise that passes.
  static double threshold(double /*temperature*/, Random& /*random*/) { return 0; }
};

}  // namespace meta
