// Where each city is drawn: flat coordinates as they are, the globe in true proportion at its middle
// latitude, and a bare matrix by FastMap (Faloutsos and Lin, 1995).
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "meta/routing/instance.hpp"

namespace meta::detail {

struct MapLayout {
  std::vector<Point> points;  // y grows downward.
  double width = 0;
  double height = 0;
  double turn = 0;  // On the globe, the width of 360 degrees of longitude.
};

inline std::vector<Point> points_from_distances(const Instance& instance) {
  std::vector<Point> points(instance.size());
  for (double Point::*axis : {&Point::x, &Point::y}) {
    const auto square = [&](City a, City b) {
      const double distance = std::min(instance.distance(a, b), instance.distance(b, a));
      const double explained = axis == &Point::y ? points[a].x - points[b].x : 0;
      return distance == forbidden ? 0 : std::max(0.0, distance * distance - explained * explained);
    };
    const auto farthest = [&](City from) {
      City best = from;
      for (City city = 0; city < points.size(); ++city)
        best = square(from, city) > square(from, best) ? city : best;
      return best;
    };
    const City one = farthest(0);
    const City other = farthest(one);
    const double span = square(one, other);
    for (City city = 0; span > 0 && city < points.size(); ++city)
      points[city].*axis = (square(one, city) + span - square(other, city)) / (2 * std::sqrt(span));
  }
  return points;
}

/// Cuts the globe at the widest gap in longitude, and returns the width of a degree of it.
inline double flatten(std::vector<Point>& points) {
  std::vector<double> longitudes;
  longitudes.reserve(points.size());
  for (Point& point : points) longitudes.push_back(point.x = std::remainder(point.x, 360));
  std::sort(longitudes.begin(), longitudes.end());
  double west = longitudes.front();
  double widest = longitudes.front() + 360 - longitudes.back() +
                  30;  // The usual cut is kept unless another is much better.
  for (std::size_t i = 1; i < longitudes.size(); ++i) {
    if (longitudes[i] - longitudes[i - 1] <= widest) continue;
    widest = longitudes[i] - longitudes[i - 1];
    west = longitudes[i];
  }
  const auto [south, north] =
      std::minmax_element(points.begin(), points.end(), [](Point a, Point b) { return a.y < b.y; });
  const double degree = std::max(0.01, std::cos((south->y + north->y) / 2 * radians_per_degree));
  for (Point& point : points) point.x = (point.x < west ? point.x + 360 : point.x) * degree;
  return degree;
}

/// Fits the cities into a square of side `size`, with `margin` round it.
inline MapLayout lay_out(const Instance& instance, double size, double margin) {
  MapLayout layout;
  for (City city = 0; city < instance.points().size(); ++city)
    layout.points.push_back(instance.location(city));
  if (layout.points.empty()) layout.points = points_from_distances(instance);
  if (instance.geographic()) layout.turn = 360 * flatten(layout.points);
  Point low = layout.points.front();
  Point high = low;
  for (const Point& point : layout.points) {
    low = {std::min(low.x, point.x), std::min(low.y, point.y)};
    high = {std::max(high.x, point.x), std::max(high.y, point.y)};
  }
  const double extent = std::max(high.x - low.x, high.y - low.y);
  const auto scaled = [&](double length) { return extent > 0 ? length / extent * size : 0; };
  const double inset = std::max(0.0, size / 2 - scaled(high.x - low.x)) / 2;  // Leaves room for the caption.
  for (Point& point : layout.points)
    point = {margin + inset + scaled(point.x - low.x), margin + scaled(high.y - point.y)};
  layout.width = scaled(high.x - low.x) + 2 * (margin + inset);
  layout.height = scaled(high.y - low.y) + 2 * margin;
  layout.turn = scaled(layout.turn);
  return layout;
}

}  // namespace meta::detail
