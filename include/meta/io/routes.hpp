// Routes as files: a TSPLIB tour, a VRPLIB solution, a CSV of stops in order, GeoJSON and GPX. The first
// three are also read.
#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "meta/detail/linkage.hpp"
#include "meta/io/detail/escape.hpp"
#include "meta/io/files.hpp"
#include "meta/io/stops.hpp"
#include "meta/io/text.hpp"
#include "meta/routing/evaluate.hpp"

namespace meta {
namespace detail {

/// To a centimetre, and never with an exponent, which GPX does not allow.
inline std::string degrees_text(double degrees) {
  std::array<char, 32> buffer{};
  std::string text(buffer.data(),
                   std::to_chars(buffer.data(), buffer.data() + buffer.size(),
                                 std::round(degrees * 1e7) / 1e7 + 0.0, std::chars_format::fixed)
                       .ptr);
  return text;
}

inline void append_position(std::string& text, double longitude, double latitude) {
  text.append("[").append(exact_text(longitude)).append(",").append(exact_text(latitude)).append("]");
}

inline void require_degrees(const Instance& instance, const std::string& format) {
  require(instance.geographic(),
          format + " needs latitudes and longitudes, which this instance lacks; write .csv or .tour instead");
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

/// The headings that `schedule_cells` fills.
inline std::string schedule_headings(const RoutePlan& plan) {
  return std::string(plan.capacity != forbidden ? ",load" : "") +
         (plan.windows ? ",arrival,waiting,departure" : "") +
         (plan.minutes ? ",arrival_clock,departure_clock" : "");
}

inline std::string schedule_cells(const RoutePlan& plan, const Visit& visit) {
  std::string text;
  if (plan.capacity != forbidden) text.append(",").append(exact_text(visit.load));
  if (!plan.windows) return text;
  for (const double time : {visit.arrival, visit.waiting, visit.departure})
    text.append(",").append(exact_text(time));
  if (!plan.minutes) return text;
  for (const double time : {visit.arrival, visit.departure}) text.append(",").append(time_text(time, true));
  return text;
}

}  // namespace detail

/// A TSPLIB tour; several routes follow each other, each ended by -1.
inline std::string to_tsplib_tour(const Instance& instance, const Routes& routes, const Shape& shape = {}) {
  const Evaluation figures = evaluate(instance, routes, shape);
  const detail::TourNumbers numbers(instance);
  const bool total = completed_shape(instance, shape).objective == Objective::total;
  std::string text =
      "NAME : " + detail::one_line(instance.name()) + ".tour\nCOMMENT : " +
      (routes.size() > 1 ? (total ? "Total of " : "Longest of ") + std::to_string(routes.size()) + " routes"
                         : "Length") +
      " = " + detail::exact_text(figures.cost) + (figures.closed ? "" : ", open") +
      "\nTYPE : TOUR\nDIMENSION : " + std::to_string(instance.size()) + "\nTOUR_SECTION\n";
  for (const Route& route : routes) {
    for (const City city : route) text.append(numbers.number(city)).append("\n");
    text += "-1\n";
  }
  return text + (routes.size() > 1 ? "-1\nEOF\n" : "EOF\n");
}

/// VRPLIB's solution: each route's stops by their positions from 0, without depots and ends, and then the
/// cost. Where routes have depots or ends of their own, a route's number says which.
inline std::string to_vrplib_solution(const Instance& instance, const Routes& routes,
                                      const Shape& shape = {}) {
  detail::RoutePlan plan = detail::make_plan(instance, shape);
  const double cost = detail::evaluate(instance, routes, plan).cost;
  const auto salesmen = detail::salesmen_of(routes, plan);
  if (plan.closed && plan.starts.front() == detail::no_city) plan.starts.front() = instance.default_depot();
  std::string text;
  for (std::size_t r = 0; r < routes.size(); ++r) {
    const Route& route = routes[r];
    const auto start = std::find(route.begin(), route.end(), plan.starts[salesmen[r]]);
    Route stops(start == route.end() ? route.begin() : start + 1, route.end());
    if (start != route.end()) stops.insert(stops.end(), route.begin(), start);
    if (plan.end_of(salesmen[r]) != detail::no_city) stops.pop_back();
    if (stops.empty()) stops = route;
    text.append("Route #").append(std::to_string(salesmen[r] + 1)).append(":");
    for (const City city : stops) text.append(" ").append(std::to_string(city));
    text += '\n';
  }
  return text + "Cost " + detail::exact_text(cost) + "\n";
}

/// A row for each stop, with the leg that reaches it, the running length, and the load and times if rules
/// keep them. A closed route has a last row for the way back. On roads, `via` lists the places that the leg
/// passes through.
inline std::string to_csv(const Instance& instance, const Routes& routes, const Shape& shape = {}) {
  const detail::RoutePlan plan = detail::make_plan(instance, shape);
  detail::check_routes(instance, routes, plan);
  const auto salesmen = detail::salesmen_of(routes, plan);
  const detail::TourNumbers numbers(instance);
  const bool placed = instance.has_coordinates();
  const auto points = instance.points();
  const bool space =
      placed && std::any_of(points.begin(), points.end(), [](const Point& point) { return point.z != 0; });
  std::string text = std::string("route,stop,number,name,") +
                     (!placed                 ? ""
                      : instance.geographic() ? "latitude,longitude,"
                                              : "x,y,") +
                     (space ? "z," : "") + "leg,running" + detail::schedule_headings(plan) +
                     (instance.has_via() ? ",via\n" : "\n");
  for (std::size_t r = 0; r < routes.size(); ++r) {
    std::size_t i = 0;
    City previous = 0;
    detail::for_each_visit(instance, routes[r], plan, salesmen[r], [&](const Visit& visit) {
      const City city = visit.city;
      for (const auto& cell : {std::to_string(r + 1), std::to_string(i), numbers.number(city),
                               detail::csv_cell(instance.label(city))})
        text.append(cell).append(",");
      if (placed) {
        const Point point = instance.location(city);
        for (const double value :
             instance.geographic() ? std::array{point.y, point.x} : std::array{point.x, point.y})
          text.append(detail::exact_text(value)).append(",");
        if (space) text.append(detail::exact_text(point.z)).append(",");
      }
      text.append(detail::exact_text(visit.leg))
          .append(",")
          .append(detail::exact_text(visit.length))
          .append(detail::schedule_cells(plan, visit));
      if (instance.has_via())
        text.append(",").append(detail::csv_cell(i == 0 ? "" : io::via_text(instance, previous, city)));
      text += '\n';
      previous = city;
      ++i;
    });
  }
  return text;
}

/// A line for each route, whose `cities` are 0-based positions, and a point for each stop.
inline std::string to_geojson(const Instance& instance, const Routes& routes, const Shape& shape = {}) {
  detail::require_degrees(instance, "GeoJSON");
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

/// A GPX 1.1 route for each salesman; a closed one ends with its first point again.
inline std::string to_gpx(const Instance& instance, const Routes& routes, const Shape& shape = {}) {
  detail::require_degrees(instance, "GPX");
  const Evaluation figures = evaluate(instance, routes, shape);
  std::string text = R"(<?xml version="1.0" encoding="UTF-8"?>
<gpx version="1.1" creator="meta" xmlns="http://www.topografix.com/GPX/1/1">
)";
  for (std::size_t r = 0; r < routes.size(); ++r) {
    text.append("<rte><name>Route ")
        .append(std::to_string(r + 1))
        .append("</name><desc>")
        .append(io::length_text(instance, figures.lengths[r]))
        .append("</desc>\n");
    for (std::size_t i = 0; i < routes[r].size() + (figures.closed ? 1 : 0); ++i) {
      const City city = routes[r][i % routes[r].size()];
      const Point point = instance.location(city);
      const std::string longitude = detail::degrees_text(std::remainder(point.x, 360));
      text.append("<rtept lat=\"")
          .append(detail::degrees_text(std::clamp(point.y, -90.0, 90.0)))
          .append("\" lon=\"")
          .append(longitude == "180" ? "-180" : longitude);  // The schema's longitudes end below 180.
      text.append("\"><name>")
          .append(detail::xml_text(instance.label(city)))
          .append("</name><src>city ")
          .append(std::to_string(city + 1))
          .append("</src></rtept>\n");
    }
    text += "</rte>\n";
  }
  return text + "</gpx>\n";
}

/// Reads a TSPLIB tour, a VRPLIB solution, LKH's and Concorde's files, a list of numbers or names, or a table
/// such as `to_csv` writes; there, names count before numbers. A route's closing repeat of its first city is
/// dropped. LKH's one tour for several salesmen needs them in the instance's default shape, and a VRPLIB
/// solution takes its depots and ends from there. `evaluate` says whether the routes are complete.
METAHEURISTICS_INLINE Routes parse_routes(const Instance& instance, std::string bytes,
                                          const std::string& name = "input");

/// `parse_routes` on a file; the path "-" is standard input.
inline Routes read_routes(const Instance& instance, const std::filesystem::path& path) {
  return parse_routes(instance, io::read_file(path), detail::text_of_path(path));
}

}  // namespace meta

#if !defined(METAHEURISTICS_COMPILED)
#include "meta/io/detail/parse_routes.hpp"
#endif
