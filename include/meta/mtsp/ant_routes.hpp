// How an ant builds several routes (Vlad and Lupu): the shortest route so far draws the next stop.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <vector>

#include "meta/mtsp/problem.hpp"
#include "meta/tsp/construction.hpp"

namespace meta::mtsp {

/// The construction policy for `AntColony`. The table has a column for each stop, and a row for each
/// stop and depot.
class AntRoutes {
 public:
  /// With probability `1 - shortest_share` a random route draws instead.
  explicit AntRoutes(const RoutesProblem& problem, double shortest_share = 0.99)
      : fleet_(problem.fleet()), shortest_share_(shortest_share) {
    detail::require_share(shortest_share, "shortest_share");
    detail::require_matrix_size(fleet_->stops);
  }

  [[nodiscard]] TrailMatrix desirability() const {
    TrailMatrix weights(fleet_->end(0), fleet_->stops);
    for (City from = 0; from < fleet_->end(0); ++from) {
      for (City to = 0; to < fleet_->stops; ++to)
        weights(from, to) = from == to ? forbidden : fleet_->metric(from, to);
    }
    detail::invert_weights(weights);
    return weights;
  }

  void build(Itinerary& itinerary, auto& ant) {
    Routes& routes = itinerary.stops;
    routes.resize(fleet_->routes());
    for (Route& stops : routes) stops.clear();
    open_.assign(fleet_->stops, 1);
    lengths_.assign(routes.size(), 0);
    for (std::size_t placed = 0; placed < fleet_->stops; ++placed) {
      std::size_t route = placed;  // Empty routes are the shortest, and are served first.
      if (placed >= routes.size()) {
        const auto shortest =
            static_cast<std::size_t>(std::min_element(lengths_.begin(), lengths_.end()) - lengths_.begin());
        route = ant.random().chance(shortest_share_) ? shortest : ant.random().below(routes.size());
      }
      const City last = routes[route].empty() ? depot(route) : routes[route].back();
      const auto stop = static_cast<City>(ant.choose(last, open_).value_or(0));
      open_[stop] = 0;
      lengths_[route] += fleet_->metric(last, stop) + fleet_->service[stop];
      routes[route].push_back(stop);
    }
  }

  void for_each_choice(const Itinerary& itinerary, auto&& visit) const {
    for (std::size_t route = 0; route < itinerary.stops.size(); ++route) {
      City last = depot(route);
      for (const City stop : itinerary.stops[route]) {
        visit(last, stop);
        if (last < fleet_->stops && fleet_->metric.symmetric()) visit(stop, last);
        last = stop;
      }
      if (fleet_->plan.closed && fleet_->metric.symmetric()) visit(depot(route), last);
    }
  }

 private:
  // Routes from the first depot share its row.
  [[nodiscard]] City depot(std::size_t route) const {
    return fleet_->start(fleet_->plan.starts[route] == fleet_->plan.starts[0] ? 0 : route);
  }

  std::shared_ptr<const detail::Fleet> fleet_;
  double shortest_share_;
  std::vector<float> open_;
  std::vector<double> lengths_;
};

}  // namespace meta::mtsp
