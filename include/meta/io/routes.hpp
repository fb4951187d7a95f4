// Routes as files: a TSPLIB tour, a CSV of stops in order, and GeoJSON. The first two are also read.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <filesystem>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "meta/io/detail/escape.hpp"
#include "meta/io/detail/table.hpp"
#include "meta/io/detail/tsplib.hpp"
#include "meta/io/files.hpp"
#include "meta/routing/evaluate.hpp"

namespace meta {
namespace detail {

/// What a tour file calls each city: its label if all labels are different whole numbers, else its
/// position counted from 1.
class TourNumbers {
 public:
  explicit TourNumbers(const Instance& instance) : instance_(instance) {
    for (City city = 0; instance.has_labels() && city < instance.size(); ++city) {
      const std::string label = instance.label(city);
      const bool whole =
          !label.empty() && label.size() < 16 && std::all_of(label.begin(), label.end(), is_digit);
      if (whole && cities_.emplace(parse_real(label).value_or(0), city).second) continue;
      cities_.clear();
      break;
    }
  }

  [[nodiscard]] std::string number(City city) const {
    return cities_.empty() ? std::to_string(city + 1) : instance_.label(city);
  }

  [[nodiscard]] City city(std::string_view text, const Source& source, std::size_t line) const {
    const double number = parse_real(text).value_or(-1);
    if (const auto found = cities_.find(number); found != cities_.end()) return found->second;
    if (cities_.empty() && number >= 1 && number <= static_cast<double>(instance_.size()) &&
        number == std::floor(number))
      return static_cast<City>(number) - 1;
    source.fail(line, "the instance has no city number " + excerpt(text));
  }

 private:
  const Instance& instance_;
  std::unordered_map<double, City> cities_;
};

inline Routes parse_stop_table(const Source& source, const TourNumbers& numbers) {
  const Table table(source);
  const Cells header = table.cells(0);
  const auto column =
      static_cast<std::size_t>(std::find(header.begin(), header.end(), "number") - header.begin());
  Routes routes;
  std::string current;
  for (std::size_t row = 1; row < table.size(); ++row) {
    const Cells& cells = table.cells(row);
    if (column >= cells.size()) table.fail(row, "the city's number is missing");
    if (routes.empty() || cells.front() != current) routes.emplace_back();
    current = cells.front();
    routes.back().push_back(numbers.city(cells[column], source, table.line(row)));
  }
  return routes;
}

inline Routes parse_tour(const Source& source, const TourNumbers& numbers) {
  Routes routes(1);
  bool inside = !is_tsplib(source);  // A bare list of numbers will do as well.
  for (Line line; source.advance(line);) {
    const auto [keyword, value] = keyword_of(line.text);
    if (keyword == "EOF") break;
    if (!inside && keyword != "TOUR_SECTION") continue;
    for_each_word(std::exchange(inside, true) ? line.text : value, [&](std::string_view word) {
      if (word == "-1") return void(routes.emplace_back());
      routes.back().push_back(numbers.city(word, source, line.number));
    });
  }
  std::erase(routes, Route());
  return routes;
}

inline void append_position(std::string& text, double longitude, double latitude) {
  text.append("[")
      .append(rounded_text(std::round(longitude * 1e7) / 1e7, 7))
      .append(",")
      .append(exact_text(latitude))
      .append("]");
}

/// One line, or several if the route crosses the antimeridian (RFC 7946, section 3.1.9).
inline std::string geojson_geometry(const Instance& instance, const Route& route, bool closed) {
  std::string text = "[";
  bool cut = false;
  Point last;
  for (std::size_t i = 0; i < std::max<std::size_t>(2, route.size() + (closed ? 1 : 0)); ++i) {
    Point here = instance.location(route[i % route.size()]);
    here.x = std::remainder(here.x, 360);
    if (i > 0 && std::abs(here.x - last.x) > 180) {
      const double edge = std::copysign(180, last.x);
      const double span = here.x + 2 * edge - last.x;
      const double latitude = std::lerp(last.y, here.y, span == 0 ? 0 : (edge - last.x) / span);
      append_position(text += ",", edge, latitude);
      append_position(text += "],[", -edge, latitude);
      cut = true;
    }
    append_position(text += i > 0 ? "," : "", here.x, here.y);
    last = here;
  }
  return cut ? R"({"type":"MultiLineString","coordinates":[)" + text + "]]}"
             : R"({"type":"LineString","coordinates":)" + text + "]}";
}

}  // namespace detail

/// A TSPLIB tour; several routes follow each other, each ended by -1.
inline std::string to_tsplib_tour(const Instance& instance, const Routes& routes, const Shape& shape = {}) {
  const Evaluation figures = evaluate(instance, routes, shape);
  const detail::TourNumbers numbers(instance);
  std::string text =
      "NAME : " + detail::one_line(instance.name()) + ".tour\nCOMMENT : " +
      (routes.size() > 1 ? "Longest of " + std::to_string(routes.size()) + " routes" : "Length") + " = " +
      detail::exact_text(figures.longest) + (figures.closed ? "" : ", open") +
      "\nTYPE : TOUR\nDIMENSION : " + std::to_string(instance.size()) + "\nTOUR_SECTION\n";
  for (const Route& route : routes) {
    for (const City city : route) text.append(numbers.number(city)).append("\n");
    text += "-1\n";
  }
  return text + (routes.size() > 1 ? "-1\nEOF\n" : "EOF\n");
}

/// A row for each stop, with the leg that reaches it and the running length, which includes service.
/// A closed route has a last row for the way back.
inline std::string to_csv(const Instance& instance, const Routes& routes, const Shape& shape = {}) {
  const bool closed = evaluate(instance, routes, shape).closed;
  const detail::TourNumbers numbers(instance);
  const bool placed = instance.distance_kind().has_value();
  std::string text = std::string("route,stop,number,name,") +
                     (!placed                 ? ""
                      : instance.geographic() ? "latitude,longitude,"
                                              : "x,y,") +
                     "leg,running\n";
  for (std::size_t r = 0; r < routes.size(); ++r) {
    const Route& route = routes[r];
    double running = 0;
    for (std::size_t i = 0; i < route.size() + (closed ? 1 : 0); ++i) {
      const City city = route[i % route.size()];
      const double leg = i == 0 ? 0 : instance.distance(route[i - 1], city);
      running += leg + (i < route.size() ? instance.service(city) : 0);
      for (const auto& cell : {std::to_string(r + 1), std::to_string(i), numbers.number(city),
                               detail::csv_cell(instance.label(city))})
        text.append(cell).append(",");
      if (placed) {
        const Point point = instance.location(city);
        for (const double value :
             instance.geographic() ? std::array{point.y, point.x} : std::array{point.x, point.y})
          text.append(detail::exact_text(value)).append(",");
      }
      text.append(detail::exact_text(leg)).append(",").append(detail::exact_text(running)).append("\n");
    }
  }
  return text;
}

/// A line for each route, whose `cities` are 0-based positions, and a point for each stop.
inline std::string to_geojson(const Instance& instance, const Routes& routes, const Shape& shape = {}) {
  detail::require(
      instance.geographic(),
      "GeoJSON needs latitudes and longitudes, which this instance lacks; write .csv or .tour instead");
  const Evaluation figures = evaluate(instance, routes, shape);
  std::string text = R"({"type":"FeatureCollection","features":[)";
  for (std::size_t r = 0; r < routes.size(); ++r) {
    const std::string opening =
        "\n"
        R"({"type":"Feature","properties":{"route":)" +
        std::to_string(r + 1);
    text.append(r > 0 ? "," : "")
        .append(opening)
        .append(R"(,"length":)")
        .append(detail::exact_text(figures.lengths[r]))
        .append(R"(,"cities":[)");
    for (const City city : routes[r]) text.append(std::to_string(city)).append(",");
    text.back() = ']';
    text.append(R"(},"geometry":)")
        .append(detail::geojson_geometry(instance, routes[r], figures.closed))
        .append("}");
    for (std::size_t i = 0; i < routes[r].size(); ++i) {
      const Point point = instance.location(routes[r][i]);
      text.append(",")
          .append(opening)
          .append(R"(,"stop":)")
          .append(std::to_string(i))
          .append(R"(,"name":)")
          .append(detail::json_string(instance.label(routes[r][i])));
      detail::append_position(text.append(R"(},"geometry":{"type":"Point","coordinates":)"),
                              std::remainder(point.x, 360), point.y);
      text += "}}";
    }
  }
  return text + "\n]}\n";
}

/// Reads a TSPLIB tour, a bare list of city numbers, or what `to_csv` wrote. A route's closing repeat of its
/// first city is dropped. `evaluate` says whether the routes are complete.
inline Routes parse_routes(const Instance& instance, std::string bytes, const std::string& name = "input") {
  const detail::Source source(std::move(bytes), name);
  const detail::TourNumbers numbers(instance);
  const bool table = source.text().starts_with("route") || source.text().starts_with("\"route");
  Routes routes = table ? detail::parse_stop_table(source, numbers) : detail::parse_tour(source, numbers);
  if (routes.empty()) source.fail("the file has no tour; a TSPLIB tour lists its cities under TOUR_SECTION");
  const auto returns = [](const Route& route) { return route.size() > 1 && route.front() == route.back(); };
  if (std::all_of(routes.begin(), routes.end(), returns)) {
    for (Route& route : routes) route.pop_back();
  }
  return routes;
}

inline Routes read_routes(const Instance& instance, const std::filesystem::path& path) {
  return parse_routes(instance, io::read_file(path), path.string());
}

}  // namespace meta
