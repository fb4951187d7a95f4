// Real vectors inside a box as solutions, with their moves and crossover.
#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include "meta/core/error.hpp"
#include "meta/core/random.hpp"
#include "meta/policy/detail/boxed.hpp"
#include "meta/policy/detail/function_cost.hpp"
#include "meta/policy/mutation.hpp"

namespace meta {
namespace detail {

class RealBounds {
 public:
  template <class P>
  void fit_to(const P& problem) {
    static_assert(Boxed<P>,
                  "meta: real vectors need their bounds, so derive the problem from meta::VectorSpace");
    if constexpr (Boxed<P>) {
      lower_ = problem.lower();
      upper_ = problem.upper();
    }
  }

 protected:
  [[nodiscard]] double clamped(Eigen::Index position, double value) const {
    return std::clamp(value, lower_[position], upper_[position]);
  }

  Eigen::VectorXd lower_;
  Eigen::VectorXd upper_;
};

}  // namespace detail

/// Gives coordinate `position` the new `value`.
struct Displacement {
  Eigen::Index position;
  double value;
};

/// Moves one coordinate by a step of any scale, from its whole range down to `finest` of it.
/// The features are directions, so tabu search forbids turning back.
class CoordinateMoves : public detail::RealBounds {
 public:
  using Move = Displacement;

  CoordinateMoves() = default;
  explicit CoordinateMoves(double finest) : finest_(finest) {
    detail::require(finest > 0 && finest < 1, "finest must lie between 0 and 1");
  }

  Move random_move(const Eigen::VectorXd& point, Random& random) const {
    const Eigen::Index position = random.below(point.size());
    const double scale = random.real();  // Squared, since the finest steps matter only at the very end.
    return step(point, position, std::pow(finest_, scale * scale) * (2 * random.real() - 1));
  }

  /// Lists steps that shrink by a factor of three.
  void for_each_move(const Eigen::VectorXd& point, auto&& visit) const {
    for (Eigen::Index position = 0; position < point.size(); ++position) {
      for (double share = 1.0 / 3; share >= finest_; share /= 3) {
        for (const Move move : {step(point, position, -share), step(point, position, share)}) {
          if (move.value != point[position] && !visit(move)) return;
        }
      }
    }
  }

  static void apply(Eigen::VectorXd& point, Move move) { point[move.position] = move.value; }
  static Move inverse(const Eigen::VectorXd& point, Move move) {
    return {move.position, point[move.position]};
  }

  static Change<1> change(const Eigen::VectorXd& point, Move move) {
    const auto position = static_cast<std::uint64_t>(move.position);
    const bool up = move.value > point[move.position];
    return {{attribute(position, up ? 0 : 1)}, {attribute(position, up ? 1 : 0)}};
  }

 private:
  [[nodiscard]] Move step(const Eigen::VectorXd& point, Eigen::Index position, double share) const {
    return {position,
            clamped(position, point[position] + (share * upper_[position] - share * lower_[position]))};
  }

  double finest_ = 1e-8;
};

/// BLX (Eshelman and Schaffer, 1993): each coordinate anywhere between the parents', or up to half their
/// distance beyond.
struct BlendCrossover : detail::RealBounds {
  void operator()(const Eigen::VectorXd& parent, const Eigen::VectorXd& mate, Eigen::VectorXd& child,
                  Random& random) const {
    child.resize(parent.size());
    for (Eigen::Index i = 0; i < child.size(); ++i)
      child[i] = clamped(i, std::lerp(parent[i], mate[i], 2 * random.real() - 0.5));
  }
};

template <>
struct Representation<Eigen::VectorXd> {
  using Neighbourhood = CoordinateMoves;
  using Crossover = BlendCrossover;
  using Mutation = MoveMutation<CoordinateMoves>;
  static constexpr bool is_continuous = true;
};

/// The solutions of a `VectorProblem`. Derive from it and add `cost` to write a problem as a class.
class VectorSpace {
 public:
  VectorSpace(Eigen::VectorXd lower, Eigen::VectorXd upper)
      : lower_(std::move(lower)), upper_(std::move(upper)) {
    detail::require(lower_.size() > 0 && lower_.size() == upper_.size(),
                    "lower and upper must have the same positive size");
    detail::require(lower_.allFinite() && upper_.allFinite() && (lower_.array() <= upper_.array()).all(),
                    "lower and upper must be finite, with lower not above upper");
  }

  [[nodiscard]] const Eigen::VectorXd& lower() const { return lower_; }
  [[nodiscard]] const Eigen::VectorXd& upper() const { return upper_; }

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
};

/// A problem made of a box and a function from the real vectors in it to costs.
template <class Function>
class VectorProblem : public VectorSpace, public detail::FunctionCost<Eigen::VectorXd, Function> {
 public:
  VectorProblem(Eigen::VectorXd lower, Eigen::VectorXd upper, Function function)
      : VectorSpace(std::move(lower), std::move(upper)), VectorProblem::FunctionCost(std::move(function)) {}

  /// `size` coordinates, each in [`low`, `high`].
  VectorProblem(std::size_t size, double low, double high, Function function)
      : VectorProblem(Eigen::VectorXd::Constant(static_cast<Eigen::Index>(size), low),
                      Eigen::VectorXd::Constant(static_cast<Eigen::Index>(size), high), std::move(function)) {
  }
};

}  // namespace meta
