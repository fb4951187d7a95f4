// Orders routes for time windows and precedences in O(n log n): a route is driven in several laps, and each
// stop waits for the lap in which its window closes and its predecessors have been served.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "meta/mtsp/problem.hpp"
#include "meta/routing/detail/disjoint_sets.hpp"
#include "meta/routing/detail/topological_order.hpp"

namespace meta::mtsp::detail {

class Laps {
 public:
  /// The fleet's precedences must form no circle.
  explicit Laps(const Fleet& fleet) : fleet_(&fleet), later_(fleet.stops), leader_(fleet.stops) {
    const std::vector<City> stop_of = fleet.stop_numbers();
    DisjointSets linked(fleet.stops);
    for (const auto [from, to] : fleet.plan.precedences) {
      later_[stop_of[from]].push_back(stop_of[to]);
      linked.unite(stop_of[from], stop_of[to]);
    }
    for (City stop = 0; stop < fleet.stops; ++stop) leader_[stop] = linked.find(stop);
    topological_ = meta::detail::topological_order(later_);
  }

  /// Stops that precedences link share a route. This is the same one of them for all.
  [[nodiscard]] City leader(City stop) const { return leader_[stop]; }

  /// Moves each stop to its leader's route. The stops keep the order of `routes`, taken one after another.
  [[nodiscard]] Routes gathered(const Routes& routes) const {
    std::vector<std::size_t> route_of(fleet_->stops);
    for (std::size_t route = 0; route < routes.size(); ++route) {
      for (const City stop : routes[route]) route_of[stop] = route;
    }
    Routes result(routes.size());
    for (const Route& route : routes) {
      for (const City stop : route) result[route_of[leader_[stop]]].push_back(stop);
    }
    return result;
  }

  /// The closing times are shared among so many `laps`, and precedences may add more.
  [[nodiscard]] Routes ordered(Routes routes, double laps) const {
    std::vector<std::pair<double, std::size_t>> turn(fleet_->stops);  // A stop's lap, and its place in that.
    for (const Route& route : routes) {
      if (laps > 1) share_out(route, laps, turn);
      for (std::size_t place = 0; place < route.size(); ++place) turn[route[place]].second = place;
    }
    for (const City first : topological_) {
      for (const City stop : later_[first]) {
        const double lap = turn[first].first + (turn[first].second > turn[stop].second ? 1 : 0);
        turn[stop].first = std::max(turn[stop].first, lap);
      }
    }
    for (Route& route : routes)
      std::sort(route.begin(), route.end(), [&](City a, City b) { return turn[a] < turn[b]; });
    return routes;
  }

 private:
  // By rank, so that a few stops without a limit do not crowd all others into the first lap.
  void share_out(const Route& route, double laps, std::vector<std::pair<double, std::size_t>>& turn) const {
    std::vector<std::pair<std::pair<double, double>, City>> ranked;
    ranked.reserve(route.size());
    for (const City stop : route) {
      const auto [earliest, latest] = fleet_->metric.instance().window(fleet_->metric.city(stop));
      ranked.push_back({{latest, earliest}, stop});
    }
    std::sort(ranked.begin(), ranked.end());
    for (std::size_t rank = 0, first_alike = 0; rank < ranked.size(); ++rank) {
      if (ranked[rank].first != ranked[first_alike].first) first_alike = rank;
      turn[ranked[rank].second].first =
          std::floor(laps * static_cast<double>(first_alike) / static_cast<double>(ranked.size()));
    }
  }

  const Fleet* fleet_;
  Routes later_;
  std::vector<City> leader_;
  Route topological_;
};

/// Cuts `tour` into a run for each salesman with about equal loads, or without a capacity equally many stops.
/// Linked stops go where their leader does.
inline Routes equal_shares(const Fleet& fleet, const Route& tour, const Laps& laps) {
  std::vector<double> weights(fleet.stops);
  double total = 0;
  for (const City stop : tour) {
    const double weight =
        std::max(fleet.metric.instance().demand(fleet.metric.city(stop)) / fleet.plan.capacity,
                 1 / static_cast<double>(fleet.plan.max_stops));
    weights[laps.leader(stop)] += weight;
    total += weight;
  }
  Routes routes(fleet.routes());
  double dealt = 0;
  for (const City stop : tour) {
    routes[std::min(routes.size() - 1, static_cast<std::size_t>(dealt / total * fleet.routes()))].push_back(
        stop);
    dealt += weights[stop];
  }
  return routes;
}

}  // namespace meta::mtsp::detail
