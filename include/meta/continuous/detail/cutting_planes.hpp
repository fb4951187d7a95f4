// What a search knows of constraints that it sees only as the sum of their violations. The slope of that sum
// at each infeasible point gives a cutting plane (Kelley, 1960), and the latest planes stand for them all.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include "meta/continuous/detail/differences.hpp"

namespace meta::detail::numeric {

class CuttingPlanes {
 public:
  /// An equality that is met from both sides gets two planes, back to back. Two points that break the same
  /// constraints show the curvature of the Lagrangian between them.
  std::optional<Secant> add(const Tangent& tangent, const Differences& differences) {
    const std::size_t size = tangent.solution.size();
    Cut fresh{tangent};
    for (std::size_t i = 0; i < size; ++i) {
      if (!differences.stepped(i))
        fresh.margin = std::max(fresh.margin, 4 * std::abs(tangent.normal[i]) * differences.interval(i));
    }
    std::optional<Secant> secant;
    Point bend(size);
    bool equality = false;
    std::erase_if(cuts_, [&](const Cut& cut) {
      if (cut.solution == tangent.solution) return true;
      const Point step = differences.between(cut.solution, tangent.solution);
      const double sign = likeness(cut, tangent, step);
      if (sign != 0 && cut.multiplier > 0) {
        add_multiple(bend, sign * cut.multiplier, tangent.normal);
        add_multiple(bend, -cut.multiplier, cut.normal);
        secant = {step, tangent.gradient};
        add_multiple(secant->change, -1, cut.gradient);
      }
      equality = equality || sign < 0;
      // A plane that overstates a violation comes from a region that is not convex.
      return sign < 0 ||
             cut.cost.violation + dot(cut.normal, step) > 1.5 * tangent.cost.excess() + 2 * cut.margin;
    });
    if (secant) add_multiple(secant->change, 1, bend);
    for (Cut& cut : cuts_) cut.idle = is_active(cut) ? 0 : cut.idle + 1;
    while (cuts_.size() >= 2 * size + 4) cuts_.erase(std::ranges::max_element(cuts_, {}, &Cut::idle));
    if (equality) {
      Cut& opposite = cuts_.emplace_back(fresh);
      multiply(opposite.normal, -1);
      opposite.cost.violation = -fresh.cost.violation - 3 * fresh.margin;
    }
    cuts_.push_back(fresh);
    return secant;
  }

  [[nodiscard]] bool empty() const { return cuts_.empty(); }
  [[nodiscard]] bool any_active() const { return std::ranges::any_of(cuts_, is_active); }

  /// The violation that the planes foretell.
  [[nodiscard]] double at(const Point& point, const Differences& differences) const {
    double most = 0;
    for (const Cut& cut : cuts_) most = std::max(most, height(cut, point, differences));
    return most;
  }

  /// For steps from `centre` that remove `share` of its violation, and go `further` inside the active planes.
  [[nodiscard]] std::vector<HalfSpace> half_spaces(const Point& centre, const Differences& differences,
                                                   double share, double further) const {
    std::vector<HalfSpace> spaces;
    for (const Cut& cut : cuts_) {
      const double here = height(cut, centre, differences);
      spaces.push_back(
          {cut.normal, -(here > 0 ? share : 1) * here - cut.margin - (is_active(cut) ? further : 0)});
    }
    return spaces;
  }

  void set_multipliers(const Point& multipliers) {
    for (std::size_t j = 0; j < cuts_.size(); ++j) cuts_[j].multiplier = multipliers[j];
  }

  /// These say whether a plane went. This one spares the newest.
  bool drop_oldest_active() {
    const auto oldest = std::ranges::find_if(cuts_, is_active);
    if (cuts_.end() - oldest <= 1) return false;
    return cuts_.erase(oldest), true;
  }

  bool drop_active_beyond(double distance, const Point& centre, const Differences& differences) {
    const auto oldest = std::ranges::find_if(cuts_, [&](const Cut& cut) {
      return is_active(cut) && largest(differences.between(cut.solution, centre)) > distance;
    });
    if (oldest == cuts_.end()) return false;
    return cuts_.erase(oldest), true;
  }

  bool drop_all_active() { return std::erase_if(cuts_, is_active) > 0; }

 private:
  struct Cut : Tangent {
    double margin = 0;  // Steps end this far inside, so that the next differences do not straddle the plane.
    double multiplier = 0;
    std::size_t idle = 0;  // The planes that have come since it was active.
  };

  static bool is_active(const Cut& cut) { return cut.multiplier > 0; }

  static double height(const Cut& cut, const Point& point, const Differences& differences) {
    return cut.cost.violation + dot(cut.normal, differences.between(cut.solution, point));
  }

  // 1 if two points break the same constraints, -1 if they break the same equalities on opposite sides, and
  // else 0. Their slopes are then alike or, without a kink between them, their mean gives the change in
  // violation.
  static double likeness(const Tangent& one, const Tangent& other, const Point& step) {
    const double squares = dot(one.normal, one.normal) + dot(other.normal, other.normal);
    for (const double sign : {1.0, -1.0}) {
      const double apart = 1 - 2 * sign * dot(one.normal, other.normal) / squares;
      const double first = dot(one.normal, step);
      const double last = sign * dot(other.normal, step);
      const double miss =
          std::abs((2 * (sign * other.cost.violation - one.cost.violation) - first - last) / (last - first));
      if (apart < 0.002 || (sign > 0 ? miss < 0.02 : apart < 0.3 && miss < 0.3)) return sign;
    }
    return 0;
  }

  std::vector<Cut> cuts_;
};

}  // namespace meta::detail::numeric
