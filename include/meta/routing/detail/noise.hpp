// Keeps rounding from lifting a lower bound above the cost that meets it.
#pragma once

#include <cmath>

namespace meta::detail {

/// The share by which a sum of distances, added in another order, may come out higher.
inline constexpr double bound_noise = 1e-12;

/// Sums of whole numbers are exact as long as a double holds every whole number.
inline double below_noise(double bound) {
  return bound == std::floor(bound) && bound < 0x1p53 ? bound : bound * (1 - bound_noise);
}

}  // namespace meta::detail
