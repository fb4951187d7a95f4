// A tracker keeps what a rule carries in step with routes that change, and says what a new stop would break.
// Each route has a `Summary` of it, which is undone with the route; anything else it must mend by itself.
#pragma once

#include <cstddef>
#include <type_traits>
#include <vector>

#include "meta/mtsp/detail/fleet.hpp"
#include "meta/mtsp/rules.hpp"

namespace meta::mtsp::detail {

/// A place that a stop might take: after `before`, with these edges into and out of it.
struct Place {
  City route = no_city;
  City before = no_city;
  City after = no_city;
  double in = 0;
  double out = 0;
};

/// The members that most trackers have no use for.
struct IdleTracker {
  struct Summary {};

  static void add(auto& /*summary*/, City /*stop*/, City /*route*/) {}
  static void drop(auto& /*summary*/, City /*stop*/, City /*route*/) {}
  static void inserted(const auto& /*routes*/, City /*stop*/) {}
  static void shortened(City /*route*/) {}
  static void reordered(City /*route*/) {}
  static void aim(const auto& /*routes*/, City /*stop*/) {}
};

/// For a rule to which order does not matter: one piece for each route.
template <class Rule>
class SumTracker : public IdleTracker {
 public:
  using Summary = typename Rule::Piece;
  static constexpr bool ordered = false;

  SumTracker(const Rule& rule, const Fleet& fleet) : rule_(&rule), fleet_(&fleet) {}

  void add(Summary& whole, City stop, City route) const { whole = rule_->join(whole, 0, piece(stop, route)); }
  void drop(Summary& whole, City stop, City route) const {
    whole = rule_->without(whole, piece(stop, route));
  }

  double measure(const auto& /*routes*/, const Summary& whole, RouteFigures figures) const {
    return rule_->violation(whole, figures);
  }

  double growth(const auto& /*routes*/, const Summary& whole, City stop, const Place& place, RouteFigures now,
                RouteFigures then) const {
    return rule_->violation(rule_->join(whole, 0, piece(stop, place.route)), then) -
           (now.stops > 0 ? rule_->violation(whole, now) : 0);
  }

 private:
  [[nodiscard]] Summary piece(City stop, City route) const {
    return rule_->piece({fleet_->metric.city(stop), route});
  }

  const Rule* rule_;
  const Fleet* fleet_;
};

/// For a rule to which it does: the pieces up to each node and from each node, renewed when next asked for.
template <class Rule>
class OrderTracker : public IdleTracker {
 public:
  static constexpr bool ordered = true;

  OrderTracker(const Rule& rule, const Fleet& fleet)
      : rule_(&rule), fleet_(&fleet), pieces_(fleet.metric.size()), stale_(fleet.routes(), 1) {}

  void inserted(const auto& routes, City stop) { stale_[routes[stop].route] = 1; }
  void shortened(City route) { stale_[route] = 1; }
  void reordered(City route) { stale_[route] = 1; }

  double measure(const auto& routes, Summary /*summary*/, RouteFigures figures) {
    const auto route = static_cast<City>(figures.salesman);
    if (stale_[route] != 0) renew(routes, route);
    return rule_->violation(pieces_[fleet_->end(route)].head, figures);
  }

  double growth(const auto& routes, Summary summary, City stop, const Place& place, RouteFigures now,
                RouteFigures then) {
    const double before = measure(routes, summary, now);
    const Piece head = rule_->join(pieces_[place.before].head, fleet_->distance(place.before, stop, place.in),
                                   piece(stop, place.route));
    const Piece whole =
        rule_->join(head, fleet_->distance(stop, place.after, place.out), pieces_[place.after].tail);
    return rule_->violation(whole, then) - (now.stops > 0 ? before : 0);
  }

 private:
  using Piece = typename Rule::Piece;

  struct Pieces {
    Piece head{};
    Piece tail{};
  };

  [[nodiscard]] Piece piece(City node, City route) const {
    const City city = fleet_->metric.city(node);
    return city == no_city ? Piece{} : rule_->piece({city, route});
  }

  void renew(const auto& routes, City route) {
    stale_[route] = 0;
    const City start = fleet_->start(route);
    const City end = fleet_->end(route);
    const auto leg = [&](City node) { return fleet_->distance(node, routes[node].next, routes[node].out); };
    pieces_[start].head = piece(start, route);
    for (City node = start; node != end; node = routes[node].next) {
      Pieces& next = pieces_[routes[node].next];
      next.head = rule_->join(pieces_[node].head, leg(node), next.tail = piece(routes[node].next, route));
    }
    for (City node = routes[end].previous; node != start; node = routes[node].previous)
      pieces_[node].tail = rule_->join(pieces_[node].tail, leg(node), pieces_[routes[node].next].tail);
  }

  const Rule* rule_;
  const Fleet* fleet_;
  std::vector<Pieces> pieces_;
  std::vector<char> stale_;
};

template <RouteRule Rule>
auto find_tracker() {
  if constexpr (requires { typename Rule::Tracker; }) {
    return std::type_identity<typename Rule::Tracker>();
  } else if constexpr (requires(const Rule& rule, typename Rule::Piece piece) {
                         rule.without(piece, piece);
                       }) {
    return std::type_identity<SumTracker<Rule>>();
  } else {
    return std::type_identity<OrderTracker<Rule>>();
  }
}

template <RouteRule Rule>
using TrackerOf = typename decltype(find_tracker<Rule>())::type;

}  // namespace meta::mtsp::detail
