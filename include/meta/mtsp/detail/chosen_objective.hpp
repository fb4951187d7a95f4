// The objective of `solve` and of `RuinRecreate`: the total or the longest route, by a branch that always
// goes one way, so that the moves are compiled once.
#pragma once

#include <algorithm>
#include <concepts>

#include "meta/mtsp/objectives.hpp"

namespace meta::mtsp::detail {

/// For the longest route, a term is s (1 + (length - longest) / 8s)^8 for the smoothing s. That is near the
/// exponential of `LongestRoute`, but the energy is a plain sum, so a place is weighed without a logarithm.
class ChosenObjective {
 public:
  explicit ChosenObjective(bool total = false) : total_(total) {}

  void soften(const Smoothing& smoothing) {
    sharpness_ = 1 / (power * smoothing.softness);
    floor_ = smoothing.longest - power * smoothing.softness;
    scale_ = smoothing.softness;
    total_weight_ = std::max(smoothing.tidiness, least_total_weight);
  }

  /// Given the mean `pressure` of the routes, makes a unit of length weigh about 1 in the mean.
  void normalise(double mean_pressure) { scale_ /= mean_pressure; }

  [[nodiscard]] double pressure(double length) const {
    const double base = (std::max(length, floor_) - floor_) * sharpness_;
    const double fourth = (base * base) * (base * base);
    return fourth * fourth;
  }

  /// Whether a route of this length has nearly no pressure.
  [[nodiscard]] bool is_slack(double length) const { return !total_ && (length - floor_) * sharpness_ < 0.2; }

  [[nodiscard]] double term(double length) const {
    return total_ ? length : scale_ * pressure(length) + total_weight_ * length;
  }
  [[nodiscard]] double value(const FleetFigures& figures) const {
    return total_ ? figures.terms : figures.longest;
  }
  [[nodiscard]] static double energy(const FleetFigures& figures) { return figures.terms; }

  [[nodiscard]] bool is_total() const { return total_; }

 private:
  static constexpr double power = 8;
  static constexpr double least_total_weight = 1e-7;  // It alone tells the places in a short route apart.

  bool total_;
  double sharpness_ = 0;
  double floor_ = 0;
  double scale_ = 0;
  double total_weight_ = 1;
};

template <class Objective>
bool sums_lengths([[maybe_unused]] const Objective& objective) {
  if constexpr (std::same_as<Objective, ChosenObjective>) return objective.is_total();
  return std::same_as<Objective, TotalLength>;
}

}  // namespace meta::mtsp::detail
