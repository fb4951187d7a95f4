// How much an ant likes an edge before any pheromone is laid.
#pragma once

#include <algorithm>

#include "meta/policy/pheromone.hpp"
#include "meta/routing/instance.hpp"

namespace meta::detail {

/// 1 / weight, where a free edge counts as a little lighter than the lightest other.
inline void invert_weights(TrailMatrix& weights) {
  const double lightest = (weights.array() > 0).select(weights, forbidden).minCoeff();
  const double least = lightest == forbidden ? 1 : lightest / 2;
  weights = weights.unaryExpr([least](double weight) { return least / std::max(weight, least); });
}

}  // namespace meta::detail
