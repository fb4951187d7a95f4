// Cooling schedules: the temperature at `progress` (0 to 1) between a start and an end.
// The cosh and tanh forms are those of Allan and Brito da Silva.
#pragma once

#include <cmath>
#include <type_traits>

namespace meta {

/// `cooling(start, end, progress)` gives the temperature.
template <class C>
concept CoolingSchedule = std::is_invocable_r_v<double, C&, double, double, double>;

/// Falls by the same factor in equal times.
struct GeometricCooling {
  double operator()(double start, double end, double progress) const {
    if (start <= 0) return 0;
    return start * std::pow(end > 0 ? end / start : 1e-9, progress);  // A geometric series never reaches 0.
  }
};

/// Falls steeply at first, and spends the second half near the end temperature.
struct CoshCooling {
  double operator()(double start, double end, double progress) const {
    return (start - end) / std::cosh(10 * progress) + end;
  }
};

/// Stays hot, falls steeply half way, and stays cold.
struct TanhCooling {
  double operator()(double start, double end, double progress) const {
    return (start - end) * (1 - std::tanh(10 * progress - 5)) / 2 + end;
  }
};

}  // namespace meta
