// Ruin and recreate by strings (Christiaens and Vanden Berghe, 2020): take a few runs of stops out near a
// random one, and put each stop back where the energy rises least.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <tuple>
#include <utility>
#include <vector>

#include "meta/mtsp/detail/linked_routes.hpp"

namespace meta::mtsp::detail {

struct StringShape {
  std::size_t strings;
  std::size_t length;
  std::size_t neighbours;
  double far_first;
};

class StringMoves {
 public:
  StringMoves(const Fleet& fleet, StringShape shape) : fleet_(&fleet), shape_(shape) {}

  /// Only routes with a 1 in `open` change, and `seed` is in one of them.
  void operator()(LinkedRoutes& routes, City seed, const std::vector<char>& open, Random& random) {
    ruin(routes, seed, open, random);
    order(random);
    if (random.below(fleet_->stops) < 100) add_passing_edges(routes, seed, open);
    for (std::size_t done = 0; done < removed_.size(); ++done) {
      const City stop = removed_[done];
      offers_.clear();
      for (const City route : emptied_) offer(routes, stop, fleet_->start(route));
      if (removed_.size() - done > emptied_.size()) gather(routes, stop, open, random);
      const City before = cheapest(routes, stop);
      std::erase(emptied_, routes[before].route);
      routes.insert(stop, before);
    }
  }

 private:
  struct Offer {
    double extra;
    City route;
    City before;
  };

  void ruin(LinkedRoutes& routes, City seed, const std::vector<char>& open, Random& random) {
    removed_.clear();
    gaps_.clear();
    emptied_.clear();
    const auto near = fleet_->neighbours[seed];
    const std::size_t strings = 1 + random.below(shape_.strings);
    for (std::size_t tried = 0; tried <= near.size() && gaps_.size() < strings; ++tried) {
      City first = tried == 0 ? seed : near[tried - 1];
      const City route = routes[first].route;
      if (route == no_city || open[route] == 0) continue;
      City last = first;
      const std::size_t length = random.below(shape_.length);
      std::size_t back = random.below(length + 1);
      std::size_t ahead = length - back;
      for (; back > 0 && routes[first].previous < fleet_->stops; --back) first = routes[first].previous;
      for (ahead += back; ahead > 0 && routes[last].next < fleet_->stops; --ahead) last = routes[last].next;
      gaps_.push_back(routes[first].previous);
      routes.remove(first, last, removed_);
      if (routes.tally(route).stops == 0) emptied_.push_back(route);
    }
  }

  // A long edge, such as one from a depot, can pass close by without having an end near. Finding those
  // takes a look at every edge, so large instances do it seldom.
  void add_passing_edges(const LinkedRoutes& routes, City seed, const std::vector<char>& open) {
    const double reach = 3 * fleet_->spacing;
    for (City node = 0; node < fleet_->end(0) && gaps_.size() < 40; ++node) {
      if (routes[node].out < 2 * fleet_->spacing || routes[node].route == no_city ||
          open[routes[node].route] == 0)
        continue;
      if (detour(routes, seed, node) < reach) gaps_.push_back(node);
    }
  }

  // Farthest first, or else mostly at random and sometimes nearest first.
  void order(Random& random) {
    const double sign = random.chance(shape_.far_first) ? -1 : 1;
    if (sign > 0 && random.chance(0.8)) return random.shuffle(removed_);
    keyed_.clear();
    for (const City stop : removed_) keyed_.emplace_back(sign * fleet_->metric(fleet_->start(0), stop), stop);
    std::sort(keyed_.begin(), keyed_.end());
    for (std::size_t i = 0; i < removed_.size(); ++i) removed_[i] = keyed_[i].second;
  }

  // Within one route the shortest detour is the best, so only that is kept.
  void keep(Offer offer) {
    for (Offer& kept : offers_) {
      if (kept.route != offer.route) continue;
      if (offer.extra < kept.extra) kept = offer;
      return;
    }
    offers_.push_back(offer);
  }

  [[nodiscard]] double detour(const LinkedRoutes& routes, City stop, City before) const {
    return fleet_->metric(before, stop) + fleet_->metric(stop, routes[before].next) - routes[before].out;
  }

  void offer(const LinkedRoutes& routes, City stop, City before) {
    keep({detour(routes, stop, before), routes[before].route, before});
  }

  void gather(const LinkedRoutes& routes, City stop, const std::vector<char>& open, Random& random) {
    const Metric& metric = fleet_->metric;
    const std::size_t blink = random.below(std::size_t{100});  // A neighbour that is passed over.
    std::size_t seen = 0;
    for (const City other : fleet_->neighbours[stop]) {
      const auto& node = routes[other];
      if (node.route == no_city || open[node.route] == 0 || seen++ == blink) continue;
      const double from = metric(other, stop);
      const double after = from + metric(stop, node.next) - node.out;
      const double before = metric(node.previous, stop) + (metric.symmetric() ? from : metric(stop, other)) -
                            routes[node.previous].out;
      keep({std::min(after, before), node.route, after < before ? other : node.previous});
      if (seen >= shape_.neighbours) break;
    }
    for (const City gap : gaps_) {
      if (routes[gap].route != no_city) offer(routes, stop, gap);
    }
  }

  City cheapest(LinkedRoutes& routes, City stop) const {
    if (offers_.size() == 1) return offers_.front().before;
    routes.settle();
    std::pair best{forbidden, offers_.front().before};
    for (const Offer& offer : offers_)
      best = std::min(best, {routes.rise(offer.route, offer.extra + fleet_->service[stop]), offer.before});
    return best.second;
  }

  const Fleet* fleet_;
  StringShape shape_;
  std::vector<City> removed_;
  std::vector<City>
      gaps_;  // Nodes whose edges are offered to every stop: those before the strings, and long ones.
  std::vector<City> emptied_;  // Routes that must get a stop.
  std::vector<Offer> offers_;
  std::vector<std::pair<double, City>> keyed_;
};

}  // namespace meta::mtsp::detail
