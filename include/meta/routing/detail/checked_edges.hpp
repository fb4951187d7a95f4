// Whether a set of fixed edges can lie in one tour.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "meta/routing/detail/disjoint_sets.hpp"
#include "meta/routing/fixed_edges.hpp"

namespace meta::detail {

/// `edges` join cities, or the hub numbered `instance.size()` if `nodes` is one more than that.
/// An edge that closes a cycle through all nodes is implied by the others, and is left out.
inline std::vector<Edge> checked_fixed_edges(const Instance& instance, const std::vector<Edge>& edges,
                                             std::size_t nodes) {
  if (edges.empty()) return {};
  std::vector<std::array<int, 2>> used(nodes);
  DisjointSets chains(nodes);
  std::vector<Edge> kept;
  for (const auto [from, to] : edges) {
    const auto fail = [&](City city, const std::string& what) {
      throw Infeasible("no feasible route: the fixed edges and ends " + what + " city '" +
                       instance.label(city) + "'");
    };
    const int most = instance.symmetric() ? 2 : 1;
    if (++used[from][0] > most) fail(from, "are too many at");
    if (++used[to][instance.symmetric() ? 0 : 1] > most) fail(to, "are too many at");
    if (chains.unite(from, to)) {
      kept.push_back({from, to});
    } else if (kept.size() + 1 != nodes) {
      fail(std::min(from, to), "close a loop through");
    }
  }
  return kept;
}

}  // namespace meta::detail
