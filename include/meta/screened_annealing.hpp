// Annealing for a cost function that is slow or rationed. It learns to forecast what moves will cost, and
// seldom pays for one that is unlikely to pass. An iteration is at most 100 evaluations.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "meta/annealing.hpp"
#include "meta/policy/detail/screen.hpp"

namespace meta {
namespace detail {

/// Moves on the plain solution, which can be told apart by their features or their bytes.
template <class N, class P>
concept Screenable =
    SampledNeighbourhood<N, P> && !HasState<N, SolutionOf<P>> && has_attributes<N, SolutionOf<P>>;

}  // namespace detail

/// Simulated annealing that spends some microseconds on choosing each move that it evaluates.
/// Each thread evaluates one move of a batch, and the first that passes is made, so the answer depends on the
/// number of threads. It calls the problem's `cost`, never `cost_after`.
template <Problem P, SampledNeighbourhood<P> Neighbourhood = detail::DefaultNeighbourhood<P>,
          CoolingSchedule Cooling = GeometricCooling>
  requires ScalarCost<CostOf<P>> && detail::Screenable<Neighbourhood, P>
class ScreenedAnnealing
    : public detail::LocalSearch<ScreenedAnnealing<P, Neighbourhood, Cooling>, P, Neighbourhood> {
 public:
  explicit ScreenedAnnealing(P problem, AnnealingOptions options = {}, Neighbourhood moves = {},
                             Cooling cooling = {})
      : ScreenedAnnealing::LocalSearch(std::move(problem), std::move(moves)),
        options_(options),
        cooling_(std::move(cooling)),
        thermostat_(options) {
    detail::validate_all(options_, this->walk_.moves, cooling_);
  }

  void start(const Budget& budget, const std::optional<SolutionOf<P>>& initial = {}) {
    this->start_walk(budget, initial);
    first_state_.restore(cooling_);
    thermostat_ = detail::Thermostat<CostOf<P>>(options_);
    forecaster_ = {};
    screen_ = {};
  }

  /// Ends early at a new best, so that a target or an observer does not wait for a slow cost.
  bool step(const Budget& budget) {
    auto& walk = this->walk_;
    const CostOf<P> record = walk.best_cost();
    for (std::size_t done = 0;
         done < options_.moves_per_step && !detail::better(walk.best_cost(), record) && !budget.expired();
         done += batch_.size()) {
      const double part = static_cast<double>(done) / static_cast<double>(options_.moves_per_step);
      const double temperature =
          thermostat_.temperature(cooling_, budget.progress_within(part), walk);
      batch_.resize(
          static_cast<std::size_t>(std::min<std::uint64_t>(budget.threads(), budget.evaluations_left())));
      for (Candidate& candidate : batch_) propose(candidate, temperature);
      evaluate_batch(budget);
      settle_batch();
    }
    return true;
  }

  /// Whether the search changes as its budget runs out.
  [[nodiscard]] bool follows_schedule() const { return !thermostat_.constant(); }

 private:
  using Move = typename Neighbourhood::Move;

  using Change =
      decltype(detail::change_of(std::declval<Neighbourhood&>(), SolutionOf<P>(), std::declval<Move>()));
  static constexpr int most_draws = 100;  // For one evaluation, however hopeless they all look.

  struct alignas(128) Candidate {
    std::optional<Move> move;
    Change change{};
    double allowed = 0;  // The largest rise that passes.
    std::size_t group = 0;
    double chance = 1;  // That it had of being evaluated.
    SolutionOf<P> solution;
    std::optional<CostOf<P>> cost;
  };

  // Drawing first how large a rise may pass is the Metropolis rule, and tells the screen what to look for.
  void propose(Candidate& candidate, double temperature) {
    auto& walk = this->walk_;
    const auto& current = walk.state();
    for (int draws = 1;; ++draws) {
      const Move& move = candidate.move.emplace(walk.moves.random_move(current, this->random_));
      std::size_t kind = 0;
      if constexpr (detail::Composite<Neighbourhood>) kind = move.index();
      candidate.change = detail::change_of(walk.moves, current, move);
      candidate.allowed = -temperature * std::log(1 - this->random_.real());
      const detail::Forecast forecast = forecaster_.forecast(candidate.change);
      candidate.group = screen_.group_of(forecast, kind, candidate.allowed, temperature);
      candidate.chance = draws == most_draws ? 1 : screen_.chance(candidate.group, forecast);
      if (this->random_.chance(candidate.chance)) break;
    }
    candidate.cost.reset();
    walk.moves.apply(candidate.solution = current, *candidate.move);
  }

  void evaluate_batch(const Budget& budget) {
    auto& walk = this->walk_;
    budget.spend(batch_.size());
    walk.evaluations += batch_.size();
    try {
      budget.parallel_for(batch_.size(), [&](std::size_t index, std::size_t /*worker*/) {
        batch_[index].cost = walk.problem.cost(batch_[index].solution);
      });
    } catch (...) {
      keep_records();
      throw;
    }
  }

  void settle_batch() {
    auto& walk = this->walk_;
    const Candidate* chosen = nullptr;
    double chosen_rise = 0;
    for (const Candidate& candidate : batch_) {
      const double rise = thermostat_.observe(walk.cost(), *candidate.cost, 1 / candidate.chance);
      const bool passes =
          std::isnan(rise) ? !detail::better(walk.cost(), *candidate.cost) : rise <= candidate.allowed;
      forecaster_.record(candidate.change, rise);
      screen_.record(candidate.group, passes);
      if constexpr (requires { walk.moves.learn(*candidate.move, rise, passes); })
        walk.moves.learn(*candidate.move, rise, passes);
      if (passes && chosen == nullptr) chosen = &candidate, chosen_rise = rise;
    }
    if (chosen != nullptr) {
      forecaster_.move_on(chosen->change, chosen_rise);
      walk.commit(*chosen->move, *chosen->cost);
    }
    keep_records();
  }

  void keep_records() {
    for (const Candidate& candidate : batch_) {
      if (candidate.cost) this->walk_.keep_if_best(candidate.solution, *candidate.cost);
    }
  }

  AnnealingOptions options_;
  Cooling cooling_;
  detail::FirstState first_state_;
  detail::Thermostat<CostOf<P>> thermostat_;
  detail::Forecaster forecaster_;
  detail::Screen screen_;
  std::vector<Candidate> batch_;
};

}  // namespace meta
