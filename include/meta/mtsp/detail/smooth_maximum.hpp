// The figure by which recombination compares routes.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace meta::mtsp::detail {

/// It rewards shortening any route that is within about `smoothing` of the longest, and is the longest itself
/// if that is 0. The mean length is added at `mean_weight`.
inline double smooth_maximum(const std::vector<double>& lengths, double smoothing, double mean_weight) {
  const double longest = *std::max_element(lengths.begin(), lengths.end());
  double pressure = smoothing > 0 ? 0 : 1;
  double total = 0;
  for (const double length : lengths) {
    total += length;
    if (smoothing > 0) pressure += std::exp((length - longest) / smoothing);
  }
  return longest + smoothing * std::log(pressure) + mean_weight * total / static_cast<double>(lengths.size());
}

}  // namespace meta::mtsp::detail
