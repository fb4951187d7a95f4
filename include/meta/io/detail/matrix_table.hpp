// Reads the distances and labels of a table that has the shape of a matrix.
#pragma once

#include <algorithm>
#include <cstddef>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "meta/io/detail/cost_cells.hpp"
#include "meta/io/detail/matrix_shape.hpp"
#include "meta/io/detail/names.hpp"
#include "meta/io/detail/rule_columns.hpp"

namespace meta::detail {

class MatrixReader {
 public:
  MatrixReader(const Table& table, const MatrixShape& shape, const ReadOptions& options)
      : table_(table),
        shape_(shape),
        options_(options),
        costs_(table, options),
        zero_settled_(options.no_road.has_value()),
        decimal_(options.decimal ? *options.decimal : find_decimal()) {}

  Instance read() {
    choose_labels();
    find_unit();
    const auto size = static_cast<Eigen::Index>(shape_.size());
    DistanceMatrix matrix = DistanceMatrix::Constant(size, size, absent);
    for (std::size_t i = 0; i < shape_.rows().size(); ++i) {
      read_row(shape_.rows()[i], i);
      double* const row = matrix.data() + shape_.from(i) * shape_.size();
      if (shape_.in_order() && !values_.empty())
        std::copy(values_.begin(), values_.end(), row + shape_.to(i, shape_.first_column()));
      for (std::size_t j = 0; !shape_.in_order() && j < values_.size(); ++j) {
        if (const std::size_t to = shape_.to(i, shape_.first_column() + j); to != no_city)
          row[to] = values_[j];
      }
    }
    const bool mirrored = mirror_triangle(matrix);
    const std::string remarks = settle_gaps(matrix);
    Instance instance = Instance::from_matrix(std::move(matrix));
    set_names(instance, table_.source(), labels_, ids_);
    instance.set_unit(costs_.unit());
    if (!instance.symmetric()) doubt_direction();
    const std::string served = read_other_columns(instance);
    const std::string what = mirrored               ? "one triangle of a distance matrix; "
                             : instance.symmetric() ? "a symmetric matrix; "
                                                    : "an asymmetric matrix, from row to column; ";
    instance.set_description(what + (served.empty() ? "" : served.substr(2) + "; ") + remarks +
                             table_.describe(decimal_));
    return instance;
  }

 private:
  // Cells without a distance, until it is known whether they fill a triangle.
  static constexpr double absent = -1;
  static constexpr double unknown = -2;

  // The rows' labels, unless they are blank or mere numbers and the header has names.
  void choose_labels() {
    labels_ = shape_.row_labels();
    if (shape_.labels_agree()) return;
    const Cells names = shape_.column_labels();
    const auto all = [](const Cells& cells, auto holds) {
      return std::all_of(cells.begin(), cells.end(), holds);
    };
    if (all(labels_, is_blank)) labels_.clear();
    if (shape_.size() > shape_.rows().size()) return label_short_triangle(names);
    if (labels_.empty()) return void(labels_ = names);
    if (names.empty()) return;
    require_same_order(names);
    if (all(names, looks_numeric)) return;
    if (all(labels_, looks_numeric)) {
      ids_ = std::exchange(labels_, names);
    } else if (const auto [row, column] = std::mismatch(labels_.begin(), labels_.end(), names.begin());
               row != labels_.end()) {
      table_.source().warn(
          "the row " + excerpt(*row) + " and the column " + excerpt(*column) +
          " were taken to be one city, as they stand in the same place; label them alike to confirm it");
    }
  }

  // The rows of a lower triangle lack the first city and its columns the last; in an upper one, the reverse.
  void label_short_triangle(const Cells& names) {
    if (labels_.empty() && names.empty()) return;
    const std::size_t first_row = shape_.from(0);
    Cells all(shape_.size(), "(unnamed)");
    std::copy(names.begin(), names.end(), all.data() + 1 - first_row);
    std::copy(labels_.begin(), labels_.end(), all.data() + first_row);
    labels_ = std::move(all);
    table_.source().warn(
        "the triangle was taken to lack its diagonal, and so to have " + std::to_string(shape_.size()) +
        " cities; label rows and columns alike, or write zeros on the diagonal, to settle it");
  }

  // Labels that do not all match are taken in order, unless some show that the order differs.
  void require_same_order(const Cells& names) const {
    const std::set<std::string_view> columns(names.begin(), names.end());
    const auto odd =
        std::find_if(labels_.begin(), labels_.end(), [&](auto label) { return !columns.contains(label); });
    for (std::size_t i = 0; i < names.size() && odd != labels_.end(); ++i) {
      if (labels_[i] == names[i] || !columns.contains(labels_[i])) continue;
      table_.fail(
          shape_.rows()[static_cast<std::size_t>(odd - labels_.begin())],
          "the rows are in another order than the columns, and no column is labelled " + excerpt(*odd));
    }
  }

  [[nodiscard]] Decimal find_decimal() const {
    if (table_.has_decimal_points()) return Decimal::point;
    DecimalEvidence evidence;
    for (std::size_t i = 0; i < shape_.rows().size(); ++i) {
      const Cells& cells = table_.cells(shape_.rows()[i]);
      for (std::size_t column = shape_.first_column(); column < cells.size(); ++column) {
        if (shape_.to(i, column) != no_city) table_.add_evidence(evidence, shape_.rows()[i], cells[column]);
      }
    }
    return evidence.decide(table_.source(), table_.separator(), false);
  }

  void read_row(std::size_t row, std::size_t i) {
    const auto ordinary = [&](double length) {
      return valid_length(length) && !costs_.no_road()("", length);
    };
    if (decimal_ == Decimal::point && table_.plain_numbers(row, shape_.first_column(), values_) &&
        std::all_of(values_.begin(), values_.end(), ordinary)) {
      if (*std::max_element(values_.begin(), values_.end()) > 0) costs_.note_number(row);
      return;
    }
    values_.clear();
    const Cells& cells = table_.cells(row);
    for (std::size_t column = shape_.first_column(); column < cells.size(); ++column) {
      const std::size_t to = shape_.to(i, column);
      values_.push_back(to == shape_.from(i) || to == no_city ? absent : value(row, cells[column]));
    }
  }

  double value(std::size_t row, std::string_view cell) {
    const auto number = costs_.value(row, cell, decimal_);
    if (costs_.is_no_road(row, cell, number)) return unknown;
    if (number && valid_length(*number)) return *number;
    if (is_blank(cell)) return absent;
    if (means_forbidden(cell)) return forbidden;
    table_.fail(row, "the distance " + excerpt(cell) +
                         (number ? " is negative or above 1e150" : " is not a number") +
                         "; where there is no road, write inf or give --no-road=" + excerpt(cell));
  }

  // A triangle that is all blank, unknown or zero stands for the mirror image of the other.
  static bool mirror_triangle(DistanceMatrix& matrix) {
    double upper = absent;
    double lower = absent;
    for (Eigen::Index i = 1; i < matrix.rows() && std::min(upper, lower) <= 0; ++i) {
      lower = std::max(lower, matrix.row(i).head(i).maxCoeff());
      upper = std::max(upper, matrix.row(i - 1).tail(matrix.rows() - i).maxCoeff());
    }
    if (upper == lower || std::min(upper, lower) > (matrix.rows() > 2 ? 0 : absent)) return false;
    if (matrix.rows() == 2 && matrix.minCoeff() == unknown) return false;
    for (Eigen::Index i = 1; i < matrix.rows(); ++i) {
      for (Eigen::Index j = 0; j < i; ++j)
        matrix(i, j) = matrix(j, i) = upper > lower ? matrix(j, i) : matrix(i, j);
    }
    return true;
  }

  // Forbids what is unknown and refuses what is absent. Returns what the description should say of it.
  std::string settle_gaps(DistanceMatrix& matrix) const {
    std::size_t zeros = 0;
    std::size_t closed = 0;
    for (City from = 0; from < shape_.size(); ++from) {
      matrix(from, from) = forbidden;
      for (City to = 0, end = matrix.row(from).minCoeff() > 0 ? 0 : static_cast<City>(shape_.size());
           to < end; ++to) {
        if (matrix(from, to) > 0) continue;
        if (matrix(from, to) == absent && !costs_.no_road()("", std::nullopt)) {
          const std::size_t i =
              std::min(from - std::min<std::size_t>(from, shape_.from(0)), shape_.rows().size() - 1);
          table_.fail(shape_.rows()[i],
                      "the distance to " +
                          (labels_.empty() ? "city " + std::to_string(to + 1) : excerpt(labels_[to])) +
                          " is missing; where there is no road, write inf or give --no-road ''");
        }
        ++(matrix(from, to) == 0 ? zeros : closed);
        if (matrix(from, to) != 0) matrix(from, to) = forbidden;
      }
    }
    const std::string free = std::to_string(zeros) + " zeros off the diagonal count as free edges";
    if (zeros > 0 && !zero_settled_)
      table_.source().warn(free + "; give --no-road 0 if they mean no road, or --no-road inf if not");
    return (zeros > 0 ? free + "; " : "") +
           (closed > 0 ? std::to_string(closed) + " entries mean no road; " : "");
  }

  void doubt_direction() const {
    const Words corner(shape_.header().size() > shape_.size() ? shape_.header().front() : "");
    const std::size_t from = corner.find(" from von origin source ");
    if (from < corner.size() && corner.find(" to nach destination target ") < from)
      table_.source().warn(
          "the corner cell is " + excerpt(shape_.header().front()) +
          ", but each row was taken as the way from its place; if it is the way there, transpose the table");
  }

  // From the corner cell, or else from a title above, or the style of the cells.
  void find_unit() {
    if (shape_.header().size() > shape_.size()) costs_.offer_unit(shape_.header().front());
    for (std::size_t row = shape_.top(); row-- > 0;) {
      std::string title;
      for (const std::string_view cell : table_.cells(row, 20)) title.append(cell).append(" ");
      costs_.offer_unit(title);
    }
    costs_.offer_cell(table_.cells(shape_.rows().front()).back());
  }

  // Columns beside the distances may serve the rules, as in a table of cities.
  std::string read_other_columns(Instance& instance) const {
    const auto others = shape_.other_columns();
    const Cells& header = shape_.header();
    if (others.empty() || options_.format == FileFormat::travel || shape_.rows().size() != shape_.size() ||
        header.size() != shape_.size() + others.size() + 1) {
      for (const std::size_t column : others) {
        const bool named = header.size() > shape_.size() && column < header.size() && !header[column].empty();
        table_.source().skip_column(named ? excerpt(header[column]) : std::to_string(column + 1));
      }
      return {};
    }
    Columns columns(header);
    const auto is_other = [&](std::size_t column) {
      return std::binary_search(others.begin(), others.end(), column);
    };
    for (std::size_t column = 0; column < header.size(); ++column) {
      if (!is_other(column)) columns.assign(column, Role::other);
    }
    Records records(table_, {columns, shape_.rows().front(), true}, options_);
    for (std::size_t column = 0; column < header.size(); ++column) {
      if (!is_other(column)) records.use(column);
    }
    records.keep_decimal(decimal_);
    std::string served = RuleColumns(records, instance).read();
    records.report_unused();
    return served;
  }

  const Table& table_;
  const MatrixShape& shape_;
  const ReadOptions& options_;
  CostCells costs_;
  bool zero_settled_;
  Decimal decimal_;
  Cells labels_;
  Cells ids_;
  std::vector<double> values_;  // Of the row being read.
};

}  // namespace meta::detail
