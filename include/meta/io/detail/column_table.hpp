// Tables whose columns have meanings: cities with coordinates, and roads with lengths.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "meta/io/detail/table.hpp"
#include "meta/routing/roads.hpp"

namespace meta::detail {

struct Layout {
  Columns columns;
  std::size_t first_row = 0;
  bool headed = false;
};

class ColumnReader {
 public:
  ColumnReader(const Table& table, Layout layout, const ReadOptions& options)
      : table_(table),
        columns_(std::move(layout.columns)),
        first_row_(layout.first_row),
        headed_(layout.headed),
        options_(options) {}

  Instance read() {
    const bool roads =
        options_.format ? options_.format == FileFormat::roads : !columns_.planar() && !columns_.geographic();
    if (roads ? !columns_.roads() : columns_.planar() == columns_.geographic()) {
      table_.source().fail(std::string("the columns must include ") +
                           (roads ? "from, to and weight" : "either x and y, or latitude and longitude") +
                           "; name those to use with --columns, such as --columns name,skip,lat,lon");
    }
    return roads ? read_roads() : read_cities();
  }

 private:
  // Calls `take(row, cells)` for each data row, with a cell for every column.
  void for_each_row(auto take) const {
    for (std::size_t row = first_row_; row < table_.size(); ++row) {
      Cells& cells = table_.cells(row);
      if (cells.empty()) continue;
      if (table_.is_comment(row)) {
        const auto filled = [&](Role role) {
          return columns_[role] < cells.size() && looks_numeric(cells[columns_[role]]);
        };
        if (table_.is_doubtful_comment(row) && std::all_of(numeric_.begin(), numeric_.end(), filled)) {
          table_.fail(row,
                      excerpt(cells.front()) +
                          " could be a name or a comment; put the name in quotes, or a space after the #");
        }
        continue;
      }
      for (const std::size_t name = columns_[Role::name];
           table_.separator() == ' ' && cells.size() > columns_.size() && name < columns_.size();) {
        cells[name] += " " + cells[name + 1];
        cells.erase(cells.begin() + static_cast<std::ptrdiff_t>(name + 1));
      }
      if (cells.size() > columns_.size() && (!headed_ || options_.columns.empty())) {
        table_.fail(row, "there are " + std::to_string(cells.size()) + " cells for " +
                             std::to_string(columns_.size()) +
                             " columns; a cell that holds the separator needs quotes");
      }
      cells.resize(columns_.size());
      take(row, cells);
    }
  }

  void choose_decimal(std::vector<Role> numeric, bool small) {
    numeric_ = std::move(numeric);
    for (const Role role : numeric_) {
      if (columns_.count(role) > 1)
        table_.source().fail("the columns " + columns_.named(role) +
                             " have the same meaning; name the ones to use with --columns");
    }
    if (options_.decimal) return void(decimal_ = *options_.decimal);
    if (table_.separator() == ',' && table_.source().text().find('"') == std::string_view::npos) return;
    DecimalEvidence evidence;
    for_each_row([&](std::size_t row, const Cells& cells) {
      for (const Role role : numeric_)
        evidence.add(without_compass(cells[columns_[role]], role).first, table_.line(row));
    });
    decimal_ = evidence.decide(table_.source(), table_.separator(), small);
  }

  // Strips "°" and a hemisphere from "21.5° S", and gives the sign.
  static std::pair<std::string_view, double> without_compass(std::string_view cell, Role role) {
    if (role != Role::latitude && role != Role::longitude) return {cell, 1};
    const std::size_t side = cell.empty() || cell.starts_with('-')
                                 ? 2
                                 : std::string_view(role == Role::latitude ? "NS" : "EW").find(cell.back());
    if (side < 2) cell = trimmed(cell.substr(0, cell.size() - 1));
    if (cell.ends_with("°")) cell.remove_suffix(2);
    return {cell, side == 1 ? -1 : 1};
  }

  [[nodiscard]] double number(std::size_t row, const Cells& cells, Role role, std::string_view what,
                              double low, double high) const {
    const std::string& cell = cells[columns_[role]];
    const auto [digits, sign] = without_compass(cell, role);
    const auto value = parse_number(digits, decimal_);
    if (value && sign * *value >= low && sign * *value <= high) return sign * *value;
    if (cell.empty()) table_.fail(row, std::string(what) + " is missing");
    table_.fail(
        row, std::string(what) + " " + excerpt(cell) +
                 (value ? " is outside " + exact_text(low) + " to " + exact_text(high) : " is not a number"));
  }

  // The name column; failing that, the first column of text; failing that, the id.
  [[nodiscard]] std::size_t label_column() const {
    if (columns_.has(Role::name) || !options_.columns.empty() || first_row_ >= table_.size())
      return columns_[columns_.has(Role::name) ? Role::name : Role::id];
    if (columns_.has(Role::id)) return columns_[Role::id];
    const Cells& cells = table_.cells(first_row_);
    const std::size_t other = columns_[Role::other];
    return other < cells.size() && !cells[other].empty() && (other == 0 || !looks_numeric(cells[other]))
               ? other
               : columns_.size();
  }

  static bool is_total(const std::string& label, const std::vector<Point>& points) {
    const std::string word = upper_case(label);
    if (points.size() < 3 || (word.find("TOTAL") == std::string::npos && !word.starts_with("SUM")))
      return false;
    double above = 0;
    for (std::size_t i = 0; i + 1 < points.size(); ++i) above += points[i].x + points[i].y;
    return std::abs(above - points.back().x - points.back().y) <= 1e-3 * std::abs(above);
  }

  Instance read_cities() {
    const bool globe = columns_.geographic();
    const bool space = !globe && columns_.has(Role::z);
    const bool served = columns_.has(Role::service);
    std::vector<Role> numeric{globe ? Role::longitude : Role::x, globe ? Role::latitude : Role::y};
    if (space) numeric.push_back(Role::z);
    if (served) numeric.push_back(Role::service);
    choose_decimal(numeric, globe);
    const std::size_t label = label_column();
    std::vector<Point> points;
    std::vector<std::string> labels;
    std::vector<double> service;
    std::size_t last_row = 0;
    for_each_row([&](std::size_t row, Cells& cells) {
      const auto coordinate = [&](Role role, std::string_view what, double limit = max_magnitude) {
        return number(row, cells, role, what, -limit, limit);
      };
      last_row = row;
      if (points.size() == max_cities)
        table_.fail(row, "there are more cities than the limit of " + std::to_string(max_cities));
      points.push_back(globe ? Point{coordinate(Role::longitude, "longitude", 360),
                                     coordinate(Role::latitude, "latitude", 90)}
                             : Point{coordinate(Role::x, "x"), coordinate(Role::y, "y"),
                                     space ? coordinate(Role::z, "z") : 0});
      if (served)
        service.push_back(cells[columns_[Role::service]].empty()
                              ? 0
                              : number(row, cells, Role::service, "service", 0, max_magnitude));
      if (label < columns_.size())
        labels.push_back(cells[label].empty() ? std::to_string(points.size()) : std::move(cells[label]));
    });
    if (!labels.empty() && is_total(labels.back(), points)) {
      table_.fail(last_row,
                  excerpt(labels.back()) + " is the sum of the rows above and not a city; delete the row");
    }
    for (const auto& [role, axis] : {std::pair{Role::latitude, &Point::y}, {Role::longitude, &Point::x}}) {
      if (!globe || !columns_.counts_backward(role)) continue;
      if (std::any_of(points.begin(), points.end(),
                      [axis = axis](const Point& point) { return point.*axis < 0; }))
        continue;  // Signed already.
      for (Point& point : points) point.*axis = -(point.*axis);
    }
    if (points.empty()) table_.source().fail("the file has a header but no cities");
    Instance instance =
        Instance::from_points(std::move(points), globe ? Distance::great_circle : Distance::euclidean);
    if (!labels.empty()) instance.set_labels(std::move(labels));
    if (served) instance.set_service(std::move(service));
    const std::string what = globe ? "latitude and longitude" : space ? "x, y and z" : "x and y";
    instance.set_description(what + (served ? " with service times" : "") +
                             (headed_ ? "; " : ", no header; ") + table_.describe(decimal_));
    return instance;
  }

  [[nodiscard]] bool is_one_way(std::size_t row, const std::string& cell) const {
    const std::string word = upper_case(cell);
    if (word == "YES" || word == "TRUE" || word == "1") return true;
    if (word == "NO" || word == "FALSE" || word == "0" || word.empty()) return false;
    table_.fail(row, "oneway must be yes or no, not " + excerpt(cell));
  }

  Instance read_roads() {
    choose_decimal({Role::weight}, false);
    std::map<std::string, City> numbers;
    std::vector<std::string> labels;
    std::map<std::pair<City, City>, std::pair<double, std::size_t>> roads;  // Length and row.
    for_each_row([&](std::size_t row, const Cells& cells) {
      const auto place = [&](Role role) {
        const std::string& name = cells[columns_[role]];
        if (name.empty()) table_.fail(row, "a road lacks one of its ends");
        if (numbers.emplace(name, labels.size()).second) labels.push_back(name);
        if (labels.size() > max_matrix_cities)
          table_.fail(row, "there are more places than the limit of " + std::to_string(max_matrix_cities));
        return numbers[name];
      };
      const City from = place(Role::from);
      const City to = place(Role::to);
      const std::pair road{means_forbidden(cells[columns_[Role::weight]])
                               ? forbidden
                               : number(row, cells, Role::weight, "weight", 0, 1e140),
                           row};
      if (from == to) return;
      auto& known = roads.emplace(std::pair(from, to), road).first->second;
      known = std::min(known, road);
      if (!columns_.has(Role::one_way) || is_one_way(row, cells[columns_[Role::one_way]])) return;
      auto& back = roads.emplace(std::pair(to, from), road).first->second;
      back = std::min(back, road);
    });
    if (labels.empty()) table_.source().fail("the file has a header but no cities or roads");
    const Traffic traffic = columns_.has(Role::one_way) ? Traffic::one_way
                            : options_.roads            ? *options_.roads
                                                        : traffic_of(roads);
    std::vector<std::pair<City, City>> ends;
    std::vector<double> lengths;
    for (const auto& [pair, road] : roads) {
      ends.push_back(pair);
      if (traffic == Traffic::two_way && !roads.contains({pair.second, pair.first}))
        ends.emplace_back(pair.second, pair.first);
      lengths.resize(ends.size(), road.first);
    }
    Instance instance = instance_from_roads(WeightedGraph(boost::edges_are_unsorted_multi_pass, ends.begin(),
                                                          ends.end(), lengths.begin(), labels.size()));
    instance.set_labels(std::move(labels));
    instance.set_description(std::string(traffic == Traffic::two_way ? "two-way" : "one-way") +
                             " roads, closed by shortest paths; " + table_.describe(decimal_));
    return instance;
  }

  [[nodiscard]] Traffic traffic_of(
      const std::map<std::pair<City, City>, std::pair<double, std::size_t>>& roads) const {
    const auto has_reverse = [&](const auto& road) {
      return roads.contains({road.first.second, road.first.first});
    };
    if (std::none_of(roads.begin(), roads.end(), has_reverse)) return Traffic::two_way;
    const auto lone = std::find_if_not(roads.begin(), roads.end(), has_reverse);
    if (lone == roads.end()) return Traffic::one_way;
    table_.fail(
        lone->second.second,
        "this road is listed in one direction and others in both; give --roads one-way or --roads two-way");
  }

  const Table& table_;
  Columns columns_;
  std::size_t first_row_;
  bool headed_;
  const ReadOptions& options_;
  std::vector<Role> numeric_;
  Decimal decimal_ = Decimal::point;
};

}  // namespace meta::detail
