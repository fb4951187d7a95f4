// Chooses the columns that name the cities, among those that hold no coordinate.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string_view>
#include <tuple>
#include <vector>

#include "meta/io/detail/column_content.hpp"

namespace meta::detail {

class LabelGuesser {
 public:
  LabelGuesser(Columns& columns, const std::vector<ColumnSample>& samples)
      : columns_(columns), samples_(samples) {}

  /// For a table whose coordinates have no usual headings: the name alone is the label.
  void find_name(bool headed) {
    if (columns_.trust(Role::name) <= Trust::usual) return prefer_best_name();
    std::size_t name = headed ? best_name(true) : samples_.size();
    for (std::size_t i = 0; i < samples_.size() && name == samples_.size(); ++i) {
      if (is_free(i) && samples_[i].holds_words()) name = i;
    }
    columns_.drop(Role::name);
    if (name < samples_.size()) columns_.assign(name, Role::name, Trust::usual);
  }

  /// For a table whose coordinates have usual headings.
  void find_name_and_id() {
    if (columns_.trust(Role::name) <= Trust::usual) return prefer_best_name();
    // The id is what is headed so, or else the first spare column, if it leads the row or holds text.
    std::size_t id = columns_.trust(Role::id) <= Trust::usual ? columns_[Role::id] : 0;
    if (columns_.trust(Role::id) > Trust::usual) {
      while (id < samples_.size() && !is_free(id)) ++id;
      if (id < samples_.size() &&
          (samples_[id].content == Content::empty || (id > 0 && !samples_[id].holds_words())))
        id = samples_.size();
    }
    const std::size_t name =
        best_name(id == samples_.size() || !samples_[id].could_name() || !samples_[id].mostly_distinct());
    columns_.drop(Role::name);
    columns_.drop(Role::id);
    if (id < samples_.size()) columns_.assign(id, Role::id);
    if (name < samples_.size()) columns_.assign(name, Role::name);
  }

  /// With spaces as separators, the words after a name are part of it; so is a number, as in "Stop 1".
  void join_name() {
    const std::size_t name = columns_[Role::name];
    for (std::size_t next = name + 1; next < samples_.size(); ++next) {
      const bool numbers_it = columns_.at(name + 1).role == Role::id && !samples_[name].mostly_distinct();
      if (!numbers_it && !(is_free(name + 1) && samples_[next].holds_words())) break;
      columns_.erase(name + 1);
    }
  }

 private:
  // The first column with a usual heading stays as the id, since stored routes may name the cities by it.
  void prefer_best_name() {
    const std::size_t first = columns_[Role::name];
    const auto rank = [&](std::size_t i) {
      const int words = name_rank(columns_.at(i).heading);
      return std::tuple(samples_[i].content == Content::empty, words > 0, !samples_[i].mostly_distinct(),
                        words);
    };
    std::size_t best = first;
    for (std::size_t i = 0; i < samples_.size(); ++i) {
      const Column& column = columns_.at(i);
      const bool usual = column.role == Role::name && column.trust <= Trust::usual;
      const bool likely = column.role == Role::name && name_rank(column.heading) == 1;
      const bool stands_in = !column.heading.empty() && !samples_[first].mostly_distinct() &&
                             samples_[i].mostly_distinct() &&
                             (column.role == Role::name || column.role == Role::id || is_free(i));
      if ((usual || (samples_[i].could_name() && (likely || stands_in))) && rank(i) < rank(best)) best = i;
    }
    if (best == first || columns_.trust(Role::name) == Trust::settled) return;
    columns_.drop(Role::name);
    columns_.drop(Role::id);
    columns_.assign(best, Role::name);
    columns_.assign(first, Role::id);
  }

  [[nodiscard]] bool is_free(std::size_t i) const {
    const auto [role, trust] = static_cast<const Meaning&>(columns_.at(i));
    if (samples_[i].content == Content::time && rule_meaning_of(columns_.at(i).heading, true).measure)
      return false;
    if (role == Role::other) return true;
    const auto figure = [](std::string_view cell) {
      return !cell.empty() && (is_digit(cell.front()) || cell.front() == '[');
    };
    if (role >= Role::service && std::any_of(samples_[i].cells.begin(), samples_[i].cells.end(), figure))
      return false;
    return trust == Trust::likely && role >= Role::weight;
  }

  // A column of text that is headed like a name, or else the first whose cells tell the cities apart.
  [[nodiscard]] std::size_t best_name(bool any) const {
    for (const bool headed_so : {true, false}) {
      for (std::size_t i = 0; i < samples_.size() && (headed_so || any); ++i) {
        if (is_free(i) && samples_[i].could_name() && samples_[i].mostly_distinct() &&
            (!headed_so || columns_.at(i).role == Role::name))
          return i;
      }
    }
    return samples_.size();
  }

  Columns& columns_;
  const std::vector<ColumnSample>& samples_;
};

}  // namespace meta::detail
