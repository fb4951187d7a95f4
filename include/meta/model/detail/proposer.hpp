// Chooses a variable and a value for it: at large, from the core, or so as to mend a term. A move that a term
// has stopped is mended in the same way, which makes ejection chains (Glover, 1996) of any model's moves.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "meta/model/detail/candidates.hpp"

namespace meta::detail {

/// From 1 to `most`, with each power of two as likely as the next.
inline std::uint64_t draw_span(std::uint64_t most, Random& random) {
  return 1 + random.below(std::min(
                 most, std::uint64_t{2} << random.below(static_cast<unsigned>(std::bit_width(most)))));
}

/// Any value but the present one, if there is another. A whole number often moves a little, or to a bound.
inline int other_value(const Evaluator& model, std::uint32_t variable, Random& random) {
  const Domains& domains = model.domains();
  const std::uint64_t last = domains.count(variable) - 1;
  const int now = model.value(variable);
  if (last == 0) return now;
  if (domains.group(variable).kind == Group::Kind::integer && random.chance(0.8)) {
    const auto step = static_cast<std::int64_t>(draw_span(last, random));
    const auto value = std::clamp<std::int64_t>(random.chance(0.5) ? now + step : now - step,
                                                domains.value(variable, 0), domains.value(variable, last));
    if (value != now && domains.allows(variable, value)) return static_cast<int>(value);
  }
  const int value = domains.value(variable, random.below(last));
  return value == now ? domains.value(variable, last) : value;
}

class Proposer {
 public:
  Proposer(const Evaluator& model, Random& random)
      : candidates(model, random), harmful_(model.statement().derived_count) {}

  Option any(const Evaluator& model, Random& random) {
    const std::uint32_t variable = draw_variable(random);
    return {variable, other_value(model, variable, random)};
  }

  std::optional<Option> from_core(const Evaluator& model, Random& random) {
    const auto& core = candidates.core();
    if (core.empty()) return std::nullopt;
    const std::uint32_t variable =
        core.size() <= cached ? core[random.below(core.size())].variable : draw_variable(random);
    if (candidates.recent(variable).size() < 2) return std::nullopt;
    return Option{variable, recent_value(model, variable, random)};
  }

  /// Something that may mend a broken constraint, or else lower a cost.
  std::optional<Option> against(const Evaluator& model, ReaderKind role, Random& random) {
    const auto& terms = role == ReaderKind::constraint ? model.broken() : model.costly();
    if (terms.empty()) return std::nullopt;
    const std::size_t variables = candidates.free().size();
    if (variables <= cached || terms.size() < variables / 8)
      return through(model, terms[random.below(terms.size())], false, random);
    for (int tries = 0; tries < 8; ++tries) {
      const auto term = term_above(model, any(model, random), role, random);
      if (term && model.term(*term).value != 0) return through(model, *term, false, random);
    }
    return random.chance(0.1) ? through(model, terms[random.below(terms.size())], false, random)
                              : std::nullopt;
  }

  /// Something that may lower the term that stopped the move. The `last` step of a chain closes it.
  std::optional<Option> repair(const Evaluator& model, bool last, Random& random) {
    const auto reads = model.culprit_reads();
    for (std::size_t tries = reads.size() > 1 ? 3 : reads.size(); tries > 0; --tries) {
      const auto cell = static_cast<std::uint32_t>(reads[random.below(reads.size())]);
      if (const auto option = mend(model, cell, last, random)) return option;
    }
    return std::nullopt;
  }

  /// Most often one that the variable has held lately.
  int likely_value(const Evaluator& model, std::uint32_t variable, Random& random) const {
    const bool recent = candidates.recent(variable).size() >= 2 && random.chance(core_share);
    return recent ? recent_value(model, variable, random) : other_value(model, variable, random);
  }

  static bool movable(const Evaluator& model, std::uint32_t variable) {
    return !model.cells().is_set(variable) && !model.domains().pinned(variable);
  }

  Candidates candidates;

 private:
  static constexpr double core_share = 0.8;
  static constexpr int tournament = 8;  // Of those who could mend a total, for the closest amount.
  static constexpr int deepest = 16;    // Steps from a term down to a variable.

  // A large model is searched through a window that creeps along its variables, so that moves find their
  // memory in the cache. Long lists of options and terms are then reached from the window too.
  static constexpr std::size_t cached = 4096;
  static constexpr std::size_t window = 256;
  static constexpr std::size_t draws_per_variable = 12;

  std::uint32_t draw_variable(Random& random) {
    const auto& free = candidates.free();
    if (free.size() <= cached) return free[random.below(free.size())];
    if (++draws_ >= draws_per_variable * free.size()) draws_ = 0;
    const std::size_t place = draws_ / draws_per_variable + random.below(window);
    return free[place < free.size() ? place : place - free.size()];
  }

  /// A term that reads the option's variable, a total that the option feeds, or a value computed from either.
  std::optional<std::uint32_t> term_above(const Evaluator& model, Option option, ReaderKind role,
                                          Random& random) {
    scratch_.clear();
    model.cells().contributions(scratch_, option.variable, option.value);
    const std::size_t pick = random.below(scratch_.size() + 1);
    std::uint32_t cell =
        pick < scratch_.size() ? model.domains().size() + scratch_[pick].total : option.variable;
    const auto computed = model.readers(cell, ReaderKind::computed);
    if (!computed.empty() && random.chance(0.5))
      cell = model.domains().size() + computed[random.below(computed.size())].other - model.reader_of(0);
    const auto terms = model.readers(cell, role);
    if (terms.empty()) return std::nullopt;
    return terms[random.below(terms.size())].other;
  }

  int recent_value(const Evaluator& model, std::uint32_t variable, Random& random) const {
    const auto recent = candidates.recent(variable);
    const int value = recent[random.below(recent.size() - 1)];
    return value == model.value(variable) ? recent.back() : value;
  }

  std::optional<Option> through(const Evaluator& model, std::uint32_t reader, bool last, Random& random,
                                int depth = 0) {
    const auto reads = model.reads(reader);
    if (reads.empty()) return std::nullopt;
    return mend(model, reads[random.below(reads.size())].other, last, random, depth);
  }

  std::optional<Option> mend(const Evaluator& model, std::uint32_t cell, bool last, Random& random,
                             int depth = 0) {
    if (cell < model.domains().size()) {
      if (!movable(model, cell)) return std::nullopt;
      return Option{cell, next_value(model, cell, last && random.chance(0.5), random)};
    }
    const std::uint32_t index = cell - model.domains().size();
    if (depth == deepest) return std::nullopt;
    if (model.cells().formula(index) != nullptr)
      return through(model, model.reader_of(index), last, random, depth + 1);
    // A total should go back where it was; if it has not moved, against the way that last stopped a move.
    const double excess = model.cells().change(index);
    if (excess != 0) harmful_[index] = excess > 0 ? 1 : -1;
    const bool sheds = excess != 0 ? excess > 0 : random.chance(0.5 + 0.45 * harmful_[index]);
    if (!sheds && !candidates.suppliers(index).empty()) return supplier(model, index, excess, random);
    const auto source = member(model, index, excess, random);
    if (!source) return std::nullopt;
    if (*source >= model.domains().size()) return mend(model, *source, last, random, depth + 1);
    return Option{*source, next_value(model, *source, last, random)};
  }

  std::optional<std::uint32_t> member(const Evaluator& model, std::uint32_t total, double excess,
                                      Random& random) {
    std::optional<std::uint32_t> best;
    double least = Evaluator::no_limit;
    for (int round = 0; round < tournament && least > 0; ++round) {
      const auto* drawn = candidates.draw_member(total, random);
      if (drawn == nullptr) break;
      if (drawn->cell < model.domains().size() && !movable(model, drawn->cell)) continue;
      const double miss = excess == 0 ? 0 : std::abs(drawn->amount - excess);
      if (miss < least) least = miss, best = drawn->cell;
    }
    return best;
  }

  std::optional<Option> supplier(const Evaluator& model, std::uint32_t total, double excess,
                                 Random& random) const {
    auto all = candidates.core_suppliers(total);
    if (all.size() < 2 || !random.chance(core_share)) all = candidates.suppliers(total);
    std::optional<Option> best;
    double least = Evaluator::no_limit;
    for (int round = 0; round < tournament && least > 0; ++round) {
      const auto& [option, amount] = all[random.below(all.size())];
      if (model.cells().is_set(option.variable) || model.value(option.variable) == option.value) continue;
      const double miss = excess == 0 ? 0 : std::abs(amount + excess);
      if (miss < least) least = miss, best = option;
    }
    return best;
  }

  // A chain closes with the value that its first variable left, or for whole numbers with the opposite step.
  int next_value(const Evaluator& model, std::uint32_t variable, bool close, Random& random) const {
    const Domains& domains = model.domains();
    if (model.cells().settings().empty()) return likely_value(model, variable, random);
    const auto [first, left] = model.cells().settings().front();
    if (domains.group_index(first) != domains.group_index(variable))
      return likely_value(model, variable, random);
    std::int64_t value = left;
    if (domains.group(variable).kind == Group::Kind::integer && random.chance(0.8))
      value = model.value(variable) + (value - model.value(first)) * (random.chance(0.8) ? 1 : -1);
    const auto recent = candidates.recent(variable);
    const bool closes = value != model.value(variable) && domains.allows(variable, value) &&
                        (close || std::ranges::find(recent, value) != recent.end() || random.chance(0.5));
    return closes ? static_cast<int>(value) : likely_value(model, variable, random);
  }

  std::vector<std::int8_t> harmful_;  // For each total, the sign of the last change that stopped a move.
  std::size_t draws_ = 0;
  std::vector<Contribution> scratch_;
};

}  // namespace meta::detail
