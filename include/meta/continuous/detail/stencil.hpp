// Slopes and curvatures along the axes, from one or two points beside a centre. All are evaluated at once.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "meta/continuous/detail/domain.hpp"

namespace meta::detail::numeric {

/// Through a centre and up to two points beside it. Points without a finite cost are left out.
struct Parabola {
  double offset = 0;  ///< Of the last point.
  double slope = 0;
  double curvature = 0;

  void add(double at, double rise) {
    if (!std::isfinite(rise / at)) return;
    if (offset != 0) curvature = 2 * (slope - rise / at) / (offset - at);
    slope = rise / at - curvature * at / 2;
    offset = at;
  }
};

/// What is asked and learned of one variable.
struct Arm {
  std::size_t variable = 0;
  double unit = 1;    ///< Of the length, the slopes and the curvatures.
  double length = 1;  ///< From the centre.
  bool both_sides = false;

  Parabola objective{};
  Parabola violation{};
  std::size_t level_sides = 0;  ///< That cost what the centre does.
  bool undefined = false;       ///< A side has no finite objective, though the centre has.
};

/// The first lies above `at` if there is room. The second lies on the other side if there is room.
inline std::pair<double, double> beside(double at, double length, const Variable& variable) {
  if (!variable.whole) length = std::min(length, variable.range() / 2);
  const bool up = at < variable.upper && variable.upper - at >= std::min(length, at - variable.lower);
  const double step = up ? length : -length;
  const double opposite = variable.nearest(at - step);
  return {variable.nearest(at + step), std::abs(opposite - at) >= length / 4
                                           ? opposite
                                           : variable.nearest(at + (variable.whole ? 2 * step : step / 2))};
}

/// Fills in the arms, and returns the best of the points and the centre.
inline Sample<Constrained> measure(std::vector<Arm>& arms, const Sample<Constrained>& centre,
                                   const Oracle<Constrained>& oracle) {
  std::vector<Sample<Constrained>> samples;
  std::vector<std::size_t> ends;
  for (const Arm& arm : arms) {
    const std::size_t i = arm.variable;
    const auto [first, second] = beside(centre.solution[i], arm.length * arm.unit, oracle.domain[i]);
    samples.emplace_back(centre).solution[i] = first;
    if (arm.both_sides && second != first) samples.emplace_back(centre).solution[i] = second;
    ends.push_back(samples.size());
  }
  if (!oracle.evaluate(samples)) return centre;
  for (std::size_t k = 0, next = 0; k < arms.size(); ++k) {
    Arm& arm = arms[k];
    for (; next < ends[k]; ++next) {
      const auto& [point, cost] = samples[next];
      const double offset = (point[arm.variable] - centre.solution[arm.variable]) / arm.unit;
      arm.objective.add(offset, cost.objective - centre.cost.objective);
      // A violation that was cut off at 0 says too little, and serves only if there is no other.
      if (cost.violation != 0 || (next + 1 == ends[k] && arm.violation.offset == 0))
        arm.violation.add(offset, cost.violation - centre.cost.violation);
      arm.level_sides += cost == centre.cost ? 1U : 0U;
      arm.undefined =
          arm.undefined || (std::isfinite(centre.cost.objective) && !std::isfinite(cost.objective));
    }
  }
  samples.insert(samples.begin(), centre);
  return *std::min_element(samples.begin(), samples.end(), ByCost{});
}

}  // namespace meta::detail::numeric
