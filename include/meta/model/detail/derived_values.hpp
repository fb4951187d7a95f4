// A plan and the values derived from it, kept up to date as variables are set, with a way back.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "meta/model/detail/read_graph.hpp"
#include "meta/model/detail/statement.hpp"

namespace meta::detail {

/// Totals of variables change at once. Values that depend on derived ones wait for `propagate`, which takes
/// them in the order of their declaration, so a lambda never sees a half-made state.
class DerivedValues {
 public:
  struct Setting {
    std::uint32_t variable;
    int before;
  };

  DerivedValues(const Statement& statement, Plan plan)
      : plan_(std::move(plan)),
        variable_count_(statement.domains.size()),
        values_(statement.derive(plan_)),
        fed_(values_),
        formulas_(values_.size()),
        feeds_(cell_count()),
        settings_(plan_.size() + 1),
        is_set_(plan_.size()),
        log_(values_.size() + 1),
        logged_(values_.size()),
        queued_(values_.size()) {
    std::vector<std::uint32_t> counts(cell_count());
    const auto for_each_source = [&](auto visit) {
      for (const auto& [feed, formula] : statement.derivations) {
        for (std::uint32_t item = 0; feed && item < feed->source.shape.count(); ++item)
          visit((feed->of_variables ? 0 : variable_count_) + feed->source.first + item, feed.get());
      }
    };
    for_each_source([&](std::uint32_t cell, const Feed* /*feed*/) { ++counts[cell]; });
    feeds_.reserve_all(counts);
    for_each_source([&](std::uint32_t cell, const Feed* feed) { feeds_.push(cell, feed); });
    for (const auto& [feed, formula] : statement.derivations) {
      layered_ = layered_ || formula || !feed->of_variables;
      if (formula) std::fill_n(formulas_.begin() + formula->first, formula->shape.count(), formula.get());
    }
  }

  [[nodiscard]] const Plan& plan() const { return plan_; }
  [[nodiscard]] const std::vector<double>& values() const { return values_; }
  [[nodiscard]] std::uint32_t variable_count() const { return variable_count_; }
  [[nodiscard]] std::size_t cell_count() const { return plan_.size() + values_.size(); }

  /// Whether any value depends on a derived one, or is computed.
  [[nodiscard]] bool layered() const { return layered_; }

  /// What computes a derived value, or null for a total.
  [[nodiscard]] const Formula* formula(std::uint32_t index) const { return formulas_[index]; }

  /// Appends what `cell` adds to totals if it has `value`.
  void contributions(std::vector<Contribution>& all, std::uint32_t cell, double value) const {
    const std::uint32_t index = cell < variable_count_ ? cell : cell - variable_count_;
    for (const Feed* feed : feeds_[cell]) feed->list(all, index - feed->source.first, value);
  }

  /// What this move has touched, though it may have put some of it back.
  [[nodiscard]] std::span<const Setting> settings() const { return {settings_.data(), setting_count_}; }
  [[nodiscard]] std::span<const Ledger::Entry> log() const { return {log_.data(), log_size_}; }
  [[nodiscard]] bool is_set(std::uint32_t variable) const { return is_set_[variable] == Mark::yes; }

  /// By how much this move has changed a derived value.
  [[nodiscard]] double change(std::uint32_t index) const {
    if (logged_[index] == Mark::no) return 0;
    return values_[index] - std::ranges::find(log(), Cell{index}, &Ledger::Entry::index)->before;
  }

  void set(std::uint32_t variable, int value) {
    const int old = std::exchange(plan_[variable], value);
    if (old == value) return;
    settings_[setting_count_] = {variable, old};
    setting_count_ += std::exchange(is_set_[variable], Mark::yes) == Mark::no ? 1 : 0;
    for (const Feed* feed : feeds_[variable])
      feed->shift(ledger(), variable - feed->source.first, old, value);
  }

  /// Calls `compute(index)` for each computed value that `graph` says has read something touched. Its readers
  /// are numbered from `first_reader`. It may be called again after more `set`s.
  template <class Compute>
  void propagate(const ReadGraph& graph, std::uint32_t first_reader, Compute compute) {
    const auto wake = [&](std::uint32_t cell) {
      for (const auto& link : graph.readers(cell, ReaderKind::computed)) enqueue(link.other - first_reader);
    };
    for (const Setting& setting : settings()) wake(setting.variable);
    for (std::size_t seen = 0;;) {
      for (; seen < log_size_; ++seen) {
        const auto index = static_cast<std::uint32_t>(log_[seen].index);
        wake(variable_count_ + index);
        if (formulas_[index] == nullptr && !feeds_[variable_count_ + index].empty()) enqueue(index);
      }
      if (queue_.empty()) return;
      std::pop_heap(queue_.begin(), queue_.end(), std::greater<>());
      const std::uint32_t index = queue_.back();
      queue_.pop_back();
      queued_[index] = Mark::no;
      const double value = formulas_[index] != nullptr ? compute(index) : values_[index];
      if (value != values_[index]) ledger().open(index) = value;
      if (value == fed_[index]) continue;
      for (const Feed* feed : feeds_[variable_count_ + index])
        feed->shift(ledger(), index - feed->source.first, fed_[index], value);
      fed_[index] = value;
    }
  }

  void undo() {
    for (const auto& [variable, before] : settings()) plan_[variable] = before, is_set_[variable] = Mark::no;
    for (const auto& [cell, before] : log()) {
      const auto index = static_cast<std::size_t>(cell);
      fed_[index] = values_[index] = before;
      logged_[index] = Mark::no;
    }
    for (; !queue_.empty(); queue_.pop_back()) queued_[queue_.back()] = Mark::no;  // After an exception.
    setting_count_ = log_size_ = 0;
  }

  void keep() {
    for (const Setting& setting : settings()) is_set_[setting.variable] = Mark::no;
    for (const Ledger::Entry& entry : log()) logged_[static_cast<std::size_t>(entry.index)] = Mark::no;
    setting_count_ = log_size_ = 0;
  }

 private:
  Ledger ledger() { return {values_.data(), logged_.data(), log_.data(), &log_size_}; }

  void enqueue(std::uint32_t index) {
    if (std::exchange(queued_[index], Mark::yes) == Mark::yes) return;
    queue_.push_back(index);
    std::push_heap(queue_.begin(), queue_.end(), std::greater<>());
  }

  Plan plan_;
  std::uint32_t variable_count_;
  std::vector<double> values_;
  std::vector<double> fed_;  // The value that each stands in its totals with.
  std::vector<const Formula*> formulas_;
  PackedLists<const Feed*> feeds_;  // Of each cell.
  bool layered_ = false;
  std::vector<Setting> settings_;
  std::vector<Mark> is_set_;
  std::size_t setting_count_ = 0;
  std::vector<Ledger::Entry> log_;
  std::vector<Mark> logged_;
  std::size_t log_size_ = 0;
  std::vector<std::uint32_t> queue_;
  std::vector<Mark> queued_;
};

}  // namespace meta::detail
