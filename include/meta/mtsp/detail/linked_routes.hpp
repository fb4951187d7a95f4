// Routes as linked lists with their lengths, their objective, the state of their rules, and a journal for
// undo.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "meta/mtsp/detail/chosen_objective.hpp"
#include "meta/mtsp/detail/route_links.hpp"
#include "meta/mtsp/detail/rule_set.hpp"

namespace meta::mtsp::detail {

template <RouteObjective Objective, class Rules = RuleSet<>>
class LinkedRoutes : public RouteLinks {
 public:
  static constexpr bool ruled = Rules::exists;

  struct Tally {
    double length = 0;
    double term = 0;
    double violation = 0;
    City stops = 0;
    typename Rules::Summary carried{};
  };

  struct Sums : FleetFigures {
    double violation = 0;
    std::size_t broken_routes = 0;  // Unlike the violation, this is exact.
  };

  /// Stops that are in no route of `itinerary` are left out.
  LinkedRoutes(const Fleet& fleet, const Itinerary& itinerary, double total_weight, Objective objective = {},
               Rules rules = {})
      : RouteLinks(fleet),
        objective_(std::move(objective)),
        rules_(std::move(rules)),
        tallies_(fleet.routes()),
        total_weight_(total_weight) {
    for (City route = 0; route < fleet.routes(); ++route) {
      assign(route, itinerary.stops[route]);
      if constexpr (ruled) measure(route);
      keep();
    }
    smooth(fleet.spacing);
  }

  [[nodiscard]] const Tally& tally(City route) const { return tallies_[route]; }
  [[nodiscard]] const Objective& objective() const { return objective_; }
  [[nodiscard]] Rules& rules() { return rules_; }

  /// As of the last `settle`.
  [[nodiscard]] const Sums& sums() const { return sums_; }
  [[nodiscard]] double energy() const { return energy_; }
  [[nodiscard]] MinMaxCost cost() const { return {sums_.longest, sums_.total, energy_}; }

  void smooth([[maybe_unused]] double smoothing) {
    if (smooths()) {
      add_up();
      if constexpr (can_smooth) objective_.soften({smoothing, total_weight_, sums_.longest, tallies_.size()});
      for (Tally& tally : tallies_) tally.term = objective_.term(tally.length);
    }
    weigh();
    keep();
  }

  /// Brings the energy up to date; `rise` relies on that.
  void weigh() {
    if (smooths()) {
      for (; weighed_ < saved_.size(); ++weighed_) {
        Tally& tally = tallies_[saved_[weighed_].first];
        tally.term = objective_.term(tally.length);
      }
      add_up();
    }
    energy_ = objective_.energy(sums_);
  }

  /// Brings the violations up to date too.
  void settle() {
    weigh();
    if constexpr (ruled) {
      ++stamp_;
      for (const auto& [route, before] : saved_) {
        if (std::exchange(measured_[route], stamp_) != stamp_) measure(route);
      }
    }
  }

  /// No less than what the routes that have changed since `keep` add to the violation.
  [[nodiscard]] double violation_at_stake() const {
    double sum = 0;
    for (const auto& [route, before] : saved_) sum += gravity(before.violation);
    return sum;
  }

  /// The change in energy if one route grew by `extra`.
  [[nodiscard, METAHEURISTICS_ALWAYS_INLINE]] double rise(City route, double extra) const {
    const Tally& tally = tallies_[route];
    return smooths() ? smooth_rise(tally, extra) : objective_.term(tally.length + extra) - tally.term;
  }

  /// The change in energy if two routes had these lengths.
  [[nodiscard]] double rise(City one, double one_length, City other, double other_length) const {
    const double extra = one_length + other_length - tallies_[one].length - tallies_[other].length;
    const double terms = sums_.terms - tallies_[one].term - tallies_[other].term +
                         objective_.term(one_length) + objective_.term(other_length);
    return objective_.energy({std::max(one_length, other_length), sums_.total + extra, terms}) - energy_;
  }

  /// By how much the violation would grow with `stop` at `place`, which adds `extra` to the length.
  /// It stops adding at `enough`.
  double growth(City stop, const Place& place, double extra, double enough) {
    const Tally& tally = tallies_[place.route];
    const RouteFigures now{place.route, tally.stops, tally.length};
    const RouteFigures then{place.route, now.stops + 1, now.length + extra};
    double sum = 0;
    rules_.each(tally.carried, [&](auto& tracker, const auto& summary) {
      if (sum < enough) sum += tracker.growth(*this, summary, stop, place, now, then);
    });
    return sum == 0 ? 0 : gravity(tally.violation + sum) - gravity(tally.violation);
  }

  /// The same by the rules that do not mind order, as if the stop added no length.
  double least_growth(City stop, City route) {
    const Tally& tally = tallies_[route];
    const RouteFigures now{route, tally.stops, tally.length};
    double sum = 0;
    rules_.each(tally.carried,
                [&]<class Tracker>([[maybe_unused]] Tracker& tracker, [[maybe_unused]] const auto& summary) {
                  if constexpr (!Tracker::ordered)
                    sum += tracker.growth(*this, summary, stop, {.route = route}, now,
                                          {route, now.stops + 1, now.length});
                });
    return sum == 0 ? 0 : gravity(tally.violation + sum) - gravity(tally.violation);
  }

  /// Takes out the stops from `first` on to `last`, and appends them to `removed`.
  void remove(City first, City last, std::vector<City>& removed) {
    const City route = nodes_[first].route;
    const City before = nodes_[first].previous;
    const City after = nodes_[last].next;
    Tally& tally = edit_tally(route);
    double extra = -nodes_[before].out;
    for (City node = first; node != after; node = nodes_[node].next) {
      extra -= nodes_[node].out + fleet_->service[node];
      --tally.stops;
      rules_.each(tally.carried, [&](auto& tracker, auto& summary) { tracker.drop(summary, node, route); });
      edit(node).route = no_city;
      removed.push_back(node);
    }
    if (tally.stops == 0) tally.carried = {};
    lengthen(tally, extra + link_or_idle(before, after));
    rules_.each([&](auto& tracker) { tracker.shortened(route); });
  }

  void insert(City stop, City before) {
    const City route = nodes_[before].route;
    const City after = nodes_[before].next;
    Tally& tally = edit_tally(route);
    double extra = fleet_->service[stop] - nodes_[before].out;
    extra += link(before, stop);
    lengthen(tally, extra + link(stop, after));
    ++tally.stops;
    nodes_[stop].route = route;
    rules_.each(tally.carried, [&](auto& tracker, auto& summary) {
      tracker.add(summary, stop, route);
      tracker.inserted(*this, stop);
    });
  }

  void assign(City route, const Route& stops) {
    Tally& tally = edit_tally(route);
    tally.stops = static_cast<City>(stops.size());
    tally.carried = {};
    City last = fleet_->start(route);
    double length = fleet_->service[last] + fleet_->service[fleet_->end(route)];
    for (const City stop : stops) {
      length += link(std::exchange(last, stop), stop) + fleet_->service[stop];
      nodes_[stop].route = route;
      rules_.each(tally.carried, [&](auto& tracker, auto& summary) { tracker.add(summary, stop, route); });
    }
    lengthen(tally, length + link_or_idle(last, fleet_->end(route)) - tally.length);
    rules_.each([&](auto& tracker) { tracker.reordered(route); });
  }

  void keep() {
    keep_links();
    saved_.clear();
    weighed_ = 0;
    kept_sums_ = sums_;
    kept_energy_ = energy_;
  }

  void roll_back() {
    roll_back_links();
    for (auto saved = saved_.rbegin(); saved != saved_.rend(); ++saved) {
      tallies_[saved->first] = saved->second;
      rules_.each([&](auto& tracker) { tracker.reordered(saved->first); });
    }
    saved_.clear();
    weighed_ = 0;
    sums_ = kept_sums_;
    energy_ = kept_energy_;
  }

 private:
  static constexpr bool can_smooth = requires(Objective& objective) { objective.soften(Smoothing{}); };
  [[nodiscard]] bool smooths() const { return can_smooth && !detail::sums_lengths(objective_); }

  // What a route's violation counts for. One that is next to nothing would never be worth mending, and
  // if large ones cost only in proportion, a low penalty would let whole routes merge.
  static double gravity(double violation) {
    constexpr double least = 0.1;
    constexpr double bend = 1.2;
    constexpr double straight_from = 10;
    const double bent = std::min(violation, straight_from);
    return violation > 0 ? least + violation + bend * bent * (2 * violation - bent) : 0;
  }

  [[nodiscard]] double smooth_rise(const Tally& tally, double extra) const {
    const double length = tally.length + extra;
    return objective_.energy(
               {length, sums_.total + extra, sums_.terms - tally.term + objective_.term(length)}) -
           energy_;
  }

  void add_up() {
    FleetFigures figures;
    for (const Tally& tally : tallies_) {
      figures.longest = std::max(figures.longest, tally.length);
      figures.total += tally.length;
      figures.terms += tally.term;
    }
    static_cast<FleetFigures&>(sums_) = figures;
  }

  void lengthen(Tally& tally, double extra) {
    tally.length += extra;
    if (!smooths()) {
      const double term = objective_.term(tally.length);
      sums_.total += extra;
      sums_.terms += term - std::exchange(tally.term, term);
    }
  }

  void measure(City route) {
    Tally& tally = tallies_[route];
    double violation = 0;
    if (tally.stops > 0) {
      rules_.each(tally.carried, [&](auto& tracker, const auto& summary) {
        violation += tracker.measure(*this, summary, {route, tally.stops, tally.length});
      });
    }
    sums_.broken_routes += violation > 0 ? 1 : 0;
    sums_.broken_routes -= tally.violation > 0 ? 1 : 0;
    sums_.violation += gravity(violation) - gravity(std::exchange(tally.violation, violation));
    if (sums_.broken_routes == 0) sums_.violation = 0;
  }

  Tally& edit_tally(City route) {
    if (saved_.size() == weighed_ || saved_.back().first != route)
      saved_.emplace_back(route, tallies_[route]);
    return tallies_[route];
  }

  Objective objective_;
  Rules rules_;
  std::vector<Tally> tallies_;
  std::vector<std::pair<City, Tally>> saved_;
  std::vector<std::uint64_t> measured_ = std::vector<std::uint64_t>(ruled ? tallies_.size() : 0);
  std::uint64_t stamp_ = 0;
  std::size_t weighed_ = 0;
  double total_weight_;
  Sums sums_;
  Sums kept_sums_;
  double energy_ = 0;
  double kept_energy_ = 0;
};

}  // namespace meta::mtsp::detail
