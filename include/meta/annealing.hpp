// Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983).
// An iteration is one temperature step, and the schedule stretches over the run's budget.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "meta/core/walk.hpp"
#include "meta/policy/acceptance.hpp"
#include "meta/policy/bit_string.hpp"
#include "meta/policy/cooling.hpp"
#include "meta/policy/permutation.hpp"

namespace meta {

struct AnnealingOptions {
  std::optional<double> start_temperature{};  ///< By default half the median rise of a random move.
  std::optional<double> end_temperature{};    ///< By default a hundredth of the start, or less.
  std::size_t moves_per_step = 100;
  std::size_t cycles = 1;  ///< How many times the schedule runs within the budget.

  void validate() const {
    detail::require_non_negative(start_temperature.value_or(0), "start_temperature");
    detail::require_non_negative(end_temperature.value_or(0), "end_temperature");
    detail::require(!start_temperature || end_temperature.value_or(0) <= *start_temperature,
                    "end_temperature must not be above start_temperature");
    detail::require(moves_per_step > 0, "moves_per_step must be at least 1");
    detail::require(cycles > 0, "cycles must be at least 1");
  }
};

template <Problem P, RandomNeighbourhood<P> Neighbourhood = detail::DefaultNeighbourhood<P>,
          CoolingSchedule Cooling = GeometricCooling, AcceptanceRule<CostOf<P>> Acceptance = Metropolis>
  requires ScalarCost<CostOf<P>>
class SimulatedAnnealing
    : public detail::LocalSearch<SimulatedAnnealing<P, Neighbourhood, Cooling, Acceptance>, P,
                                 Neighbourhood> {
 public:
  explicit SimulatedAnnealing(P problem, AnnealingOptions options = {}, Neighbourhood moves = {},
                              Cooling cooling = {}, Acceptance acceptance = {})
      : SimulatedAnnealing::LocalSearch(std::move(problem), std::move(moves)),
        options_(options),
        cooling_(std::move(cooling)),
        acceptance_(std::move(acceptance)) {
    detail::validate_all(options_, this->walk_.moves, cooling_, acceptance_);
  }

  void start(const Budget& budget, const std::optional<SolutionOf<P>>& initial = {}) {
    this->start_walk(budget, initial);
    const std::vector<double> rises =
        options_.start_temperature ? std::vector<double>{} : sample_rises(budget);
    hottest_ = options_.start_temperature.value_or(rises.empty() ? 1 : rises[rises.size() / 2] / 2);
    const double finest = rises.empty() ? hottest_ : rises[rises.size() / 20] / 8;
    temperature_ = hottest_;
    coldest_ = options_.end_temperature.value_or(std::min(hottest_ / 100, finest));
  }

  bool step(const Budget& budget) {
    auto& walk = this->walk_;
    const double temperature = temperature_ = cooling_(hottest_, coldest_, cycle_progress(budget));
    if constexpr (requires { walk.moves.at_temperature(walk.state(), temperature); }) {
      walk.arrive(walk.moves.at_temperature(walk.state(), temperature));
    }
    detail::Watch watch(budget);
    Random random = this->random_;  // A local generator stays in registers.
    for (std::size_t left = options_.moves_per_step; left > 0; --left) {
      walk.attempt(random,
                   [&](const auto& after) { return acceptance_(after, walk.cost(), temperature, random); });
      if (watch.expired()) break;
    }
    this->random_ = random;
    return true;
  }

  [[nodiscard]] double temperature() const { return temperature_; }

 private:
  [[nodiscard]] double cycle_progress(const Budget& budget) const {
    const auto cycles = static_cast<double>(options_.cycles);
    const double position = budget.progress() * cycles;
    return position - std::min(std::floor(position), cycles - 1);
  }

  std::vector<double> sample_rises(const Budget& budget) {
    std::vector<double> rises;
    for (int sample = 0; sample < 200 && !budget.expired(); ++sample) {
      this->walk_.attempt(this->random_, [&](const auto& after) {
        const double size = std::abs(cost_gap(after, this->walk_.cost()));
        if (size > 0 && std::isfinite(size)) rises.push_back(size);
        return false;
      });
    }
    std::sort(rises.begin(), rises.end());
    return rises;
  }

  AnnealingOptions options_;
  Cooling cooling_;
  Acceptance acceptance_;
  double hottest_ = 0;
  double coldest_ = 0;
  double temperature_ = 0;
};

}  // namespace meta
