// How an ant picks among the options of one row: the weights pheromone^alpha * desirability^beta,
// the rules that draw from them, and the `Ant` that a construction talks to.
#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstring>
#include <optional>
#include <span>
#include <type_traits>

#include "meta/core/random.hpp"
#include "meta/core/simd.hpp"
#include "meta/policy/pheromone.hpp"

namespace meta {

/// `rule(weights, allowed, random)` gives a column whose `allowed` is 1 rather than 0, if there is one.
template <class C>
concept ChoiceRule = std::is_invocable_r_v<std::optional<std::size_t>, const C&, std::span<const float>,
                                           std::span<const float>, Random&>;

namespace detail {

/// Sums weight * allowed into 16 interleaved lanes. Every vector width adds in the same order.
struct LaneSums {
  static constexpr std::size_t lanes = 16;

  template <unsigned Bytes>
  [[METAHEURISTICS_ALWAYS_INLINE]] static void run(const float* weights, const float* allowed,
                                                   std::size_t size, float* sums) {
    using Vector = typename VectorOf<float, Bytes>::Type;
    constexpr std::size_t width = Bytes / sizeof(float);
    for (std::size_t lane = 0; lane < lanes; lane += width) {
      Vector sum{};
      for (std::size_t column = lane; column < size - size % lanes; column += lanes) {
        Vector weight;
        Vector open;
        std::memcpy(&weight, weights + column, Bytes);
        std::memcpy(&open, allowed + column, Bytes);
        sum += weight * open;
      }
      std::memcpy(sums + lane, &sum, Bytes);
    }
    for (std::size_t column = size - size % lanes; column < size; ++column)
      sums[column % lanes] += weights[column] * allowed[column];
  }
};

/// The index among first, first + stride, ... at which the running sum of `weight` passes `point`,
/// which is left as the remainder. If rounding lets it run out, the last index with any weight.
template <class Weight>
std::optional<std::size_t> spin(std::size_t first, std::size_t end, std::size_t stride, float& point,
                                Weight weight) {
  for (std::size_t index = first; index < end; index += stride) {
    const float slice = weight(index);
    if (point < slice) return index;
    point -= slice;
  }
  std::optional<std::size_t> last;
  for (std::size_t index = first; index < end; index += stride) {
    if (weight(index) > 0) last = index;
  }
  return last;
}

/// Weights are floats scaled to at most about 1 and floored above 0, so no scale of costs overflows
/// them and every allowed option keeps a chance.
class ChoiceWeights {
 public:
  void start(TrailMatrix desirability) {
    require(desirability.size() > 0 && desirability.allFinite() && desirability.minCoeff() >= 0,
            "desirability must be a table of finite numbers that are not negative");
    desirability_ = std::move(desirability);
    for (auto row : desirability_.rowwise()) row /= std::max(row.maxCoeff(), 1e-300);
    weights_.resize(rows(), columns());
    beta_ = -1;
  }

  [[nodiscard]] Eigen::Index rows() const { return desirability_.rows(); }
  [[nodiscard]] Eigen::Index columns() const { return desirability_.cols(); }

  void refresh(const TrailMatrix& trails, double alpha, double beta) {
    if (beta != beta_)
      powered_ = desirability_.unaryExpr([beta](double value) { return power(value, beta); });
    alpha_ = alpha;
    beta_ = beta;
    scale_ = 1 / trails.maxCoeff();
    weights_ =
        trails.binaryExpr(powered_, [this](double trail, double powered) { return weight(trail, powered); })
            .cast<float>();
  }

  void update(std::size_t row, std::size_t column, double trail) {
    cell(weights_, row, column) = static_cast<float>(weight(trail, cell(powered_, row, column)));
  }

  [[nodiscard]] std::span<const float> row(std::size_t row) const {
    const auto width = static_cast<std::size_t>(columns());
    return {weights_.data() + row * width, width};
  }

 private:
  static double power(double base, double exponent) {
    if (exponent == 1) return base;
    return exponent == 2 ? base * base : std::pow(base, exponent);
  }

  [[nodiscard]] double weight(double trail, double powered) const {
    return std::clamp(power(trail * scale_, alpha_) * powered * 1e20, 1e-30, 1e30);
  }

  TrailMatrix desirability_;
  TrailMatrix powered_;
  Eigen::Matrix<float, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor> weights_;
  double alpha_ = 1;
  double beta_ = -1;
  double scale_ = 1;
};

}  // namespace detail

/// Draws an allowed option with probability in proportion to its weight.
class ProportionalChoice {
 public:
  std::optional<std::size_t> operator()(std::span<const float> weights, std::span<const float> allowed,
                                        Random& random) const {
    constexpr std::size_t lanes = detail::LaneSums::lanes;
    const auto weight = [&](std::size_t column) { return weights[column] * allowed[column]; };
    float point = 0;
    if (weights.size() <= 2 * lanes) {
      for (std::size_t column = 0; column < weights.size(); ++column) point += weight(column);
      point *= static_cast<float>(random.real());
      return detail::spin(0, weights.size(), 1, point, weight);
    }
    std::array<float, lanes> sums{};
    detail::dispatch<detail::LaneSums>(set_, weights.data(), allowed.data(), weights.size(), sums.data());
    for (const float sum : sums) point += sum;
    point *= static_cast<float>(random.real());
    const auto lane = detail::spin(0, lanes, 1, point, [&](std::size_t index) { return sums[index]; });
    return lane ? detail::spin(*lane, weights.size(), lanes, point, weight) : std::nullopt;
  }

 private:
  InstructionSet set_ = widest_instruction_set();
};

/// With probability `greed` (q0) takes the heaviest option, else draws in proportion.
class GreedyChoice {
 public:
  explicit GreedyChoice(double greed = 0.9) : greed_(greed) { detail::require_share(greed, "greed"); }

  std::optional<std::size_t> operator()(std::span<const float> weights, std::span<const float> allowed,
                                        Random& random) const {
    if (!random.chance(greed_)) return draw_(weights, allowed, random);
    float heaviest = 0;
    std::size_t best = 0;
    for (std::size_t column = 0; column < weights.size(); ++column) {
      const float weight = weights[column] * allowed[column];
      best = weight > heaviest ? column : best;
      heaviest = std::max(heaviest, weight);
    }
    return heaviest > 0 ? std::optional(best) : std::nullopt;
  }

 private:
  double greed_;
  ProportionalChoice draw_;
};

/// What a construction asks for each of its choices.
template <ChoiceRule Choice>
class Ant {
 public:
  Ant(const detail::ChoiceWeights& weights, const Choice& choice, Random& random)
      : weights_(&weights), choice_(&choice), random_(&random) {}

  /// Picks a column of `row`. `allowed` has a 1 or a 0 for each column; if all are 0 there is no result.
  std::optional<std::size_t> choose(std::size_t row, std::span<const float> allowed) {
    return (*choice_)(weights_->row(row), allowed, *random_);
  }

  Random& random() { return *random_; }

 private:
  const detail::ChoiceWeights* weights_;
  const Choice* choice_;
  Random* random_;
};

}  // namespace meta
