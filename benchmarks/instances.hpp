// Seeded instances for the microbenchmarks.
#pragma once

#include <cstdint>
#include <vector>

#include "meta/core/random.hpp"
#include "meta/routing/instance.hpp"

namespace benchmarks {

inline meta::Instance uniform_points(std::int64_t size, meta::Distance kind) {
  meta::Random random;
  std::vector<meta::Point> points(static_cast<std::size_t>(size));
  for (auto& point : points) point = {1e4 * random.real(), 1e4 * random.real()};
  return meta::Instance::from_points(points, kind);
}

/// As a matrix, so that a scalar loop looks distances up rather than computing them.
inline meta::Instance uniform_matrix(std::int64_t size, bool whole) {
  const meta::Instance points =
      uniform_points(size, whole ? meta::Distance::rounded_euclidean : meta::Distance::euclidean);
  return meta::Instance::from_function(
      points.size(), [points](meta::City a, meta::City b) { return points.distance(a, b); });
}

}  // namespace benchmarks
