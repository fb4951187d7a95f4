// The kinds of move that a model allows, and how often each is drawn: the more, the more it has lately earned
// for the work that it took.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "meta/model/detail/patterns.hpp"
#include "meta/model/detail/regrouping.hpp"

namespace meta::detail {

/// Where a move's first variable comes from.
enum class Origin : std::uint8_t { any, core, broken, costly };

struct Tactic {
  Pattern pattern;
  Origin origin;
  int repairs;  ///< At most.
  double draws = 0;
  double work = 0;
  double earnings = 0;
  double slots = 1;  ///< Its due of a thousand draws. A very slow one is due less than 1.
};

class Tactics {
 public:
  Tactics(const Statement& statement, bool constraints, bool costs) {
    bool rows = false;
    bool orders = false;
    bool others = false;
    for (const Group& group : statement.domains.groups()) {
      rows = rows || group.shape.rank > 1;
      (group.kind == Group::Kind::order ? orders : others) = true;
    }
    const bool regroups =
        statement.derived_count > 0 && std::ranges::any_of(statement.domains.groups(), Regrouping::suits);
    const auto add = [&](Pattern pattern, Origin origin, int repairs) {
      if ((origin != Origin::broken || constraints) && (origin != Origin::costly || costs))
        all_.push_back({pattern, origin, repairs, 0, pattern == Pattern::regroup ? regrouping_work : 0});
    };
    for (const Origin origin : {Origin::any, Origin::core, Origin::broken, Origin::costly}) {
      for (const int repairs : {0, 1, 3}) add(Pattern::change, origin, repairs);
      for (int repairs = 0; repairs < 2 && origin != Origin::core; ++repairs) {
        // A plain list may still stand for a line in time, so it keeps a few tactics with blocks.
        const bool blocks = rows || orders || (origin == Origin::any && repairs == 0);
        if (others) add(Pattern::swap, origin, repairs);
        if (others && blocks) add(Pattern::fill, origin, repairs);
        if (rows) add(Pattern::across, origin, repairs);
        for (const Pattern pattern : {Pattern::along, Pattern::shift, Pattern::reverse}) {
          if (blocks) add(pattern, origin, repairs);
        }
        if (others && origin == Origin::costly && statement.derived_count > 0)
          add(Pattern::clear, origin, repairs);
      }
      if (regroups && origin != Origin::core) add(Pattern::regroup, origin, 0);
    }
    deal();
  }

  std::size_t draw(Random& random) const {
    for (;;) {
      const std::size_t index = slots_[random.below(slots_.size())];
      if (all_[index].slots >= 1 || random.chance(all_[index].slots)) return index;
    }
  }

  Tactic& operator[](std::size_t index) { return all_[index]; }

  /// Shares out the work by the square of the earnings, and lets the past fade.
  void deal() {
    double work = 0;
    double earnings = 0;
    for (const Tactic& tactic : all_) work += tactic.work, earnings += tactic.earnings;
    std::vector<double> shares;
    double sum = 0;
    for (const Tactic& tactic : all_) {
      const double prior = 0.002 * work;  // A tactic that was seldom tried is taken to be like the others.
      const double rate =
          earnings > 0 ? (tactic.earnings / earnings * work + prior) / (tactic.work + prior) : 1;
      sum += shares.emplace_back(rate * rate);
    }
    double draws = 0;
    for (std::size_t index = 0; index < all_.size(); ++index) {
      Tactic& tactic = all_[index];
      const double share =
          (1 - even_share) * shares[index] / sum + even_share / static_cast<double>(all_.size());
      draws += shares[index] = share * (tactic.draws + 1) / (tactic.work + 20);
      tactic.draws *= kept, tactic.work *= kept, tactic.earnings *= kept;
    }
    slots_.clear();
    for (std::size_t index = 0; index < all_.size(); ++index) {
      all_[index].slots = 1000 * shares[index] / draws;
      slots_.insert(slots_.end(), 1 + static_cast<std::size_t>(all_[index].slots),
                    static_cast<std::uint8_t>(index));
    }
  }

 private:
  static constexpr double even_share = 0.15;  // So that each can show when its time has come.
  static constexpr double kept = 0.9;
  static constexpr double regrouping_work = 2000;  // A first guess, lest it hold up the start.

  std::vector<Tactic> all_;
  std::vector<std::uint8_t> slots_;
};

}  // namespace meta::detail
