// Moves that take a value into use or out of it, as when a depot opens, closes or moves. Such a step pays
// only if many variables follow it, each to the right place, so each is tried alone before all are set.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "meta/model/detail/proposer.hpp"

namespace meta::detail {

class Regrouping {
 public:
  /// Whether a family's values can be told apart by who holds them.
  static bool suits(const Group& group) { return group.kind == Group::Kind::choice && group.high > 1; }

  /// Gathers variables at the option's value, scatters those that share a total with its variable, or both.
  bool make(Evaluator& model, const Candidates& candidates, Option option, Random& random) {
    if (!suits(model.domains().group(option.variable))) return false;
    chosen_.clear();
    const bool gathers = random.below(3U) > 0;
    std::optional<Option> opener;
    if (gathers) {
      gather(model, option, random);
      if (chosen_.empty()) return false;
      opener = chosen_[random.below(chosen_.size())];
      if (random.chance(0.5)) option = *opener;  // Its old value is likely to be near the new one.
    }
    if (!gathers || random.chance(0.5)) scatter(model, candidates, option.variable, opener, random);
    for (const Option one : chosen_) model.set(one.variable, one.value);
    return true;
  }

 private:
  static constexpr std::size_t most_places = 16;

  /// Reads for gathering, and as many for scattering: a few passes over a model whose terms are small, a few
  /// calls of a term that reads everything, and no more however large the model is.
  static std::size_t allowance(const Evaluator& model) {
    return 32 * std::min<std::size_t>(model.cells().cell_count(), 4096);
  }

  /// Of a change, together with one that has paid for a new value; infinite if it is above `limit`.
  double rise(Evaluator& model, std::optional<Option> opener, Option option, double limit) {
    ++reads_;
    if (!model.domains().allows(option.variable, option.value)) return Evaluator::no_limit;
    if (opener) model.set(opener->variable, opener->value);
    model.set(option.variable, option.value);
    const bool passes = model.evaluate(limit);
    if (!model.fresh_terms().empty()) reads_ += model.fresh_terms().back().reads_end;
    model.undo();
    return passes ? model.rise() : Evaluator::no_limit;
  }

  /// Chooses variables that gain by following the option; sometimes only a few, since room may be short.
  void gather(Evaluator& model, Option option, Random& random) {
    const Group& group = model.domains().group(option.variable);
    const double alone = rise(model, {}, option, Evaluator::no_limit);
    const std::uint32_t count = group.shape.count();
    const std::uint32_t start = random.below(count);
    const std::size_t most = random.chance(0.5) ? count : draw_span(64, random);
    reads_ = 0;
    for (std::uint32_t step = 0; step < count && chosen_.size() < most && reads_ < allowance(model); ++step) {
      const Option other{group.first + (start + step) % count, option.value};
      if (model.value(other.variable) != other.value && rise(model, option, other, alone) < alone)
        chosen_.push_back(other);
    }
  }

  /// Chooses the best of some values in use for each member of a total that `variable` feeds.
  void scatter(Evaluator& model, const Candidates& candidates, std::uint32_t variable,
               std::optional<Option> opener, Random& random) {
    const Group& group = model.domains().group(variable);
    fed_.clear();
    model.cells().contributions(fed_, variable, model.value(variable));
    if (fed_.empty()) return;
    const auto members = candidates.members(fed_[random.below(fed_.size())].total);
    places_.clear();
    if (opener) places_.push_back(opener->value);
    for (std::size_t draws = 0; draws < 4 * most_places && places_.size() < most_places; ++draws) {
      const int value = model.value(group.first + random.below(group.shape.count()));
      if (value != model.value(variable) && std::ranges::count(places_, value) == 0) places_.push_back(value);
    }
    reads_ = 0;
    for (const auto& member : members) {
      if (++reads_ > allowance(model)) return;
      if (!candidates.current(member)) continue;
      Option& best = chosen_.emplace_back(Option{member.cell, model.value(member.cell)});
      double least = Evaluator::no_limit;
      for (const int value : places_) {
        const double own = rise(model, opener, {member.cell, value}, least);
        if (own < least) least = own, best.value = value;
      }
    }
  }

  std::size_t reads_ = 0;
  std::vector<Option> chosen_;  // Of two for one variable, the later counts.
  std::vector<int> places_;
  std::vector<Contribution> fed_;
};

}  // namespace meta::detail
