// What a run may spend (time, iterations, threads) and how much of it is gone.
// Solvers and policies read it; whoever steps the solver advances it.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <utility>

#include "meta/core/detail/cores.hpp"
#include "meta/core/error.hpp"
#include "meta/core/stop.hpp"
#include "meta/core/thread_pool.hpp"

namespace meta {

namespace detail {
class Watch;
}

struct BudgetOptions {
  std::optional<double> seconds{};
  std::optional<std::uint64_t> iterations{};
  std::uint64_t seed = 1;
  std::size_t threads = 1;  ///< 0 means all cores that the process may use.
  StopToken stop{};
};

class Budget {
 public:
  explicit Budget(BudgetOptions options = {}) : options_(std::move(options)) {
    if (options_.seconds) detail::require_non_negative(*options_.seconds, "seconds");
    detail::require(options_.threads <= 1024, "threads must be at most 1024");
    if (options_.threads == 0) options_.threads = detail::available_cores();
  }

  [[nodiscard]] const BudgetOptions& options() const { return options_; }
  [[nodiscard]] std::uint64_t seed() const { return options_.seed; }
  [[nodiscard]] std::size_t threads() const { return options_.threads; }
  [[nodiscard]] std::uint64_t iteration() const { return iteration_; }
  [[nodiscard]] double elapsed() const {
    return std::chrono::duration<double>(Clock::now() - start_).count();
  }

  /// Infinite without a time limit.
  [[nodiscard]] double seconds_left() const {
    return options_.seconds ? std::max(0.0, *options_.seconds - elapsed())
                            : std::numeric_limits<double>::infinity();
  }

  /// Whether time is up or a stop was requested. Long steps ask this, from any thread.
  [[nodiscard]] bool expired() const { return options_.stop.stop_requested() || seconds_left() <= 0; }

  /// Whether `expired()`, or all iterations are used.
  [[nodiscard]] bool spent() const { return out_of_iterations() || expired(); }
  [[nodiscard]] bool out_of_iterations() const {
    return options_.iterations && iteration_ >= *options_.iterations;
  }

  /// How far a schedule should be, from 0 to 1.
  /// With both limits the clock counts only in its second half, so a run that ends sooner is repeatable.
  /// With neither, progress rises to 1 again and again, each time over twice as many iterations.
  [[nodiscard]] double progress() const {
    const auto done = static_cast<double>(iteration_);
    if (options_.iterations) {
      const double by_count = done / std::max(1.0, static_cast<double>(*options_.iterations));
      return std::min(1.0, std::max(by_count, 2 * time_share_ - 1));
    }
    if (options_.seconds) return time_share_;
    double period = 1024;
    while (2 * period <= done + 1024) period *= 2;
    return (done + 1024) / period - 1;
  }

  /// Counts one iteration. The clock costs as much as a small step, so it is read about every 50
  /// microseconds; the result says whether it was read now.
  bool advance() {
    if (++iteration_ < next_reading_) return false;
    const double now = elapsed();
    stride_ = now - last_reading_ < 50e-6 ? std::min<std::uint64_t>(2 * stride_, 64) : (stride_ + 3) / 4;
    next_reading_ = iteration_ + stride_;
    last_reading_ = now;
    if (options_.seconds) time_share_ = now < *options_.seconds ? now / *options_.seconds : 1;
    return true;
  }

  /// A single-threaded budget for a nested run, which ends no later than this one.
  [[nodiscard]] Budget nested(std::optional<std::uint64_t> iterations, std::uint64_t seed,
                              double seconds = std::numeric_limits<double>::infinity()) const {
    BudgetOptions limits{std::min(seconds, seconds_left()), iterations, seed, 1, options_.stop};
    if (limits.seconds == std::numeric_limits<double>::infinity()) limits.seconds.reset();
    return Budget(limits);
  }

  /// Calls `task(index, worker)` for each index below `count`, with `worker < threads()`.
  /// An exception reaches the caller. A task must not start another loop on the same budget.
  template <class Task>
  void parallel_for(std::size_t count, Task task) const {
    if (threads() == 1 || count < 2) {
      for (std::size_t index = 0; index < count; ++index) task(index, std::size_t{0});
      return;
    }
    if (!pool_) pool_ = std::make_unique<detail::ThreadPool>(threads());
    pool_->run(count, task);
  }

 private:
  friend class detail::Watch;
  using Clock = std::chrono::steady_clock;

  BudgetOptions options_;
  Clock::time_point start_ = Clock::now();
  std::uint64_t iteration_ = 0;
  std::uint64_t next_reading_ = 0;
  std::uint64_t stride_ = 1;
  double last_reading_ = 0;
  double time_share_ = 0;
  mutable std::unique_ptr<detail::ThreadPool> pool_;
};

namespace detail {

/// Asks whether a budget has expired from a loop of unknown pace: at every turn if turns are slow,
/// and seldom if they are quick.
class Watch {
 public:
  explicit Watch(const Budget& budget)
      : budget_(&budget), stride_(budget.stride_ > 1 ? 1024 : 1), left_(stride_) {}

  bool expired() { return --left_ == 0 && look(); }

 private:
  [[gnu::noinline]] bool look() {
    const double now = budget_->elapsed();
    if (now - std::exchange(last_, now) < 50e-6) stride_ = std::min(8 * stride_, 1024U);
    left_ = stride_;
    return budget_->expired();
  }

  const Budget* budget_;
  unsigned stride_;
  unsigned left_;
  double last_ = -1;
};

}  // namespace detail
}  // namespace meta
