// What the population solvers share.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "meta/core/concepts.hpp"
#include "meta/core/detail/defaults.hpp"
#include "meta/core/detail/incumbent.hpp"
#include "meta/core/detail/memo.hpp"
#include "meta/core/detail/meter.hpp"
#include "meta/core/run.hpp"

namespace meta {

/// A solver that gives out its members and takes others in their place.
template <class S>
concept PopulationSolver = SteppedSolver<S> && requires(S& solver, const Budget& budget) {
  solver.adopt(solver.population(), budget);
};

/// The improver that changes nothing.
struct NoImprover {
  template <class Solution, class Cost>
  Cost improve(Solution& /*solution*/, const Cost& cost, const Budget& /*budget*/) const {
    return cost;
  }
};

namespace detail {

/// Improves a member in place. `settled` is a solution improved before, which an improver may use to
/// skip the parts that the two share.
template <class I, class Solution, class Cost>
void improve_member(I& improver, Member<Solution, Cost>& member, const Solution* settled,
                    const Budget& budget) {
  auto& [solution, cost] = member;
  if constexpr (requires { improver.improve(solution, cost, budget, settled); }) {
    cost = improver.improve(solution, cost, budget, settled);
  } else if constexpr (HasState<I, Solution>) {
    auto state = improver.to_state(solution);
    cost = improver.improve(state, cost, budget);
    solution = improver.to_solution(state);
  } else {
    improve_in_place(improver, solution, cost, budget);
  }
}

/// Sorts best first and keeps at most `count` members, no two of the same cost.
template <class M>
void keep_best_distinct(std::vector<M>& members, std::size_t count) {
  sort_by_cost(members);
  const auto same = [](const M& one, const M& other) { return same_cost(one.cost, other.cost); };
  members.erase(std::unique(members.begin(), members.end(), same), members.end());
  if (members.size() > count) members.resize(count);
}

/// One piece of a parallel loop. What it draws and may spend depends on its index alone, not on its thread.
struct Task {
  std::size_t index;
  std::size_t worker;
  Random random;
  const Budget& budget;
};

/// What one thread has found and spent in a parallel loop.
template <class M>
struct Lane {
  std::optional<M> record;
  std::size_t record_index = 0;
  std::uint64_t evaluations = 0;

  [[nodiscard]] bool beats(const Lane& other) const {
    return better(record->cost, other.record->cost) ||
           (!better(other.record->cost, record->cost) && record_index < other.record_index);
  }
};

/// What does not depend on the solver, and so is compiled once for a problem.
template <Problem P>
class PopulationBase : public Incumbent<P> {
 public:
  [[nodiscard]] const PopulationOf<P>& population() const { return members_; }

  /// False until a solution has been evaluated or adopted.
  [[nodiscard]] bool has_best() const { return this->has_best_; }

  /// What was adopted since the last step; `run` starts from these.
  [[nodiscard]] std::span<const MemberOf<P>> adopted_members() const {
    return std::span(members_).first(adopted_ ? members_.size() : 0);
  }

 protected:
  explicit PopulationBase(P problem) : Incumbent<P>(std::move(problem)) {}

  /// `salt` keeps the streams of two solvers in one hybrid apart.
  void reset(const Budget& budget, std::uint64_t salt) {
    seed_ = mix(budget.seed()) ^ salt;
    round_ = 0;
    this->forget_run();
    members_.clear();
    adopted_ = false;
  }

  void evaluate(MemberOf<P>& member, const Task& task) {
    task.budget.spend();
    member.cost = this->problem_.cost(member.solution);
    note_record(member, task);
  }

  /// The same for one member of a task that needs no cost before its loop ends, and so may join a batch.
  void evaluate_in_batch(MemberOf<P>& member, const Task& task) {
    if constexpr (EvaluatesBatches<Held<P>>) {
      waiting_[task.index] = &member;
    } else {
      evaluate(member, task);
    }
  }

  template <class I>
  void improve(I& improver, MemberOf<P>& member, const SolutionOf<P>* settled, const Task& task) {
    try {
      improve_member(improver, member, settled, task.budget);
    } catch (...) {
      if constexpr (ImprovesInPlace<I, SolutionOf<P>, CostOf<P>>) note_record(member, task);
      throw;
    }
    note_record(member, task);
  }

  /// Improves a member outside any task.
  template <class I>
  void improve(I& improver, MemberOf<P>& member, const Budget& budget) {
    const Bill bill(budget, this->evaluations_);
    lanes_.assign(1, {});
    and_then(
        [&] {
          improve(improver, member, nullptr, Task{0, 0, Random(), budget});
        },
        [&] { merge_lanes(budget); });
  }

  /// A task's way to `note_best`, which takes effect when its loop ends.
  void note_record(const MemberOf<P>& member, const Task& task) {
    auto& lane = lanes_[task.worker].value;
    if (this->has_best_ && !better(member.cost, this->best_.cost)) return;
    if (lane.record && !better(member.cost, lane.record->cost)) return;
    lane.record = member;
    lane.record_index = task.index;
  }

  /// Calls `work(task)` on threads for each index below `count`, until the budget expires. The evaluations
  /// that are left are shared out evenly, and index 0 runs if there is one. The result says which indices
  /// ran.
  const std::vector<char>& for_each_task(std::size_t count, const Budget& budget,
                                         FunctionRef<void(Task&)> work) {
    ++round_;
    adopted_ = false;
    done_.assign(count, 0);
    count = static_cast<std::size_t>(std::min<std::uint64_t>(count, budget.evaluations_left()));
    if (count == 0) return done_;
    if constexpr (EvaluatesBatches<Held<P>>) waiting_.assign(count, nullptr);
    const std::uint64_t used = budget.evaluations();
    const std::uint64_t share = budget.evaluations_left() / count;
    lanes_.assign(budget.threads(), {});
    std::vector<Padded<Budget>> forks;
    forks.reserve(lanes_.size());
    while (forks.size() < lanes_.size()) forks.push_back({BudgetAccess::fork(budget)});
    const auto run_task = [&](std::size_t index, std::size_t worker) {
      if (index != 0 && budget.expired()) return;
      BudgetAccess::allow(forks[worker].value, used, share);
      const Bill bill(forks[worker].value, lanes_[worker].value.evaluations);
      Task task{index, worker, Random(seed_, round_, index), forks[worker].value};
      work(task);
      done_[index] = 1;
    };
    and_then([&] { budget.parallel_for(count, run_task); }, [&] { merge_lanes(budget); });
    if constexpr (EvaluatesBatches<Held<P>>) evaluate_waiting(budget);
    return done_;
  }

  /// Drops the members whose task did not run.
  void keep_done(const std::vector<char>& done, std::size_t first = 0) {
    std::size_t kept = first;
    for (std::size_t i = first; i < members_.size(); ++i) {
      if (done[i - first] == 0) continue;
      if (kept != i) members_[kept] = std::move(members_[i]);
      ++kept;
    }
    members_.resize(kept);
  }

  Random next_stream() { return Random(seed_, ++round_); }

  void note_best_member() { this->note_best(*std::min_element(members_.begin(), members_.end(), ByCost{})); }

  PopulationOf<P> members_;
  bool adopted_ = false;

 private:
  // A task whose member gets no cost in time counts as not done.
  void evaluate_waiting(const Budget& budget) {
    std::vector<std::size_t> tasks;
    for (std::size_t index = 0; index < waiting_.size(); ++index) {
      if (waiting_[index] != nullptr) tasks.push_back(index), done_[index] = 0;
    }
    const auto take = [&](std::size_t place, const CostOf<P>& cost) {
      MemberOf<P>& member = *waiting_[tasks[place]];
      member.cost = cost;
      this->note_best(member);
      done_[tasks[place]] = 1;
    };
    const Bill bill(budget, this->evaluations_);
    evaluate_in_batches(
        this->problem_, tasks.size(), budget,
        [&](std::size_t place) { return waiting_[tasks[place]]->solution; }, take);
  }

  // The first task's of equal records, so that ties do not depend on the threads.
  void merge_lanes(const Budget& budget) {
    const Lane<MemberOf<P>>* leader = nullptr;
    for (const auto& [lane] : lanes_) {
      budget.spend(lane.evaluations);
      this->evaluations_ += lane.evaluations;
      if (lane.record && (leader == nullptr || lane.beats(*leader))) leader = &lane;
    }
    if (leader != nullptr) this->note_best(*leader->record);
  }

  std::vector<Padded<Lane<MemberOf<P>>>> lanes_;
  std::vector<char> done_;
  std::vector<MemberOf<P>*> waiting_;
  std::uint64_t seed_ = 0;
  std::uint64_t round_ = 0;
};

template <class Derived, Problem P>
class PopulationSearch : public PopulationBase<P>, public Runnable<Derived, P> {
 protected:
  explicit PopulationSearch(P problem) : PopulationBase<P>(std::move(problem)) {}
};

}  // namespace detail

}  // namespace meta
