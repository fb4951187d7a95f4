// What a route's violation counts for. One that is next to nothing would never be worth mending, and if large
// ones cost only in proportion, a low penalty would let whole routes merge.
#pragma once

#include <algorithm>
#include <cmath>

namespace meta::mtsp::detail {

inline constexpr double least_gravity = 0.1;
inline constexpr double gravity_bend = 1.2;

inline double gravity(double violation) {
  constexpr double straight_from = 10;
  const double bent = std::min(violation, straight_from);
  return violation > 0 ? least_gravity + violation + gravity_bend * bent * (2 * violation - bent) : 0;
}

/// The greatest violation of no more than this gravity; a little less where the gravity has become straight.
inline double violation_within(double most) {
  return (std::sqrt(1 + 4 * gravity_bend * std::max(0.0, most - least_gravity)) - 1) / (2 * gravity_bend);
}

}  // namespace meta::mtsp::detail
