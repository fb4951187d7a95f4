// The patterns in which a move sets variables round a chosen one. A row is the variables of a family that
// differ in the last index alone. Each returns false if it has met a value that is not allowed; the caller
// then undoes it.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "meta/model/detail/proposer.hpp"

namespace meta::detail {

enum class Pattern : std::uint8_t {
  change,   ///< One variable; in an order, it trades with a place that has the value.
  swap,     ///< Two of a row trade values.
  fill,     ///< A block of a row takes one value.
  across,   ///< Two rows trade a block.
  along,    ///< Two blocks of a row trade places.
  shift,    ///< A value goes to the other end of a block.
  reverse,  ///< A block is turned round.
  clear,    ///< All that feed a total go elsewhere, as when a bin closes.
  regroup,  ///< See `Regrouping`.
};

class Patterns {
 public:
  Patterns(Evaluator& model, Proposer& proposer, Random& random)
      : model_(model), proposer_(proposer), random_(random) {}

  bool change(Option option) {
    if (model_.domains().group(option.variable).kind != Group::Kind::order)
      return put(option.variable, option.value);
    const auto* holder = proposer_.candidates.draw_holder(model_, option, random_);
    return holder != nullptr && trade(option.variable, holder->cell);
  }

  bool make(Pattern pattern, Option option) {
    if (pattern == Pattern::change) return change(option);
    const Group& group = model_.domains().group(option.variable);
    const std::uint32_t width = group.row_length();
    const std::uint32_t column = (option.variable - group.first) % width;
    const std::uint32_t row = option.variable - column;
    if (pattern == Pattern::swap) return trade(option.variable, row + partner(column, width, 256));
    const bool turns = pattern == Pattern::shift || pattern == Pattern::reverse;
    const std::uint32_t wanted = turns                        ? 1 + static_cast<std::uint32_t>(draw_span(
                                                 width == group.shape.count() ? longest - 1 : 7, random_))
                                 : pattern == Pattern::across ? 1 + random_.below(8U)
                                                              : 2 + random_.below(3U);
    const std::uint32_t length = std::min(width, wanted);
    // A block that turns is cut at the chosen variable; any other only holds it.
    const std::uint32_t before = turns ? random_.below(2U) * (length - 1) : random_.below(length);
    const std::uint32_t start = std::min(column - std::min(column, before), width - length);
    if (turns) return turn(pattern, row + start, length);
    if (pattern == Pattern::fill)
      return group.kind != Group::Kind::order && fill(row + start, length, option.value);
    const std::uint32_t other =
        pattern == Pattern::along
            ? row + partner(start, width - length + 1, 256)
            : group.first +
                  partner((row - group.first) / width, group.shape.count() / width, 4 + 512 / width) * width +
                  start;
    return exchange(row + start, other, length);
  }

  /// Clears a total that some costly term reads.
  bool clear() {
    if (model_.costly().empty()) return false;
    const auto reads = model_.reads(model_.costly()[random_.below(model_.costly().size())]);
    const std::uint32_t variables = model_.domains().size();
    const std::uint32_t cell = reads.empty() ? 0 : reads[random_.below(reads.size())].other;
    if (cell < variables || proposer_.candidates.members(cell - variables).size() > longest) return false;
    const bool together = random_.chance(0.5);
    std::optional<int> common;
    for (const auto& member : proposer_.candidates.members(cell - variables)) {
      if (!proposer_.candidates.current(member) || member.cell >= variables ||
          !Proposer::movable(model_, member.cell))
        continue;
      const Group& group = model_.domains().group(member.cell);
      if (group.kind == Group::Kind::order) return false;
      if (together) {
        if (!common) common = proposer_.likely_value(model_, member.cell, random_);
        put(member.cell, *common);
        continue;
      }
      const int in_use = model_.value(group.first + random_.below(group.shape.count()));
      if (random_.chance(0.5) || !put(member.cell, in_use))
        put(member.cell, proposer_.likely_value(model_, member.cell, random_));
    }
    return true;
  }

 private:
  static constexpr std::uint32_t longest = 64;  // So that a move's time does not grow with the model.

  /// Another place below `count`. Among very many it is most often within `reach`, where things tend to be
  /// related and memory is in the cache.
  std::uint32_t partner(std::uint32_t place, std::uint32_t count, std::uint32_t reach) {
    if (count <= 8 * reach || random_.chance(0.1)) return random_.below(count);
    return std::min(place - std::min(place, reach), count - 2 * reach) + random_.below(2 * reach);
  }

  bool put(std::uint32_t variable, int value) {
    if (model_.value(variable) == value) return true;
    return model_.domains().allows(variable, value) && (model_.set(variable, value), true);
  }

  [[nodiscard]] bool can_trade(std::uint32_t one, std::uint32_t other) const {
    return model_.domains().allows(one, model_.value(other)) &&
           model_.domains().allows(other, model_.value(one));
  }

  bool trade(std::uint32_t one, std::uint32_t other) {
    const int value = model_.value(one);
    return put(one, model_.value(other)) && put(other, value);
  }

  bool fill(std::uint32_t first, std::uint32_t length, int value) {
    for (std::uint32_t step = 0; step < length; ++step) {
      if (!put(first + step, value)) return false;
    }
    return true;
  }

  bool exchange(std::uint32_t one, std::uint32_t other, std::uint32_t length) {
    for (std::uint32_t step = 0; step < length; ++step) {
      if (!can_trade(one + step, other + step)) return false;
    }
    for (std::uint32_t step = 0; step < length; ++step) {
      if (!trade(one + step, other + step)) return false;  // Blocks that overlap.
    }
    return true;
  }

  bool turn(Pattern pattern, std::uint32_t first, std::uint32_t length) {
    std::array<int, longest> values;  // NOLINT(cppcoreguidelines-pro-type-member-init)
    const std::uint32_t offset = random_.chance(0.5) ? 1 : length - 1;
    for (std::uint32_t step = 0; step < length; ++step) {
      const std::uint32_t shifted = step + offset < length ? step + offset : step + offset - length;
      values[step] = model_.value(first + (pattern == Pattern::reverse ? length - 1 - step : shifted));
      if (!model_.domains().allows(first + step, values[step])) return false;
    }
    for (std::uint32_t step = 0; step < length; ++step) model_.set(first + step, values[step]);
    return true;
  }

  Evaluator& model_;
  Proposer& proposer_;
  Random& random_;
};

}  // namespace meta::detail
