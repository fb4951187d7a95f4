// Lets a route meet its depot elsewhere, or two routes trade depots.
#pragma once

#include <algorithm>
#include <cstddef>
#include <tuple>
#include <utility>
#include <vector>

#include "meta/mtsp/detail/linked_routes.hpp"

namespace meta::mtsp::detail {

class Rehoming {
 public:
  explicit Rehoming(const Fleet& fleet) : fleet_(&fleet) {}

  /// Gives each of two routes the other's stops, or a route its own again, to begin where that is shortest.
  void operator()(auto& routes, City one, City other) {
    routes.list_stops(one, stops_);
    routes.list_stops(other, others_);
    fit_to_depot(*fleet_, other, stops_);
    routes.assign(other, stops_);
    if (one == other) return;
    fit_to_depot(*fleet_, one, others_);
    routes.assign(one, others_);
  }

  /// Takes `stops` as a ring, and opens it where the way from the start and to the end of `route` adds least.
  static void fit_to_depot(const Fleet& fleet, City route, Route& stops) {
    const Metric& metric = fleet.metric;
    std::tuple best{forbidden, std::size_t{0}, false};
    for (std::size_t i = 0, last = stops.size() - 1; i < stops.size(); last = i++) {
      const auto added = [&](City first, City final) {
        return metric(fleet.start(route), first) + metric(final, fleet.end(route)) -
               metric(stops[last], stops[i]);
      };
      best = std::min(best, {added(stops[i], stops[last]), i, false});
      if (metric.symmetric() && !fleet.plan.closed)
        best = std::min(best, {added(stops[last], stops[i]), i, true});
    }
    std::rotate(stops.begin(), iterator_at(stops, std::get<1>(best)), stops.end());
    if (std::get<2>(best)) std::reverse(stops.begin(), stops.end());
  }

 private:
  const Fleet* fleet_;
  Route stops_;
  Route others_;
};

}  // namespace meta::mtsp::detail
