// A map of routes as SVG: a colour and arrows for each salesman, a legend, depots marked, and the stops'
// numbers and names where they fit.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "meta/io/detail/map_marks.hpp"
#include "meta/io/text.hpp"
#include "meta/routing/evaluate.hpp"

namespace meta {
namespace detail {

/// A leg across the cut in the globe leaves at one side and comes back at the other.
inline std::string path_through(const MapLayout& layout, const Route& route, bool closed) {
  std::string path;
  const auto go = [&](const char* command, double x, double y) {
    path.append(command).append(pixels(x)).append(" ").append(pixels(y));
  };
  go("M", layout.points[route.front()].x, layout.points[route.front()].y);
  for (std::size_t i = 1; i < route.size() + (closed ? 1 : 0); ++i) {
    const Point from = layout.points[route[i - 1]];
    const Point to = layout.points[route[i % route.size()]];
    if (layout.turn > 0 && std::abs(to.x - from.x) > layout.turn / 2) {
      const double shift = std::copysign(layout.turn, from.x - to.x);
      go("L", to.x + shift, to.y);
      go("M", from.x - shift, from.y);
    }
    go("L", to.x, to.y);
  }
  return path;
}

/// The numbers are those of the timetable. A name that is a bare number would be taken for one, and gets a #.
inline void add_lettering(Svg& svg, const Instance& instance, const MapLayout& layout, const Schedule& routes,
                          const std::vector<City>& depots) {
  constexpr std::size_t most_numbered = 200;
  constexpr std::size_t most_named = 2000;
  Lettering lettering(svg, layout);
  for (const City depot : depots) lettering.add_name(depot, instance.label(depot), true);
  const bool numbered = instance.size() <= most_numbered;
  for (std::size_t r = 0; numbered && r < routes.size(); ++r) {
    for (std::size_t i = 1; i < routes[r].size(); ++i) {
      if (routes[r][i].city != routes[r].front().city)
        lettering.add_number(routes[r][i].city, i, series_colour(r));
    }
  }
  for (City city = 0;
       city < instance.size() && instance.size() <= (instance.has_labels() ? most_named : most_numbered);
       ++city) {
    const std::string name = instance.label(city);
    if (std::find(depots.begin(), depots.end(), city) == depots.end())
      lettering.add_name(city, numbered && parse_real(name) ? "#" + name : name, false);
  }
}

}  // namespace detail

/// Stops are numbered up to 200 cities. Above 5,000 only the lines, arrows and depots are drawn, which keeps
/// 100,000 cities under 2 MB.
inline std::string to_svg(const Instance& instance, const Routes& routes, const Shape& shape = {}) {
  const Evaluation figures = evaluate(instance, routes, shape);
  const detail::MapLayout layout = detail::lay_out(instance, 920, 40);
  const bool total = completed_shape(instance, shape).objective == Objective::total;
  const std::string caption =
      instance.name() + (instance.name().empty() ? "" : ": ") + std::to_string(instance.size()) +
      " cities, " +
      (routes.size() > 1 ? std::to_string(routes.size()) + (total ? " routes, total " : " routes, longest ")
                         : "") +
      io::length_text(instance, figures.cost) +
      (instance.points().empty() ? " (places estimated from the distances)" : "");
  const bool dotted = instance.size() <= 5000;
  std::vector<std::string> titles;
  for (std::size_t r = 0; r < routes.size(); ++r)
    titles.push_back("Route " + std::to_string(r + 1) + ": " + io::length_text(instance, figures.lengths[r]));
  const detail::Legend legend(titles, layout.width);
  detail::Svg svg(layout.width, layout.height + 20 + legend.height(), caption);
  const double stroke = std::clamp(60 / std::sqrt(static_cast<double>(instance.size())), 0.6, 2.0);
  const Schedule visits = dotted ? schedule(instance, routes, shape) : Schedule();
  std::vector<City> depots;
  for (std::size_t r = 0; r < routes.size(); ++r) {
    const std::string colour = detail::series_colour(r);
    svg.add("path",
            {{"class", "route"},
             {"fill", "none"},
             {"stroke", colour},
             {"stroke-width", stroke},
             {"stroke-linejoin", "round"},
             {"d", detail::path_through(layout, routes[r], figures.closed)}},
            titles[r]);
    svg.add("path", {{"class", "arrows"},
                     {"fill", colour},
                     {"d", detail::arrowheads(layout, routes[r], figures.closed, 2 + 1.5 * stroke)}});
    for (std::size_t i = 0; dotted && i < routes[r].size(); ++i) {
      const Point point = layout.points[routes[r][i]];
      svg.add("circle", {{"cx", point.x}, {"cy", point.y}, {"r", 1.4 * stroke}, {"fill", colour}},
              instance.label(routes[r][i]));
    }
    const City depot = dotted ? visits[r].front().city : routes[r].front();
    if (std::find(depots.begin(), depots.end(), depot) == depots.end()) depots.push_back(depot);
  }
  for (const City depot : depots) {
    const Point point = layout.points[depot];
    svg.add("rect",
            {{"class", "depot"},
             {"x", point.x - 5},
             {"y", point.y - 5},
             {"width", 10.0},
             {"height", 10.0},
             {"fill", "#111"},
             {"stroke", "#fff"}},
            instance.label(depot));
  }
  detail::add_lettering(svg, instance, layout, visits, depots);
  svg.label(12, layout.height + 8, caption);
  legend.draw(svg, layout.height + 10);
  return svg.finish();
}

}  // namespace meta
