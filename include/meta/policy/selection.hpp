// Selection rules: `selection(population, parents, random)` fills `parents` with indices into a
// population that is sorted best first.
#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

#include "meta/core/population.hpp"

namespace meta {

/// `selection(population, parents, random)` fills `parents` with indices.
template <class S, class P>
concept SelectionRule = std::invocable<S&, const PopulationOf<P>&, std::span<std::size_t>, Random&>;

/// Each parent is the best of `size` random members.
struct TournamentSelection {
  std::size_t size = 3;

  void validate() const { detail::require(size > 0, "the tournament size must be at least 1"); }

  void operator()(const auto& population, std::span<std::size_t> parents, Random& random) const {
    for (auto& parent : parents) {
      parent = random.below(population.size());
      for (std::size_t rival = 1; rival < size; ++rival)
        parent = std::min(parent, random.below(population.size()));
    }
  }
};

/// A share `best` of the parents is drawn from the better half of the population, the rest from the worse.
/// That is little pressure; `TwoClassReplacement` chooses the survivors by class instead.
struct TwoClassSelection {
  double best = 0.6;

  void validate() const { detail::require_share(best, "best"); }

  void operator()(const auto& population, std::span<std::size_t> parents, Random& random) const {
    const std::size_t half = (population.size() + 1) / 2;
    const auto favoured = static_cast<std::size_t>(std::round(best * static_cast<double>(parents.size())));
    for (std::size_t i = 0; i < parents.size(); ++i) {
      parents[i] = i < favoured ? random.below(half) : population.size() - 1 - random.below(half);
    }
  }
};

/// A member's chance is in proportion to how far it is below the worst finite cost, so costs may have any
/// sign.
struct RouletteSelection {
  template <class Solution, ScalarCost Cost>
  void operator()(const std::vector<Member<Solution, Cost>>& population, std::span<std::size_t> parents,
                  Random& random) const {
    std::vector<double> wheel;
    for (const auto& member : population) {
      if (const double cost = detail::as_scalar(member.cost); std::isfinite(cost)) wheel.push_back(cost);
    }
    const double worst = wheel.empty() ? 0 : *std::max_element(wheel.begin(), wheel.end());
    double sum = 0;
    for (double& slice : wheel) slice = sum += worst - slice;
    for (auto& parent : parents) {
      const auto slice = std::upper_bound(wheel.begin(), wheel.end(), sum * random.real());
      parent = slice == wheel.end() ? random.below(population.size())
                                    : static_cast<std::size_t>(slice - wheel.begin());
    }
  }
};

/// Every member is a parent once; the pressure then comes from the replacement.
struct EveryoneSelection {
  void operator()(const auto& population, std::span<std::size_t> parents, Random& /*random*/) const {
    std::iota(parents.begin(), parents.end(), population.size() - parents.size());
  }
};

namespace detail {

/// The first `best` indices below `size`, and `others` more drawn from the rest.
inline std::vector<std::size_t> best_and_random(std::size_t size, std::size_t best, std::size_t others,
                                                Random& random) {
  std::vector<std::size_t> chosen(size);
  std::iota(chosen.begin(), chosen.end(), std::size_t{0});
  const std::size_t count = std::min(size, best + others);
  for (std::size_t i = best; i < count; ++i) std::swap(chosen[i], chosen[random.between(i, size - 1)]);
  chosen.resize(count);
  return chosen;
}

}  // namespace detail
}  // namespace meta
