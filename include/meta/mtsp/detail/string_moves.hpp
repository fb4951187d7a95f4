// Ruin and recreate by strings (Christiaens and Vanden Berghe, 2020): take a few runs of stops out near a
// random one, and put each stop back where the energy rises least.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "meta/mtsp/detail/insertion.hpp"

namespace meta::mtsp::detail {

struct StringShape {
  std::size_t strings;
  std::size_t length;
  std::size_t neighbours;
  double far_first;
};

template <class State>
class StringMoves {
 public:
  StringMoves(const Fleet& fleet, StringShape shape, const Guides* guides = nullptr)
      : fleet_(&fleet), shape_(shape), guides_(guides), insertion_(fleet, shape.neighbours, guides) {}

  /// What a unit of violation costs an insertion.
  void set_penalty(double weight) { insertion_.penalty = weight; }

  /// Only routes with a 1 in `open` change, and `seed` is in one of them. A move that is seen to add more
  /// than `tolerance` is taken back, and the result is false.
  bool operator()(State& routes, City seed, const std::vector<char>& open, double tolerance, Random& random) {
    const double before = routes.energy();
    removed_.clear();
    insertion_.gaps.clear();
    insertion_.emptied.clear();
    ruin(routes, seed, open, random);
    order(random);
    // A salesman with time to spare may be of use far from all his stops.
    if (!fleet_->has_one_depot() && random.chance(stranger_share)) {
      if (const City route = random.below(fleet_->routes()); open[route] != 0)
        insertion_.gaps.push_back(fleet_->start(route));
    }
    if (random.below(fleet_->stops) < stops_per_look) add_passing_edges(routes, seed, open);
    routes.weigh();
    double allowance = before - routes.energy() + tolerance;
    if constexpr (State::ruled) {
      const double at_stake = routes.violation_at_stake();
      allowance += insertion_.penalty * at_stake;
      insertion_.overloads = at_stake > 0;
    }
    if (insertion_(routes, removed_, open, random, State::ruled || detours_cost_ ? allowance : forbidden))
      return true;
    return routes.roll_back(), false;
  }

 private:
  static constexpr City stops_per_look = 100;
  static constexpr double stranger_share = 0.3;
  static constexpr double spread_share = 0.7;
  static constexpr std::size_t most_gaps = 40;
  static constexpr std::size_t most_relatives = 30;

  void ruin(State& routes, City seed, const std::vector<char>& open, Random& random) {
    const auto close =
        (State::ruled && random.chance(0.5) ? best_neighbours(*fleet_, guides_) : fleet_->neighbours)[seed];
    const std::size_t strings = 1 + random.below(shape_.strings);
    // Under rules a stop seldom fits a route that has not lost one, so the strings spread over more routes.
    const bool one_each = State::ruled && fleet_->routes() > 1 && random.chance(spread_share);
    ruined_.clear();
    for (std::size_t tried = 0; tried <= close.size() && ruined_.size() < strings; ++tried) {
      const City centre = tried == 0 ? seed : close[tried - 1];
      const City route = routes[centre].route;
      if (route == no_city || open[route] == 0) continue;
      if (one_each && std::find(ruined_.begin(), ruined_.end(), route) != ruined_.end()) continue;
      ruined_.push_back(route);
      const std::size_t most =
          one_each ? std::min<std::size_t>(shape_.length, routes.tally(route).stops) : shape_.length;
      const std::size_t length = random.below(most);
      std::size_t back = random.below(length + 1);
      std::size_t ahead = length - back;
      City first = centre;
      City last = centre;
      for (; back > 0 && routes[first].previous < fleet_->stops; --back) first = routes[first].previous;
      for (ahead += back; ahead > 0 && routes[last].next < fleet_->stops; --ahead) last = routes[last].next;
      take_out(routes, first, last);
    }
    if constexpr (State::ruled) {
      if (fleet_->routes() > 1) take_out_relatives(routes, open, random);
      // The legs from and to a depot pass many stops that are not near their ends.
      for (const City route : ruined_)
        insertion_.gaps.insert(insertion_.gaps.end(),
                               {fleet_->start(route), routes[fleet_->end(route)].previous});
    }
  }

  void take_out(State& routes, City first, City last) {
    const City route = routes[first].route;
    insertion_.gaps.push_back(routes[first].previous);
    routes.remove(first, last, removed_);
    if (routes.tally(route).stops == 0 && !fleet_->plan.as_needed) insertion_.emptied.push_back(route);
  }

  // Stops that must share a route can only change it together.
  void take_out_relatives(State& routes, const std::vector<char>& open, Random& random) {
    routes.rules().each([&](auto& tracker) {
      if constexpr (requires { tracker.for_each_relative(0, AnyCallback{}); }) {
        if (random.chance(0.5)) return;
        for (std::size_t i = 0; i < removed_.size() && removed_.size() < most_relatives; ++i) {
          tracker.for_each_relative(removed_[i], [&](City other) {
            if (routes[other].route != no_city && open[routes[other].route] != 0)
              take_out(routes, other, other);
          });
        }
      }
    });
  }

  // A long edge, such as one from a depot, can pass close by without having an end near. Finding those
  // takes a look at every edge, so large instances do it seldom.
  void add_passing_edges(const State& routes, City seed, const std::vector<char>& open) {
    const Metric& metric = fleet_->metric;
    const double long_edge = 2 * fleet_->spacing;
    const double reach = 3 * fleet_->spacing;
    for (City node = 0; node < metric.size() && insertion_.gaps.size() < most_gaps; ++node) {
      const auto& from = routes[node];
      if (from.out < long_edge || from.route == no_city || open[from.route] == 0) continue;
      if (metric(node, seed) + metric(seed, from.next) - from.out < reach) insertion_.gaps.push_back(node);
    }
  }

  // Farthest first, or else the bulkiest under some rule, or else mostly at random and sometimes nearest
  // first.
  void order(Random& random) {
    const double sign = random.chance(shape_.far_first) ? -1 : 1;
    const std::vector<double>* bulk = nullptr;
    if (sign > 0 && guides_ != nullptr && !guides_->bulks.empty() && random.chance(0.45)) {
      bulk = &guides_->bulks[random.below(guides_->bulks.size())];
    } else if (sign > 0 && random.chance(0.8)) {
      return random.shuffle(removed_);
    }
    keyed_.clear();
    for (const City stop : removed_)
      keyed_.emplace_back(bulk != nullptr ? -(*bulk)[stop] : sign * fleet_->metric(fleet_->start(0), stop),
                          stop);
    std::sort(keyed_.begin(), keyed_.end());
    for (std::size_t i = 0; i < removed_.size(); ++i) removed_[i] = keyed_[i].second;
  }

  const Fleet* fleet_;
  StringShape shape_;
  const Guides* guides_;
  Inserter<State> insertion_;
  // Whether no stop can shorten a route, so that a move that has added too much is lost.
  bool detours_cost_ = fleet_->metric.dimensions() > 0 && fleet_->metric.fixed_count() == 0;
  std::vector<City> removed_;
  std::vector<City> ruined_;
  std::vector<std::pair<double, City>> keyed_;
};

}  // namespace meta::mtsp::detail
