// Points and the distances between them, TSPLIB's (Reinelt, 1991) among them.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include "meta/core/detail/portability.hpp"

namespace meta {

/// On the globe, x is the longitude and y the latitude, in degrees.
struct Point {
  double x = 0;
  double y = 0;
  double z = 0;

  friend bool operator==(const Point&, const Point&) = default;
};

/// How the distance between two points is measured.
enum class Distance {
  euclidean,
  manhattan,
  maximum,
  great_circle,       ///< Kilometres on a sphere of radius `earth_radius_km`.
  rounded_euclidean,  ///< TSPLIB's EUC_2D and EUC_3D.
  rounded_manhattan,  ///< MAN_2D and MAN_3D.
  rounded_maximum,    ///< MAX_2D and MAX_3D.
  ceiling_euclidean,  ///< CEIL_2D.
  pseudo_euclidean,   ///< ATT.
  tsplib_geo,         ///< GEO; coordinates are degrees and minutes, written DDD.MM.
  tsplib_xray1,       ///< XRAY1.
  tsplib_xray2,       ///< XRAY2.
  floor_euclidean,    ///< LKH's FLOOR_2D and FLOOR_3D.
  tsplib_geom         ///< LKH's GEOM: whole metres between decimal degrees.
};

inline constexpr double earth_radius_km = 6371.0088;

namespace detail {

inline constexpr double radians_per_degree = std::numbers::pi / 180;
inline constexpr double tsplib_radians_per_degree = 3.141592 / 180;
inline constexpr double tsplib_earth_radius = 6378.388;

/// In the unit of the distance.
inline double sphere_radius(Distance kind) {
  if (kind == Distance::tsplib_geom) return 1000 * tsplib_earth_radius;
  return kind == Distance::tsplib_geo ? tsplib_earth_radius : earth_radius_km;
}

inline double decimal_degrees(double degrees_and_minutes) {
  const double whole = std::trunc(degrees_and_minutes);
  return whole + 5 * (degrees_and_minutes - whole) / 3;
}

/// In radians, as seen from the centre of the globe.
inline double angle_between(const Point& a, const Point& b) {
  const double north = std::sin((b.y - a.y) * radians_per_degree / 2);
  const double east = std::sin((b.x - a.x) * radians_per_degree / 2);
  const double rings = std::cos(a.y * radians_per_degree) * std::cos(b.y * radians_per_degree);
  const double haversine = product(north, north) + product(rings * east, east);
  return 2 * std::asin(std::min(1.0, std::sqrt(std::abs(haversine))));
}

inline double tsplib_geo(const Point& a, const Point& b) {
  const auto radians = [](double value) { return 3.141592 * decimal_degrees(value) / 180; };
  const double across = std::cos(radians(a.x) - radians(b.x));
  const double difference = std::cos(radians(a.y) - radians(b.y));
  const double sum = std::cos(radians(a.y) + radians(b.y));
  const double cosine =
      std::clamp((product(1 + across, difference) - product(1 - across, sum)) / 2, -1.0, 1.0);
  return std::floor(product(tsplib_earth_radius, std::acos(cosine)) + 1);
}

inline bool is_whole(Distance kind) { return kind >= Distance::rounded_euclidean; }

}  // namespace detail

/// The same with every compiler flag where `kind` rounds it.
inline double distance_between(const Point& a, const Point& b, Distance kind = Distance::euclidean) {
  const double x = std::abs(a.x - b.x);
  const double y = std::abs(a.y - b.y);
  const double z = std::abs(a.z - b.z);
  using detail::product;
  const double square = product(x, x) + product(y, y) + product(z, z);
  const auto straight = [&] { return square > 1e-290 ? std::sqrt(square) : std::hypot(std::hypot(x, y), z); };
  const auto nearest = [](double value) { return std::floor(value + 0.5); };
  const auto turn = [&] { return std::min(x, std::abs(x - 360)); };
  switch (kind) {
    case Distance::euclidean:
      return straight();
    case Distance::manhattan:
      return x + y + z;
    case Distance::maximum:
      return std::max({x, y, z});
    case Distance::great_circle:
      return earth_radius_km * detail::angle_between(a, b);
    case Distance::rounded_euclidean:
      return nearest(straight());
    case Distance::rounded_manhattan:
      return nearest(x + y + z);
    case Distance::rounded_maximum:
      return nearest(std::max({x, y, z}));
    case Distance::ceiling_euclidean:
      return std::ceil(straight());
    case Distance::pseudo_euclidean:
      return std::ceil(std::sqrt(square / 10));
    case Distance::tsplib_geo:
      return detail::tsplib_geo(a, b);
    case Distance::tsplib_xray1:
      return nearest(product(100, std::max({turn(), y, z})));
    case Distance::tsplib_xray2:
      return nearest(product(100, std::max({turn() / 1.25, y / 1.5, z / 1.15})));
    case Distance::floor_euclidean:
      return std::floor(straight());
    case Distance::tsplib_geom:
      return std::floor(product(detail::sphere_radius(kind), detail::angle_between(a, b)) + 1);
  }
  return straight();
}

}  // namespace meta
