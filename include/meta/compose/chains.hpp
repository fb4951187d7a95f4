// Copies of a local search, one on each thread, in step with one another. Unlike islands they trade at fixed
// points, so a seed and a number of threads fix the answer. An iteration is one step of every copy.
#pragma once

#include <algorithm>
#include <atomic>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "meta/compose/detail/composition.hpp"
#include "meta/core/detail/meter.hpp"

namespace meta {

/// Runs a copy of `S` on each of the run's threads. In the second half of the budget, the copy that has found
/// least is handed the best solution from time to time.
template <SteppedSolver S>
  requires std::copy_constructible<S>
class Chains : public detail::Composition<Chains<S>, S> {
 public:
  explicit Chains(S solver) { chains_.push_back({std::move(solver)}); }

  void start(const Budget& budget, const std::optional<typename S::Solution>& initial = {}) {
    while (chains_.size() > 1) chains_.pop_back();
    while (chains_.size() < std::min<std::uint64_t>(budget.threads(), budget.evaluations_left()))
      chains_.push_back(chains_.front());
    next_trade_ = 0.5;
    for_each_chain(budget, [&](S& chain, const Budget& own) { return chain.start(own, initial), true; });
  }

  bool step(const Budget& budget) {
    if (chains_.size() == 1) return chains_[0].value.step(budget);
    if constexpr (requires { chains_[0].value.solved(); }) {
      if (std::ranges::any_of(chains_, [](const auto& chain) { return chain.value.solved(); })) return false;
    }
    if (budget.progress() >= next_trade_) {
      next_trade_ = budget.progress() + 0.05;
      const auto ahead = [](const auto& a, const auto& b) {
        return detail::better(a.value.best_cost(), b.value.best_cost());
      };
      std::max_element(chains_.begin(), chains_.end(), ahead)->value.receive(this->best(), budget);
    }
    return for_each_chain(budget, [](S& chain, const Budget& own) { return chain.step(own); });
  }

  [[nodiscard]] decltype(auto) problem() const { return chains_[0].value.problem(); }

 private:
  friend detail::Composition<Chains, S>;

  static void for_each_child(const Chains& self, auto visit) {
    for (const auto& [chain] : self.chains_) visit(chain);
  }

  static auto with_current(auto& self, auto visit) { return visit(self.chains_[0].value); }

  /// Whether `action(chain, its_budget)` holds for any chain.
  bool for_each_chain(const Budget& budget, auto action) {
    std::atomic<bool> any = false;
    detail::for_each_share(budget, chains_.size(), [&](std::size_t index, const Budget& own) {
      if (action(chains_[index].value, own)) any = true;
    });
    return any;
  }

  std::vector<detail::Padded<S>> chains_;
  double next_trade_ = 0;
};

}  // namespace meta
