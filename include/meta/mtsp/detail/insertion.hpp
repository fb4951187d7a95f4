// Puts stops into routes one by one, each where the energy and the penalty for broken rules rise least.
// Only a few places are looked at: beside neighbours, in given gaps, and more only if those all break a rule.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "meta/core/detail/portability.hpp"
#include "meta/mtsp/detail/guides.hpp"
#include "meta/mtsp/detail/linked_routes.hpp"

namespace meta::mtsp::detail {

template <class State>
class Inserter {
 public:
  Inserter(const Fleet& fleet, std::size_t neighbours, const Guides* guides)
      : fleet_(&fleet),
        lists_(&best_neighbours(fleet, guides)),
        neighbours_(std::min<std::size_t>(neighbours, fleet.stops)),
        listed_in_(fleet.metric.size()) {}

  /// Only routes with a 1 in `open` take stops; its last entry is a 0 that stands for no route. Gives up, and
  /// returns false, once the energy and the penalty have risen by more than `allowance`.
  bool operator()(State& routes, std::span<const City> stops, const std::vector<char>& open, Random& random,
                  double allowance = forbidden) {
    open_ = open.data();
    // Two edges at each neighbour and at each of two homes, and one that is written but not counted.
    if (const std::size_t most = 2 * neighbours_ + 4 + gaps.size() + 1; edges_.size() < most)
      edges_.resize(most), admitted_.resize(most), rises_.resize(most);
    for (std::size_t done = 0; done < stops.size(); ++done) {
      stop_ = stops[done];
      routes.weigh();
      best_ = {};
      if constexpr (State::ruled) routes.rules().each([&](auto& tracker) { tracker.aim(routes, stop_); });
      for (const City route : emptied) offer(routes, fleet_->start(route));
      if (stops.size() - done > emptied.size()) gather(routes, allowance == forbidden, random);
      if (best_.place.before == no_city) {
        require(allowance < forbidden, "a rule's violation must be finite");
        return false;
      }
      allowance -= best_.rise;
      if (allowance < 0) return false;
      if (!emptied.empty()) std::erase(emptied, best_.place.route);
      routes.insert(stop_, best_.place);
    }
    return true;
  }

  std::vector<City> gaps;     ///< Nodes whose edges are offered to every stop.
  std::vector<City> emptied;  ///< Routes that must get a stop.
  double penalty = 0;
  bool overloads = true;       ///< Whether a stop that finds no place is offered to routes without room.
  City stops_per_search = 20;  ///< Every edge is looked at for about one stuck stop in (stops / this).

 private:
  static constexpr std::size_t blink_period = 100;  // One place in so many is passed over.
  static constexpr int persistence = 6;  // Times as many neighbours are tried while all places break a rule.
  static constexpr int longest_stretch = 200;
  static constexpr City idle_tries = 8;

  struct Choice {
    double rise = forbidden;  // With its penalty.
    Place place{};
    bool breaks = true;
  };

  void gather(State& routes, [[maybe_unused]] bool must_place, Random& random) {
    if constexpr (State::ruled) {
      const Capacity* const capacity = routes.rules().capacity();
      offer_nearby(routes, capacity == nullptr ? 0 : capacity->bulk(fleet_->metric.city(stop_)), random);
      offer_stretches(routes, random);
      if (fleet_->plan.as_needed) offer_idle_route(routes, random);
      if (best_.place.before == no_city && overloads && capacity != nullptr)
        offer_nearby(routes, -forbidden, random);
      if (best_.breaks &&
          (random.below(fleet_->stops) < stops_per_search || (must_place && best_.place.before == no_city)))
        offer_all(routes);
    } else {
      offer_nearby(routes, 0, random);
    }
  }

  // Which stops are in routes with room, and which place is best, cannot be foreseen, so the edges are listed
  // and compared without a branch on either.
  void offer_nearby(State& routes, double demand, Random& random) {
    ++listing_;
    std::size_t count = 0;
    for (const City gap : gaps) list_edge(gap, takes(routes, gap, demand), count);
    for (const City route : fleet_->homes(stop_)) {
      const std::size_t taken = takes(routes, fleet_->start(route), demand);
      list_edge(fleet_->start(route), taken, count);
      list_edge(routes[fleet_->end(route)].previous, taken, count);
    }
    const auto close = (*lists_)[stop_];
    auto next = close.begin();
    for (int round = 0; round == 0 || (round < persistence && best_.breaks && next != close.end()); ++round) {
      std::size_t found = 0;
      for (; found < neighbours_ && next != close.end(); ++next) {
        admitted_[found] = *next;
        found += takes(routes, *next, demand);
      }
      for (const City other : std::span(admitted_).first(found)) {
        list_edge(other, 1, count);
        list_edge(routes[other].previous, 1, count);
      }
      if (const std::size_t blink = random.below(blink_period); blink < count && count > 1)
        edges_[blink] = edges_[--count];
      offer_listed(routes, std::exchange(count, 0));
    }
  }

  // 1 if the node's route may take the demand, and else 0.
  [[nodiscard, METAHEURISTICS_ALWAYS_INLINE]] std::size_t takes(const State& routes, City node,
                                                                [[maybe_unused]] double demand) const {
    const City route = std::min(routes[node].route, routes_);
    auto taken = static_cast<std::size_t>(open_[route] != 0);
    if constexpr (State::ruled) taken &= static_cast<std::size_t>(demand <= routes.room(route));
    return taken;
  }

  [[METAHEURISTICS_ALWAYS_INLINE]] void list_edge(City edge, std::size_t taken, std::size_t& count) {
    edges_[count] = edge;
    count += taken & static_cast<std::size_t>(listed_in_[edge] != listing_);
    listed_in_[edge] = listing_;
  }

  [[METAHEURISTICS_ALWAYS_INLINE]] void offer_listed(State& routes, std::size_t count) {
    const Metric& metric = fleet_->metric;
    const double service = fleet_->service[stop_];
    for (std::size_t i = 0; i < count; ++i) {
      const auto& node = routes[edges_[i]];
      rises_[i] = metric(edges_[i], stop_) + metric(stop_, node.next) + (service - node.out);
    }
    if (!sums_lengths(routes.objective())) {
      for (std::size_t i = 0; i < count; ++i) rises_[i] = routes.rise(routes[edges_[i]].route, rises_[i]);
    }
    std::size_t cheapest = 0;
    double least = forbidden;
    for (std::size_t i = 0; i < count; ++i) {
      cheapest ^= (i ^ cheapest) & (0U - static_cast<std::size_t>(rises_[i] < least));
      least = std::min(least, rises_[i]);
    }
    if (least >= best_.rise) return;
    consider(routes, place_at(routes, edges_[cheapest]), least);
    for (std::size_t i = 0; State::ruled && best_.rise > least && i < count; ++i) {
      if (rises_[i] < best_.rise && i != cheapest) consider(routes, place_at(routes, edges_[i]), rises_[i]);
    }
  }

  [[nodiscard, METAHEURISTICS_ALWAYS_INLINE]] Place place_at(const State& routes, City before) const {
    const City after = routes[before].next;
    return {routes[before].route, before, after, fleet_->metric(before, stop_), fleet_->metric(stop_, after)};
  }

  [[nodiscard]] double extra_at(const State& routes, const Place& place) const {
    return place.in + place.out - routes[place.before].out + fleet_->service[stop_];
  }

  void offer(State& routes, City before) {
    const Place place = place_at(routes, before);
    const double rise = routes.rise(place.route, extra_at(routes, place));
    if (rise < best_.rise) consider(routes, place, rise);
  }

  // `rise` has no penalty yet, and is below the best's.
  [[METAHEURISTICS_ALWAYS_INLINE]] void consider([[maybe_unused]] State& routes, const Place& place,
                                                 double rise) {
    if constexpr (State::ruled) {
      const double growth =
          routes.growth(stop_, place, extra_at(routes, place), (best_.rise - rise) / penalty);
      if (rise + penalty * growth < best_.rise) best_ = {rise + penalty * growth, place, growth > 0};
    } else {
      best_ = {rise, place, false};
    }
  }

  // A rule may know the only stretch in which the stop can stand.
  void offer_stretches(State& routes, Random& random) {
    routes.rules().each([&](auto& tracker) {
      if constexpr (requires { tracker.stretch(); }) {
        auto [node, last] = tracker.stretch();
        if (node == no_city || open_[routes[node].route] == 0) return;
        offer(routes, routes[last].previous);
        for (int left = longest_stretch; left > 0 && node != last && routes[node].next != no_city;
             --left, node = routes[node].next) {
          if (random.below(blink_period) != 0) offer(routes, node);
        }
      }
    });
  }

  // Idle routes from one depot differ only to a rule that tells salesmen apart, so one of them will do.
  void offer_idle_route(State& routes, Random& random) {
    if (best_.breaks) idle_ = random.below(fleet_->routes());
    for (City tries = 0; tries < idle_tries; ++tries, idle_ = idle_ + 1 == fleet_->routes() ? 0 : idle_ + 1) {
      if (open_[idle_] != 0 && routes.tally(idle_).stops == 0) return offer(routes, fleet_->start(idle_));
    }
  }

  void offer_all(State& routes) {
    for (City node = 0; node < fleet_->metric.size(); ++node) {
      if (routes[node].route != no_city && routes[node].next != no_city && open_[routes[node].route] != 0)
        offer(routes, node);
    }
  }

  const Fleet* fleet_;
  const Lists<City>* lists_;
  std::size_t neighbours_;
  City routes_ = fleet_->routes();
  const char* open_ = nullptr;
  City stop_ = 0;
  City idle_ = 0;
  Choice best_;
  std::vector<City> admitted_;  // Neighbours whose routes may take the stop.
  std::vector<City> edges_;     // Each named by its first node.
  std::vector<double> rises_;
  std::vector<std::uint64_t> listed_in_;  // For each edge, the last listing that met it.
  std::uint64_t listing_ = 0;
};

}  // namespace meta::mtsp::detail
