// The files of Solomon (1987) and of Gehring and Homberger: a fleet, then a row for each customer.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "meta/io/detail/tsplib_file.hpp"

namespace meta::detail {

/// The line of headings that begins "CUST NO.", below one that begins "VEHICLE"; 0 if there is none.
inline std::size_t solomon_headings(const Source& source) {
  constexpr std::size_t last_line = 20;
  bool fleet = false;
  for (Line line; line.number < last_line && source.advance(line);) {
    const std::string start = upper_case(trimmed(line.text).substr(0, 8));
    fleet = fleet || start == "VEHICLE" || start == "VEHICLES" || start == "VEHICLE ";
    if (fleet && start.starts_with("CUST NO")) return line.number;
  }
  return 0;
}

/// Reads on to the line of headings, and returns the shape that the lines above it give.
inline Shape read_solomon_fleet(const Source& source, Line& line, std::string& name) {
  std::vector<double> numbers;
  bool begun = false;
  for (const std::size_t headings = solomon_headings(source);
       source.advance(line) && line.number < headings;) {
    begun = begun || keyword_of(line.text).first.starts_with("VEHICLE");
    if (!begun && name.empty()) name = trimmed(line.text);
    for_each_word(begun ? line.text : "", [&](std::string_view word) {
      if (const auto number = parse_real(word)) numbers.push_back(*number);
    });
  }
  if (numbers.size() != 2 || numbers[0] < 1 || numbers[0] > max_cities ||
      numbers[0] != std::floor(numbers[0]) || numbers[1] <= 0)
    source.fail(line.number, "the lines above must give the number of vehicles and their capacity");
  return {.salesmen = static_cast<std::size_t>(numbers[0]),
          .depots = {0},
          .as_needed = true,
          .objective = Objective::total,
          .rules = {.capacity = numbers[1], .windows = true}};
}

inline Instance read_solomon(const Source& source) {
  Line line;
  std::string name;
  Shape shape = read_solomon_fleet(source, line, name);
  std::vector<std::string> labels;
  std::set<double> met;
  std::vector<Point> points;
  std::vector<double> demands;
  std::vector<TimeWindow> windows;
  std::vector<double> service;
  while (source.advance(line)) {
    std::vector<double> row;
    for_each_word(line.text, [&](std::string_view word) {
      const auto number = parse_real(word);
      if (!number || std::abs(*number) > max_magnitude)
        source.fail(line.number, excerpt(word) + " is not a number up to 1e150");
      row.push_back(*number);
    });
    if (row.empty()) continue;
    if (row.size() != 7) {
      source.fail(line.number,
                  "a customer needs its number, x, y, demand, ready time, due date and service time, but the "
                  "line has " +
                      std::to_string(row.size()) + " values");
    }
    if (*std::min_element(row.begin() + 3, row.end()) < 0)
      source.fail(line.number, "a demand or time is negative");
    if (row[5] < row[4]) source.fail(line.number, "the due date is before the ready time");
    labels.push_back(exact_text(row[0]));
    if (!met.insert(row[0]).second)
      source.fail(line.number, "the customer number " + labels.back() + " comes a second time");
    points.push_back({row[1], row[2]});
    demands.push_back(row[3]);
    windows.push_back({row[4], row[5]});
    service.push_back(row[6]);
  }
  if (points.empty()) source.fail("the file has a header but no cities");
  Instance instance = Instance::from_points(std::move(points));
  instance.set_name(std::move(name));
  instance.set_labels(std::move(labels));
  instance.set_demands(std::move(demands));
  instance.set_windows(std::move(windows));
  instance.set_service(std::move(service));
  instance.set_default_shape(std::move(shape));
  instance.set_description("Solomon's format, without rounding, with demands and time windows");
  return instance;
}

}  // namespace meta::detail
