// Solutions with their costs, and what the population solvers share.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "meta/core/concepts.hpp"
#include "meta/core/run.hpp"

namespace meta {

template <class Solution, class Cost>
struct Member {
  Solution solution{};
  Cost cost{};
};

template <class P>
using MemberOf = Member<SolutionOf<P>, CostOf<P>>;

template <class P>
using PopulationOf = std::vector<MemberOf<P>>;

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

struct ByCost {
  template <class M>
  bool operator()(const M& one, const M& other) const {
    return better(one.cost, other.cost);
  }
};

template <class Cost>
bool same_cost(const Cost& one, const Cost& other) {
  return !better(one, other) && !better(other, one);
}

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
    cost = improver.improve(solution, cost, budget);
  }
}

/// Sorts best first and keeps at most `count` members, no two of the same cost.
template <class M>
void keep_best_distinct(std::vector<M>& members, std::size_t count) {
  std::stable_sort(members.begin(), members.end(), ByCost{});
  const auto same = [](const M& one, const M& other) { return same_cost(one.cost, other.cost); };
  members.erase(std::unique(members.begin(), members.end(), same), members.end());
  if (members.size() > count) members.resize(count);
}

template <class Derived, Problem P>
class PopulationSearch : public Runnable<Derived, P> {
 public:
  [[nodiscard]] const P& problem() const { return problem_; }
  [[nodiscard]] const SolutionOf<P>& best() const { return best_.solution; }
  [[nodiscard]] const CostOf<P>& best_cost() const { return best_.cost; }
  [[nodiscard]] const PopulationOf<P>& population() const { return members_; }
  [[nodiscard]] std::uint64_t evaluations() const { return evaluations_; }

 protected:
  explicit PopulationSearch(P problem) : problem_(std::move(problem)) {}

  /// `salt` keeps the streams of two solvers in one hybrid apart.
  void reset(const Budget& budget, std::uint64_t salt) {
    seed_ = mix(budget.seed()) ^ salt;
    round_ = evaluations_ = 0;
    has_best_ = false;
    members_.clear();
  }

  MemberOf<P> priced(SolutionOf<P> solution) const {
    CostOf<P> cost = problem_.cost(solution);
    return {std::move(solution), std::move(cost)};
  }

  /// Calls `task(index, worker, random)` on threads, each index with its own stream, until the budget
  /// expires. Index 0 always runs. The result says which indices did.
  template <class Task>
  const std::vector<char>& for_each_task(std::size_t count, const Budget& budget, Task task) {
    ++round_;
    done_.assign(count, 0);
    budget.parallel_for(count, [&](std::size_t index, std::size_t worker) {
      if (index != 0 && budget.expired()) return;
      Random random(seed_, round_, index);
      task(index, worker, random);
      done_[index] = 1;
    });
    evaluations_ += static_cast<std::uint64_t>(std::count(done_.begin(), done_.end(), 1));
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

  bool note_best(const MemberOf<P>& member) {
    if (has_best_ && !better(member.cost, best_.cost)) return false;
    best_ = member;
    return has_best_ = true;
  }

  bool note_best() { return note_best(*std::min_element(members_.begin(), members_.end(), ByCost{})); }

  P problem_;
  PopulationOf<P> members_;
  MemberOf<P> best_;

 private:
  std::vector<char> done_;
  std::uint64_t seed_ = 0;
  std::uint64_t round_ = 0;
  std::uint64_t evaluations_ = 0;
  bool has_best_ = false;
};

}  // namespace detail

/// Distinct solutions as a share of the population.
template <std::equality_comparable Solution, class Cost>
double diversity(const std::vector<Member<Solution, Cost>>& population) {
  std::vector<const Member<Solution, Cost>*> sorted;
  sorted.reserve(population.size());
  for (const auto& member : population) sorted.push_back(&member);
  std::sort(sorted.begin(), sorted.end(),
            [](auto* one, auto* other) { return detail::better(one->cost, other->cost); });
  std::vector<const Member<Solution, Cost>*> distinct;
  for (const auto* member : sorted) {
    auto seen = distinct.rbegin();
    const auto tied = [&] { return seen != distinct.rend() && !detail::better((*seen)->cost, member->cost); };
    while (tied() && !((*seen)->solution == member->solution)) ++seen;
    if (!tied()) distinct.push_back(member);
  }
  return sorted.empty() ? 0 : static_cast<double>(distinct.size()) / static_cast<double>(sorted.size());
}

}  // namespace meta
