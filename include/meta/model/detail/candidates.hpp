// Where to look for a move: who feeds a total now, who could, who holds a value, and which values each
// variable has held lately. Those last pairs are the core of the problem, in which most moves that pass lie.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "meta/model/detail/evaluator.hpp"

namespace meta::detail {

/// A value for a variable.
struct Option {
  std::uint32_t variable = 0;
  int value = 0;
};

class Candidates {
 public:
  /// A cell that feeds a total or holds a value. It is out of date once the cell has changed.
  struct Member {
    std::uint32_t cell;
    std::uint32_t version;
    float amount;
  };

  /// An option that feeds a total.
  struct Supplier {
    Option option;
    float amount;
  };

  Candidates(const Evaluator& model, Random& random)
      : versions_(model.cells().cell_count()), recent_(model.domains().size()) {
    std::size_t lists = model.statement().derived_count;
    for (const Group& group : model.domains().groups()) {
      first_holders_.push_back(lists);
      if (group.kind == Group::Kind::order) lists += group.unpinned.size();
    }
    members_ = PackedLists<Member>(lists);
    for (std::uint32_t variable = 0; variable < model.domains().size(); ++variable) {
      if (!model.domains().pinned(variable)) free_.push_back(variable);
    }
    for (std::uint32_t cell = 0; cell < versions_.size(); ++cell) join(model, cell);
    sample_suppliers(model, random);
    core_suppliers_ = suppliers_among(model, core_);
  }

  /// The variables that are not pinned.
  [[nodiscard]] const std::vector<std::uint32_t>& free() const { return free_; }
  [[nodiscard]] const std::vector<Option>& core() const { return core_; }
  [[nodiscard]] std::span<const Supplier> suppliers(std::uint32_t total) const { return suppliers_[total]; }
  [[nodiscard]] std::span<const Supplier> core_suppliers(std::uint32_t total) const {
    return core_suppliers_[total];
  }

  [[nodiscard]] std::span<const int> recent(std::uint32_t variable) const {
    return {recent_[variable].values.data(), recent_[variable].count};
  }

  /// Some of these are not `current`.
  [[nodiscard]] std::span<const Member> members(std::uint32_t total) const { return members_[total]; }
  [[nodiscard]] bool current(const Member& member) const { return member.version == versions_[member.cell]; }

  /// A present member of a total, or null if it has none. The pointer serves until the next call.
  const Member* draw_member(std::size_t total, Random& random) {
    while (!members_[total].empty()) {
      const std::size_t place = random.below(members_[total].size());
      if (current(members_[total][place])) return &members_[total][place];
      members_.remove(total, place);
    }
    return nullptr;
  }

  /// The same for the places of an order that hold the option's value.
  const Member* draw_holder(const Evaluator& model, Option option, Random& random) {
    return draw_member(holders(model, option), random);
  }

  /// Hears of a move that is about to be kept.
  void note(const Evaluator& model) {
    for (const auto& [variable, before] : model.cells().settings()) {
      if (model.value(variable) == before) continue;
      join(model, variable);
      remember(recent_[variable], before);
      remember(recent_[variable], model.value(variable));
    }
    if (!model.cells().layered()) return;
    for (const auto& entry : model.cells().log())
      join(model, model.domains().size() + static_cast<std::uint32_t>(entry.index));
  }

  /// Forgets the values that were not held for some epochs, and lists the others anew.
  void next_epoch(const Evaluator& model, std::uint64_t moves, Random& random) {
    core_.clear();
    for (const std::uint32_t variable : free_) {
      Recent& own = recent_[variable];
      std::uint8_t kept = 0;
      for (std::size_t place = 0; place < own.count; ++place) {
        if (age(own, place) >= lifetime) continue;
        core_.push_back({variable, own.values[place]});
        own.values[kept] = own.values[place], own.epochs[kept++] = own.epochs[place];
      }
      own.count = kept;
    }
    core_suppliers_ = suppliers_among(model, core_);
    ++epoch_;
    if (sampled_ > 0 && moves >= next_sample_)
      sample_suppliers(model, random), next_sample_ = moves + 50 * sampled_;
  }

 private:
  static constexpr std::uint8_t most_recent = 8;
  static constexpr int lifetime = 10;  // In epochs.

  struct Recent {
    std::array<int, most_recent> values{};
    std::array<std::uint8_t, most_recent> epochs{};
    std::uint8_t count = 0;
  };

  [[nodiscard]] int age(const Recent& own, std::size_t place) const {
    return static_cast<std::uint8_t>(epoch_ - own.epochs[place]);
  }

  void remember(Recent& own, int value) const {
    std::size_t place = 0;
    std::size_t oldest = 0;
    for (; place < own.count && own.values[place] != value; ++place) {
      if (age(own, place) > age(own, oldest)) oldest = place;
    }
    if (place == own.count) place = own.count < most_recent ? own.count++ : oldest;
    own.values[place] = value, own.epochs[place] = epoch_;
  }

  [[nodiscard]] std::size_t holders(const Evaluator& model, Option option) const {
    return first_holders_[model.domains().group_index(option.variable)] +
           static_cast<std::size_t>(option.value);
  }

  void join(const Evaluator& model, std::uint32_t cell) {
    ++versions_[cell];
    const bool variable = cell < model.domains().size();
    scratch_.clear();
    model.cells().contributions(
        scratch_, cell, variable ? model.value(cell) : model.cells().values()[cell - model.domains().size()]);
    for (const auto& [total, amount] : scratch_) enter(total, {cell, versions_[cell], rough(amount)});
    if (variable && model.domains().group(cell).kind == Group::Kind::order)
      enter(holders(model, {cell, model.value(cell)}), {cell, versions_[cell], 1});
  }

  // A full list first drops what is out of date, so that it stays within a few times its true length.
  void enter(std::size_t list, const Member& member) {
    if (members_.full(list)) {
      std::size_t kept = 0;
      for (const Member& other : members_[list]) {
        if (current(other)) members_[list][kept++] = other;
      }
      members_.shorten(list, kept);
      if (kept > 0) members_.reserve(list, std::bit_ceil(2 * kept));
    }
    members_.push(list, member);
  }

  static float rough(double amount) { return static_cast<float>(std::clamp(amount, -1e38, 1e38)); }

  // All options if they are few. Otherwise a sample, which is drawn again from time to time.
  void sample_suppliers(const Evaluator& model, Random& random) {
    const std::size_t most = std::clamp<std::size_t>(200'000 / (free_.size() + 1), 3, 32);
    std::vector<Option> options;
    bool whole = true;
    for (const std::uint32_t variable : free_) {
      const std::uint64_t count = model.domains().count(variable);
      whole = whole && count <= most;
      for (std::size_t place = 0; place < std::min<std::uint64_t>(count, most); ++place)
        options.push_back(
            {variable, model.domains().value(variable, count <= most ? place : random.below(count))});
    }
    suppliers_ = suppliers_among(model, options);
    sampled_ = whole ? 0 : options.size();
    next_sample_ = 50 * sampled_;
  }

  PackedLists<Supplier> suppliers_among(const Evaluator& model, const std::vector<Option>& options) {
    std::vector<std::uint32_t> counts(model.statement().derived_count);
    const auto for_each_contribution = [&](auto visit) {
      for (const Option option : options) {
        scratch_.clear();
        model.cells().contributions(scratch_, option.variable, option.value);
        for (const auto& [total, amount] : scratch_) visit(total, Supplier{option, rough(amount)});
      }
    };
    PackedLists<Supplier> lists(counts.size());
    for_each_contribution([&](std::uint32_t total, const Supplier& /*supplier*/) { ++counts[total]; });
    lists.reserve_all(counts);
    for_each_contribution(
        [&](std::uint32_t total, const Supplier& supplier) { lists.push(total, supplier); });
    return lists;
  }

  std::vector<std::uint32_t> free_;
  PackedLists<Member> members_;  // Of each total, and then the holders of each item of each order.
  std::vector<std::size_t> first_holders_;
  std::vector<std::uint32_t> versions_;
  PackedLists<Supplier> suppliers_;
  std::uint64_t sampled_ = 0;
  std::uint64_t next_sample_ = 0;
  std::vector<Recent> recent_;
  std::vector<Option> core_;
  PackedLists<Supplier> core_suppliers_;
  std::uint8_t epoch_ = 0;
  std::vector<Contribution> scratch_;
};

}  // namespace meta::detail
