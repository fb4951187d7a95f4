// What solvers ask of a problem whose solutions are numbers between bounds.
#pragma once

#include <algorithm>
#include <cmath>
#include <type_traits>

#include "meta/core/concepts.hpp"

namespace meta::detail {

template <class P>
concept Boxed = requires(const Original<P>& problem) {
  static_cast<double>(problem.lower()[0]);
  static_cast<double>(problem.upper()[0]);
};

template <class P>
bool is_whole([[maybe_unused]] const P& problem, [[maybe_unused]] auto variable) {
  if constexpr (requires { problem.takes_whole_values(variable); }) {
    return problem.takes_whole_values(variable);
  } else {
    return std::is_integral_v<typename SolutionOf<P>::value_type>;
  }
}

/// For a whole value, the bounds must be whole too.
inline double uniform_between(double low, double high, bool whole, Random& random) {
  if (!whole) return std::lerp(low, high, random.real());
  return std::min(high, std::floor(std::lerp(low, high + 1, random.real())));
}

}  // namespace meta::detail
