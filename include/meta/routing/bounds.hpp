// Lower bounds on the longest route, valid for the complete graph.
#pragma once

#include <algorithm>
#include <optional>

#include "meta/core/stop.hpp"
#include "meta/routing/evaluate.hpp"
#include "meta/routing/fixed_edges.hpp"
#include "meta/routing/spanning_tree.hpp"

namespace meta {

struct BoundOptions {
  std::optional<double> seconds{};  ///< Bounds that do not fit are left out, or less tight.
  Shape shape{};
  StopToken stop{};
};

/// Each includes service times, and is infinite if it proves that there is no feasible solution.
struct LowerBounds {
  std::optional<double> spanning_tree;  ///< Shared among the salesmen.
  std::optional<double>
      held_karp;  ///< For closed routes; shared likewise, given one depot and unrounded coordinates.
  std::optional<double> farthest_city;  ///< For several salesmen: out to the farthest city and on to the end.

  [[nodiscard]] double best() const {
    return std::max({spanning_tree.value_or(0), held_karp.value_or(0), farthest_city.value_or(0)});
  }
};

METAHEURISTICS_INLINE LowerBounds lower_bounds(const Instance& instance, const BoundOptions& options = {});

}  // namespace meta

#if !defined(METAHEURISTICS_COMPILED)
#include "meta/routing/detail/lower_bounds.hpp"
#endif
