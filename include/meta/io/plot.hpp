// A map of routes as SVG: a colour for each salesman, depots marked, and names where they fit.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "meta/io/detail/map_layout.hpp"
#include "meta/io/detail/svg.hpp"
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

/// Places names in the order given, each only if it covers no city and no other name.
inline void add_names(Svg& svg, const Instance& instance, const MapLayout& layout,
                      const std::vector<City>& cities, std::size_t forced) {
  constexpr double cell = 4;
  constexpr double type_size = 10;
  std::set<std::pair<long, long>> taken;
  for (const Point& point : layout.points)
    taken.emplace(std::lround(point.x / cell), std::lround(point.y / cell));
  for (std::size_t rank = 0; rank < cities.size(); ++rank) {
    const std::string name = instance.label(cities[rank]);
    const Point point = layout.points[cities[rank]];
    const double width = type_size * text_width(name);
    for (const auto& [x, y] : {std::pair{point.x + 7, point.y - 4},
                               {point.x - 7 - width, point.y - 4},
                               {point.x + 7, point.y + 12},
                               {point.x - 7 - width, point.y + 12}}) {
      if (x < 0 || x + width > layout.width) continue;
      std::vector<std::pair<long, long>> covered;
      for (long column = std::lround(x / cell); column <= std::lround((x + width) / cell); ++column) {
        for (long row = std::lround((y - type_size + 1) / cell); row <= std::lround((y + 1) / cell); ++row)
          covered.emplace_back(column, row);
      }
      if (rank >= forced &&
          std::any_of(covered.begin(), covered.end(), [&](const auto& spot) { return taken.contains(spot); }))
        continue;
      taken.insert(covered.begin(), covered.end());
      svg.add("text",
              {{"x", x < point.x ? x + width : x},
               {"y", y},
               {"text-anchor", x < point.x ? "end" : "start"},
               {"font-size", type_size},
               {"fill", "#222"},
               {"font-weight", rank < forced ? "bold" : "normal"},
               {"stroke", "#fff"},
               {"stroke-width", 2.5},
               {"paint-order", "stroke"}},
              name);
      break;
    }
  }
}

}  // namespace detail

/// Above 5,000 cities only the lines and depots are drawn, which keeps 100,000 cities under 2 MB.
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
  detail::Svg svg(layout.width, layout.height + 20, caption);
  const double stroke = std::clamp(60 / std::sqrt(static_cast<double>(instance.size())), 0.6, 2.0);
  const bool dotted = instance.size() <= 5000;
  std::vector<City> named;
  for (std::size_t r = 0; r < routes.size(); ++r) {
    const std::string colour = detail::series_colour(r);
    svg.add("path",
            {{"class", "route"},
             {"fill", "none"},
             {"stroke", colour},
             {"stroke-width", stroke},
             {"stroke-linejoin", "round"},
             {"d", detail::path_through(layout, routes[r], figures.closed)}},
            "Route " + std::to_string(r + 1) + ": " + io::length_text(instance, figures.lengths[r]));
    for (std::size_t i = 0; dotted && i < routes[r].size(); ++i) {
      const Point point = layout.points[routes[r][i]];
      svg.add("circle", {{"cx", point.x}, {"cy", point.y}, {"r", 1.4 * stroke}, {"fill", colour}},
              instance.label(routes[r][i]));
    }
    if (std::find(named.begin(), named.end(), routes[r].front()) == named.end())
      named.push_back(routes[r].front());
  }
  const std::size_t depots = named.size();
  for (const City depot : named) {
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
  for (City city = 0; city < instance.size() && instance.size() <= (instance.has_labels() ? 2000 : 200);
       ++city) {
    if (std::find(named.begin(), named.begin() + static_cast<std::ptrdiff_t>(depots), city) ==
        named.begin() + static_cast<std::ptrdiff_t>(depots))
      named.push_back(city);
  }
  detail::add_names(svg, instance, layout, named, depots);
  svg.label(12, layout.height + 8, caption);
  return svg.finish();
}

}  // namespace meta
