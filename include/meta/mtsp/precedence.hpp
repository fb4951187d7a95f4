// The rule that some stops come before others on the same route.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "meta/core/detail/ranking.hpp"
#include "meta/mtsp/detail/trackers.hpp"

namespace meta::mtsp {

/// What a piece would carry is a set of stops, which is too large to join, so this rule has its own tracker.
/// It gives each stop a rank along its route. The violation is the number of pairs that are broken.
class Precedence {
 public:
  /// Keeps the pairs in the fleet's plan, which must form no circle.
  explicit Precedence(const detail::Fleet& fleet) : earlier_(fleet.stops), later_(fleet.stops) {
    const std::vector<City> stop_of = fleet.stop_numbers();
    for (const auto [from, to] : fleet.plan.precedences) earlier_[stop_of[to]].push_back(stop_of[from]);
    if (fleet.plan.precedences.size() > 2 * earlier_.size()) drop_implied_pairs();
    for (City stop = 0; stop < fleet.stops; ++stop) {
      for (const City first : earlier_[stop]) later_[first].push_back(stop);
    }
  }

  class Tracker;

 private:
  // Files often list every pair that follows from others, and those would only slow the search.
  void drop_implied_pairs() {
    std::vector<City> seen(earlier_.size(), detail::no_city);
    const auto order = detail::ranking(
        earlier_.size(), [&](std::size_t stop) { return static_cast<double>(earlier_[stop].size()); });
    for (const City stop : order) {
      std::vector<City> open = earlier_[stop];
      while (!open.empty()) {
        const City last = open.back();
        open.pop_back();
        for (const City first : earlier_[last]) {
          if (std::exchange(seen[first], stop) != stop) open.push_back(first);
        }
      }
      std::erase_if(earlier_[stop], [&](City first) { return seen[first] == stop; });
    }
  }

  Routes earlier_;
  Routes later_;
};

/// Keeps the ranks, and for the stop that is being placed, the stretch of a route in which it may stand.
class Precedence::Tracker : public detail::IdleTracker {
 public:
  static constexpr bool ordered = true;

  Tracker(const Precedence& rule, const detail::Fleet& fleet)
      : rule_(&rule),
        fleet_(&fleet),
        rank_(fleet.metric.size()),
        stale_(fleet.routes(), 1),
        seen_(fleet.stops) {}

  void relinked(const auto& routes, City node) {
    if (node >= fleet_->stops || routes[node].route == detail::no_city) return;
    const double before = rank_[routes[node].previous];
    const double after = rank_[routes[node].next];
    if (before < rank_[node] && rank_[node] < after) return;
    rank_[node] = (before + after) / 2;
    if (!(before < rank_[node] && rank_[node] < after)) stale_[routes[node].route] = 1;
  }

  double measure(const auto& routes, Summary /*summary*/, RouteFigures figures) {
    const auto route = static_cast<City>(figures.salesman);
    rank(routes, route);
    int broken = 0;
    for (City stop = routes[fleet_->start(route)].next; stop < fleet_->stops; stop = routes[stop].next) {
      for (const City first : rule_->earlier_[stop])
        broken += routes[first].route != route || rank_[first] > rank_[stop] ? 1 : 0;
    }
    return broken;
  }

  /// Finds the nearest relatives that are in routes; what is out of them is looked through.
  void aim(const auto& routes, City stop) {
    relatives_ = at_home_ = 0;
    home_ = detail::no_city;
    for (const bool back : {true, false}) {
      ++stamp_;
      for (open_.assign(1, stop); !open_.empty();) {
        const City last = open_.back();
        open_.pop_back();
        for (const City other : (back ? rule_->earlier_ : rule_->later_)[last]) {
          if (std::exchange(seen_[other], stamp_) == stamp_) continue;
          routes[other].route == detail::no_city ? open_.push_back(other) : note(routes, other, back);
        }
      }
    }
  }

  double growth(const auto& /*routes*/, Summary /*summary*/, City /*stop*/, const detail::Place& place,
                RouteFigures /*now*/, RouteFigures /*then*/) const {
    if (place.route != home_) return relatives_;
    return relatives_ - at_home_ + (rank_[place.before] < rank_[first_] ? 1 : 0) +
           (rank_[place.after] > rank_[last_] ? 1 : 0);
  }

  /// The nodes between which the stop may stand, or `no_city` if it is free.
  [[nodiscard]] Edge stretch() const {
    return home_ == detail::no_city ? Edge{home_, home_} : Edge{first_, last_};
  }

  void for_each_relative(City stop, auto visit) const {
    std::for_each(rule_->earlier_[stop].begin(), rule_->earlier_[stop].end(), visit);
    std::for_each(rule_->later_[stop].begin(), rule_->later_[stop].end(), visit);
  }

 private:
  void rank(const auto& routes, City route) {
    if (std::exchange(stale_[route], 0) == 0) return;
    double count = 0;
    for (City node = fleet_->start(route); node != detail::no_city; node = routes[node].next)
      rank_[node] = ++count;
  }

  void note(const auto& routes, City other, bool is_earlier) {
    ++relatives_;
    if (home_ == detail::no_city) {
      rank(routes, home_ = routes[other].route);
      first_ = fleet_->start(home_);
      last_ = fleet_->end(home_);
    }
    if (routes[other].route != home_) return;
    ++at_home_;
    if (is_earlier && rank_[other] > rank_[first_]) first_ = other;
    if (!is_earlier && rank_[other] < rank_[last_]) last_ = other;
  }

  const Precedence* rule_;
  const detail::Fleet* fleet_;
  std::vector<double> rank_;
  std::vector<char> stale_;
  std::vector<std::uint64_t> seen_;
  std::vector<City> open_;
  std::uint64_t stamp_ = 0;
  int relatives_ = 0;
  int at_home_ = 0;
  City home_ = detail::no_city;  // The route of the first relative found.
  City first_ = 0;
  City last_ = 0;
};

}  // namespace meta::mtsp
