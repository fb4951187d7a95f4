// The limits, observer and result of a run, and the one loop that drives every solver.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "meta/core/budget.hpp"
#include "meta/core/concepts.hpp"

namespace meta {

enum class StopReason { time, iterations, stagnation, target, cancelled, finished, optimal };

constexpr std::string_view to_string(StopReason reason) {
  switch (reason) {
    case StopReason::time:
      return "time";
    case StopReason::iterations:
      return "iterations";
    case StopReason::stagnation:
      return "stagnation";
    case StopReason::target:
      return "target";
    case StopReason::cancelled:
      return "cancelled";
    case StopReason::finished:
      return "finished";
    case StopReason::optimal:
      return "optimal";
  }
  return {};
}

template <class Solution, class Cost>
struct Progress {
  Cost cost;  ///< The best so far.
  std::uint64_t iterations;
  double seconds;
  std::function<Solution()> best;  ///< Copies the best solution; valid only during the call that got it.
};

/// A run stops at the first limit it meets. With no limit and no stop token it takes one second.
template <class Solution, class Cost>
struct RunOptions {
  std::optional<double> seconds{};
  std::optional<std::uint64_t> iterations{};
  std::optional<std::uint64_t> stagnation{};  ///< Iterations in a row without a new best.
  std::optional<Cost> target{};               ///< Stop at this cost or below.
  std::uint64_t seed = 1;
  std::size_t threads = 1;  ///< 0 means all cores.
  std::optional<Solution> initial{};
  StopToken stop{};
  /// Called on the caller's thread at the start and after the best cost has fallen.
  std::function<void(const Progress<Solution, Cost>&)> observer{};
  /// Called between iterations, about once a millisecond; the solver receives what it returns.
  std::function<std::vector<Solution>(const Progress<Solution, Cost>&)> exchange{};
};

template <class Solution, class Cost>
struct Result {
  Solution best{};
  Cost cost{};  ///< Recomputed from `best`.
  std::uint64_t iterations = 0;
  std::uint64_t evaluations =
      0;  ///< Moves, bulk scans, kicks or new members; an improver's own work is not counted.
  double seconds = 0;
  StopReason stop_reason = StopReason::finished;
};

namespace detail {

template <class Solution, class Cost>
bool has_limit(const RunOptions<Solution, Cost>& options) {
  return options.seconds || options.iterations || options.stagnation || options.target ||
         options.stop.stop_possible();
}

/// Runs `solver` on `budget`; the time, iteration, seed, thread and stop fields of `options` are not read.
template <SteppedSolver S, class Solution = typename S::Solution, class Cost = typename S::Cost>
Result<Solution, Cost> drive(S& solver, Budget& budget, const RunOptions<Solution, Cost>& options) {
  solver.start(budget, options.initial);
  Cost record = solver.best_cost();
  std::uint64_t record_iteration = 0;
  bool unreported = true;
  double next_exchange = 0;
  const auto progress = [&] {
    return Progress<Solution, Cost>{solver.best_cost(), budget.iteration(), budget.elapsed(),
                                    [&solver]() -> Solution { return solver.best(); }};
  };
  const auto report = [&] {
    if (std::exchange(unreported, false) && options.observer) options.observer(progress());
  };
  const auto reason = [&] {
    for (bool clock_read = true, going = true;; going = solver.step(budget), clock_read = budget.advance()) {
      if (clock_read && options.exchange && budget.elapsed() >= next_exchange) {
        for (auto& solution : options.exchange(progress())) solver.receive(std::move(solution), budget);
        next_exchange = budget.elapsed() + 1e-3;
      }
      if (solver.best_cost() < record) {
        record = solver.best_cost();
        record_iteration = budget.iteration();
        unreported = true;
      }
      if (clock_read) report();
      if (options.target && !(*options.target < record)) return StopReason::target;
      if ((clock_read || !going) && budget.expired()) {
        return budget.options().stop.stop_requested() ? StopReason::cancelled : StopReason::time;
      }
      if (!going) return StopReason::finished;
      if (budget.out_of_iterations()) return StopReason::iterations;
      if (options.stagnation && budget.iteration() - record_iteration >= *options.stagnation) {
        return StopReason::stagnation;
      }
    }
  }();
  report();
  Solution best = solver.best();
  Cost cost = solver.problem().cost(best);
  return {std::move(best),      std::move(cost),  budget.iteration(),
          solver.evaluations(), budget.elapsed(), reason};
}

}  // namespace detail

/// Runs any stepped solver from its start to the first limit.
template <SteppedSolver S>
auto run(S& solver, const RunOptions<typename S::Solution, typename S::Cost>& options = {}) {
  if constexpr (requires { solver.problem().validate(*options.initial); }) {
    if (options.initial) solver.problem().validate(*options.initial);
  }
  Budget budget({detail::has_limit(options) ? options.seconds : 1.0, options.iterations, options.seed,
                 options.threads, options.stop});
  return detail::drive(solver, budget, options);
}

namespace detail {

/// Gives a solver class its `Solution` and `Cost` names and its `run` member.
template <class Derived, class P>
class Runnable {
 public:
  using Solution = SolutionOf<P>;
  using Cost = CostOf<P>;

  Result<Solution, Cost> run(const RunOptions<Solution, Cost>& options = {}) {
    return meta::run(static_cast<Derived&>(*this), options);
  }
};

}  // namespace detail
}  // namespace meta
