// Finds how a table's cells would make a distance matrix: square or one triangle, with or without labels and
// diagonal, with its columns in any order.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "meta/io/detail/table.hpp"
#include "meta/routing/instance.hpp"

namespace meta::detail {

inline bool is_blank(std::string_view cell) {
  return cell.empty() || cell == "-" || cell == "—" || cell == "–";
}

class MatrixShape {
 public:
  /// `rows` are the table's rows from its header, or its first data row, on. `no_road` is the user's word.
  MatrixShape(const Table& table, std::vector<std::size_t> rows, bool headed,
              const std::optional<std::string>& no_road)
      : table_(table), rows_(std::move(rows)), top_(rows_.front()), no_road_(no_road) {
    if (headed) {
      header_ = table.headings(rows_.front());
      rows_.erase(rows_.begin());
    }
    if (rows_.empty() || rows_.size() > max_matrix_cities || match_by_name()) return;
    std::array<std::size_t, 3> texts{};         // Cells of text in each of the first columns.
    std::array<std::string_view, 3> last_text;  // A word that repeats is a mark, and no label.
    for (const std::size_t row : rows_) {
      widths_.push_back(table.width(row));
      const Cells& cells = table.cells(row, texts.size());
      for (std::size_t column = 0; column < cells.size(); ++column) {
        if (is_value(cells[column]) || is_blank(cells[column])) continue;
        texts[column] +=
            std::exchange(last_text[column], cells[column]) != cells[column] || column == 0 ? 1U : 0U;
      }
    }
    for (std::size_t column = 0; column < 3; ++column)
      label_columns_ = 2 * texts[column] > rows_.size() ? column + 1 : label_columns_;
    if (match_short_triangle() || match_headed_triangle()) return;
    const std::size_t corner = header_.size() - std::min(header_.size(), rows_.size());
    // A number in the corner is a distance: the first row of a symmetric matrix also repeats its first
    // column.
    if (corner > 3 || (corner > 0 && is_value(header_[corner - 1]))) return;
    const bool numbered = corner > std::max<std::size_t>(1, label_columns_);  // Or rows are missing.
    label_columns_ = std::max(label_columns_, corner);
    if (headed && label_columns_ == 0 && header_.size() == rows_.size() &&
        *std::max_element(widths_.begin(), widths_.end()) == rows_.size() + 1)
      label_columns_ = 1;
    find_triangle();
    if (!fits()) order_.clear();
    if (numbered && !labels_agree()) size_ = 0;
  }

  /// Whether the rows have the shape of a matrix.
  [[nodiscard]] bool fits() const { return size_ > 0; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t top() const { return top_; }
  [[nodiscard]] const std::vector<std::size_t>& rows() const { return rows_; }
  [[nodiscard]] const Cells& header() const { return header_; }

  /// Whether the header repeats the row labels, which no list of coordinates does.
  [[nodiscard]] bool labels_agree() const { return !order_.empty() || !names_.empty(); }

  /// Whether the rows are ragged like a triangle, or the diagonal is all one value or stands out.
  [[nodiscard]] bool plausible() const {
    return shift_ != Shift::none || widths_.front() != widths_.back() || diagonal_is_uniform(false) ||
           (size_ > 3 && diagonal_is_extreme());
  }

  /// The columns before this one hold labels.
  [[nodiscard]] std::size_t first_column() const { return label_columns_; }
  [[nodiscard]] std::size_t from(std::size_t i) const { return i + (skips_first_ ? 1 : 0); }

  /// Whether the columns are the cities in order.
  [[nodiscard]] bool in_order() const { return order_.empty(); }

  /// The city of a cell in the i-th row, or `no_city` in a column of text.
  [[nodiscard]] std::size_t to(std::size_t i, std::size_t column) const {
    const std::size_t place = column - label_columns_ + offset(i);
    return order_.empty() ? place : order_[place];
  }

  [[nodiscard]] std::optional<std::size_t> label_column() const {
    return name_column_ || label_columns_ == 0 ? name_column_ : std::optional(label_columns_ - 1);
  }

  /// The columns that hold neither distances nor the labels.
  [[nodiscard]] std::vector<std::size_t> other_columns() const {
    std::vector<std::size_t> others;
    for (std::size_t column = 0;
         column < (label_columns_ > 0 || !name_column_ ? label_columns_ : order_.size()); ++column) {
      if (column != label_column() && (column < label_columns_ || order_[column] == no_city))
        others.push_back(column);
    }
    return others;
  }

  /// Each is empty, or has a label for each row; but the first has all cities' if the labels agree.
  [[nodiscard]] Cells row_labels() const {
    if (!names_.empty() || !label_column()) return names_;
    Cells labels;
    for (const std::size_t row : rows_) labels.push_back(table_.cell(row, *label_column()));
    return labels;
  }
  [[nodiscard]] Cells column_labels() const {
    const auto count = static_cast<std::ptrdiff_t>(rows_.size());
    return header_.size() < rows_.size() ? Cells() : Cells(header_.end() - count, header_.end());
  }

 private:
  enum class Shift {
    none,
    by_one,
    to_diagonal,
    past_diagonal
  };  // Where the rows of an upper triangle begin.

  [[nodiscard]] bool is_value(std::string_view cell) const {
    return !cell.empty() && (looks_numeric(cell) || means_forbidden(cell) || no_road_(cell, std::nullopt) ||
                             (cell.find(':') != std::string_view::npos && parse_duration(cell)));
  }

  [[nodiscard]] std::size_t values(std::size_t i) const {
    return widths_[i] - std::min(widths_[i], label_columns_);
  }
  [[nodiscard]] std::size_t offset(std::size_t i) const {
    return shift_ == Shift::none ? 0 : shift_ == Shift::by_one ? 1 : shift_ == Shift::to_diagonal ? i : i + 1;
  }

  [[nodiscard]] bool diagonal_is_uniform(bool leading) const {
    const std::string_view first = table_.cell(rows_.front(), label_columns_);
    for (std::size_t i = 1; i < rows_.size(); ++i) {
      if (table_.cell(rows_[i], label_columns_ + (leading ? 0 : i)) != first) return false;
    }
    return true;
  }

  // Whether each diagonal entry is the least of its row, or each the greatest.
  [[nodiscard]] bool diagonal_is_extreme() const {
    bool least = true;
    bool greatest = true;
    for (std::size_t i = 0; i < rows_.size() && (least || greatest); ++i) {
      const Cells& cells = table_.cells(rows_[i]);
      const auto own =
          label_columns_ + i < cells.size() ? parse_either_way(cells[label_columns_ + i]) : std::nullopt;
      for (std::size_t column = label_columns_; own && column < cells.size(); ++column) {
        const auto value = parse_either_way(cells[column]);
        if (!value || *value < 0 || no_road_(cells[column], value)) continue;
        least = least && *value >= *own;
        greatest = greatest && *value <= *own;
      }
    }
    return least || greatest;
  }

  // A full table whose other columns, the labels among them, stand anywhere: the header says which is which.
  // Numbers under a heading that means nothing could be the distances to a city whose row is missing.
  bool match_by_name() {
    Cells first = table_.cells(rows_.front());
    Cells header = header_;
    if (header.size() + 1 == first.size()) header.emplace_back();  // The labels' column may have no name.
    const auto is_rule = [](std::string_view heading) {
      const RuleMeaning meaning = rule_meaning_of(heading);
      return meaning.measure || meaning.role != Role::other;
    };
    const bool ruled = header.size() > rows_.size() + 1 && std::any_of(header.begin(), header.end(), is_rule);
    if (ruled && first.size() < header.size()) first.resize(header.size());
    if (rows_.size() < 3 || first.size() != header.size() ||
        (!ruled && (is_value(first.back()) || is_blank(first.back()))))
      return false;
    for (std::size_t name = 0; name < first.size(); ++name) {
      if (is_value(first[name]) || std::count(header.begin(), header.end(), first[name]) != 1) continue;
      std::map<std::string_view, std::size_t> rows;
      for (std::size_t i = 0; i < rows_.size(); ++i) {
        const Cells& cells = table_.cells(rows_[i]);
        if (name < cells.size() && cells.size() <= header.size()) rows.emplace(cells[name], i);
      }
      bool complete = rows.size() == rows_.size();
      std::vector<std::size_t> order;
      for (std::size_t column = 0; column < header.size(); ++column) {
        auto row = rows.extract(header[column]);
        order.push_back(row ? row.mapped() : no_city);
        complete = complete &&
                   (row || !looks_numeric(first[column]) ||
                    (ruled && (is_rule(header[column]) || meaning_of(header[column]).role != Role::other)));
      }
      if (!complete || !rows.empty()) return false;
      order_ = std::move(order);
      name_column_ = name;
      size_ = rows_.size();
      return true;
    }
    return false;
  }

  // A labelled triangle without its diagonal needs no row for one city, and need have no column for another.
  bool match_short_triangle() {
    const std::size_t count = rows_.size();
    if (label_columns_ != 1 || count < 2 || header_.size() < count) return false;
    const auto alike = [](std::string_view one, std::string_view other) {
      return folded(one) == folded(other);
    };
    const Cells labels = row_labels();
    const bool cornerless =
        table_.separator() == ' ' &&
        (alike(header_[1], labels[0]) || alike(header_[0], labels[0]) || alike(header_[0], labels[1]));
    const Cells names(header_.begin() + (cornerless ? 0 : 1), header_.end());
    if (names.size() != count && names.size() != count + 1) return false;
    const bool all_named = names.size() > count;
    bool lower = std::equal(names.begin() + 1, names.end(), labels.begin(), alike);
    const bool upper = std::equal(labels.begin() + (all_named ? 0 : 1), labels.end(), names.begin(), alike);
    bool falling = upper;
    bool inset = upper;
    for (std::size_t i = 0; i < count; ++i) {
      lower = lower && values(i) > i && values(i) <= names.size() &&
              (values(i) <= i + 2 || is_filler(table_.cell(rows_[i], widths_[i] - 1)));
      falling = falling && values(i) + i == count;
      inset = inset && values(i) == names.size() && (i == 0 || is_filler(table_.cell(rows_[i], 1)));
    }
    if (!lower && !falling && !inset) return false;
    names_ = lower ? Cells{names.front()} : labels;
    if (lower) names_.insert(names_.end(), labels.begin(), labels.end());
    if (!lower) names_.push_back(names.back());
    skips_first_ = lower;
    shift_ = lower ? Shift::none : falling ? Shift::past_diagonal : all_named ? Shift::none : Shift::by_one;
    size_ = count + 1;
    return true;
  }

  // The header names all cities, and the rows are a bare triangle that lacks its diagonal.
  bool match_headed_triangle() {
    const std::size_t count = rows_.size();
    if (label_columns_ != 0 || count < 2 || header_.size() != count + 1 || is_blank(header_[0]) ||
        is_value(header_[1]))
      return false;
    find_triangle();
    const std::string_view first = table_.cell(rows_[0], 0);
    const bool numbered = parse_real(table_.cell(rows_[1], 0)) == parse_real(first).value_or(-1) + 1 &&
                          (first == "0" || first == "1");
    if (size_ == count + 1 && !numbered &&
        (!first.empty() || parse_either_way(table_.cell(rows_[0], 1)) != 0)) {
      names_ = header_;
      return true;
    }
    size_ = 0;
    shift_ = Shift::none;
    return skips_first_ = false;
  }

  static bool is_filler(std::string_view cell) {
    return is_blank(cell) || means_unknown(cell) || parse_either_way(cell) == 0;
  }

  // A triangle that lacks its diagonal has one row fewer than there are cities, unless the labels deny it.
  void find_triangle() {
    const std::size_t count = rows_.size();
    bool falling = count > 1;
    bool rising = count > 1;
    bool inset = label_columns_ == 0;  // Each row begins with blanks up to and with the diagonal.
    for (std::size_t i = 0; i < count; ++i) {
      falling = falling && values(i) + i == values(0);
      rising = rising && values(i) == i + 1;
      inset = inset && values(i) == count + 1 && table_.cell(rows_[i], i).empty();
    }
    size_ = count;
    match_columns();
    const bool bare = order_.empty() && values(count - 1) > 0 && (header_.size() != count || count > 2);
    size_ = 0;
    if (falling && values(0) + 1 == count) shift_ = Shift::past_diagonal;
    if (falling && values(0) == count)
      shift_ = bare && !diagonal_is_uniform(true) ? Shift::past_diagonal : Shift::to_diagonal;
    skips_first_ = rising && bare && !diagonal_is_uniform(false);
    const std::size_t size =
        count + (skips_first_ || inset || (bare && shift_ == Shift::past_diagonal) ? 1 : 0);
    std::size_t full = 0;
    std::size_t lower = 0;
    for (std::size_t i = 0; i < count; ++i) {
      if (values(i) > 0 && values(i) + offset(i) > size) return;
      full += values(i) + offset(i) == size ? 1U : 0U;
      lower += values(i) == i || values(i) == i + 1 ? 1U : 0U;
    }
    if (2 * full >= count || (lower == count && count > 1)) size_ = size;
  }

  // Gives each column the row that has its label, if they match one to one, exactly or but for case and
  // accents.
  void match_columns() {
    const Cells names = column_labels();
    for (std::size_t attempt = 0; attempt < 2 * label_columns_ && !names.empty() && order_.size() != size_;
         ++attempt) {
      const auto key = [&](std::string_view label) {
        return attempt < label_columns_ ? std::string(label) : folded(label);
      };
      std::map<std::string, std::size_t> rows;
      for (std::size_t i = 0; i < rows_.size(); ++i)
        rows.emplace(key(table_.cell(rows_[i], attempt % label_columns_)), i);
      order_.clear();
      for (const std::string_view name : names) {
        if (auto row = rows.extract(key(name))) order_.push_back(row.mapped());
      }
      // Numbers after the names that match are facts about the cities, and no better names.
      const std::size_t last = label_columns_ - 1;
      if (order_.size() == size_ && attempt % label_columns_ < last &&
          looks_numeric(table_.cell(rows_.back(), last)))
        name_column_ = attempt % label_columns_;
    }
    if (order_.size() != size_) order_.clear();
  }

  const Table& table_;
  std::vector<std::size_t> rows_;
  std::size_t top_;
  NoRoad no_road_;
  Cells header_;
  Cells names_;  // Of all cities, if the labels of neither the rows nor the columns need be complete.
  std::vector<std::size_t> widths_;
  std::vector<std::size_t> order_;  // Each column's city, if the labels tell.
  std::size_t label_columns_ = 0;
  std::optional<std::size_t> name_column_;  // Of labels that are not just before the distances.
  std::size_t size_ = 0;
  Shift shift_ = Shift::none;
  bool skips_first_ = false;
};

}  // namespace meta::detail
