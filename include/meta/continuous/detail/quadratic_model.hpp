// A convex quadratic whose curvature is learned by BFGS updates with Powell's damping (1978), and its least
// value within bounds and half-spaces.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "meta/continuous/detail/linear.hpp"

namespace meta::detail::numeric {

/// The points whose product with `normal` is at most `limit`.
struct HalfSpace {
  Point normal;
  double limit = 0;
};

/// The point nearest to `target` in all `spaces`, whose normals have length 1 or 0, by Lawson and Hanson's
/// method on the dual. Half-spaces that share no point get a compromise.
class Projection {
 public:
  Projection(const Point& target, const std::vector<HalfSpace>& spaces)
      : point(target), multipliers(spaces.size()) {
    const double size = std::sqrt(dot(target, target));
    for (std::size_t round = 0; round < 2 * spaces.size(); ++round) {
      std::size_t worst = spaces.size();
      double most = 1e-13 * size;
      for (std::size_t i = 0; i < spaces.size(); ++i) {
        const double excess = multipliers[i] > 0 ? 0 : dot(spaces[i].normal, point) - spaces[i].limit;
        if (excess > most) worst = i, most = excess;
      }
      if (worst == spaces.size()) break;
      active_.push_back(worst);
      settle(target, spaces);
      if (multipliers[worst] == 0) break;  // Only rounding had broken it.
      point = target;
      for (const std::size_t i : active_) add_multiple(point, -multipliers[i], spaces[i].normal);
    }
    consistent = largest(multipliers) <= 1e6 * (size + std::sqrt(dot(point, point)));
  }

  Point point;
  Point multipliers;
  bool consistent = true;

 private:
  static constexpr double softness = 1e-13;  // Keeps the equations solvable when normals repeat.

  // Moves the multipliers towards those that meet all active borders, and drops any that reach zero first.
  void settle(const Point& target, const std::vector<HalfSpace>& spaces) {
    for (;;) {
      for (std::size_t row = factor_.size(); row < active_.size(); ++row) {
        Point& products = factor_.emplace_back(row + 1);
        for (std::size_t j = 0; j <= row; ++j)
          products[j] = dot(spaces[active_[row]].normal, spaces[active_[j]].normal);
        products[row] += softness;
        if (!factorise_row(factor_, row)) products[row] = std::sqrt(softness);
      }
      Point excesses;
      for (const std::size_t i : active_) excesses.push_back(dot(spaces[i].normal, target) - spaces[i].limit);
      const Point wanted = solve_factorised(factor_, excesses);
      double share = 1;
      std::size_t leaving = active_.size();
      for (std::size_t row = 0; row < active_.size(); ++row) {
        const double now = multipliers[active_[row]];
        if (wanted[row] < 0 && now / (now - wanted[row]) < share)
          share = now / (now - wanted[row]), leaving = row;
      }
      for (std::size_t row = 0; row < active_.size(); ++row)
        multipliers[active_[row]] += share * (wanted[row] - multipliers[active_[row]]);
      if (leaving == active_.size()) return;
      multipliers[active_[leaving]] = 0;
      active_.erase(active_.begin() + static_cast<std::ptrdiff_t>(leaving));
      factor_.resize(leaving);
    }
  }

  std::vector<std::size_t> active_;
  Matrix factor_;  // Of the products of the active normals.
};

/// The gradient changes by `change` over `step`.
struct Secant {
  Point step;
  Point change;
};

class QuadraticModel {
 public:
  struct Minimum {
    Point step;
    Point multipliers;  ///< One for each half-space.
    bool consistent = true;
  };

  QuadraticModel() = default;

  explicit QuadraticModel(const Point& curvatures)
      : root_(identity(curvatures.size())), inverse_root_(root_) {
    for (std::size_t i = 0; i < curvatures.size(); ++i) {
      root_[i][i] = std::sqrt(curvatures[i]);
      inverse_root_[i][i] = 1 / root_[i][i];
    }
  }

  [[nodiscard]] double curvature(std::size_t i) const { return dot(root_[i], root_[i]); }

  /// How many times the model's curvature along `step` the gradient's `change` shows.
  [[nodiscard]] double surprise(const Point& step, const Point& change) const {
    const Point along = transposed_product(root_, step);
    return dot(step, change) / dot(along, along);
  }

  void scale(double factor) {
    for (Point& row : root_) multiply(row, std::sqrt(factor));
    for (Point& row : inverse_root_) multiply(row, 1 / std::sqrt(factor));
  }

  /// Learns that the gradient changes by `change` over `step`. The curvature along it keeps at least the
  /// share `least` of what it was.
  void update(const Point& step, const Point& change, double least) {
    Point along = transposed_product(root_, step);
    Point turn = transposed_product(inverse_root_, change);
    const double before = dot(along, along);
    const double measured = dot(along, turn);
    if (!(before > 0 && std::isfinite(before + dot(turn, turn)))) return;
    if (measured < least * before) {
      const double share = (1 - least) * before / (before - measured);
      multiply(turn, share);
      add_multiple(turn, 1 - share, along);
    }
    const double after = dot(along, turn);
    const double growth = std::sqrt(after / before);
    multiply(along, growth);
    add_multiple(turn, -1, along);
    for (Point& row : root_) add_multiple(row, dot(row, turn) / after, along);
    for (Point& row : inverse_root_) add_multiple(row, -dot(row, along) / (growth * after), turn);
  }

  /// Learns several such pairs, all of which then hold if they come from one convex quadratic. For that, each
  /// step is first made conjugate to those before.
  void update_together(std::vector<Secant> secants) {
    for (std::size_t k = 0; k < secants.size(); ++k) {
      const auto& [step, change] = secants[k];
      const double curvature = dot(step, change);
      if (!(curvature > 0)) continue;
      update(step, change, 0);
      for (std::size_t later = k + 1; later < secants.size(); ++later) {
        const double share = dot(secants[later].step, change) / curvature;
        add_multiple(secants[later].step, -share, step);
        add_multiple(secants[later].change, -share, change);
      }
    }
  }

  [[nodiscard]] Minimum minimum(const Point& gradient, const Point& lower, const Point& upper,
                                const std::vector<HalfSpace>& spaces) const {
    // Multiplied by the root, the quadratic is a squared distance.
    std::vector<HalfSpace> mapped;
    Point lengths;
    const auto add = [&](Point normal, double sign, double limit) {
      const double length = lengths.emplace_back(std::sqrt(dot(normal, normal)));
      if (length > 0) multiply(normal, sign / length);
      mapped.push_back({std::move(normal), length > 0 ? limit / length : 0});
    };
    for (const HalfSpace& space : spaces)
      add(transposed_product(inverse_root_, space.normal), 1, space.limit);
    Point target = transposed_product(inverse_root_, gradient);
    multiply(target, -1);
    // Most bounds are never in the way, so they join when they are.
    std::vector<char> joined(2 * gradient.size());
    for (;;) {
      const Projection projection(target, mapped);
      Minimum found{product(inverse_root_, projection.point), Point(spaces.size()), projection.consistent};
      const std::size_t count = mapped.size();
      for (std::size_t i = 0; i < gradient.size(); ++i) {
        if (found.step[i] < lower[i] && std::exchange(joined[2 * i], 1) == 0)
          add(inverse_root_[i], -1, -lower[i]);
        if (found.step[i] > upper[i] && std::exchange(joined[2 * i + 1], 1) == 0)
          add(inverse_root_[i], 1, upper[i]);
        found.step[i] = std::clamp(found.step[i], lower[i], upper[i]);
      }
      if (mapped.size() > count) continue;
      for (std::size_t j = 0; j < spaces.size(); ++j)
        found.multipliers[j] = lengths[j] > 0 ? projection.multipliers[j] / lengths[j] : 0;
      return found;
    }
  }

 private:
  Matrix root_;          // The Hessian is this times its transpose,
  Matrix inverse_root_;  // and its inverse likewise (Dennis and Schnabel, 1983).
};

}  // namespace meta::detail::numeric
