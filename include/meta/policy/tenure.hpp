// Tenure rules: for how many iterations a tabu memory looks back.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <type_traits>

#include "meta/core/error.hpp"
#include "meta/core/random.hpp"

namespace meta {

struct TabuStatus {
  std::size_t size;          ///< The solution's `size()`, or 20 if it has none.
  std::uint64_t stagnation;  ///< Iterations since the last new best.
};

template <class T>
concept TenureRule = std::is_invocable_r_v<std::size_t, T&, TabuStatus, Random&>;

struct FixedTenure {
  std::size_t iterations = 10;

  std::size_t operator()(TabuStatus /*status*/, Random& /*random*/) const { return iterations; }
};

/// Drawn anew every iteration, which breaks cycles (after Taillard, 1991).
struct RandomTenure {
  std::optional<std::size_t> shortest{};  ///< By default a quarter of the size.
  std::optional<std::size_t> longest{};   ///< By default three quarters of the size.

  void validate() const {
    detail::require(!shortest || !longest || *shortest <= *longest, "shortest must not exceed longest");
  }

  std::size_t operator()(TabuStatus status, Random& random) const {
    const std::size_t low = shortest.value_or(std::min(1 + status.size / 4, longest.value_or(status.size)));
    return random.between(low, std::max(low, longest.value_or(1 + 3 * status.size / 4)));
  }
};

/// Grows by one an iteration once `patience` iterations bring no new best; a new best resets it.
struct AdaptiveTenure {
  std::size_t shortest = 50;
  std::size_t longest = 100;
  std::uint64_t patience = 200;

  void validate() const { detail::require(shortest <= longest, "shortest must not exceed longest"); }

  std::size_t operator()(TabuStatus status, Random& /*random*/) const {
    const std::uint64_t overdue = status.stagnation - std::min(status.stagnation, patience);
    return shortest + std::min<std::size_t>(overdue, longest - shortest);
  }
};

}  // namespace meta
