// Calls of a dear cost: they go out in batches, to threads or to the problem itself, and none is made twice.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <memory>
#include <optional>
#include <string>
#include <type_traits>
#include <unordered_map>
#include <utility>
#include <vector>

#include "meta/core/concepts.hpp"
#include "meta/core/detail/meter.hpp"

namespace meta::detail {

/// A problem that evaluates several solutions in one call.
template <class P>
concept EvaluatesBatches = requires(const P& problem, const std::vector<SolutionOf<P>>& solutions) {
  { problem.batch_size() } -> std::convertible_to<std::size_t>;
  { problem.costs(solutions)[0] } -> std::convertible_to<CostOf<P>>;
};

/// A problem whose calls are known to be worth saving, however quick they seem.
template <class P>
constexpr bool is_dear = EvaluatesBatches<P> || Journalling<P>;

/// How many solutions keep the hardware busy.
template <class P>
std::size_t batch_width([[maybe_unused]] const P& problem, [[maybe_unused]] const Budget& budget) {
  if constexpr (EvaluatesBatches<P>) {
    require(problem.batch_size() > 0, "batch_size must be at least 1");
    return problem.batch_size();
  } else {
    return budget.threads();
  }
}

template <EvaluatesBatches P>
auto checked_costs(const P& problem, const std::vector<SolutionOf<P>>& solutions) {
  auto costs = problem.costs(solutions);
  if (std::cmp_not_equal(costs.size(), solutions.size())) {
    throw InputError("the cost function gave " + std::to_string(costs.size()) + " costs for a batch of " +
                     std::to_string(solutions.size()) + " solutions");
  }
  return costs;
}

/// Calls `take(index, cost)` for `solution_at(index)` below `count`, batch by batch until the budget expires.
/// The first batch always runs.
template <EvaluatesBatches P>
void evaluate_in_batches(const P& problem, std::size_t count, const Budget& budget, auto solution_at,
                         auto take) {
  const std::size_t width = batch_width(problem, budget);
  for (std::size_t next = 0; next < count && (next == 0 || !budget.expired());) {
    std::vector<SolutionOf<P>> batch;
    while (batch.size() < std::min(width, count - next)) batch.push_back(solution_at(next + batch.size()));
    budget.spend(batch.size());
    for (const auto& cost : checked_costs(problem, batch)) take(next++, cost);
  }
}

/// Solutions that are nothing but the numbers at their `data()`, as a class of the user's own might not be.
template <class Solution>
concept Fingerprinted =
    std::is_arithmetic_v<typename Solution::value_type> &&
    requires(const Solution& solution) { solution.data(); } &&
    (std::same_as<Solution, std::vector<typename Solution::value_type>> ||
     std::same_as<Solution, typename Solution::PlainObject> ||
     std::same_as<Solution, std::array<typename Solution::value_type, std::tuple_size<Solution>::value>>);

/// With 128 bits, two of a million solutions agree in one run of 10^26.
struct Fingerprint {
  std::uint64_t low = 0;
  std::uint64_t high = 0;

  Fingerprint() = default;

  Fingerprint(const void* data, std::size_t size) : low(size), high(~size) {
    const auto add = [&](std::size_t at, std::size_t bytes) {
      std::uint64_t word = 0;
      std::memcpy(&word, static_cast<const char*>(data) + at, bytes);
      word = mix(word + at * 0x9e3779b97f4a7c15U);
      low = std::rotl(low, 7) + word;
      high = (std::rotl(high, 29) ^ word) * 0xbf58476d1ce4e5b9U;
    };
    std::size_t at = 0;
    for (; at + 8 <= size; at += 8) add(at, 8);
    if (at < size) add(at, size - at);
  }

  bool operator==(const Fingerprint&) const = default;
  std::size_t operator()(const Fingerprint& key) const noexcept { return static_cast<std::size_t>(key.low); }
};

template <Fingerprinted Solution>
Fingerprint fingerprint_of(const Solution& solution) {
  return {solution.data(), static_cast<std::size_t>(solution.size()) * sizeof(*solution.data())};
}

/// Solutions are ordered one by one and then evaluated together. Copies share what is known.
template <class Solution, class Cost>
class Memo {
 public:
  /// Where a cost is, or will be after `evaluate`. It lasts until the next `open`.
  using Slot = const std::optional<Cost>*;

  static constexpr std::size_t most_entries = std::size_t{1} << 19U;  // About 30 MB.

  /// Begins a batch. A memo that has reached `capacity` forgets all.
  void open(std::size_t capacity = most_entries) {
    orders_.clear();
    if (!Fingerprinted<Solution> || entries_->size() >= capacity) entries_->clear();
  }

  /// Adds the solution to the batch, unless it is there or its cost is known.
  Slot order(const Solution& solution) {
    Entry& entry = (*entries_)[key_of(solution)];
    if (entry.cost || std::exchange(entry.ordered, true)) return &entry.cost;
    if (batch_.size() == orders_.size()) batch_.emplace_back();
    batch_[orders_.size()] = solution;
    orders_.push_back(&entry);
    return &entry.cost;
  }

  [[nodiscard]] std::size_t ordered() const { return orders_.size(); }

  /// Orders the first new solution that `draw()` gives. If so many are known that a last one would surely
  /// have been among them, the space is exhausted and there is no slot.
  template <class Draw>
  Slot order_new(Draw draw, const Budget& budget) {
    const std::size_t before = ordered();
    for (std::size_t left = 30 * (entries_->size() + 10); left > 0; --left) {
      const Slot slot = order(draw());
      if (ordered() > before) return slot;
      if (left % 1024 == 0 && budget.expired()) break;
    }
    return nullptr;
  }

  /// Takes the orders back.
  void withdraw() {
    for (Entry* entry : orders_) entry->ordered = false;
  }

  /// Fills the slots, as far as the budget allows. Those that were filled stay so after an exception.
  template <class P>
  void evaluate(const P& problem, const Budget& budget, std::uint64_t& tally) {
    const auto count =
        static_cast<std::size_t>(std::min<std::uint64_t>(ordered(), budget.evaluations_left()));
    withdraw();
    const Bill bill(budget, tally);
    if constexpr (EvaluatesBatches<P>) {
      evaluate_in_batches(
          problem, count, budget, [&](std::size_t index) { return batch_[index]; },
          [&](std::size_t index, const Cost& cost) { orders_[index]->cost = cost; });
    } else {
      budget.parallel_for(count, [&](std::size_t index, std::size_t /*worker*/) {
        if (index >= budget.threads() &&
            (budget.options().stop.stop_requested() || budget.seconds_left() <= 0))
          return;
        budget.spend();
        orders_[index]->cost = problem.cost(batch_[index]);
      });
    }
  }

  /// A batch of one, whatever is left of the budget.
  template <class P>
  Cost cost(const P& problem, const Solution& solution, const Budget& budget, std::uint64_t& tally) {
    open();
    std::optional<Cost>& cost = (*entries_)[key_of(solution)].cost;
    if (!cost) budget.spend(), ++tally, cost = problem.cost(solution);
    return *cost;
  }

  void record(const Solution& solution, const Cost& cost) { (*entries_)[key_of(solution)].cost = cost; }

 private:
  struct Entry {
    std::optional<Cost> cost;
    bool ordered = false;
  };
  using Entries = std::unordered_map<Fingerprint, Entry, Fingerprint>;

  [[nodiscard]] Fingerprint key_of([[maybe_unused]] const Solution& solution) const {
    if constexpr (Fingerprinted<Solution>) {
      return fingerprint_of(solution);
    } else {
      const std::size_t number = entries_->size();
      return {&number, sizeof(number)};
    }
  }

  std::shared_ptr<Entries> entries_ = std::make_shared<Entries>();
  std::vector<Entry*> orders_;
  std::vector<Solution> batch_;
};

template <class P>
using MemoOf = Memo<SolutionOf<P>, CostOf<P>>;

/// A solver's memo, which is new in each run unless the solver was given one to share.
template <class P>
class MemoKeeper {
 public:
  /// The next runs know the costs that `memo` knows, and add theirs.
  void share(const MemoOf<P>& memo) { shared_ = memo; }

  /// Whether it never asks for one cost twice, so that `best_cost()` needs no second call.
  static constexpr bool remembers_costs() { return Fingerprinted<SolutionOf<P>>; }

 protected:
  void open_memo() { memo_ = shared_ ? *shared_ : MemoOf<P>(); }

  MemoOf<P> memo_;

 private:
  std::optional<MemoOf<P>> shared_;
};

}  // namespace meta::detail
