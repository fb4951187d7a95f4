// Orders cities along a Hilbert curve, so that cities near in space are near in memory.
// Cells are split at medians, so clusters and outliers do not upset it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <tuple>
#include <vector>

#include "meta/routing/instance.hpp"

namespace meta::detail {

struct Site {
  double x;
  double y;
  City city;
};

/// Moves the lower half (or the upper, if not `rising`) to the front. Ties are settled by the other axis
/// and the city, so the halves are the same with every standard library.
inline std::size_t split_at_median(std::span<Site> sites, bool by_x, bool rising) {
  const auto middle = sites.begin() + static_cast<std::ptrdiff_t>(sites.size() / 2);
  const auto split = [&](auto key) {
    std::nth_element(sites.begin(), middle, sites.end(), [&](const Site& a, const Site& b) {
      return rising ? key(a) < key(b) : key(b) < key(a);
    });
  };
  if (by_x) {
    split([](const Site& site) { return std::tie(site.x, site.y, site.city); });
  } else {
    split([](const Site& site) { return std::tie(site.y, site.x, site.city); });
  }
  return sites.size() / 2;
}

inline void sort_along_curve(std::span<Site> sites, bool by_x, bool main_rising, bool cross_rising) {
  if (sites.size() < 2) return;
  const std::size_t half = split_at_median(sites, by_x, main_rising);
  const auto earlier = sites.first(half);
  const auto later = sites.subspan(half);
  const std::size_t first_quarter = split_at_median(earlier, !by_x, cross_rising);
  const std::size_t third_quarter = split_at_median(later, !by_x, !cross_rising);
  const bool turned_main = cross_rising;
  const bool turned_cross = main_rising;
  sort_along_curve(earlier.first(first_quarter), !by_x, turned_main, turned_cross);
  sort_along_curve(earlier.subspan(first_quarter), by_x, main_rising, cross_rising);
  sort_along_curve(later.first(third_quarter), by_x, main_rising, cross_rising);
  sort_along_curve(later.subspan(third_quarter), !by_x, !turned_main, !turned_cross);
}

/// Leaves `cities` as they are if the instance has no coordinates.
inline void sort_along_curve(const Instance& instance, std::vector<City>& cities) {
  if (!instance.distance_kind()) return;
  std::vector<Site> sites;
  sites.reserve(cities.size());
  for (const City city : cities)
    sites.push_back({instance.points()[city].x, instance.points()[city].y, city});
  sort_along_curve(sites, true, true, true);
  for (std::size_t i = 0; i < cities.size(); ++i) cities[i] = sites[i].city;
}

}  // namespace meta::detail
