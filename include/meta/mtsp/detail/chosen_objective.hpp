// The objective of `solve`.
#pragma once

#include <concepts>

#include "meta/mtsp/objectives.hpp"

namespace meta::mtsp::detail {

/// Either of the two by a branch that always goes one way, so that `solve` compiles its moves once.
class ChosenObjective {
 public:
  explicit ChosenObjective(bool total) : total_(total) {}

  void soften(const Smoothing& smoothing) { longest_.soften(smoothing); }
  [[nodiscard]] double term(double length) const {
    return total_ ? TotalLength::term(length) : longest_.term(length);
  }
  [[nodiscard]] double value(const FleetFigures& figures) const {
    return total_ ? TotalLength::value(figures) : LongestRoute::value(figures);
  }
  [[nodiscard]] double energy(const FleetFigures& figures) const {
    return total_ ? TotalLength::energy(figures) : longest_.energy(figures);
  }

  [[nodiscard]] bool is_total() const { return total_; }

 private:
  bool total_;
  LongestRoute longest_;
};

template <class Objective>
bool sums_lengths([[maybe_unused]] const Objective& objective) {
  if constexpr (std::same_as<Objective, ChosenObjective>) return objective.is_total();
  return std::same_as<Objective, TotalLength>;
}

}  // namespace meta::mtsp::detail
