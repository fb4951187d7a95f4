// Tenure rules: for how many iterations a tabu memory looks back.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include "meta/core/error.hpp"
#include "meta/core/random.hpp"

namespace meta {

/// What a tenure rule is told.
struct TabuStatus {
  std::size_t size;               ///< The solution's `size()`, or 20 if it has none.
  std::uint64_t stagnation;       ///< Iterations since the last new best.
  std::uint64_t iteration = 0;    ///< Moves made since the start.
  std::uint64_t fingerprint = 0;  ///< The same whenever the search returns to a solution.
};

/// `tenure(status, random)` is asked before each iteration.
template <class T>
concept TenureRule = std::is_invocable_r_v<std::size_t, T&, TabuStatus, Random&>;

/// Always the same.
struct FixedTenure {
  std::size_t iterations = 10;

  std::size_t operator()(TabuStatus /*status*/, Random& /*random*/) const { return iterations; }
};

/// Lengthens when the search returns to a solution, and shortens while it does not (after Battiti and
/// Tecchiolli, 1994). A search can also be caught on a plateau without ever repeating itself, so while no new
/// best comes, the tenure is multiplied in turn by 1, 2, 1, 4, 1, 2, 1, 8 ... (after Galinier and others,
/// 2011).
class ReactiveTenure {
 public:
  std::size_t operator()(TabuStatus status, Random& random) {
    const auto size = static_cast<double>(status.size);
    const double least = 4 + size / 40;
    const double most = 2 + size;
    if (status.iteration == 0 || visits_.empty()) {
      visits_.assign(remembered_visits, 0);
      tenure_ = least;
    }
    const bool returned = std::exchange(visits_[status.fingerprint % remembered_visits],
                                        status.fingerprint) == status.fingerprint;
    tenure_ = std::clamp(tenure_ * (returned ? 1.1 : 1 - 0.02 / tenure_), least, std::max(least, most));
    const auto turn = 1 + status.stagnation / static_cast<std::uint64_t>(3 * least);
    const double factor = static_cast<double>(std::uint64_t{1} << std::countr_zero(turn));
    return static_cast<std::size_t>(std::min(tenure_ * factor, most) * (0.5 + random.real()));
  }

 private:
  static constexpr std::size_t remembered_visits = 4096;

  std::vector<std::uint64_t> visits_;
  double tenure_ = 0;
};

/// Drawn anew every iteration, which breaks cycles (after Taillard, 1991). With neither bound, the draws
/// are those of `ReactiveTenure`.
struct RandomTenure {
  std::optional<std::size_t> shortest{};  ///< If only `longest` is given, a quarter of the size.
  std::optional<std::size_t> longest{};   ///< If only `shortest` is given, three quarters of the size.
  mutable ReactiveTenure unbounded{};

  void validate() const {
    detail::require(!shortest || !longest || *shortest <= *longest, "shortest must not exceed longest");
  }

  std::size_t operator()(TabuStatus status, Random& random) const {
    if (!shortest && !longest) return unbounded(status, random);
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
