// Tables that are distance matrices: square or one triangle, with or without labels, with any diagonal.
#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <numeric>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "meta/io/detail/table.hpp"
#include "meta/routing/instance.hpp"

namespace meta::detail {

class MatrixReader {
 public:
  /// `rows` are the table's rows from its header, or its first data row, on.
  MatrixReader(const Table& table, std::vector<std::size_t> rows, bool headed)
      : table_(table), rows_(std::move(rows)) {
    if (headed) {
      header_ = table.headings(rows_.front());
      rows_.erase(rows_.begin());
    }
    if (rows_.empty() || rows_.size() > max_matrix_cities || match_by_name()) return;
    for (const std::size_t row : rows_) {
      const Cells& cells = table.cells(row);
      widths_.push_back(cells.size());
      for (std::size_t column = 0; column < std::min<std::size_t>(cells.size(), 3); ++column) {
        texts_[column] += is_value(cells[column]) || is_blank(cells[column]) ? 0U : 1U;
      }
    }
    for (std::size_t column = 0; column < 3; ++column)
      label_columns_ = 2 * texts_[column] > rows_.size() ? column + 1 : label_columns_;
    const std::size_t corner = header_.size() - std::min(header_.size(), rows_.size());
    // A number in the corner is a distance: the first row of a symmetric matrix also repeats its first
    // column.
    if (corner > 3 || (corner > 0 && is_value(header_[corner - 1]))) return;
    const bool numbered = corner > std::max<std::size_t>(1, label_columns_);  // Or rows are missing.
    label_columns_ = std::max(label_columns_, corner);
    if (headed && label_columns_ == 0 && header_.size() == rows_.size() && widest() == rows_.size() + 1)
      label_columns_ = 1;
    find_shape();
    if (numbered && !labels_agree()) size_ = 0;
  }

  /// Whether the rows have the shape of a matrix.
  [[nodiscard]] bool fits() const { return size_ > 0; }
  [[nodiscard]] std::size_t size() const { return size_; }

  /// Whether the header repeats the row labels, which no list of coordinates does.
  [[nodiscard]] bool labels_agree() const {
    return !named_.empty() || (label_columns_ > 0 && !column_order().empty());
  }

  /// Whether the rows are ragged like a triangle, or the diagonal is all one value or stands out.
  [[nodiscard]] bool plausible() const {
    return shift_ != Shift::none || widths_.front() != widths_.back() || diagonal_is_uniform(false) ||
           (size_ > 3 && diagonal_is_extreme());
  }

  Instance read(const ReadOptions& options) const {
    const Decimal decimal = options.decimal ? *options.decimal : find_decimal();
    const auto order = named_.empty() ? column_order() : named_;
    std::vector<std::string> labels;
    if (label_columns_ == 0 && named_.empty() && header_.size() == size_) labels = header_;
    DistanceMatrix matrix =
        DistanceMatrix::Constant(static_cast<Eigen::Index>(size_), static_cast<Eigen::Index>(size_), absent);
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const Cells& cells = table_.cells(rows_[i]);
      if (label_columns_ > 0 || !named_.empty()) labels.push_back(label_of(cells));
      for (std::size_t column = label_columns_; column < cells.size(); ++column) {
        const std::size_t from = i + (skips_first_ ? 1 : 0);
        const std::size_t place = column - label_columns_ + offset(i);
        const std::size_t to = order.empty() ? place : order[place];
        if (from != to && to != no_city)
          matrix(static_cast<Eigen::Index>(from), static_cast<Eigen::Index>(to)) =
              value(rows_[i], cells[column], decimal);
      }
    }
    if (order.empty()) require_same_order(labels);
    const bool mirrored = mirror_triangle(matrix);
    require_complete(matrix, labels);
    matrix.diagonal().setConstant(absent);
    const auto zeros = (matrix.array() == 0).count();
    Instance instance = Instance::from_matrix(std::move(matrix));
    if (!labels.empty()) instance.set_labels(std::move(labels));
    const std::string what = mirrored               ? "one triangle of a distance matrix; "
                             : instance.symmetric() ? "a symmetric matrix; "
                                                    : "an asymmetric matrix, from row to column; ";
    const std::string free =
        zeros > 0 ? std::to_string(zeros) + " zeros off the diagonal count as free edges; " : "";
    instance.set_description(what + free + table_.describe(decimal));
    return instance;
  }

 private:
  enum class Shift { none, to_diagonal, past_diagonal };  // Where the rows of an upper triangle begin.
  static constexpr double absent = -1;

  static bool is_value(std::string_view cell) { return looks_numeric(cell) || means_forbidden(cell); }
  static bool is_blank(std::string_view cell) {
    return cell.empty() || cell == "-" || cell == "—" || cell == "–";
  }

  [[nodiscard]] std::size_t widest() const { return *std::max_element(widths_.begin(), widths_.end()); }
  [[nodiscard]] std::size_t values(std::size_t i) const {
    return widths_[i] - std::min(widths_[i], label_columns_);
  }
  [[nodiscard]] std::size_t offset(std::size_t i) const {
    return shift_ == Shift::none ? 0 : shift_ == Shift::to_diagonal ? i : i + 1;
  }

  [[nodiscard]] std::string label_of(const Cells& cells) const {
    if (!named_.empty()) return cells[name_column_];
    return cells.size() >= label_columns_ ? cells[label_columns_ - 1] : std::string();
  }

  [[nodiscard]] bool diagonal_is_uniform(bool leading) const {
    std::optional<std::string> first;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const Cells& cells = table_.cells(rows_[i]);
      const std::size_t column = label_columns_ + (leading ? 0 : i);
      const std::string cell = column < cells.size() ? cells[column] : "";
      if (cell != first.value_or(cell)) return false;
      first = cell;
    }
    return true;
  }

  // Whether each diagonal entry is the least of its row, or each the greatest.
  [[nodiscard]] bool diagonal_is_extreme() const {
    bool least = true;
    bool greatest = true;
    const auto size_of = [](const std::string& cell) {
      return parse_number(cell, cell.find(',') == std::string::npos ? Decimal::point : Decimal::comma);
    };
    for (std::size_t i = 0; i < rows_.size() && (least || greatest); ++i) {
      const Cells& cells = table_.cells(rows_[i]);
      const auto own = label_columns_ + i < cells.size() ? size_of(cells[label_columns_ + i]) : std::nullopt;
      for (std::size_t column = label_columns_; own && column < cells.size(); ++column) {
        least = least && size_of(cells[column]).value_or(*own) >= *own;
        greatest = greatest && size_of(cells[column]).value_or(*own) <= *own;
      }
    }
    return least || greatest;
  }

  // Labels that do not all match are taken in order, unless some show that the order differs.
  void require_same_order(const std::vector<std::string>& labels) const {
    if (label_columns_ == 0 || header_.size() < size_ || labels.size() != size_) return;
    const std::set<std::string> columns(header_.end() - static_cast<std::ptrdiff_t>(size_), header_.end());
    const auto odd = std::find_if(labels.begin(), labels.end(),
                                  [&](const auto& label) { return !columns.contains(label); });
    for (std::size_t i = 0; i < size_ && odd != labels.end(); ++i) {
      if (labels[i] == header_[header_.size() - size_ + i] || !columns.contains(labels[i])) continue;
      table_.fail(
          rows_[static_cast<std::size_t>(odd - labels.begin())],
          "the rows are in another order than the columns, and no column is labelled " + excerpt(*odd));
    }
  }

  // A full table whose columns of text, the labels among them, stand anywhere: the header says which is
  // which.
  bool match_by_name() {
    const Cells first = table_.cells(rows_.front());
    Cells header = header_;
    if (header.size() + 1 == first.size()) header.emplace_back();  // The labels' column may have no name.
    if (rows_.size() < 3 || first.size() != header.size() || is_value(first.back()) || is_blank(first.back()))
      return false;
    for (name_column_ = 0; name_column_ < first.size(); ++name_column_) {
      if (is_value(first[name_column_]) || std::count(header.begin(), header.end(), first[name_column_]) != 1)
        continue;
      std::map<std::string, std::size_t> rows;
      for (std::size_t i = 0; i < rows_.size(); ++i) {
        const Cells& cells = table_.cells(rows_[i]);
        if (name_column_ < cells.size() && cells.size() <= header.size())
          rows.emplace(cells[name_column_], i);
      }
      bool complete = rows.size() == rows_.size();
      std::vector<std::size_t> named;
      for (std::size_t column = 0; column < header.size(); ++column) {
        auto row = rows.extract(header[column]);
        named.push_back(row ? row.mapped() : no_city);
        complete = complete && (row || !is_value(first[column]));
      }
      if (!complete || !rows.empty()) return false;
      named_ = std::move(named);
      size_ = rows_.size();
      return true;
    }
    return false;
  }

  // Without labels, a triangle that lacks its diagonal has one row fewer than there are cities.
  void find_shape() {
    const std::size_t count = rows_.size();
    bool falling = count > 1;
    bool rising = count > 1;
    bool inset = label_columns_ == 0;  // Each row begins with blanks up to and with the diagonal.
    for (std::size_t i = 0; i < count; ++i) {
      falling = falling && values(i) + i == values(0);
      rising = rising && values(i) == i + 1;
      inset = inset && values(i) == count + 1 && table_.cells(rows_[i])[i].empty();
    }
    const bool bare = label_columns_ == 0 && header_.size() != count;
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

  // For each column the row that has its label; empty unless they match one to one.
  [[nodiscard]] std::vector<std::size_t> column_order() const {
    for (std::size_t column = 0; column < label_columns_ && header_.size() >= size_; ++column) {
      std::map<std::string, std::size_t> rows;
      for (std::size_t i = 0; i < rows_.size(); ++i) {
        if (const Cells& cells = table_.cells(rows_[i]); column < cells.size())
          rows.emplace(cells[column], i);
      }
      std::vector<std::size_t> order;
      for (std::size_t j = header_.size() - size_; j < header_.size(); ++j) {
        if (auto row = rows.extract(header_[j])) order.push_back(row.mapped());
      }
      if (order.size() == size_) return order;
    }
    return {};
  }

  [[nodiscard]] Decimal find_decimal() const {
    if (table_.separator() == ',' && table_.source().text().find('"') == std::string_view::npos)
      return Decimal::point;
    DecimalEvidence evidence;
    for (const std::size_t row : rows_) {
      const Cells& cells = table_.cells(row);
      for (std::size_t column = label_columns_; column < cells.size(); ++column) {
        if (named_.empty() || named_[column] != no_city) evidence.add(cells[column], table_.line(row));
      }
    }
    return evidence.decide(table_.source(), table_.separator(), false);
  }

  [[nodiscard]] double value(std::size_t row, const std::string& cell, Decimal decimal) const {
    if (is_blank(cell)) return absent;
    if (means_forbidden(cell)) return forbidden;
    const auto number = parse_number(cell, decimal);
    if (!number)
      table_.fail(row,
                  "the distance " + excerpt(cell) + " is not a number; write inf where there is no road");
    if (!valid_length(*number))
      table_.fail(row, "the distance " + excerpt(cell) + " is negative or above 1e150");
    return *number;
  }

  // A triangle that is all blank, or all zero, stands for the mirror image of the other.
  static bool mirror_triangle(DistanceMatrix& matrix) {
    double upper = absent;
    double lower = absent;
    for (Eigen::Index i = 1; i < matrix.rows(); ++i) {
      lower = std::max(lower, matrix.row(i).head(i).maxCoeff());
      upper = std::max(upper, matrix.row(i - 1).tail(matrix.rows() - i).maxCoeff());
    }
    if (upper == lower || std::min(upper, lower) > (matrix.rows() > 2 ? 0 : absent)) return false;
    for (Eigen::Index i = 1; i < matrix.rows(); ++i) {
      for (Eigen::Index j = 0; j < i; ++j)
        matrix(i, j) = matrix(j, i) = upper > lower ? matrix(j, i) : matrix(i, j);
    }
    return true;
  }

  void require_complete(const DistanceMatrix& matrix, const std::vector<std::string>& labels) const {
    for (City from = 0; from < size_; ++from) {
      for (City to = 0; to < size_; ++to) {
        if (from == to || matrix(from, to) != absent) continue;
        table_.fail(rows_[std::min<std::size_t>(from, rows_.size() - 1)],
                    "the distance to " +
                        (labels.empty() ? "city " + std::to_string(to + 1) : excerpt(labels[to])) +
                        " is missing; write inf where there is no road");
      }
    }
  }

  const Table& table_;
  std::vector<std::size_t> rows_;
  Cells header_;
  std::vector<std::size_t> widths_;
  std::array<std::size_t, 3> texts_{};  // Cells of text in each of the first columns.
  std::size_t label_columns_ = 0;
  std::size_t name_column_ = 0;
  std::vector<std::size_t> named_;  // Each column's city or `no_city`, if `match_by_name` succeeded.
  std::size_t size_ = 0;
  Shift shift_ = Shift::none;
  bool skips_first_ = false;
};

}  // namespace meta::detail
