// What a map has besides its lines: arrows, the numbers and names of stops, and a legend.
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

namespace meta::detail {

/// The outlines of arrowheads along a route: on its longest leg, and at intervals where a leg has room.
inline std::string arrowheads(const MapLayout& layout, const Route& route, bool closed, double size) {
  // Wider on a crowded map.
  const double gap = std::max(70.0, std::sqrt(static_cast<double>(layout.points.size())) * 4);
  // Off the middle, so that a leg that is driven both ways shows both arrows.
  constexpr double position = 0.6;
  const auto leg = [&](std::size_t i) {
    const Point from = layout.points[route[i]];
    const Point to = layout.points[route[(i + 1) % route.size()]];
    const bool leaves_map = layout.turn > 0 && std::abs(to.x - from.x) > layout.turn / 2;
    return leaves_map ? Point{} : Point{to.x - from.x, to.y - from.y};
  };
  const auto length = [&](std::size_t i) { return std::hypot(leg(i).x, leg(i).y); };
  const std::size_t legs = route.size() - (closed ? 0 : 1);
  std::size_t longest = 0;
  for (std::size_t i = 0; i < legs; ++i) longest = length(i) > length(longest) ? i : longest;
  std::string path;
  double covered = gap;
  for (std::size_t i = 0; i < legs; ++i) {
    covered += length(i);
    if (length(i) == 0 || (i != longest && (covered < gap || length(i) < 4 * size))) continue;
    covered = 0;
    const Point from = layout.points[route[i]];
    const auto [x, y, z] = leg(i);
    for (const auto& [ahead, aside] : {std::pair{1.0, 0.0}, {-1.0, 0.75}, {-1.0, -0.75}}) {
      path.append(ahead > 0 ? "M" : "L")
          .append(pixels(from.x + position * x + size * (ahead * x - aside * y) / length(i)))
          .append(" ")
          .append(pixels(from.y + position * y + size * (ahead * y + aside * x) / length(i)));
    }
    path += 'Z';
  }
  return path;
}

/// Puts text beside cities, each only where it covers no city and no earlier text.
class Lettering {
 public:
  Lettering(Svg& svg, const MapLayout& layout) : svg_(svg), layout_(layout) {
    for (const Point& point : layout.points) taken_.emplace(cell_of(point.x), cell_of(point.y));
  }

  /// A depot's name is placed whatever it covers.
  void add_name(City city, const std::string& name, bool is_depot) {
    place(city, name, {{7, -4}, {-7, -4}, {7, 12}, {-7, 12}}, {"name", "#222", is_depot}, is_depot);
  }

  void add_number(City city, std::size_t number, const std::string& colour) {
    place(city, std::to_string(number), {{-6, 13}, {6, 13}, {-6, -5}, {6, -5}}, {"order", colour, true},
          false);
  }

 private:
  static constexpr double type_size = 10;

  struct Style {
    std::string kind;
    std::string colour;
    bool bold;
  };

  static long cell_of(double position) { return std::lround(position / 4); }

  void place(City city, const std::string& text, const std::vector<Point>& offsets, const Style& style,
             bool forced) {
    const Point point = layout_.points[city];
    const double width = type_size * text_width(text);
    for (const Point& offset : offsets) {
      const double left = point.x + offset.x - (offset.x < 0 ? width : 0);
      const double base = point.y + offset.y;
      if (left < 0 || left + width > layout_.width) continue;
      std::vector<std::pair<long, long>> covered;
      for (long column = cell_of(left); column <= cell_of(left + width); ++column) {
        for (long row = cell_of(base - type_size + 1); row <= cell_of(base + 1); ++row)
          covered.emplace_back(column, row);
      }
      const auto is_taken = [&](const auto& spot) { return taken_.contains(spot); };
      if (!forced && std::any_of(covered.begin(), covered.end(), is_taken)) continue;
      taken_.insert(covered.begin(), covered.end());
      return svg_.add("text",
                      {{"class", style.kind},
                       {"x", point.x + offset.x},
                       {"y", base},
                       {"text-anchor", offset.x < 0 ? "end" : "start"},
                       {"font-size", type_size},
                       {"fill", style.colour},
                       {"font-weight", style.bold ? "bold" : "normal"},
                       {"stroke", "#fff"},
                       {"stroke-width", 2.5},
                       {"paint-order", "stroke"}},
                      text);
    }
  }

  Svg& svg_;
  const MapLayout& layout_;
  std::set<std::pair<long, long>> taken_;
};

/// A line of each route's colour and its title, in columns below the map.
class Legend {
 public:
  Legend(std::vector<std::string> titles, double width)
      : titles_(std::move(titles)), routes_(titles_.size()) {
    if (routes_ > most_routes) {
      titles_[most_routes] = "and " + std::to_string(routes_ - most_routes) + " more routes";
      titles_.resize((routes_ = most_routes) + 1);
    }
    for (const std::string& title : titles_)
      column_width_ = std::max(column_width_, sample + 16 + 12 * text_width(title));
    columns_ = static_cast<std::size_t>(std::max(1.0, (width - margin) / column_width_));
  }

  [[nodiscard]] double height() const {
    const std::size_t rows = (titles_.size() + columns_ - 1) / columns_;
    return row_height * static_cast<double>(rows);
  }

  void draw(Svg& svg, double top) const {
    for (std::size_t i = 0; i < titles_.size(); ++i) {
      const std::size_t row = i / columns_;
      const double x = margin + column_width_ * static_cast<double>(i % columns_);
      const double y = top + row_height * static_cast<double>(row + 1);
      if (i < routes_) svg.line(x, y - 4, x + sample, y - 4, series_colour(i), 3);
      svg.add("text", {{"class", "legend"}, {"x", x + sample + 6}, {"y", y}, {"fill", "#222"}}, titles_[i]);
    }
  }

 private:
  static constexpr std::size_t most_routes = 40;  // More colours cannot be told apart.
  static constexpr double row_height = 18;
  static constexpr double margin = 12;
  static constexpr double sample = 22;

  std::vector<std::string> titles_;
  std::size_t routes_;
  double column_width_ = 0;
  std::size_t columns_ = 1;
};

}  // namespace meta::detail
