// The search distribution of CMA-ES and its update from ranked samples, in the notation of Hansen's
// tutorial (2016), with negative weights for the worse half (Jastrebski and Arnold, 2006).
// In many dimensions the covariance is kept diagonal (Ros and Hansen, 2008).
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "meta/continuous/detail/linear.hpp"
#include "meta/core/random.hpp"

namespace meta::detail::numeric {

/// Marsaglia's polar method.
inline double normal(Random& random) {
  for (;;) {
    const double x = 2 * random.real() - 1;
    const double y = 2 * random.real() - 1;
    if (const double square = x * x + y * y; square > 0 && square < 1)
      return x * std::sqrt(-2 * std::log(square) / square);
  }
}

class Gaussian {
 public:
  Gaussian() = default;

  /// `deviations` are the first standard deviations of the coordinates.
  Gaussian(Point mean, Point deviations, bool diagonal)
      : mean_(std::move(mean)),
        units_(std::move(deviations)),
        n_(static_cast<double>(mean_.size())),
        diagonal_(diagonal),
        step_path_(mean_.size()),
        shape_path_(step_path_),
        variances_(mean_.size(), 1.0) {
    if (!diagonal) factor_ = covariance_ = identity(mean_.size());
  }

  /// Draws a standard normal `noise`, and the `point` that it stands for.
  void sample(Point& noise, Point& point, Random& random) const {
    noise.resize(mean_.size());
    for (double& value : noise) value = normal(random);
    shape(noise, point);
    for (std::size_t i = 0; i < point.size(); ++i) point[i] = mean_[i] + step_ * units_[i] * point[i];
  }

  /// Learns from the noises of a generation of any size, best first.
  void update(const std::vector<const Point*>& ranked) {
    if (ranked.size() != weights_.size()) choose_rates(ranked.size());
    Point noise(mean_.size());
    for (std::size_t i = 0; weights_[i] > 0; ++i) add_multiple(noise, weights_[i], *ranked[i]);
    Point shift;
    shape(noise, shift);
    for (std::size_t i = 0; i < shift.size(); ++i) mean_[i] += step_ * units_[i] * shift[i];
    ++generations_;

    multiply(step_path_, 1 - c_step_);
    add_multiple(step_path_, std::sqrt(c_step_ * (2 - c_step_) * mu_eff_), noise);
    const double length =
        std::sqrt(dot(step_path_, step_path_) / n_) / (1 - 1 / (4 * n_) + 1 / (21 * n_ * n_));
    // While the step size is catching up, the shape must not stretch in its place.
    const bool steady = length / std::sqrt(1 - std::pow(1 - c_step_, 2 * generations_)) < 1.4 + 2 / (n_ + 1);
    multiply(shape_path_, 1 - c_path_);
    if (steady) add_multiple(shape_path_, std::sqrt(c_path_ * (2 - c_path_) * mu_eff_), shift);
    update_shape(ranked, steady ? 0 : c_path_ * (2 - c_path_));
    step_ *= std::exp(std::min(1.0, c_step_ / damping_ * (length - 1)));
  }

  [[nodiscard]] const Point& mean() const { return mean_; }

  /// NaN once rounding has broken the covariance.
  [[nodiscard]] double deviation(std::size_t i) const {
    return broken_ ? std::nan("") : step_ * units_[i] * std::sqrt(variances_[i]);
  }

  void stretch(double factor) { step_ *= factor; }
  void stretch(std::size_t coordinate, double factor) { units_[coordinate] *= factor; }

 private:
  void choose_rates(std::size_t samples) {
    weights_.resize(samples);
    double good = 0;
    double bad = 0;
    for (std::size_t i = 0; i < samples; ++i) {
      weights_[i] = std::log(static_cast<double>(samples + 1) / static_cast<double>(2 * (i + 1)));
      (weights_[i] > 0 ? good : bad) += std::abs(weights_[i]);
    }
    double good_squares = 0;
    double bad_squares = 0;
    for (double& weight : weights_) {
      weight /= weight > 0 ? good : bad;
      (weight > 0 ? good_squares : bad_squares) += weight * weight;
    }
    mu_eff_ = 1 / good_squares;
    c_step_ = (mu_eff_ + 2) / (n_ + mu_eff_ + 5);
    damping_ = 1 + 2 * std::max(0.0, std::sqrt((mu_eff_ - 1) / (n_ + 1)) - 1) + c_step_;
    c_path_ = (4 + mu_eff_ / n_) / (n_ + 4 + 2 * mu_eff_ / n_);
    const double haste = diagonal_ ? (n_ + 2) / 3 : 1;
    c_one_ = std::min(0.5, haste * 2 / ((n_ + 1.3) * (n_ + 1.3) + mu_eff_));
    c_mu_ =
        std::min(1 - c_one_, haste * 2 * (mu_eff_ - 1.75 + 1 / mu_eff_) / ((n_ + 2) * (n_ + 2) + mu_eff_));
    const double negative = std::min(
        {1 + c_one_ / c_mu_, 1 + 2 / bad_squares / (mu_eff_ + 2), (1 - c_one_ - c_mu_) / (n_ * c_mu_)});
    for (double& weight : weights_) weight *= weight < 0 ? negative : 1;
    weight_sum_ = 1 - negative;
  }

  void shape(const Point& noise, Point& shaped) const {
    shaped.resize(noise.size());
    for (std::size_t i = 0; i < noise.size(); ++i)
      shaped[i] = diagonal_ ? std::sqrt(variances_[i]) * noise[i] : dot(factor_[i], noise, i + 1);
  }

  void update_shape(const std::vector<const Point*>& ranked, double lost) {
    const double kept = 1 + c_one_ * (lost - 1) - c_mu_ * weight_sum_;
    Point variances = variances_;
    multiply(variances, kept);
    for (Point& row : covariance_) multiply(row, kept);
    const auto add_outer = [&](double weight, const Point& vector) {
      for (std::size_t i = 0; i < vector.size(); ++i) {
        variances[i] += weight * vector[i] * vector[i];
        if (!diagonal_) add_multiple(covariance_[i], weight * vector[i], vector, i + 1);
      }
    };
    add_outer(c_one_, shape_path_);
    Point shaped;
    for (std::size_t i = 0; i < weights_.size(); ++i) {
      shape(*ranked[i], shaped);
      add_outer(c_mu_ * weights_[i] * (weights_[i] < 0 ? n_ / dot(*ranked[i], *ranked[i]) : 1), shaped);
    }
    variances_ = std::move(variances);
    if (diagonal_ || (generations_ - factored_at_) * (c_one_ + c_mu_) * n_ < 0.1) return;
    factored_at_ = generations_;
    factor_ = covariance_;
    for (std::size_t row = 0; row < factor_.size() && !broken_; ++row) broken_ = !factorise_row(factor_, row);
  }

  Point mean_;
  Point units_;  // The covariance is that of the coordinates divided by these.
  double step_ = 1;
  double n_ = 0;
  bool diagonal_ = false;
  bool broken_ = false;
  Point step_path_;
  Point shape_path_;
  Point variances_;
  Matrix covariance_;  // Only the lower triangles are kept.
  Matrix factor_;      // Cholesky's, in the place of the square root (Krause and others, 2016).
  std::vector<double> weights_;
  double weight_sum_ = 0;
  double mu_eff_ = 0;
  double c_step_ = 0;
  double damping_ = 0;
  double c_path_ = 0;
  double c_one_ = 0;
  double c_mu_ = 0;
  double generations_ = 0;
  double factored_at_ = 0;
};

}  // namespace meta::detail::numeric
