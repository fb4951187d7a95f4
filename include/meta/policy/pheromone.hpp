// Pheromone models. `start(trails, quality, ants)` fills the trails given a greedy ant's quality (1 / cost);
// `update(trails, ants, leader, along)` lays pheromone, where `along(ant, change)` visits an ant's cells.
#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "meta/core/population.hpp"

namespace meta {

/// A number for each choice (row) and each of its options (column).
using TrailMatrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

namespace detail {

template <class Matrix>
decltype(auto) cell(Matrix& matrix, std::size_t row, std::size_t column) {
  return matrix(static_cast<Eigen::Index>(row), static_cast<Eigen::Index>(column));
}

template <ScalarCost Cost>
double quality_of(const Cost& cost) {
  const double value = std::isnan(as_scalar(cost)) ? HUGE_VAL : as_scalar(cost);
  require(value >= 0, "ants deposit 1 / cost, so a cost must not be negative; add a constant to it");
  return 1 / std::clamp(value, 1e-280, 1e280);
}

}  // namespace detail

/// A model may also have `worn(trail)`, the local update of a trail that an ant has just used.
template <class M, class P>
concept PheromoneModel = requires(M& model, TrailMatrix& trails, const PopulationOf<P>& ants) {
  model.start(trails, 1.0, ants.size());
  model.update(trails, ants, ants.front(), detail::AnyCallback{});
};

/// Ant System (Dorigo, Maniezzo and Colorni, 1996): all trails evaporate and every ant deposits.
struct AntSystemPheromone {
  double evaporation = 0.1;
  double deposit = 1;  ///< An ant lays `deposit / cost`.

  void validate() const {
    detail::require_share(evaporation, "evaporation");
    detail::require(deposit > 0 && deposit <= 1e12, "deposit must be positive and at most 1e12");
  }

  void start(TrailMatrix& trails, double quality, std::size_t ants) const {
    trails.setConstant(deposit * quality * static_cast<double>(ants));
  }

  void update(TrailMatrix& trails, const auto& ants, const auto& /*leader*/, auto along) const {
    trails = (trails * (1 - evaporation)).cwiseMax(1e-300);  // Subnormal numbers are slow.
    for (const auto& ant : ants) {
      const double amount = deposit * detail::quality_of(ant.cost);
      along(ant, [amount](double& trail) { trail += amount; });
    }
  }
};

/// The options of `ColonySystemPheromone`.
struct ColonySystemOptions {
  double evaporation = 0.1;  ///< On the best solution's trails.
  double wear = 0.1;         ///< Of the local update.
};

/// Ant Colony System (Dorigo and Gambardella, 1997): ants wear down the trails that they use, and only
/// the best solution deposits.
class ColonySystemPheromone {
 public:
  ColonySystemPheromone() = default;
  explicit ColonySystemPheromone(ColonySystemOptions options)
      : evaporation_(options.evaporation), wear_(options.wear) {
    detail::require_share(evaporation_, "evaporation");
    detail::require_share(wear_, "wear");
  }

  void start(TrailMatrix& trails, double quality, std::size_t /*ants*/) {
    trails.setConstant(floor_ = quality / static_cast<double>(trails.rows()));
  }

  /// The local update.
  [[nodiscard]] double worn(double trail) const { return (1 - wear_) * trail + wear_ * floor_; }

  void update(TrailMatrix& /*trails*/, const auto& /*ants*/, const auto& leader, auto along) const {
    const double amount = evaporation_ * detail::quality_of(leader.cost);
    along(leader, [&](double& trail) { trail = (1 - evaporation_) * trail + amount; });
  }

 private:
  double evaporation_ = ColonySystemOptions().evaporation;
  double wear_ = ColonySystemOptions().wear;
  double floor_ = 0;
};

/// The options of `MaxMinPheromone`.
struct MaxMinOptions {
  double evaporation = 0.2;  ///< The share of pheromone lost in an iteration.
  std::uint64_t leader_period =
      3;               ///< The best since the last reset deposits this often, else the iteration's best.
  double floor = 0.5;  ///< The lowest trail is `floor / rows` of the highest.
};

/// MAX-MIN Ant System (Stützle and Hoos, 2000): one ant deposits, and trails stay between two limits.
class MaxMinPheromone {
 public:
  MaxMinPheromone() = default;
  explicit MaxMinPheromone(MaxMinOptions options) : options_(options) {
    detail::require(options.evaporation > 0 && options.evaporation <= 1,
                    "evaporation must be above 0 and at most 1");
    detail::require(options.leader_period > 0, "leader_period must be at least 1");
    detail::require_non_negative(options.floor, "floor");
  }

  void start(TrailMatrix& trails, double quality, std::size_t /*ants*/) {
    trails.setConstant(quality / options_.evaporation);
    updates_ = 0;
  }

  void update(TrailMatrix& trails, const auto& ants, const auto& leader, auto along) {
    const bool leaders_turn = ++updates_ % options_.leader_period == 0;
    const auto& chosen =
        leaders_turn ? leader : *std::min_element(ants.begin(), ants.end(), detail::ByCost{});
    const double amount = detail::quality_of(chosen.cost);
    const double highest = detail::quality_of(leader.cost) / options_.evaporation;
    const double lowest =
        highest * std::clamp(options_.floor / static_cast<double>(trails.rows()), 1e-12, 1.0);
    trails = (trails * (1 - options_.evaporation)).cwiseMax(lowest).cwiseMin(highest);
    along(chosen, [=](double& trail) { trail = std::min(trail + amount, highest); });
  }

 private:
  MaxMinOptions options_;
  std::uint64_t updates_ = 0;
};

}  // namespace meta
