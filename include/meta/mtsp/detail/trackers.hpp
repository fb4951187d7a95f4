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
  /// The node has a new place, or a new successor.
  static void relinked(const auto& /*routes*/, City /*node*/) {}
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

  [[nodiscard]] const Rule& rule() const { return *rule_; }

 private:
  [[nodiscard]] Summary piece(City stop, City route) const {
    return rule_->piece({fleet_->metric.city(stop), route});
  }

  const Rule* rule_;
  const Fleet* fleet_;
};

/// For a rule to which it does: the pieces up to each node and from each node, renewed when next asked for.
/// Those that hold are the heads of a route's first nodes and the tails of its last, so changes that lie
/// close together cost little more than one.
template <class Rule>
class OrderTracker : public IdleTracker {
 public:
  static constexpr bool ordered = true;

  OrderTracker(const Rule& rule, const Fleet& fleet)
      : rule_(&rule),
        fleet_(&fleet),
        pieces_(fleet.metric.size()),
        known_(fleet.metric.size()),
        wholes_(fleet.routes()) {
    for (City route = 0; route < fleet.routes(); ++route) {
      pieces_[fleet.start(route)].head = piece(fleet.start(route), route);
      pieces_[fleet.end(route)].tail = piece(fleet.end(route), route);
      known_[fleet.start(route)].head = known_[fleet.end(route)].tail = true;
      wholes_[route].changed = fleet.start(route);
    }
  }

  void relinked(const auto& routes, City node) {
    const auto& links = routes[node];
    if (links.route == no_city) return;
    if (links.previous != no_city) known_[node].head = false;
    if (links.next != no_city) {
      known_[node].tail = false;
      wholes_[links.route].changed = node;
    }
    for (City later = links.next; later != no_city && std::exchange(known_[later].head, false);)
      later = routes[later].next;
    for (City sooner = links.previous; sooner != no_city && std::exchange(known_[sooner].tail, false);)
      sooner = routes[sooner].previous;
  }

  double measure(const auto& routes, Summary /*summary*/, RouteFigures figures) {
    Whole& whole = wholes_[figures.salesman];
    if (const City node = std::exchange(whole.changed, no_city); node != no_city) {
      whole.violation = rule_->violation(
          rule_->join(head(routes, node), leg(routes, node), tail(routes, routes[node].next)), figures);
    }
    return whole.violation;
  }

  double growth(const auto& routes, Summary summary, City stop, const Place& place, RouteFigures now,
                RouteFigures then) {
    const double before = now.stops > 0 ? measure(routes, summary, now) : 0;
    const Piece through = rule_->join(
        head(routes, place.before), fleet_->distance(place.before, stop, place.in), piece(stop, place.route));
    const Piece whole =
        rule_->join(through, fleet_->distance(stop, place.after, place.out), tail(routes, place.after));
    return rule_->violation(whole, then) - before;
  }

 private:
  using Piece = typename Rule::Piece;

  struct Pieces {
    Piece head{};
    Piece tail{};
    Piece own{};
    City owner = no_city;  // The route for which `own` was made.
  };

  struct Known {
    bool head = false;
    bool tail = false;
  };

  struct Whole {
    City changed = no_city;  // Where the route last changed, if it has since it was measured.
    double violation = 0;
  };

  const Piece& piece(City node, City route) {
    Pieces& pieces = pieces_[node];
    if (std::exchange(pieces.owner, route) != route) {
      const City city = fleet_->metric.city(node);
      pieces.own = city == no_city ? Piece{} : rule_->piece({city, route});
    }
    return pieces.own;
  }

  [[nodiscard]] double leg(const auto& routes, City node) const {
    return fleet_->distance(node, routes[node].next, routes[node].out);
  }

  [[METAHEURISTICS_ALWAYS_INLINE]] const Piece& head(const auto& routes, City node) {
    if (!known_[node].head) renew_heads(routes, node);
    return pieces_[node].head;
  }

  [[METAHEURISTICS_ALWAYS_INLINE]] const Piece& tail(const auto& routes, City node) {
    if (!known_[node].tail) renew_tails(routes, node);
    return pieces_[node].tail;
  }

  void renew_heads(const auto& routes, City last) {
    City node = routes[last].previous;
    while (!known_[node].head) node = routes[node].previous;
    for (Piece joined = pieces_[node].head; node != last; node = routes[node].next) {
      const City next = routes[node].next;
      pieces_[next].head = joined = rule_->join(joined, leg(routes, node), piece(next, routes[last].route));
      known_[next].head = true;
    }
  }

  void renew_tails(const auto& routes, City first) {
    City node = routes[first].next;
    while (!known_[node].tail) node = routes[node].next;
    for (Piece joined = pieces_[node].tail; node != first;) {
      node = routes[node].previous;
      pieces_[node].tail = joined = rule_->join(piece(node, routes[first].route), leg(routes, node), joined);
      known_[node].tail = true;
    }
  }

  const Rule* rule_;
  const Fleet* fleet_;
  std::vector<Pieces> pieces_;
  std::vector<Known> known_;
  std::vector<Whole> wholes_;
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
