// Decides what a table holds: by its header if the names are known, else by its shape. Every line is used or
// reported. Where two readings are both likely it stops, and names the option that settles it.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "meta/io/detail/city_table.hpp"
#include "meta/io/detail/column_guess.hpp"
#include "meta/io/detail/matrix_table.hpp"
#include "meta/io/detail/road_table.hpp"

namespace meta::detail {

class TableInterpreter {
 public:
  /// The first `settled` headings outrank all others.
  TableInterpreter(const Table& table, const ReadOptions& options, std::size_t settled = 0)
      : table_(table), options_(options), format_(options.format), settled_(settled) {
    for (std::size_t row = 0; row < table_.size(); ++row) {
      if (!table_.is_comment(row)) rows_.push_back(row);
    }
    if (rows_.empty()) table.source().fail("the file has no cities, only comments");
    // A row of one number is a count above the data, unless it begins a triangle.
    while (first_ < rows_.size() &&
           table_.numbers(rows_[first_]) < (table_.width(rows_[first_]) > 1 ? 1U : 2U))
      ++first_;
    if (first_ < rows_.size() && gives_dimensions(first_)) ++first_;
    if (format_ == FileFormat::travel) format_ = FileFormat::matrix;
  }

  Instance read() {
    if (options_.header != false) header_ = find_header();
    Instance instance = choose_and_read();
    account_for_lines(instance.size());
    return instance;
  }

 private:
  Instance choose_and_read() {
    if (options_.travel && !header_) find_header_of_stops();
    if (!options_.columns.empty() || settled_ > 0 || options_.travel) return read_columns();
    const bool pair_list = header_ && Columns(table_.headings(*header_)).roads() < Trust::none;
    if (format_.value_or(FileFormat::matrix) == FileFormat::matrix) find_matrix();
    if (matrix_ && (matrix_->labels_agree() || (format_ && !pair_list))) return read_matrix();
    if (header_ && (format_ != FileFormat::matrix || pair_list)) return read_columns();
    if (matrix_ && is_matrix()) return read_matrix();
    if (first_ == rows_.size())
      table_.fail(rows_.front(),
                  "no cities were found: no row has coordinates or distances, one number to a cell");
    if (first_ > 0 && !format_ && table_.width(rows_[first_ - 1]) > 2 &&
        table_.cell(rows_[first_ - 1], 1) == table_.cell(rows_[first_], 0))
      fail_as_matrix();  // It lacks rows.
    return read_columns();
  }

  // The last row with usual headings before the first that is mostly numbers; else the row above the data, if
  // its headings make sense.
  [[nodiscard]] std::optional<std::size_t> find_header() const {
    if (settled_ > 0) return 0;
    std::optional<std::size_t> header;
    for (std::size_t row = 0; row < std::min<std::size_t>(table_.size(), 1000); ++row) {
      const std::size_t numbers = table_.numbers(row);
      const bool counts = first_ > 0 && row <= rows_[first_ - 1] && numbers > 0 && !header;
      if (!table_.is_comment(row) && !counts &&
          (header ? numbers > 0 : numbers > 1 && 2 * numbers > table_.width(row)))
        break;
      const Columns columns(table_.headings(row));
      const bool prose = table_.separator() == ' ' && 2 * known_headings(columns) < columns.size();
      if (columns.usable() <= Trust::usual && !prose) header = row;
      if (header == row && !table_.is_comment(row)) break;
    }
    if (header || first_ == 0 || first_ == rows_.size()) return header;
    const Columns above(table_.headings(rows_[first_ - 1]));
    return above.usable() < Trust::none && heads_data(rows_[first_ - 1]) ? std::optional(rows_[first_ - 1])
                                                                         : std::nullopt;
  }

  // Stops without coordinates need have no numbers. Their header is the first row below the titles, unless
  // that is one of the stops.
  void find_header_of_stops() {
    const Instance& places = options_.travel->costs;
    const std::size_t width = table_.width(rows_[std::min<std::size_t>(rows_.size() / 2, 1000)]);
    std::size_t widest = width;
    for (std::size_t i = 0; i < std::min<std::size_t>(rows_.size(), 20); ++i) {
      if (Columns(table_.headings(rows_[i])).names_stops()) widest = std::max(widest, table_.width(rows_[i]));
    }
    first_ = 0;
    while (first_ + 1 < rows_.size() && table_.width(rows_[first_]) < std::min<std::size_t>(widest, 2))
      ++first_;
    const std::size_t row = rows_[first_];
    const Cells cells = table_.headings(row);
    bool is_stop =
        table_.numbers(row) > 0 ||
        (!places.has_labels() && rows_.size() - first_ == places.size() && !Columns(cells).names_stops());
    for (City place = 0; place < places.size() && places.has_labels(); ++place)
      is_stop = is_stop || std::find(cells.begin(), cells.end(), places.label(place)) != cells.end();
    if (options_.header.value_or(!is_stop)) header_ = row;
  }

  static std::size_t known_headings(const Columns& columns) {
    std::size_t count = 0;
    for (std::size_t i = 0; i < columns.size(); ++i) count += columns.at(i).trust <= Trust::usual ? 1U : 0U;
    return count;
  }

  [[nodiscard]] std::span<const std::size_t> rows_from(std::size_t row) const {
    return {std::lower_bound(rows_.begin(), rows_.end(), row), rows_.end()};
  }

  // Whether the row has a word for each column of the rows below.
  [[nodiscard]] bool heads_data(std::size_t row) const {
    const std::size_t width = table_.width(model_row(table_, rows_from(row + 1)));
    if (table_.numbers(row) > 0) return false;
    return table_.separator() == ' ' ? table_.width(row) == width : table_.width(row) >= width;
  }

  // A short row of whole numbers above wider ones, which may count those: "6 6" above a matrix.
  [[nodiscard]] bool gives_dimensions(std::size_t i) const {
    if (i + 2 >= rows_.size() || table_.width(rows_[i + 1]) != table_.width(rows_[i + 2])) return false;
    const auto counts = counts_in(rows_[i]);
    const auto below = static_cast<double>(rows_.size() - i - 1);
    return !counts.empty() && counts.size() < table_.width(rows_[i + 1]) &&
           (counts.front() >= below || counts.back() == below);
  }

  // The row's numbers, if it holds nothing but a few whole ones.
  [[nodiscard]] std::vector<double> counts_in(std::size_t row) const {
    std::vector<double> counts;
    for (const std::string_view cell : table_.cells(row, 4)) {
      if (cell.empty() || counts.size() == 3 || !std::all_of(cell.begin(), cell.end(), is_digit)) return {};
      counts.push_back(parse_real(cell).value_or(0));
    }
    return counts;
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

  // The matrix may begin a row or two before the first row with numbers, and a header may be numbers.
  void find_matrix() {
    if (rows_.size() > max_matrix_cities + 1000 || first_ == rows_.size()) return;
    const auto attempt = [&](std::size_t from, bool headed, bool strict) {
      if (from >= rows_.size() || matrix_ ||
          (options_.header.value_or(headed) != headed && (headed || first_ == 0)))
        return;
      matrix_.emplace(table_, std::vector(rows_.begin() + static_cast<std::ptrdiff_t>(from), rows_.end()),
                      headed, options_.no_road);
      if (!matrix_->fits() || (strict && !matrix_->labels_agree())) matrix_.reset();
    };
    const auto names_columns = [&](std::size_t from) {
      return from < rows_.size() && table_.width(rows_[from]) + from + 2 >= rows_.size();
    };
    for (const std::size_t from : {first_ - 2, first_ - 1, first_, first_ + 1}) attempt(from, true, true);
    for (const std::size_t from : {first_ - 2, first_ - 1}) {
      if (names_columns(from) && table_.numbers(rows_[from]) == 0) attempt(from, true, false);
    }
    if (first_ > 0 && table_.width(rows_[first_ - 1]) == 1 && table_.width(rows_[first_]) <= 2)
      attempt(first_ - 1, false, false);
    attempt(first_, false, false);
    if (options_.header == true || (numbers_columns(rows_[first_]) && !names_columns(first_ - 1)))
      attempt(first_, true, false);
  }

  // Whether a table that has the shape of a matrix is one. It stops where that is open.
  [[nodiscard]] bool is_matrix() const {
    const std::size_t size = matrix_->size();
    const std::size_t row = rows_[first_];
    const std::string_view last = table_.cells(row).back();
    if (!looks_numeric(last) && (parse_angle(last) || parse_position(last))) return false;
    const bool plausible = matrix_->plausible();
    if (size > 3 && !plausible)
      table_.fail(row,
                  "the table is square, but its diagonal is not that of a distance matrix; give --format "
                  "matrix, or name the columns with --columns");
    const bool bare =
        size == rows_.size() - first_ && (matrix_->header().empty() || !matrix_->label_column());
    const auto counts_up = [&] {
      return sample_columns(table_, rows_from(row), Columns(Cells(table_.width(row)))).front().counts_up();
    };
    if (bare && size > 3 && !options_.header && numbers_columns(row) && counts_up())
      table_.fail(row,
                  "the first row and column could be city numbers or distances; empty the corner cell, or "
                  "give --format matrix");
    // Two rows of two numbers, or three of "id x y", are square by chance.
    if (plausible && bare && size <= 3 && table_.numbers(row) == size &&
        table_.numbers(rows_.back()) == size && (size < 3 || counts_up()))
      table_.fail(
          row,
          "this could be a distance matrix or coordinates; give --format matrix or --format coordinates");
    return plausible;
  }

  Instance read_matrix() {
    top_ = matrix_->top();
    header_.reset();
    return MatrixReader(table_, *matrix_, options_).read();
  }

  [[noreturn]] void fail_as_matrix() const {
    const std::size_t row = rows_[std::min(first_, rows_.size() - 1)];
    table_.fail(
        row,
        "a matrix must have as many distances in a row as it has rows (at most " +
            std::to_string(max_matrix_cities) + "); here are " + std::to_string(rows_.size() - first_) +
            " rows, the first with " + std::to_string(table_.numbers(row)) +
            ". If these are coordinates, name the columns with --columns, such as --columns name,skip,x,y");
  }

  // Finds a header whose words mean nothing known, and warns of a first row that may be one.
  void find_unknown_header() {
    if (options_.header == false)
      return void(first_ = first_ > 0 && heads_data(rows_[first_ - 1]) ? first_ - 1 : first_);
    const std::size_t row = rows_[first_];
    if (first_ > 0 && heads_data(rows_[first_ - 1])) return void(header_ = rows_[first_ - 1]);
    const bool numbered =
        table_.width(row) > 1 && table_.numbers(row) > 1 && numbers_columns(row) && first_ + 1 < rows_.size();
    if (options_.header == true && (first_ == 0 || counts_in(rows_[first_ - 1]).empty()))
      return void(header_ = row);
    if (numbered && table_.cell(row, 0).empty() && !table_.cell(rows_[first_ + 1], 0).empty())
      return void(header_ = row);
    const std::string_view word = table_.cell(row, 0);  // As in "name,2019,2020".
    if (first_ == 0 && rows_.size() > 1 && is_listed(" name id label ", folded(word)) &&
        word != table_.cell(rows_[1], 0))
      return void(header_ = row);
    const auto counts = counts_in(row);
    const bool counted =
        counts.size() == 2 && counts.front() == static_cast<double>(rows_.size() - first_ - 1);
    if (!options_.header && !counts.empty() && (numbered || counted) &&
        (first_ == 0 || counts_in(rows_[first_ - 1]).empty())) {
      table_.source().warn(table_.line(row), std::string("this line was taken as data, but it could ") +
                                                 (counted ? "count the rows" : "number the columns") +
                                                 "; give --header yes or --header no");
    }
  }

  Instance read_columns() {
    if (!header_ && first_ < rows_.size() && !options_.travel) find_unknown_header();
    // Comments just above the data are passed on too, since one of them may be a name that begins with #.
    Layout layout{{}, header_ ? *header_ + 1 : first_ == 0 ? 0 : rows_[first_ - 1] + 1, header_.has_value()};
    top_ = header_.value_or(layout.first_row);
    const auto data = rows_from(layout.first_row);
    if (data.empty()) table_.source().fail("the file has a header but no cities");
    if (options_.columns.empty()) {
      Columns columns(header_ ? table_.headings(*header_) : Cells(table_.width(model_row(table_, data))));
      if (header_) columns.widen(std::min(table_.full_width(*header_), table_.full_width(data.front())));
      for (std::size_t i = 0; i < std::min(settled_, columns.size()); ++i)
        columns.assign(i, columns.at(i).role, Trust::settled);
      auto completed = ColumnGuesser(table_, data, std::move(columns), layout.headed, options_).complete();
      if (!completed && format_ == FileFormat::roads)
        table_.fail(data.front(),
                    "no columns hold the two ends of a road and its length; name them with --columns, such "
                    "as from,to,skip,weight");
      if (!completed) fail_as_matrix();
      layout.columns = std::move(*completed);
    } else {
      layout.columns = Columns(options_.columns);
      layout.columns.entitle(header_ ? table_.headings(*header_) : Cells());
      layout.headed = layout.headed || first_ > 0;
    }
    const bool roads =
        !options_.travel && (format_ ? format_ != FileFormat::coordinates : layout.columns.are_roads());
    Records records(table_, std::move(layout), options_);
    Instance instance = roads ? RoadReader(records).read() : read_cities(records);
    records.report_unused();
    return instance;
  }

  // Above the table, a count that agrees with it is of use. One that does not may show that rows were lost.
  void account_for_lines(std::size_t cities) const {
    const std::size_t data_rows = rows_from(header_ ? *header_ + 1 : top_).size();
    const auto agrees = [&](std::size_t row) {
      const auto counts = counts_in(row);
      return std::any_of(counts.begin(), counts.end(), [&](double count) {
        return count == static_cast<double>(cities) || (count == static_cast<double>(data_rows));
      });
    };
    const auto above = std::span(rows_).first(rows_.size() - rows_from(top_).size());
    for (std::size_t row = 0; row < table_.size(); ++row) {
      if (table_.is_comment(row) ? row != header_ : row < top_ && !agrees(row))
        table_.source().skip_line(table_.line(row));
    }
    const auto counts = [&](std::size_t row) { return !counts_in(row).empty(); };
    const auto stated = std::find_if(above.begin(), above.end(), counts);
    if (stated == above.end() || options_.header == true || std::any_of(above.begin(), above.end(), agrees))
      return;
    const double count = counts_in(*stated).front();
    const std::string cause = "this line counts " + exact_text(count) + ", but " + std::to_string(cities) +
                              " cities follow; if it is only a title, give --header yes";
    if (!header_ && !matrix_ && count > static_cast<double>(cities) &&
        std::all_of(stated, above.end(), counts))
      table_.fail(*stated, cause);
    table_.source().warn(table_.line(*stated), cause);
  }

  const Table& table_;
  const ReadOptions& options_;
  std::optional<FileFormat> format_;
  std::size_t settled_;
  std::vector<std::size_t> rows_;  // All but comments.
  std::size_t first_ = 0;          // The place in `rows_` of the first with numbers.
  std::size_t top_ = 0;            // The first row that is used.
  std::optional<std::size_t> header_;
  std::optional<MatrixShape> matrix_;
};

}  // namespace meta::detail
