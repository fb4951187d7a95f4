// Decides what a table holds: by its header if the names are known, else by its shape. Where two readings
// are both likely it stops, and names the option that settles it.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "meta/io/detail/column_table.hpp"
#include "meta/io/detail/matrix_table.hpp"

namespace meta::detail {

class TableInterpreter {
 public:
  TableInterpreter(const Source& source, const ReadOptions& options) : table_(source), options_(options) {
    for (std::size_t row = 0; row < table_.size(); ++row) {
      if (!table_.is_comment(row) && !table_.cells(row).empty()) rows_.push_back(row);
    }
    if (rows_.empty()) source.fail("the file has no cities, only comments");
  }

  Instance read() const {
    // A row of one number is a count above the data, unless it begins a triangle.
    const auto is_data = [&](std::size_t row) {
      return numbers_in(row) >= (table_.cells(row).size() > 1 ? 1U : 2U);
    };
    const auto first =
        static_cast<std::size_t>(std::find_if(rows_.begin(), rows_.end(), is_data) - rows_.begin());
    const auto header = find_header();
    if (!options_.columns.empty()) {
      const bool headed = header || first > 0;
      return read_columns({Columns(options_.columns), header ? *header + 1 : first_row(first), headed});
    }
    std::optional<MatrixReader> matrix;
    if (options_.format.value_or(FileFormat::matrix) == FileFormat::matrix) find_matrix(first, matrix);
    if (matrix && (options_.format || matrix->labels_agree())) return matrix->read(options_);
    if (options_.format == FileFormat::matrix) fail_as_matrix(first);
    if (header) return read_columns({Columns(table_.headings(*header)), *header + 1, true});
    if (matrix && matrix->size() > 3 && !matrix->plausible()) {
      table_.fail(rows_[first],
                  "the table is square, but its diagonal is not that of a distance matrix; give --format "
                  "matrix, or name the columns with --columns");
    }
    if (matrix && matrix->size() == rows_.size() - first && matrix->size() > 3 &&
        numbers_columns(rows_[first]) && counts_up(first, 0)) {
      table_.fail(rows_[first],
                  "the first row and column could be city numbers or distances; empty the corner cell, or "
                  "give --format matrix");
    }
    if (matrix && matrix->plausible() && !also_coordinates(*matrix, first)) return matrix->read(options_);
    if (first == rows_.size())
      table_.fail(rows_.front(),
                  "no cities were found: no row has coordinates or distances, one number to a cell");
    if (first > 0 && !options_.format && table_.cells(rows_[first - 1]).size() > 2) {
      const Cells above = table_.cells(rows_[first - 1]);
      if (above[1] == table_.cells(rows_[first]).front()) fail_as_matrix(first);  // A matrix that lacks rows.
    }
    return read_columns({guess_columns(first), first_row(first), false});
  }

 private:
  [[nodiscard]] Instance read_columns(Layout layout) const {
    return ColumnReader(table_, std::move(layout), options_).read();
  }

  // Comments just above the data are passed on too, since one of them may be a name that begins with #.
  [[nodiscard]] std::size_t first_row(std::size_t first) const {
    return first == 0 ? 0 : rows_[first - 1] + 1;
  }

  [[nodiscard]] std::size_t numbers_in(std::size_t row) const {
    const Cells& cells = table_.cells(row);
    return static_cast<std::size_t>(std::count_if(
        cells.begin(), cells.end(), [](auto& cell) { return looks_numeric(cell) || means_forbidden(cell); }));
  }

  // The last row with known column names before the first that is mostly numbers.
  [[nodiscard]] std::optional<std::size_t> find_header() const {
    std::optional<std::size_t> header;
    for (std::size_t row = 0; row < std::min<std::size_t>(table_.size(), 1000); ++row) {
      const std::size_t numbers = numbers_in(row);
      if (!table_.is_comment(row) &&
          (header ? numbers > 0 : numbers > 1 && 2 * numbers > table_.cells(row).size()))
        break;
      const Cells names = table_.headings(row);
      const Columns columns(names);
      const bool prose = table_.separator() == ' ' && 2 * columns.count(Role::other) > names.size();
      if (columns.usable() && !prose) header = row;
      if (header && !table_.is_comment(row) && header == row) break;
    }
    return header;
  }

  // The matrix may begin a row or two before the first row with numbers, and a header may be numbers.
  void find_matrix(std::size_t first, std::optional<MatrixReader>& matrix) const {
    if (rows_.size() > max_matrix_cities + 1000 || first == rows_.size()) return;
    const auto attempt = [&](std::size_t from, bool headed, bool strict) {
      if (from >= rows_.size() || matrix) return;
      matrix.emplace(table_, std::vector(rows_.begin() + static_cast<std::ptrdiff_t>(from), rows_.end()),
                     headed);
      if (!matrix->fits() || (strict && !matrix->labels_agree())) matrix.reset();
    };
    const auto names_columns = [&](std::size_t from) {
      return from < rows_.size() && table_.cells(rows_[from]).size() + from + 2 >= rows_.size();
    };
    for (const std::size_t from : {first - 2, first - 1, first, first + 1}) attempt(from, true, true);
    for (const std::size_t from : {first - 2, first - 1}) {
      if (names_columns(from) && numbers_in(rows_[from]) == 0) attempt(from, true, false);
    }
    if (first > 0 && table_.cells(rows_[first - 1]).size() == 1 && table_.cells(rows_[first]).size() <= 2)
      attempt(first - 1, false, false);
    attempt(first, false, false);
    if (numbers_columns(rows_[first]) && !names_columns(first - 1)) attempt(first, true, false);
  }

  // Whether the row is 0, 1, 2, ... or 1, 2, 3, ..., perhaps after a corner cell.
  [[nodiscard]] bool numbers_columns(std::size_t row) const {
    const Cells& cells = table_.cells(row);
    const std::size_t first = looks_numeric(cells.front()) ? 0 : 1;
    const std::size_t base = first < cells.size() && cells[first] == "1" ? 1 : 0;
    for (std::size_t column = first; column < cells.size(); ++column) {
      if (cells[column] != std::to_string(base + column - first)) return false;
    }
    return true;
  }

  [[noreturn]] void fail_as_matrix(std::size_t first) const {
    const std::size_t row = rows_[std::min(first, rows_.size() - 1)];
    table_.fail(
        row,
        "a matrix must have as many distances in a row as it has rows (at most " +
            std::to_string(max_matrix_cities) + "); here are " + std::to_string(rows_.size() - first) +
            " rows, the first with " + std::to_string(numbers_in(row)) +
            ". If these are coordinates, name the columns with --columns, such as --columns name,skip,x,y");
  }

  // Two rows of two numbers, or three of "id x y", are square by chance.
  [[nodiscard]] bool also_coordinates(const MatrixReader& matrix, std::size_t first) const {
    const bool even = rows_.size() - first == matrix.size() && numbers_in(rows_[first]) == matrix.size() &&
                      numbers_in(rows_.back()) == matrix.size();
    if (!even || matrix.size() > 3 || (matrix.size() == 3 && !counts_up(first, 0))) return false;
    table_.fail(
        rows_[first],
        "this could be a distance matrix or coordinates; give --format matrix or --format coordinates");
  }

  [[nodiscard]] std::optional<double> number_at(std::size_t row, std::size_t column) const {
    const Cells& cells = table_.cells(row);
    if (column >= cells.size()) return std::nullopt;
    const auto plain = parse_real(cells[column]);
    return plain ? plain : parse_number(cells[column], Decimal::comma);
  }

  [[nodiscard]] bool counts_up(std::size_t first, std::size_t column) const {
    const auto start = number_at(rows_[first], column);
    for (std::size_t i = first; start && i < std::min(rows_.size(), first + 100); ++i) {
      if (number_at(rows_[i], column) != std::floor(*start) + static_cast<double>(i - first)) return false;
    }
    return start.has_value();
  }

  // Degrees have decimals, stay in range, and unlike made-up points do not fill a box at the origin.
  [[nodiscard]] bool may_be_degrees(std::size_t first, std::size_t width) const {
    std::array<double, 2> low{forbidden, forbidden};
    std::array<double, 2> high{-forbidden, -forbidden};
    bool fine = false;
    for (std::size_t i = first; i < std::min(rows_.size(), first + 1000); ++i) {
      for (std::size_t axis = 0, column = table_.separator() == ' ' ? table_.cells(rows_[i]).size() : width;
           axis < 2 && column > 0;) {
        const auto value = number_at(rows_[i], --column);
        if (!value) continue;
        low[axis] = std::min(low[axis], *value);
        high[axis] = std::max(high[axis], *value);
        fine = fine || std::abs(*value * 10 - std::round(*value * 10)) > 1e-6;
        ++axis;
      }
    }
    const auto reach = [&](std::size_t axis) { return std::max(-low[axis], high[axis]); };
    const auto at_origin = [&](std::size_t axis) {
      return reach(axis) <= 1 || (low[axis] >= 0 && low[axis] < high[axis] / 3);
    };
    return fine && std::min(reach(0), reach(1)) <= 90 && std::max(reach(0), reach(1)) <= 180 &&
           !(at_origin(0) && at_origin(1));
  }

  [[nodiscard]] Columns guess_columns(std::size_t first) const {
    // With spaces as separators, names of several words widen some rows; the narrowest shows the columns.
    const std::size_t sampled = std::min<std::size_t>(rows_.size() - first, 100);
    std::size_t model = rows_[first];
    for (std::size_t i = first; table_.separator() == ' ' && i < first + sampled; ++i) {
      const std::size_t narrowest = table_.cells(model).size();
      if (numbers_in(rows_[i]) == numbers_in(model) && table_.cells(rows_[i]).size() < narrowest)
        model = rows_[i];
    }
    Cells names = table_.cells(model);
    std::vector<std::size_t> numeric;
    std::vector<std::size_t> text;
    for (std::size_t column = 0; column < names.size(); ++column) {
      std::size_t votes = 0;
      for (std::size_t i = first; i < first + sampled; ++i) votes += number_at(rows_[i], column) ? 1U : 0U;
      const bool number = table_.separator() == ' ' ? looks_numeric(names[column]) : 2 * votes > sampled;
      if (number || !names[column].empty()) (number ? numeric : text).push_back(column);
      names[column] = "skip";
    }
    if (options_.format == FileFormat::roads ||
        (!options_.format && names.size() == 3 && numeric == std::vector<std::size_t>{2})) {
      return Columns({"from", "to", "weight"});
    }
    if (numeric.size() == 3 && counts_up(first, numeric.front())) {
      names[numeric.front()] = "id";
      numeric.erase(numeric.begin());
    }
    if (numeric.size() > 4) fail_as_matrix(first);
    if (numeric.size() != 2) {
      table_.fail(model,
                  "no header names the columns, and " + std::to_string(numeric.size()) +
                      " of them hold numbers; name them with --columns, such as id,x,y or from,to,weight");
    }
    if (!text.empty()) names[text.front()] = "name";
    const auto spelt = [&](const char* one, const char* other) {
      names[numeric[0]] = one;
      names[numeric[1]] = other;
      std::string list;
      for (const auto& name : names) list += (list.empty() ? "--columns " : ",") + name;
      return list;
    };
    const std::string as_degrees = spelt("lat", "lon");
    const std::string as_plane = spelt("x", "y");
    if (may_be_degrees(first, names.size()))
      table_.fail(model, "no header says whether these are degrees or plane coordinates; give " + as_degrees +
                             " or " + as_plane);
    return Columns(names);
  }

  Table table_;
  const ReadOptions& options_;
  std::vector<std::size_t> rows_;  // All but comments.
};

}  // namespace meta::detail
