// The search distribution of CMA-ES and its update from ranked samples, in the notation of Hansen's
// tutorial (2016), with negative weights for the worse half (Jastrebski and Arnold, 2006).
// In many dimensions the covariance is kept diagonal (Ros and Hansen, 2008).
#pragma once

#include <Eigen/Cholesky>
#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "meta/core/random.hpp"

namespace meta::detail {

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

  Gaussian(const Eigen::VectorXd& mean, double step, std::size_t samples, bool diagonal)
      : mean_(mean),
        step_(step),
        n_(static_cast<double>(mean.size())),
        diagonal_(diagonal),
        step_path_(Eigen::VectorXd::Zero(mean.size())),
        shape_path_(step_path_),
        variances_(Eigen::VectorXd::Ones(mean.size())) {
    if (!diagonal) factor_ = covariance_ = Eigen::MatrixXd::Identity(mean.size(), mean.size());
    choose_rates(static_cast<Eigen::Index>(samples));
  }

  /// Draws a standard normal `noise`, and gives the point that it stands for.
  Eigen::VectorXd sample(Eigen::VectorXd& noise, Random& random) const {
    noise.resize(mean_.size());
    for (double& value : noise) value = normal(random);
    return mean_ + step_ * shaped(noise);
  }

  /// Learns from the noises of a generation, best first.
  void update(const std::vector<const Eigen::VectorXd*>& ranked) {
    Eigen::VectorXd noise = Eigen::VectorXd::Zero(mean_.size());
    for (Eigen::Index i = 0; weights_[i] > 0; ++i)
      noise += weights_[i] * *ranked[static_cast<std::size_t>(i)];
    const Eigen::VectorXd shift = shaped(noise);
    mean_ += step_ * shift;
    ++generations_;

    step_path_ = (1 - c_step_) * step_path_ + std::sqrt(c_step_ * (2 - c_step_) * mu_eff_) * noise;
    const double length = step_path_.norm() / (std::sqrt(n_) * (1 - 1 / (4 * n_) + 1 / (21 * n_ * n_)));
    // While the step size is catching up, the shape must not stretch in its place.
    const bool steady = length / std::sqrt(1 - std::pow(1 - c_step_, 2 * generations_)) < 1.4 + 2 / (n_ + 1);
    shape_path_ =
        (1 - c_path_) * shape_path_ + (steady ? std::sqrt(c_path_ * (2 - c_path_) * mu_eff_) : 0) * shift;
    update_shape(ranked, steady ? 0 : c_path_ * (2 - c_path_));
    step_ *= std::exp(std::min(1.0, c_step_ / damping_ * (length - 1)));
  }

  /// The largest standard deviation of a coordinate; NaN once rounding has broken the covariance.
  [[nodiscard]] double spread() const {
    return broken_ ? std::nan("") : step_ * std::sqrt(variances_.maxCoeff());
  }

 private:
  void choose_rates(Eigen::Index samples) {
    const Eigen::Index parents = samples / 2;
    weights_.resize(samples);
    for (Eigen::Index i = 0; i < samples; ++i)
      weights_[i] = std::log(static_cast<double>(samples + 1) / static_cast<double>(2 * (i + 1)));
    auto good = weights_.head(parents);
    auto bad = weights_.tail(samples - parents);
    good /= good.sum();
    bad /= -bad.sum();
    mu_eff_ = 1 / good.squaredNorm();
    c_step_ = (mu_eff_ + 2) / (n_ + mu_eff_ + 5);
    damping_ = 1 + 2 * std::max(0.0, std::sqrt((mu_eff_ - 1) / (n_ + 1)) - 1) + c_step_;
    c_path_ = (4 + mu_eff_ / n_) / (n_ + 4 + 2 * mu_eff_ / n_);
    const double haste = diagonal_ ? (n_ + 2) / 3 : 1;
    c_one_ = std::min(0.5, haste * 2 / ((n_ + 1.3) * (n_ + 1.3) + mu_eff_));
    c_mu_ =
        std::min(1 - c_one_, haste * 2 * (mu_eff_ - 1.75 + 1 / mu_eff_) / ((n_ + 2) * (n_ + 2) + mu_eff_));
    bad *= std::min(
        {1 + c_one_ / c_mu_, 1 + 2 / bad.squaredNorm() / (mu_eff_ + 2), (1 - c_one_ - c_mu_) / (n_ * c_mu_)});
  }

  [[nodiscard]] Eigen::VectorXd shaped(const Eigen::VectorXd& noise) const {
    if (diagonal_) return variances_.cwiseSqrt().cwiseProduct(noise);
    Eigen::VectorXd sum = Eigen::VectorXd::Zero(noise.size());
    for (Eigen::Index j = 0, size = noise.size(); j < size; ++j)
      sum.tail(size - j) += noise[j] * factor_.col(j).tail(size - j);
    return sum;
  }

  void update_shape(const std::vector<const Eigen::VectorXd*>& ranked, double lost) {
    const double kept = 1 + c_one_ * (lost - 1) - c_mu_ * weights_.sum();
    variances_next_ = kept * variances_;
    covariance_ *= kept;
    add_outer(c_one_, shape_path_);
    for (Eigen::Index i = 0; i < weights_.size(); ++i) {
      const Eigen::VectorXd& noise = *ranked[static_cast<std::size_t>(i)];
      add_outer(c_mu_ * weights_[i] * (weights_[i] < 0 ? n_ / noise.squaredNorm() : 1), shaped(noise));
    }
    variances_ = variances_next_;
    if (diagonal_ || (generations_ - factored_at_) * (c_one_ + c_mu_) * n_ < 0.1) return;
    factored_at_ = generations_;
    const Eigen::LLT<Eigen::MatrixXd> cholesky(covariance_);
    broken_ = cholesky.info() != Eigen::Success;
    factor_ = cholesky.matrixLLT();
  }

  void add_outer(double weight, const Eigen::VectorXd& vector) {
    variances_next_ += weight * vector.cwiseAbs2();
    for (Eigen::Index j = 0, size = covariance_.cols(); j < size; ++j)
      covariance_.col(j).tail(size - j) += weight * vector[j] * vector.tail(size - j);
  }

  Eigen::VectorXd mean_;
  double step_ = 0;
  double n_ = 0;
  bool diagonal_ = false;
  bool broken_ = false;
  Eigen::VectorXd step_path_;
  Eigen::VectorXd shape_path_;
  Eigen::VectorXd variances_;
  Eigen::VectorXd variances_next_;
  Eigen::MatrixXd covariance_;  // Only the lower triangles are kept.
  Eigen::MatrixXd factor_;      // Cholesky's, in the place of the square root (Krause and others, 2016).
  Eigen::VectorXd weights_;
  double mu_eff_ = 0;
  double c_step_ = 0;
  double damping_ = 0;
  double c_path_ = 0;
  double c_one_ = 0;
  double c_mu_ = 0;
  double generations_ = 0;
  double factored_at_ = 0;
};

}  // namespace meta::detail
