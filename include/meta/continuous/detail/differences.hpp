// Slopes of a cost by differences, over intervals that follow its noise (after Gill, Murray, Saunders and
// Wright, 1983). Steps, slopes and curvatures are in units that make all variables alike.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "meta/continuous/detail/quadratic_model.hpp"
#include "meta/continuous/detail/stencil.hpp"

namespace meta::detail::numeric {

/// A point with the slopes of its objective and violation.
struct Tangent : Sample<Constrained> {
  Point gradient{};
  Point normal{};

  [[nodiscard]] Sample<Constrained> sample() const { return {solution, cost}; }
};

class Differences {
 public:
  struct Survey {
    Tangent tangent;
    Point curvatures;
    Sample<Constrained> best;
  };

  /// Finds the units by a wide look to both sides: `reach` of each scale, less where the cost is undefined
  /// there, and more where it does not change.
  Survey survey(const Sample<Constrained>& centre, double reach, const Oracle<Constrained>& oracle) {
    const Domain& domain = oracle.domain;
    const auto at_least_one = [&](std::size_t i, double unit) {
      return domain[i].whole ? std::max(unit, 1.0) : unit;
    };
    axes_.assign(domain.size(), {});
    std::vector<Arm> arms;
    for (std::size_t i = 0; i < domain.size(); ++i)
      arms.push_back({i, at_least_one(i, std::min(reach * domain[i].scale, domain[i].range() / 2)), 1, true});
    Survey found{flat_at(centre), Point(domain.size()), centre};
    for (int round = 0; round < 8 && !arms.empty(); ++round) {
      found.best = std::min(found.best, measure(arms, centre, oracle), ByCost{});
      std::vector<Arm> again;
      for (const Arm& arm : arms) {
        const std::size_t i = arm.variable;
        axes_[i] = {.unit = arm.unit, .may_be_rounded = arm.objective.slope != 0 && !domain[i].whole};
        take_slopes(arm, found.tangent);
        found.curvatures[i] = arm.objective.curvature;
        const double unit = at_least_one(i, arm.unit * (arm.undefined                       ? 0.125
                                                        : arm.level_sides == 2 && round < 2 ? 30
                                                                                            : 1));
        if (unit != arm.unit && unit <= domain[i].range()) again.push_back({i, unit, 1, true});
      }
      arms = std::move(again);
    }
    return found;
  }

  /// Whether the slope in a random direction is far from what the survey says, as among ripples or terraces.
  [[nodiscard]] bool rough(const Survey& survey, const Oracle<Constrained>& oracle) const {
    constexpr double length = 0.01;
    const Tangent& centre = survey.tangent;
    std::array<Sample<Constrained>, 1> probe{centre.sample()};
    for (std::size_t i = 0; i < axes_.size(); ++i) {
      const double step = (oracle.random.chance(0.5) ? length : -length) * unit(i);
      if (!oracle.domain[i].whole) probe[0].solution[i] = oracle.domain[i].nearest(centre.solution[i] + step);
    }
    if (!oracle.evaluate(probe)) return false;
    const double rise = probe[0].cost.objective - centre.cost.objective;
    const double miss = std::abs(rise - dot(centre.gradient, between(centre.solution, probe[0].solution)));
    return miss > length * std::hypot(norm(centre.gradient), norm(survey.curvatures) / 2);
  }

  /// Sets the intervals, for steps of about `length`, so that noise and curvature spoil a slope equally.
  void choose_intervals(const Sample<Constrained>& centre, double length, const QuadraticModel& model,
                        const Oracle<Constrained>& oracle) {
    const double noise = measure_noise(centre, finest * length, oracle);
    for (std::size_t i = 0; i < axes_.size(); ++i) {
      Axis& axis = axes_[i];
      const double least = least_interval(centre.solution, i);
      axis.stepped = oracle.domain[i].whole;
      axis.interval =
          std::min(1.0, std::max({2 * std::sqrt(noise / model.curvature(i)), finest * length, least}));
      axis.narrow_interval = std::max(least, axis.interval * std::clamp(1e3 * axis.interval, 1e-3, 1.0));
      if (axis.stepped) axis.interval = axis.narrow_interval = 1 / axis.unit;
    }
    central = largest_interval() > 0.01;
  }

  /// From now on differences should seldom straddle the border of a constraint. Slopes that are all but free
  /// of noise lose a few digits for that.
  void narrow() { narrow_ = true; }

  /// The first time after a survey it also finds the variables that the cost rounds, and widens their
  /// intervals.
  Tangent tangent_at(const Sample<Constrained>& centre, const Oracle<Constrained>& oracle) {
    Tangent tangent = flat_at(centre);
    std::vector<Arm> arms;
    for (std::size_t i = 0; i < axes_.size(); ++i)
      arms.push_back({i, unit(i), interval(i), central || stepped(i)});
    while (!arms.empty()) {
      measure(arms, centre, oracle);
      std::vector<Arm> again;
      for (const Arm& arm : arms) {
        take_slopes(arm, tangent);
        Axis& axis = axes_[arm.variable];
        axis.may_be_rounded = axis.may_be_rounded && arm.level_sides > 0 && arm.length < 0.5;
        if (axis.may_be_rounded)
          axis.interval = axis.narrow_interval = std::clamp(4 * arm.length, 1.0 / 64, 1.0);
        axis.stepped = axis.stepped || axis.may_be_rounded;
        if (axis.may_be_rounded || (arm.undefined && !arm.both_sides))
          again.push_back({arm.variable, arm.unit, interval(arm.variable), true});
      }
      arms = std::move(again);
    }
    return tangent;
  }

  [[nodiscard]] double unit(std::size_t i) const { return axes_[i].unit; }
  [[nodiscard]] double interval(std::size_t i) const {
    return narrow_ ? axes_[i].narrow_interval : axes_[i].interval;
  }

  /// Whether the variable is whole, or the cost rounds it.
  [[nodiscard]] bool stepped(std::size_t i) const { return axes_[i].stepped; }

  /// Of the variables that are not stepped.
  [[nodiscard]] double largest_interval() const {
    double most = 0;
    for (std::size_t i = 0; i < axes_.size(); ++i) most = std::max(most, stepped(i) ? 0 : interval(i));
    return most;
  }

  [[nodiscard]] Point between(const Point& from, Point to) const {
    for (std::size_t i = 0; i < to.size(); ++i) to[i] = (to[i] - from[i]) / unit(i);
    return to;
  }

  [[nodiscard]] Point moved(Point from, double length, const Point& step, const Domain& domain) const {
    for (std::size_t i = 0; i < from.size(); ++i)
      from[i] = domain[i].nearest(from[i] + length * step[i] * unit(i));
    return from;
  }

  bool central = false;  ///< Twice the calls, for slopes that curvature does not bias.

 private:
  static constexpr double finest = 1e-8;  // The root of a double's precision.

  struct Axis {
    double unit = 1;
    double interval = 1;
    double narrow_interval = 1;
    bool stepped = false;
    bool may_be_rounded = false;
  };

  static Tangent flat_at(const Sample<Constrained>& centre) {
    return {centre, Point(centre.solution.size()), Point(centre.solution.size())};
  }

  static void take_slopes(const Arm& arm, Tangent& tangent) {
    tangent.gradient[arm.variable] = arm.objective.slope;
    tangent.normal[arm.variable] = arm.violation.slope;
  }

  // Less would be lost in the rounding of the variable itself.
  [[nodiscard]] double least_interval(const Point& point, std::size_t i) const {
    return 1e-11 * std::abs(point[i]) / unit(i);
  }

  // How far the objective strays from a line over two tiny steps, or over the least steps that change it.
  [[nodiscard]] double measure_noise(const Sample<Constrained>& centre, double least_spacing,
                                     const Oracle<Constrained>& oracle) const {
    const Domain& domain = oracle.domain;
    const double value = centre.cost.objective;
    if (!std::isfinite(value) || std::ranges::all_of(domain, &Variable::whole)) return 0;
    double noise = 0;
    for (double spacing = std::max(least_spacing, 1e-30); spacing < 0.1 && noise == 0; spacing *= 1000) {
      Point step(domain.size());
      for (std::size_t i = 0; i < step.size(); ++i) {
        if (!domain[i].whole)
          step[i] = std::max(spacing, least_interval(centre.solution, i)) * (0.5 + oracle.random.real());
        if (centre.solution[i] + 2 * step[i] * unit(i) > domain[i].upper) step[i] = -step[i];
      }
      std::array<Sample<Constrained>, 2> line{
          {{moved(centre.solution, 1, step, domain)}, {moved(centre.solution, 2, step, domain)}}};
      if (!oracle.evaluate(line)) break;
      const double first = line[0].cost.objective - value;
      const double second = line[1].cost.objective - line[0].cost.objective;
      if (!std::isfinite(first + second)) break;
      noise = std::abs(second - first);
      if (spacing > least_spacing) noise = std::max(noise, std::min(std::abs(first), std::abs(second)) / 100);
      if (first != 0) break;
    }
    return std::max(noise, 1e-15 * std::abs(value));
  }

  std::vector<Axis> axes_;
  bool narrow_ = false;
};

}  // namespace meta::detail::numeric
