// Solutions with their costs, and figures that describe a population of them.
#pragma once

#include <algorithm>
#include <concepts>
#include <optional>
#include <vector>

#include "meta/core/concepts.hpp"

namespace meta {

/// A solution with its cost.
template <class Solution, class Cost>
struct Member {
  Solution solution{};
  Cost cost{};
};

/// A solution of problem `P` with its cost.
template <class P>
using MemberOf = Member<SolutionOf<P>, CostOf<P>>;

/// The members of a population for problem `P`.
template <class P>
using PopulationOf = std::vector<MemberOf<P>>;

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

template <class Solution, class Cost>
std::optional<Cost> median_cost(const std::vector<Member<Solution, Cost>>& population) {
  if (population.empty()) return {};
  std::vector<Cost> costs;
  costs.reserve(population.size());
  for (const auto& member : population) costs.push_back(member.cost);
  const auto middle = costs.begin() + std::ssize(costs) / 2;
  std::nth_element(costs.begin(), middle, costs.end(), better<Cost>);
  return *middle;
}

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
