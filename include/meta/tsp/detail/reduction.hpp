// Turns one route of any shape into a closed tour on nodes, and back. A free end is a hub, a fixed end is
// a fixed edge. Cities are renumbered along a space-filling curve, and crowds at one point become one node.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "meta/policy/permutation.hpp"
#include "meta/routing/detail/beyond_plain.hpp"
#include "meta/routing/detail/checked_edges.hpp"
#include "meta/routing/detail/curve.hpp"
#include "meta/routing/detail/metric.hpp"
#include "meta/routing/evaluate.hpp"
#include "meta/tsp/detail/graph.hpp"

namespace meta::tsp::detail {

class Reduction {
 public:
  /// With `compact` false, node i is city i.
  Reduction(Instance instance, const RoutePlan& plan, bool compact)
      : instance_(std::move(instance)), start_(plan.starts.front()), end_(plan.end), closed_(plan.closed) {
    if (!plan.is_plain())
      throw InputError("a solver of tours cannot keep to " + beyond_plain(plan) +
                       "; mtsp::solve can, for one salesman too");
    const auto size = static_cast<City>(instance_.size());
    const bool hub = !closed_ && (start_ == no_city || end_ == no_city);
    fixed_ = instance_.fixed_edges();
    if (!closed_ && (start_ != no_city || end_ != no_city))
      fixed_.push_back({std::min(end_, size), std::min(start_, size)});
    if (!closed_ && instance_.fixed_edges().size() >= size)
      throw Infeasible("no feasible route: the fixed edges close a loop");
    fixed_ = checked_fixed_edges(instance_, fixed_, size + (hub ? 1 : 0));
    cities_ = identity_permutation(size);
    if (compact && instance_.distance_kind() && size > 14) {
      merge_crowds();
      sort_along_curve(instance_, cities_);
    }
    nodes_.assign(size + 1, no_city);
    for (City node = 0; node < cities_.size(); ++node) nodes_[cities_[node]] = node;
    nodes_[size] = static_cast<City>(cities_.size());
    if (hub) cities_.push_back(no_city);
    for (auto& edge : fixed_) edge = {nodes_[edge.from], nodes_[edge.to]};
  }

  [[nodiscard]] Metric metric() const { return {instance_, cities_, fixed_}; }

  /// What a route's true length has beyond its tour's cost.
  [[nodiscard]] double offset(const Metric& metric) const {
    double sum = 0;
    for (City city = 0; city < instance_.size(); ++city) {
      sum += instance_.service(city) +
             (twins_.empty() || twins_[city] == no_city ? 0 : instance_.distance(city, twins_[city]));
    }
    return closed_ || metric.has_hub() ? sum : sum - metric.free_weight(nodes_[end_], nodes_[start_]);
  }

  /// Rounded distances can make it pay to visit a point twice, so merging them may lose the optimum by a
  /// unit.
  [[nodiscard]] bool keeps_optimum() const {
    return twins_.empty() || !is_whole(instance_.distance_kind().value_or(Distance::euclidean));
  }

  [[nodiscard]] Permutation to_tour(const Route& route) const {
    Permutation tour;
    tour.reserve(cities_.size());
    for (const City city : route) {
      if (nodes_[city] != no_city) tour.push_back(nodes_[city]);
    }
    if (cities_.back() == no_city) tour.push_back(nodes_.back());
    return tour;
  }

  [[nodiscard]] Route to_route(const Permutation& tour) const {
    Route route;
    route.reserve(instance_.size() + 1);
    for (const City node : tour) {
      route.push_back(cities_[node]);
      while (!twins_.empty() && route.back() != no_city && twins_[route.back()] != no_city)
        route.push_back(twins_[route.back()]);
    }
    const auto bring_to_front = [&](City city) {
      std::rotate(route.begin(), std::find(route.begin(), route.end(), city), route.end());
    };
    const bool hub = cities_.back() == no_city;
    bring_to_front(hub ? no_city : start_ == no_city ? 0 : start_);
    if (closed_) return route;
    const bool backwards = hub ? route.back() == start_ || route[1] == end_ : route[1] == end_;
    if (backwards && instance_.symmetric()) std::reverse(route.begin() + 1, route.end());
    if (hub) route.erase(route.begin());
    // A search that ran out of time may not have reached the ends yet.
    if (start_ != no_city) bring_to_front(start_);
    if (end_ != no_city)
      std::stable_partition(route.begin(), route.end(), [&](City city) { return city != end_; });
    return route;
  }

 private:
  // Crowds fill candidate lists with each other. Pairs do no harm, so nothing is merged if there are only
  // pairs.
  void merge_crowds() {
    const auto points = instance_.points();
    std::vector<char> pinned(points.size() + 1);
    for (const auto [from, to] : fixed_) pinned[from] = pinned[to] = 1;
    std::vector<City> table(std::bit_ceil(2 * points.size()), no_city);
    twins_.assign(points.size(), no_city);
    std::vector<City> kept;
    bool crowded = false;
    for (City city = 0; city < points.size(); ++city) {
      const auto bits = [](double value) { return std::bit_cast<std::uint64_t>(value + 0.0); };
      std::size_t slot = mix(mix(mix(bits(points[city].x)) ^ bits(points[city].y)) ^ bits(points[city].z)) &
                         (table.size() - 1);
      while (table[slot] != no_city && points[table[slot]] != points[city])
        slot = (slot + 1) & (table.size() - 1);
      if (pinned[city] != 0 || table[slot] == no_city) {
        kept.push_back(city);
        if (pinned[city] == 0) table[slot] = city;
        continue;
      }
      twins_[city] = std::exchange(twins_[table[slot]], city);
      crowded = crowded || twins_[city] != no_city;
    }
    if (crowded) {
      cities_ = std::move(kept);
    } else {
      twins_ = {};
    }
  }

  Instance instance_;
  City start_;
  City end_;
  bool closed_;
  std::vector<Edge> fixed_;
  std::vector<City> cities_;  // Of each node.
  std::vector<City> nodes_;   // Of each city, and last of the hub.
  std::vector<City> twins_;   // The next city at the same point.
};

}  // namespace meta::tsp::detail
