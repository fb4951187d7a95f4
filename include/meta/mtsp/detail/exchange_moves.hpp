// Moves that make a stop and one of its neighbours adjacent by cutting long pieces: a reversal within one
// route, and an exchange of tails or of segments between two. A move that annealing would almost surely
// refuse is not made, since making it costs as much as the routes are long.
#pragma once

#include <algorithm>
#include <cstddef>
#include <tuple>
#include <utility>
#include <vector>

#include "meta/mtsp/detail/linked_routes.hpp"

namespace meta::mtsp::detail {

template <class State>
class ExchangeMoves {
 public:
  explicit ExchangeMoves(const Fleet& fleet) : fleet_(&fleet) {}

  /// Returns whether a move was made that joins `a` and `b`. `tolerance` is the most that the energy may
  /// rise.
  bool operator()(State& routes, City a, City b, double tolerance, Random& random) {
    const auto coins = random();
    const bool turned =
        fleet_->metric.symmetric() && ((coins & 1U) != 0 || routes[a].route == routes[b].route);
    // Two edges are cut, each named by its first node.
    const bool behind = (coins & 2U) != 0;
    const City one = behind ? routes[a].previous : a;
    const City other = behind == turned ? routes[b].previous : b;
    const double extra = crossing(routes, one, other, turned);
    if (extra > tolerance || routes[one].next == other || routes[other].next == one) return false;
    if constexpr (State::ruled) capacity_ = routes.rules().capacity();
    if (routes[a].route == routes[b].route)
      return turned && routes.rise(routes[a].route, extra) <= tolerance && reverse(routes, one, other);
    if ((coins & 12U) != 0 && exchange_segments(routes, one, other, turned, tolerance - extra, tolerance))
      return true;
    return exchange_tails(routes, one, other, turned, tolerance);
  }

 private:
  static constexpr int most_steps = 60;  // In the search for the end of two segments.

  // The stops after `before`, up to and with `last`; none if the two are the same.
  struct Piece {
    City before;
    City last;
  };

  /// What it adds to cut the edges after `one` and `other`, and join them first to first or first to second.
  [[nodiscard]] double crossing(const State& routes, City one, City other, bool turned) const {
    const Metric& metric = fleet_->metric;
    const double added = turned ? metric(one, other) + metric(routes[one].next, routes[other].next)
                                : metric(one, routes[other].next) + metric(other, routes[one].next);
    return added - routes[one].out - routes[other].out;
  }

  bool reverse(State& routes, City one, City other) {
    City ahead = one;
    for (City other_ahead = other; ahead != other && other_ahead != no_city;) {
      ahead = routes[ahead].next;
      other_ahead = routes[other_ahead].next;
      if (ahead == no_city || other_ahead == one) {
        std::swap(one, other);
        break;
      }
    }
    first_.clear();
    routes.remove(routes[one].next, other, first_);
    std::reverse(first_.begin(), first_.end());
    routes.insert(first_, one);
    return true;
  }

  // What a run of stops adds to its route, without the edges at its ends.
  struct Run {
    double length = 0;
    double load = 0;
  };

  [[nodiscard]] double demand(City stop) const {
    return capacity_ != nullptr ? capacity_->bulk(fleet_->metric.city(stop)) : 0;
  }

  // The part of a route up to and with `node`, from whichever end is nearer.
  [[nodiscard]] Run head(const State& routes, City node) const {
    Run front;
    Run back{routes[node].out, 0};
    City sooner = node;
    City later = routes[node].next;
    for (; sooner < fleet_->stops && later < fleet_->stops; later = routes[later].next) {
      if constexpr (State::ruled) front.load += demand(sooner), back.load += demand(later);
      front.length += fleet_->service[sooner] + routes[routes[sooner].previous].out;
      back.length += fleet_->service[later] + routes[later].out;
      sooner = routes[sooner].previous;
    }
    if (sooner >= fleet_->stops) return {front.length + fleet_->service[sooner], front.load};
    const City route = routes[node].route;
    return {routes.tally(route).length - back.length - fleet_->service[later],
            routes.load(route) - back.load};
  }

  // Whether there is room to shift so much load from the other route to the first, or back if it is negative.
  [[nodiscard]] bool fits(const State& routes, City route, City other_route, double shift) const {
    return shift <= std::max(0.0, routes.room(route)) && -shift <= std::max(0.0, routes.room(other_route));
  }

  // Lengths are estimated as if both routes had the same depot; the move that is made is evaluated exactly.
  bool exchange_tails(State& routes, City one, City other, bool turned, double tolerance) {
    const City route = routes[one].route;
    const City other_route = routes[other].route;
    const Run own_head = head(routes, one);
    const Run other_head = head(routes, other);
    const double taken = turned ? other_head.length + fleet_->metric(one, other)
                                : routes.tally(other_route).length - other_head.length - routes[other].out +
                                      fleet_->metric(one, routes[other].next);
    const double length = own_head.length + taken;
    const double both =
        routes.tally(route).length + routes.tally(other_route).length + crossing(routes, one, other, turned);
    if (routes.rise(route, length, other_route, both - length) > tolerance) return false;
    const double load =
        own_head.load + (turned ? other_head.load : routes.load(other_route) - other_head.load);
    if (State::ruled && !fits(routes, route, other_route, load - routes.load(route))) return false;
    const auto last = [&](City node) { return routes[fleet_->end(routes[node].route)].previous; };
    const Piece own_front{fleet_->start(route), one};
    const Piece own_back{one, last(one)};
    const Piece other_front{fleet_->start(other_route), other};
    const Piece other_back{other, last(other)};
    // With one depot it is the same to exchange the other two parts, which may be the shorter ones.
    if (fleet_->has_one_depot() && fleet_->plan.closed && own_head.length < taken)
      return swap_pieces(routes, own_front, turned ? other_back : other_front, turned);
    return swap_pieces(routes, own_back, turned ? other_front : other_back, turned);
  }

  // Walks on from the first crossing to a second one at which the pieces between are about equally long.
  bool exchange_segments(State& routes, City one, City other, bool turned, double allowance,
                         double tolerance) {
    const City route = routes[one].route;
    const City other_route = routes[other].route;
    const auto& metric = fleet_->metric;
    const City other_first = turned ? other : routes[other].next;
    const City other_outside = turned ? routes[other].next : other;
    City last = routes[one].next;
    City other_last = other_first;
    if (last >= fleet_->stops || other_last >= fleet_->stops) return false;
    const double entry = metric(one, other_first) - routes[one].out;
    const double other_entry = metric(other_outside, last) - routes[other].out;
    Run piece{fleet_->service[last], demand(last)};
    Run other_piece{fleet_->service[other_last], demand(other_last)};
    std::tuple best{tolerance, no_city, no_city};
    for (int step = 0; step < most_steps; ++step) {
      const City beyond = routes[last].next;
      const City other_beyond = turned ? routes[other_last].previous : routes[other_last].next;
      const double other_out = routes[turned ? other_beyond : other_last].out;
      const double exit = metric(other_last, beyond) - routes[last].out;
      const double other_exit = metric(last, other_beyond) - other_out;
      if (exit + other_exit < allowance &&
          (!State::ruled || fits(routes, route, other_route, other_piece.load - piece.load))) {
        const double shift = other_piece.length - piece.length;
        const double rise = routes.rise(route, routes.tally(route).length + entry + exit + shift, other_route,
                                        routes.tally(other_route).length + other_entry + other_exit - shift);
        best = std::min(best, {rise, last, other_last});
      }
      const bool own_turn = piece.length + routes[last].out < other_piece.length + other_out;
      const City taken = own_turn ? beyond : other_beyond;
      if (taken >= fleet_->stops) break;
      Run& grown = own_turn ? piece : other_piece;
      grown.length += (own_turn ? routes[last].out : other_out) + fleet_->service[taken];
      if constexpr (State::ruled) grown.load += demand(taken);
      (own_turn ? last : other_last) = taken;
    }
    const auto [rise, own_end, other_end] = best;
    return own_end != no_city &&
           swap_pieces(routes, {one, own_end},
                       turned ? Piece{routes[other_end].previous, other} : Piece{other, other_end}, turned);
  }

  bool swap_pieces(State& routes, Piece own, Piece other, bool turned) {
    const auto take_out = [&](Piece piece, Route& stops) {
      stops.clear();
      if (piece.last != piece.before) routes.remove(routes[piece.before].next, piece.last, stops);
      if (turned) std::reverse(stops.begin(), stops.end());
    };
    take_out(own, first_);
    take_out(other, second_);
    routes.insert(second_, own.before);
    routes.insert(first_, other.before);
    const auto idle = [&](Piece piece) { return routes.tally(routes[piece.before].route).stops == 0; };
    if (fleet_->plan.as_needed || !(idle(own) || idle(other))) return true;
    return routes.roll_back(), false;
  }

  const Fleet* fleet_;
  const Capacity* capacity_ = nullptr;
  Route first_;
  Route second_;
};

}  // namespace meta::mtsp::detail
