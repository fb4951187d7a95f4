// Real vectors inside a box as solutions.
#pragma once

#include <Eigen/Core>
#include <cmath>
#include <concepts>
#include <utility>

#include "meta/core/error.hpp"
#include "meta/core/random.hpp"

namespace meta {

/// A problem made of a box and a function from the real vectors in it to costs.
template <std::invocable<const Eigen::VectorXd&> Function>
class VectorProblem {
 public:
  VectorProblem(Eigen::VectorXd lower, Eigen::VectorXd upper, Function cost)
      : lower_(std::move(lower)), upper_(std::move(upper)), cost_(std::move(cost)) {
    detail::require(lower_.size() > 0 && lower_.size() == upper_.size(),
                    "lower and upper must have the same positive size");
    detail::require(lower_.allFinite() && upper_.allFinite() && (lower_.array() <= upper_.array()).all(),
                    "lower and upper must be finite, with lower not above upper");
  }

  [[nodiscard]] const Eigen::VectorXd& lower() const { return lower_; }
  [[nodiscard]] const Eigen::VectorXd& upper() const { return upper_; }
  [[nodiscard]] auto cost(const Eigen::VectorXd& point) const { return cost_(point); }

  void validate(const Eigen::VectorXd& initial) const {
    detail::require(initial.size() == lower_.size() &&
                        (initial.array() >= lower_.array() && initial.array() <= upper_.array()).all(),
                    "initial must lie between lower and upper");
  }

  Eigen::VectorXd random_solution(Random& random) const {
    Eigen::VectorXd point(lower_.size());
    for (Eigen::Index i = 0; i < point.size(); ++i) point[i] = std::lerp(lower_[i], upper_[i], random.real());
    return point;
  }

 private:
  Eigen::VectorXd lower_;
  Eigen::VectorXd upper_;
  Function cost_;
};

}  // namespace meta
