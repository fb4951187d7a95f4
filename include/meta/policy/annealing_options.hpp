// The options that plain and screened annealing share.
#pragma once

#include <cstddef>
#include <optional>

#include "meta/core/error.hpp"

namespace meta {

/// The schedule of an annealing run.
struct AnnealingOptions {
  std::optional<double> start_temperature{};  ///< By default it follows `start_acceptance`.
  /// By default a hundredth of a given start, and otherwise it follows `end_acceptance`.
  std::optional<double> end_temperature{};
  std::size_t moves_per_step = 100;  ///< At each temperature.
  std::size_t cycles = 1;            ///< How many times the schedule runs within the budget.
  double start_acceptance = 0.07;    ///< The share of uphill moves that pass at the start.
  double end_acceptance = 0.0003;    ///< The same near the end.
  /// The start is good: descend from it first, and then heat only as far as the search recovers from.
  bool warm_start = false;

  void validate() const {
    detail::require_non_negative(start_temperature.value_or(0), "start_temperature");
    detail::require_non_negative(end_temperature.value_or(0), "end_temperature");
    detail::require(!start_temperature || end_temperature.value_or(0) <= *start_temperature,
                    "end_temperature must not be above start_temperature");
    detail::require(moves_per_step > 0, "moves_per_step must be at least 1");
    detail::require(cycles > 0, "cycles must be at least 1");
    detail::require(start_acceptance > 0 && start_acceptance < 1,
                    "start_acceptance must lie between 0 and 1");
    detail::require(end_acceptance > 0 && end_acceptance <= start_acceptance,
                    "end_acceptance must be above 0 and not above start_acceptance");
  }
};

}  // namespace meta
