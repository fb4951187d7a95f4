// Tables with a row for each city: its coordinates, its name, and what else is known of it.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "meta/io/detail/names.hpp"
#include "meta/io/detail/records.hpp"
#include "meta/io/detail/rule_columns.hpp"
#include "meta/io/detail/travel_match.hpp"
#include "meta/routing/instance.hpp"

namespace meta::detail {

/// Reads a row's point from whichever columns hold it.
class PointReader {
 public:
  explicit PointReader(Records& records) : records_(records), none_(records.columns().size()) {
    const Columns& columns = records.columns();
    if (columns.planar() == columns.geographic()) {
      records.source().fail(
          std::string(columns.planar() == Trust::none ? "the columns must include either x and y, or"
                                                      : "the columns include both x and y, and") +
          " latitude and longitude; name those to use with --columns, such as --columns name,skip,lat,lon");
    }
    globe_ = columns.geographic() < columns.planar();
    const std::array roles{globe_ ? Role::longitude : Role::x, globe_ ? Role::latitude : Role::y};
    if (!columns.has(roles[0]) || !columns.has(roles[1])) {
      longitude_first_ = !globe_ || !columns.has(Role::lat_lon);
      both_ = records.use(!globe_ ? Role::x_y : longitude_first_ ? Role::lon_lat : Role::lat_lon);
    }
    for (std::size_t axis = 0; axis < 2 && both_ == none_; ++axis) {
      axes_[axis].fill(none_);
      for (std::size_t part = 0; part < (globe_ ? 4U : 1U); ++part)
        axes_[axis][part] = records.use(part_of(roles[axis], static_cast<Part>(part)));
    }
    if (!globe_) height_ = records.use(Role::z);
  }

  [[nodiscard]] bool globe() const { return globe_; }
  [[nodiscard]] std::string describe() const {
    return globe_ ? "latitude and longitude" : height_ < none_ ? "x, y and z" : "x and y";
  }

  [[nodiscard]] std::vector<std::size_t> numeric() const {
    if (both_ < none_) return {both_, height_};
    return {axes_[0][0], axes_[0][1], axes_[0][2], axes_[1][0], axes_[1][1], axes_[1][2], height_};
  }

  Point operator()(const Record& record) {
    const auto coordinate = [&](std::size_t column, std::string_view what) {
      return records_.number(record, column, what, -max_magnitude, max_magnitude);
    };
    Point point = both_ < none_ ? from_one_cell(record)
                  : globe_      ? Point{angle(record, 0), angle(record, 1)}
                                : Point{coordinate(axes_[0][0], "x"), coordinate(axes_[1][0], "y")};
    if (height_ < none_) point.z = coordinate(height_, "z");
    return point;
  }

 private:
  [[nodiscard]] Point from_one_cell(const Record& record) const {
    const auto position = parse_position(record.cells[both_]);
    if (!position)
      records_.table().fail(record.row,
                            "the position " + excerpt(record.cells[both_]) + " is not two coordinates");
    const std::size_t east =
        position->longitude_first || (longitude_first_ && !position->latitude_first) ? 0 : 1;
    const Point point{position->values[east].degrees, position->values[1 - east].degrees};
    if (!globe_) return point;
    return {records_.checked(record, both_, point.x, "the longitude in", -360, 360),
            records_.checked(record, both_, point.y, "the latitude in", -90, 90)};
  }

  [[nodiscard]] double angle(const Record& record, std::size_t axis) {
    const auto [degrees, minutes, seconds, side] = axes_[axis];
    const std::string what = axis == 0 ? "longitude" : "latitude";
    const auto side_of = [&](char letter, std::string_view cell) {
      if (axis == 0) letter = east_or_west(record, letter);
      if (std::string_view(axis == 0 ? "EW" : "NS").find(letter) == std::string_view::npos)
        records_.table().fail(
            record.row, "a " + what + (axis == 0 ? " is E or W, not " : " is N or S, not ") + excerpt(cell));
      return letter;
    };
    auto value = records_.table().number(record.cells[degrees], records_.decimal());
    if (const auto written = value ? std::nullopt : parse_angle(record.cells[degrees])) {
      const bool west = written->side != 0 && side_of(written->side, record.cells[degrees]) == 'W';
      value = west ? -std::abs(written->degrees) : written->degrees;
    }
    const double limit = axis == 0 ? 360 : 90;
    double result = records_.checked(record, degrees, value, what, -limit, limit);
    for (const auto& [column, share] : {std::pair{minutes, 60.0}, {seconds, 3600.0}}) {
      if (column == none_ || record.cells[column].empty()) continue;
      // Some tables sign every part, which is the only way to place 0° 30′ in the west.
      const double part =
          records_.number(record, column, share == 60 ? "minutes" : "seconds", result > 0 ? 0 : -60, 60);
      result = std::copysign(std::abs(result) + std::abs(part) / share, part < 0 ? part : result);
    }
    if (side < none_ && (result != 0 || !record.cells[side].empty())) {
      const char letter = side_of(hemisphere_of(record.cells[side]), record.cells[side]);
      if (letter == 'S' || letter == 'W')
        result = -std::abs(result);
      else if (result < 0)
        records_.table().fail(record.row, "the " + what + " is negative, but marked " + letter);
    }
    return records_.checked(record, degrees, result, what, -limit, limit);
  }

  // An O is east under a German or Dutch heading, and else west. It cannot be both that and the other letter.
  char east_or_west(const Record& record, char letter) {
    if (letter != 0 && letters_.find(letter) != std::string::npos && letter != 'O') return letter;
    const std::string heading = folded(records_.columns().at(axes_[0][0]).heading);
    const char meant = heading.starts_with("la") || heading.starts_with("le") ? 'E' : 'W';
    if (letters_.find(letter) == std::string::npos) {
      letters_ += letter;
      if (letter == 'O')
        records_.source().warn(std::string("the O of a longitude was taken as ") + meant +
                               "; write E or W to settle it");
    }
    if (letters_.find('O') != std::string::npos && letters_.find(meant) != std::string::npos)
      records_.table().fail(record.row, "an O could be east or west; write E or W");
    return letter == 'O' ? meant : letter;
  }

  const Records& records_;
  std::size_t none_;
  std::string letters_;  // Those met in longitudes.
  bool globe_ = false;
  bool longitude_first_ = false;
  std::size_t both_ = none_;
  std::size_t height_ = none_;
  std::array<std::array<std::size_t, 4>, 2> axes_{};  // The column of each `Part` of x and of y.
};

inline bool is_total(std::string_view label, const std::vector<Point>& points) {
  const std::string word = upper_case(label);
  if (points.size() < 3 || (word.find("TOTAL") == std::string::npos && !word.starts_with("SUM")))
    return false;
  double above = 0;
  for (std::size_t i = 0; i + 1 < points.size(); ++i) above += points[i].x + points[i].y;
  return std::abs(above - points.back().x - points.back().y) <= 1e-3 * std::abs(above);
}

/// Applies a heading such as "Latitude (S)", unless the degrees have signs already.
inline void sign_by_heading(const Columns& columns, std::vector<Point>& points) {
  for (const auto& [role, axis] : {std::pair{Role::latitude, &Point::y}, {Role::longitude, &Point::x}}) {
    const auto negative = [axis = axis](const Point& point) { return point.*axis < 0; };
    if (!columns.counts_backward(role) || std::any_of(points.begin(), points.end(), negative)) continue;
    for (Point& point : points) point.*axis = -(point.*axis);
  }
}

/// Spreadsheets give 0 for a formula that is filled further than its source.
inline void doubt_last_row(const Records& records, std::size_t row, const std::vector<Point>& points,
                           const Cells& labels, bool globe) {
  const auto is_nameless = [](std::string_view label) { return label.empty() || label == "0"; };
  if (points.size() < 3 || points.back() != Point{}) return;
  const bool numbered = records.source().is_sheet() && !labels.empty() && looks_numeric(labels.back());
  if (!globe && !numbered && !labels.empty() && !is_nameless(labels.back())) return;
  if (globe || records.source().is_sheet() ||
      (!labels.empty() && !looks_numeric(labels.front()) && !labels.front().empty()))
    records.source().warn(records.table().line(row),
                          "the last row has only zeros for its place, as from a formula that is filled too "
                          "far, and was read as a city; delete it if it is none");
}

/// Travel costs may know the stops by any column of names or ids, and not only by their labels.
inline StopNames names_of_stops(Records& records, std::size_t label) {
  constexpr std::size_t most_keys = 10;
  const Columns& columns = records.columns();
  std::vector<std::size_t> keys;
  if (label < columns.size()) keys.push_back(label);
  for (std::size_t i = 0; i < columns.size() && keys.size() < most_keys; ++i) {
    const Role role = meaning_of(columns.at(i).heading).role;
    const bool leads = i == 0 && role == Role::other && !records.is_used(i) &&
                       !rule_meaning_of(columns.at(i).heading).measure;
    if (i != label && (role == Role::name || role == Role::id || columns.at(i).role == Role::id || leads))
      keys.push_back(i);
  }
  StopNames names;
  for (const std::size_t key : keys) names.push_back({columns.at(key).title, key});
  records.for_each([&](const Record& record) {
    for (StopKey& key : names) key.names.emplace_back(records.source().shown(record.cells[key.column]));
  });
  return names;
}

inline Instance read_cities(Records& records) {
  const Columns& columns = records.columns();
  const std::optional<Travel>& travel = records.options().travel;
  std::optional<PointReader> point_of;
  if (!travel || std::min(columns.planar(), columns.geographic()) < Trust::none) point_of.emplace(records);
  const bool globe = point_of && point_of->globe();
  // A name under a usual heading stands alone. One that was only recognised keeps the id beside it.
  const std::size_t label = records.use(columns[columns.has(Role::name) ? Role::name : Role::id]);
  const std::size_t id =
      records.use(columns.has(Role::name) && columns.trust(Role::name) > Trust::usual ? columns[Role::id]
                                                                                      : columns.size());
  records.expect_numbers(
      point_of ? point_of->numeric() : std::vector<std::size_t>(), globe,
      columns.trust(Role::service) <= Trust::usual ? columns[Role::service] : columns.size());

  std::vector<Point> points;
  Cells labels;
  Cells ids;
  std::size_t count = 0;
  std::size_t last_row = 0;
  records.for_each([&](const Record& record) {
    last_row = record.row;
    if (count++ == max_cities)
      records.table().fail(record.row,
                           "there are more cities than the limit of " + std::to_string(max_cities));
    if (point_of) points.push_back((*point_of)(record));
    if (id < columns.size()) ids.push_back(record.cells[id]);
    if (label < columns.size())
      labels.push_back(record.cells[record.cells[label].empty() && id < columns.size() ? id : label]);
  });
  if (count == 0) records.source().fail("the file has a header but no cities");
  for (const auto* names : {&labels, &ids}) {
    if (!names->empty() && is_total(names->back(), points))
      records.table().fail(
          last_row, excerpt(names->back()) + " is the sum of the rows above and not a city; delete the row");
  }
  doubt_last_row(records, last_row, points, labels, globe);
  if (globe) sign_by_heading(columns, points);

  std::optional<Instance> instance;
  if (point_of)
    instance = Instance::from_points(std::move(points), globe ? Distance::great_circle : Distance::euclidean);
  std::string costs;
  if (travel) {
    const TravelMatch match(records.source(), *travel, count, names_of_stops(records, label), instance);
    instance = match.joined();
    costs = match.describe();
    if (match.key() != nullptr) records.use(match.key()->column);
  }
  set_names(*instance, records.source(), labels, ids);
  const std::string served = RuleColumns(records, *instance).read();
  instance->set_description((point_of ? point_of->describe() : "stops") +
                            (records.headed() ? "" : ", no header") + served + costs + "; " +
                            records.table().describe(records.decimal()));
  return std::move(*instance);
}

}  // namespace meta::detail
