// Ejection chains under a capacity (Glover, 1996): a stop moves into a full route, which passes one of its
// own on to the next, until a route has room. The stops that move may lie far apart, unlike those of a ruin.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "meta/mtsp/detail/linked_routes.hpp"

namespace meta::mtsp::detail {

class EjectionChains {
 public:
  explicit EjectionChains(const Fleet& fleet) : fleet_(&fleet) {}

  /// Returns whether a chain from `first` was made that adds less than `tolerance` to the total length.
  /// The routes must have a capacity, and no change since they were kept.
  bool operator()(auto& routes, City first, const std::vector<char>& open, double tolerance) {
    chain_.clear();
    Step closing{tolerance};
    std::size_t closed_length = 0;
    candidates_.assign(1, first);
    while (!candidates_.empty()) {
      Step onward{tolerance};
      const double before = closing.added;
      for (const City stop : candidates_) weigh(routes, stop, open, closing, onward);
      if (closing.added < before) closed_length = chain_.size();
      if (onward.stop == no_city || chain_.size() == longest_chain) break;
      make(routes, chain_.emplace_back(onward));
      list_candidates(routes, onward.stop);
    }
    if (!chain_.empty()) routes.roll_back();
    if (closing.stop == no_city) return false;
    for (std::size_t i = 0; i < closed_length; ++i) make(routes, chain_[i]);
    return make(routes, closing), true;
  }

 private:
  static constexpr std::size_t longest_chain = 6;
  static constexpr std::size_t breadth = 10;  // In neighbours.
  static constexpr int reach = 12;            // Along the route, either way from the stop that came.

  struct Step {
    double added;  // By the chain so far.
    City stop = no_city;
    City before = no_city;
  };

  [[nodiscard]] double demand(auto& routes, City stop) const {
    return routes.rules().capacity()->bulk(fleet_->metric.city(stop));
  }

  // Offers the stop's places in other routes: to `closing` where there is room, and else to `onward`.
  void weigh(auto& routes, City stop, const std::vector<char>& open, Step& closing, Step& onward) const {
    const auto& node = routes[stop];
    if (routes.tally(node.route).stops == 1) return;
    const double left = (chain_.empty() ? 0 : chain_.back().added) +
                        fleet_->metric(node.previous, node.next) - routes[node.previous].out - node.out;
    const double load = demand(routes, stop);
    const auto close = fleet_->neighbours[stop];
    for (const City other : close.first(std::min(close.size(), breadth))) {
      const City route = routes[other].route;
      if (route == node.route || open[route] == 0) continue;
      Step& best = load <= routes.room(route) ? closing : onward;
      for (const City before : {routes[other].previous, other}) {
        const double added = left + fleet_->metric(before, stop) + fleet_->metric(stop, routes[before].next) -
                             routes[before].out;
        if (added < best.added) best = {added, stop, before};
      }
    }
  }

  void make(auto& routes, const Step& step) {
    moved_.clear();
    routes.remove(step.stop, step.stop, moved_);
    routes.insert(moved_, step.before);
  }

  // Those that have not moved yet, and without which the route has room.
  void list_candidates(auto& routes, City arrival) {
    candidates_.clear();
    const double excess = -routes.room(routes[arrival].route);
    for (const bool ahead : {false, true}) {
      City stop = arrival;
      for (int left = reach; left > 0; --left) {
        stop = ahead ? routes[stop].next : routes[stop].previous;
        if (stop >= fleet_->stops) break;
        if (demand(routes, stop) >= excess && std::ranges::count(chain_, stop, &Step::stop) == 0)
          candidates_.push_back(stop);
      }
    }
  }

  const Fleet* fleet_;
  std::vector<Step> chain_;
  std::vector<City> candidates_;
  std::vector<City> moved_;
};

}  // namespace meta::mtsp::detail
