// One run of CMA-ES, from its first sample until it converges. Samples are asked for one at a time, so a
// generation can be as large as the hardware likes.
#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <optional>
#include <vector>

#include "meta/continuous/detail/domain.hpp"
#include "meta/continuous/detail/gaussian.hpp"
#include "meta/core/detail/ranking.hpp"

namespace meta::detail::numeric {

inline constexpr std::size_t largest_population = 4096;

inline std::size_t usual_population(const Domain& domain) {
  return 4 + static_cast<std::size_t>(3 * std::log(std::max(1.0, static_cast<double>(domain.size()))));
}

template <class Cost>
class CmaRun {
 public:
  CmaRun() = default;

  /// The first standard deviations are `step` times `width` scales, or times the range if that is less.
  CmaRun(const Point& centre, double step, const Domain& domain, std::optional<bool> diagonal = {},
         double width = 1) {
    Point deviations;
    for (const Variable& variable : domain)
      deviations.push_back(step * std::min(width * variable.scale, variable.range()));
    gaussian_ = Gaussian(centre, deviations, diagonal.value_or(domain.size() > 200));
    keep_whole_variables_moving(domain);
  }

  /// For a centre that is good already: generations that do not beat its cost only shrink the steps.
  void shrink_until_better_than(const Cost& cost) { to_beat_ = cost; }

  void ask(Point& point, const Domain& domain, Random& random) {
    if (asked_ == noises_.size()) noises_.emplace_back();
    gaussian_.sample(noises_[asked_++], point, random);
    for (std::size_t i = 0; i < point.size(); ++i) point[i] = domain[i].reflected(point[i]);
  }

  /// Costs come in the order of the asking.
  void tell(const Cost& cost) { costs_.push_back(cost); }
  [[nodiscard]] std::size_t told() const { return costs_.size(); }

  /// Forgets the samples that have no cost.
  void withdraw() { asked_ = costs_.size(); }

  /// Ends a generation of four or more, and says whether the run goes on.
  bool learn(const Domain& domain) {
    const Cost leader = *std::min_element(costs_.begin(), costs_.end(), better<Cost>);
    const std::size_t size = costs_.size();
    if (to_beat_ && better(leader, *to_beat_)) to_beat_.reset();
    if (to_beat_) {
      gaussian_.stretch(shrinkage);
    } else {
      std::vector<const Point*> ranked;
      for (const std::uint32_t index : order()) ranked.push_back(&noises_[index]);
      gaussian_.update(ranked);
      leaders_.push_back(leader);
    }
    keep_whole_variables_moving(domain);
    costs_.clear();
    asked_ = 0;
    return to_beat_ ? ++shrinks_ < most_shrinks : !vanished(domain) && !stalled(domain.size(), size);
  }

  /// The best and the worst of the recent generations' best costs, once there are enough.
  [[nodiscard]] std::optional<std::pair<Cost, Cost>> recent(std::size_t count) const {
    if (leaders_.size() < count) return {};
    const auto [least, most] = std::minmax_element(leaders_.end() - static_cast<std::ptrdiff_t>(count),
                                                   leaders_.end(), better<Cost>);
    return std::pair(*least, *most);
  }

 private:
  static constexpr double shrinkage = 0.4;
  static constexpr std::size_t most_shrinks = 14;
  static constexpr double finest_spread = 1e-13;  // Little more than the spacing of doubles.

  // Under constraints, ranks by objective and by violation are added, since their units are unknown. The
  // second weighs more, so that the mean ends on the feasible side.
  std::vector<std::uint32_t> order() const {
    if constexpr (std::same_as<Cost, Constrained>) {
      const std::size_t size = costs_.size();
      std::vector<double> scores(size);
      const auto add_ranks = [&](double weight, auto key) {
        const auto sorted = ranking(size, key);
        for (std::size_t place = 0, rank = 0; place < size; ++place) {
          if (better(key(sorted[rank]), key(sorted[place]))) rank = place;
          scores[sorted[place]] += weight * static_cast<double>(rank);
        }
      };
      add_ranks(1, [&](std::size_t i) { return costs_[i].objective; });
      add_ranks(1.5, [&](std::size_t i) { return costs_[i].excess(); });
      return ranking(scores);
    } else {
      return ranking(costs_);
    }
  }

  // A whole variable whose steps all round to nothing would never change again (after Hansen, 2011).
  void keep_whole_variables_moving(const Domain& domain) {
    const double least = std::min(0.3, 1.0 / std::sqrt(static_cast<double>(domain.size())));
    for (std::size_t i = 0; i < domain.size(); ++i) {
      if (domain[i].whole && gaussian_.deviation(i) < least)
        gaussian_.stretch(i, least / gaussian_.deviation(i));
    }
  }

  [[nodiscard]] bool vanished(const Domain& domain) const {
    bool moving = false;
    for (std::size_t i = 0; i < domain.size(); ++i) {
      const double deviation = gaussian_.deviation(i);
      if (!(deviation < std::min(1e3 * domain[i].range(), Variable::limit))) return true;
      const double size = std::min(domain[i].scale, std::max(1.0, std::abs(gaussian_.mean()[i])));
      moving = moving || deviation > finest_spread * size;
    }
    return !moving;
  }

  // The best samples all cost the same, or have long stopped falling.
  [[nodiscard]] bool stalled(std::size_t variables, std::size_t samples) const {
    const std::size_t memory = 10 + 30 * variables / samples;
    if (leaders_.size() < memory || leaders_.size() % 4 != 0) return false;
    const auto [least, most] = *recent(memory);
    if (same_but_for_rounding(least, most, 1e-12)) return true;
    const auto patience = static_cast<std::ptrdiff_t>(100 + 3 * memory + leaders_.size() / 5);
    return leaders_.end() - std::min_element(leaders_.begin(), leaders_.end(), better<Cost>) > patience;
  }

  Gaussian gaussian_;
  std::vector<Point> noises_;
  std::size_t asked_ = 0;
  std::vector<Cost> costs_;
  std::vector<Cost> leaders_;  // The best cost of each generation.
  std::optional<Cost> to_beat_;
  std::size_t shrinks_ = 0;
};

}  // namespace meta::detail::numeric
