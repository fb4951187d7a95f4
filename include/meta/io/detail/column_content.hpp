// What the columns of a table hold, judged from its first rows.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <set>
#include <span>
#include <string_view>
#include <vector>

#include "meta/io/detail/table.hpp"
#include "meta/io/detail/times.hpp"

namespace meta::detail {

enum class Content {
  empty,
  number,
  position,
  latitude,
  longitude,
  angle,
  north_south,
  east_west,
  time,
  text
};

inline Content content_of(std::string_view cell) {
  if (cell.empty()) return Content::empty;
  if (looks_numeric(cell)) return Content::number;
  if (const char side = hemisphere_of(cell))
    return side == 'N' || side == 'S' ? Content::north_south : Content::east_west;
  if (const auto angle = parse_angle(cell);
      angle && (angle->marked || (angle->side != 0 && cell.find_first_of(".,: ") != std::string_view::npos)))
    return angle->is_latitude()    ? Content::latitude
           : angle->is_longitude() ? Content::longitude
                                   : Content::angle;
  if (is_time_of_day(cell)) return Content::time;
  return parse_position(cell) ? Content::position : Content::text;
}

struct ColumnSample {
  Content content = Content::empty;  // Of most cells.
  Cells cells;
  std::vector<double> numbers;

  [[nodiscard]] bool holds_words() const { return content != Content::empty && content != Content::number; }

  [[nodiscard]] bool whole() const {
    return std::all_of(numbers.begin(), numbers.end(),
                       [](double value) { return value == std::floor(value); });
  }

  [[nodiscard]] bool counts_up() const {
    for (std::size_t i = 0; i < std::min<std::size_t>(numbers.size(), 100); ++i) {
      if (numbers[i] != std::floor(numbers[0]) + static_cast<double>(i)) return false;
    }
    return content == Content::number;
  }

  [[nodiscard]] bool mostly_distinct() const {
    std::set<std::string_view> distinct(cells.begin(), cells.end());
    distinct.erase("");
    return 4 * distinct.size() > 3 * cells.size();
  }

  /// Dates and times in words are text too, but name no place.
  [[nodiscard]] bool could_name() const {
    const auto wordy = [](std::string_view cell) {
      return std::count_if(cell.begin(), cell.end(), [](char c) { return is_letter(c) || (c & 0x80) != 0; }) >
             (is_digit(cell.front()) ? 2 : 0);
    };
    const auto names = std::count_if(cells.begin(), cells.end(),
                                     [&](std::string_view cell) { return !cell.empty() && wordy(cell); });
    return content == Content::text && 2 * static_cast<std::size_t>(names) > cells.size();
  }
};

/// With spaces as separators, names of several words widen some rows; the narrowest shows the columns.
inline std::size_t model_row(const Table& table, std::span<const std::size_t> rows) {
  std::size_t model = rows.front();
  for (std::size_t i = 1; table.separator() == ' ' && i < std::min<std::size_t>(rows.size(), 100); ++i) {
    if (table.width(rows[i]) < table.width(model) && table.numbers(rows[i]) == table.numbers(model))
      model = rows[i];
  }
  return model;
}

inline std::vector<ColumnSample> sample_columns(const Table& table, std::span<const std::size_t> rows,
                                                const Columns& columns) {
  const std::size_t width = columns.size();
  const std::size_t most_rows = std::clamp<std::size_t>(100'000 / (width + 1), 3, 1000);
  std::vector<ColumnSample> samples(width);
  for (const std::size_t row : rows.first(std::min(rows.size(), most_rows))) {
    Cells& cells = table.cells(row);
    if (table.separator() == ' ' && cells.size() > width) {
      if (!columns.has(Role::name)) continue;
      table.join(cells, columns[Role::name], cells.size() - width + 1);
    }
    cells.resize(width);
    for (std::size_t column = 0; column < width; ++column) samples[column].cells.push_back(cells[column]);
  }
  for (ColumnSample& sample : samples) {
    std::array<std::size_t, static_cast<std::size_t>(Content::text) + 1> votes{};
    for (const std::string_view cell : sample.cells) {
      ++votes[static_cast<std::size_t>(content_of(cell))];
      if (const auto number = parse_either_way(cell)) sample.numbers.push_back(*number);
    }
    if (votes[0] == sample.cells.size()) continue;
    const auto most = std::max_element(votes.begin() + 1, votes.end());  // NOLINT(readability-qualified-auto)
    const bool text = 2 * *most <= sample.cells.size() && votes[0] + votes[1] < sample.cells.size();
    sample.content = text ? Content::text : static_cast<Content>(most - votes.begin());
    if (2 * *most <= sample.cells.size() && !text) sample.content = Content::empty;
  }
  return samples;
}

/// Degrees have decimals, stay in range, and unlike made-up points do not fill a box at the origin.
/// `steps` says how fine the decimals must be: some value must lie between two multiples of 1 / `steps`.
inline bool may_be_degrees(const std::vector<double>& one, const std::vector<double>& other, double steps) {
  if (one.empty() || other.empty()) return false;
  std::array<double, 2> reach{};
  bool at_origin = true;
  bool fine = false;
  for (const auto* values : {&one, &other}) {
    const auto [low, high] = std::minmax_element(values->begin(), values->end());
    const double farthest = reach[values == &one ? 0 : 1] = std::max(-*low, *high);
    at_origin = at_origin && (farthest <= 1 || (*low >= 0 && *low < *high / 3));
    for (const double value : *values)
      fine = fine || std::abs(value * steps - std::round(value * steps)) > 1e-6;
  }
  return fine && !at_origin && std::min(reach[0], reach[1]) <= 90 && std::max(reach[0], reach[1]) <= 180;
}

}  // namespace meta::detail
