// Evaluates a move from the terms that have read what it changes, and stops once it cannot pass.
// A move is a number of `set`s, and ends in `undo`, or in an `evaluate` that passes and `keep`.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "meta/model/detail/derived_values.hpp"

namespace meta::detail {

/// The energy is the sum of each term's value times its weight. Readers are the terms, and then a number for
/// each derived value.
class Evaluator {
 public:
  struct Term {
    double value = 0;
    double weight = 1;
    const Formula* family = nullptr;
    std::uint32_t item = 0;
    std::uint32_t stamp = 0;  ///< Of the last evaluation that met it.
  };

  /// A reader that was computed for this move.
  struct Fresh {
    std::uint32_t reader;
    std::uint32_t reads_end;
    double value;
  };

  static constexpr double no_limit = std::numeric_limits<double>::infinity();

  Evaluator(std::shared_ptr<const Statement> statement, Plan plan)
      : statement_(std::move(statement)),
        cells_(*statement_, std::move(plan)),
        terms_(statement_->term_count),
        graph_(cells_.cell_count(), terms_.size() + statement_->derived_count),
        relief_(cells_.cell_count()),
        nonzero_{IndexSet(terms_.size()), IndexSet(terms_.size())},
        changed_(cells_.cell_count() + 1),
        fresh_(terms_.size() + statement_->derived_count) {
    for (const auto& family : statement_->terms) {
      for (std::uint32_t item = 0; item < family->shape.count(); ++item) {
        terms_[family->first + item] = {0, 1, family.get(), item};
        revalue(family->first + item, first_value(*family, item, family->first + item));
        has_gains_ = has_gains_ || family->weight < 0 || terms_[family->first + item].value < 0;
      }
    }
    for (std::uint32_t index = 0; index < statement_->derived_count; ++index) {
      if (const Formula* family = cells_.formula(index))
        first_value(*family, index - family->first, reader_of(index));
    }
    graph_.connect(reader_of(statement_->derived_count), [&](std::uint32_t reader) { return role(reader); });
    refresh_relief();
  }

  [[nodiscard]] const Statement& statement() const { return *statement_; }
  [[nodiscard]] const Domains& domains() const { return statement_->domains; }
  [[nodiscard]] const DerivedValues& cells() const { return cells_; }
  [[nodiscard]] int value(std::uint32_t variable) const { return cells_.plan()[variable]; }
  [[nodiscard]] const Term& term(std::uint32_t index) const { return terms_[index]; }
  [[nodiscard]] std::uint32_t reader_of(std::uint32_t derived) const {
    return statement_->term_count + derived;
  }

  /// These are as of the last move that was kept.
  [[nodiscard]] const Constrained& cost() const { return sum_.value(); }
  [[nodiscard]] const std::vector<std::uint32_t>& broken() const { return nonzero_[0].items(); }
  [[nodiscard]] const std::vector<std::uint32_t>& costly() const { return nonzero_[1].items(); }
  [[nodiscard]] auto reads(std::uint32_t reader) const { return graph_.reads(reader); }
  [[nodiscard]] auto readers(std::uint32_t cell, ReaderKind role) const { return graph_.readers(cell, role); }

  /// Grows with the time spent, but is the same on every machine.
  [[nodiscard]] std::uint64_t work() const { return work_; }

  void set(std::uint32_t variable, int value) { ++work_, cells_.set(variable, value); }

  /// Whether the energy rises by no more than `limit`. More `set`s may follow, and then another call.
  bool evaluate(double limit) {
    for (;;) {
      View now = view();
      fresh_count_ = 0;
      if (cells_.layered()) propagate(now);
      const bool passes = evaluate_terms(now, limit);
      work_ += fresh_count_ + cells_.log().size() / 2;
      if (ring_holds(now)) return passes;
    }
  }

  /// What the last `evaluate` found; if the move did not pass, as far as it went.
  [[nodiscard]] double rise() const { return rise_; }
  [[nodiscard]] std::span<const Fresh> fresh_terms() const {
    return {fresh_.data() + fresh_values_, fresh_count_ - fresh_values_};
  }
  [[nodiscard]] bool changes_plan() const { return changed_variables_ > 0; }

  /// What the term that rose most has read; nothing if none rose.
  [[nodiscard]] std::span<const Cell> culprit_reads() const {
    return culprit_ < fresh_count_ ? fresh_reads(culprit_) : std::span<const Cell>();
  }

  /// Exactly what `cost()` will be if the move is kept.
  [[nodiscard]] Constrained cost_after() const {
    CostSum sum = sum_;
    std::size_t broken_count = broken().size();
    for (const auto& [reader, end, value] : fresh_terms()) {
      const Term& term = terms_[reader];
      if (value == term.value) continue;
      if (term.family->hard) broken_count = broken_count + (value != 0 ? 1 : 0) - (term.value != 0 ? 1 : 0);
      sum.replace(term.family->hard, term.value, value, broken_count);
    }
    return sum.value();
  }

  void undo() { cells_.undo(); }

  void keep() {
    for (std::size_t place = 0; place < fresh_count_; ++place) {
      const auto [reader, end, value] = fresh_[place];
      const bool rewired = !graph_.has_read(reader, fresh_reads(place));
      if (reader >= terms_.size()) {
        if (rewired) graph_.replace(reader, ReaderKind::computed, fresh_reads(place));
        continue;
      }
      const Term& term = terms_[reader];
      if (rewired) {
        relieve(reader, -term.weight * term.value);
        graph_.replace(reader, role(reader), fresh_reads(place));
      }
      relieve(reader, term.weight * (rewired ? value : value - term.value));
      revalue(reader, value);
    }
    work_ += fresh_count_;
    cells_.keep();
  }

  void reweigh(std::uint32_t index, double weight) {
    Term& term = terms_[index];
    relieve(index, (weight - term.weight) * term.value);
    term.weight = weight;
  }

  /// Clears the rounding errors that changing weights leave behind.
  void refresh_relief() {
    std::ranges::fill(relief_, 0.0);
    for (const IndexSet& set : nonzero_) {
      for (const std::uint32_t index : set.items())
        relieve(index, terms_[index].weight * terms_[index].value);
    }
  }

 private:
  [[nodiscard]] ReaderKind role(std::uint32_t reader) const {
    return reader >= terms_.size()       ? ReaderKind::computed
           : terms_[reader].family->hard ? ReaderKind::constraint
                                         : ReaderKind::cost;
  }

  View view() {
    return {cells_.plan().data(),      cells_.values().data(), cells_.variable_count(),
            statement_->derived_count, ring_.data(),           ring_.size() - 1};
  }

  /// If it did not, it will the next time.
  bool ring_holds(const View& now) {
    if (now.count <= ring_.size()) [[likely]]
      return true;
    ring_.resize(std::bit_ceil(now.count));
    return false;
  }

  [[nodiscard]] std::span<const Cell> fresh_reads(std::size_t place) const {
    const std::size_t begin = place > 0 ? fresh_[place - 1].reads_end : 0;
    return {ring_.data() + begin, fresh_[place].reads_end - begin};
  }

  double first_value(const Formula& family, std::uint32_t item, std::uint32_t reader) {
    for (;;) {
      View now = view();
      const double value = family.evaluate(now, item);
      if (ring_holds(now)) return graph_.begin(reader, {ring_.data(), now.count}), value;
    }
  }

  void revalue(std::uint32_t index, double value) {
    Term& term = terms_[index];
    if (value == term.value) return;
    nonzero_[term.family->hard ? 0 : 1].put(index, value != 0);
    sum_.replace(term.family->hard, std::exchange(term.value, value), value, broken().size());
  }

  void relieve(std::uint32_t index, double amount) {
    if (amount == 0) return;
    for (const auto& read : graph_.reads(index)) relief_[read.other] += amount;
  }

  void propagate(View& now) {
    cells_.propagate(graph_, reader_of(0), [&](std::uint32_t index) {
      const Formula& family = *cells_.formula(index);
      now.derived_count = index;
      const double value = family.evaluate(now, index - family.first);
      fresh_[fresh_count_++] = {reader_of(index), static_cast<std::uint32_t>(now.count), value};
      return value;
    });
    now.derived_count = statement_->derived_count;
    fresh_values_ = fresh_count_;
  }

  /// Lists the cells that differ from before the move, and adds up their relief.
  std::span<const std::uint32_t> find_changed(double& relief) {
    std::size_t count = 0;
    const auto note = [&](std::uint32_t cell, bool differs) {
      changed_[count] = cell;
      count += differs ? 1 : 0;
      relief += static_cast<double>(differs) * relief_[cell];
    };
    for (const auto& [variable, before] : cells_.settings()) note(variable, value(variable) != before);
    changed_variables_ = count;
    for (const auto& [cell, before] : cells_.log()) {
      const auto index = static_cast<std::uint32_t>(cell);
      note(cells_.variable_count() + index, cells_.values()[index] != before);
    }
    return {changed_.data(), count};
  }

  // Constraints go first, since they end most moves. But costs that can be negative have no bound on what
  // they may give back, so then all costs go first.
  bool evaluate_terms(View& now, double limit) {
    if (++stamp_ == 0) {
      for (Term& term : terms_) term.stamp = 0;
      stamp_ = 1;
    }
    const std::uint32_t stamp = stamp_;
    const bool costs_first = has_gains_;
    double relief = 0;
    const auto changed = find_changed(relief);
    double rise = 0;
    double worst = 0;
    culprit_ = fresh_.size();
    for (const bool first : {true, false}) {
      const ReaderKind kind = first == costs_first ? ReaderKind::cost : ReaderKind::constraint;
      const double bound = first && costs_first ? no_limit : limit;
      for (const std::uint32_t cell : changed) {
        for (const auto& link : graph_.readers(cell, kind)) {
          Term& term = terms_[link.other];
          relief -= term.weight * term.value;
          if (std::exchange(term.stamp, stamp) == stamp) continue;
          const double value = term.family->evaluate(now, term.item);
          const double own = term.weight * (value - term.value);
          if (value < 0) [[unlikely]]
            has_gains_ = true;
          culprit_ = own > worst ? fresh_count_ : culprit_;
          worst = std::max(worst, own);
          fresh_[fresh_count_++] = {link.other, static_cast<std::uint32_t>(now.count), value};
          rise += own;
          if (rise - relief > bound) return rise_ = rise, false;
        }
      }
    }
    return (rise_ = rise) <= limit;
  }

  std::shared_ptr<const Statement> statement_;
  DerivedValues cells_;
  std::vector<Term> terms_;
  ReadGraph graph_;
  std::vector<double>
      relief_;  // For each cell, the energy of its readers: the most that changing it gives back.
  std::array<IndexSet, 2> nonzero_;  // Constraints, and costs.
  CostSum sum_;
  bool has_gains_ = false;
  std::uint64_t work_ = 0;

  std::vector<std::uint32_t> changed_;
  std::size_t changed_variables_ = 0;
  std::vector<Fresh> fresh_;  // Computed values, and then terms.
  std::size_t fresh_values_ = 0;
  std::size_t fresh_count_ = 0;
  std::vector<Cell> ring_ = std::vector<Cell>(64);
  std::size_t culprit_ = 0;
  double rise_ = 0;
  std::uint32_t stamp_ = 0;
};

}  // namespace meta::detail
