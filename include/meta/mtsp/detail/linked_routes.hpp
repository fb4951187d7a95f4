// Routes as linked lists with their lengths, their objective, the state of their rules, and a journal for
// undo.
#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "meta/mtsp/detail/chosen_objective.hpp"
#include "meta/mtsp/detail/gravity.hpp"
#include "meta/mtsp/detail/route_links.hpp"
#include "meta/mtsp/detail/rule_set.hpp"

namespace meta::mtsp::detail {

template <RouteObjective Objective, class Rules = RuleSet<>>
class LinkedRoutes : public RouteLinks {
 public:
  static constexpr bool ruled = Rules::exists;
  static constexpr bool stock = std::same_as<Objective, ChosenObjective>;

  struct Tally {
    double length = 0;
    double shift = 0;  // The route weighs as if it were longer by this.
    double term = 0;
    double violation = 0;
    City stops = 0;
    bool saved = false;
    typename Rules::Summary carried{};
  };

  struct Sums : FleetFigures {
    double violation = 0;
    double scatter = 0;  // Under rules, the sum of the square roots of the routes' numbers of stops.
    std::size_t broken_routes = 0;  // Unlike the violation, this is exact.
  };

  /// Stops that are in no route of `itinerary` are left out.
  LinkedRoutes(const Fleet& fleet, const Itinerary& itinerary, double total_weight,
               Objective objective = Objective(), Rules rules = {})
      : RouteLinks(fleet),
        objective_(std::move(objective)),
        rules_(std::move(rules)),
        tallies_(fleet.routes() + 1),
        total_weight_(total_weight) {
    for (City route = 0; route < fleet.routes(); ++route) {
      assign(route, itinerary.stops[route]);
      if constexpr (ruled) measure(route, 0);
      keep();
    }
    smooth(fleet.spacing);
  }

  [[nodiscard]] const Tally& tally(City route) const { return tallies_[route]; }
  [[nodiscard]] const Objective& objective() const { return objective_; }
  [[nodiscard]] Rules& rules() { return rules_; }

  /// As of the last `settle`.
  [[nodiscard]] const Sums& sums() const { return sums_; }
  [[nodiscard]] double energy() const { return objective_.energy(sums_) + offset_; }
  [[nodiscard]] MinMaxCost cost() const { return {sums_.longest, sums_.total, energy()}; }

  /// Under `ChosenObjective`, each route is shifted by its multiplier times the smoothing.
  void smooth(double smoothing, std::span<const double> multipliers = {}) {
    if (smooths()) {
      add_up();
      smoothing_ = std::max({smoothing, 1e-12 * sums_.longest, 1e-9 * fleet_->spacing});  // Above rounding.
      for (std::size_t route = 0; stock && route < multipliers.size(); ++route)
        tallies_[route].shift = multipliers[route] * smoothing_;
      centre();
      if constexpr (stock) offset_ = static_cast<double>(used().size()) * sums_.longest - sums_.terms;
    }
    keep();
  }

  /// Once even the longest route weighs next to nothing, centres the smoothing anew, at the same energy.
  /// All changes must have been kept.
  void follow_longest() {
    if constexpr (stock) {
      if (!objective_.is_slack(sums_.longest)) return;
      const double before = energy();
      centre();
      offset_ = before - sums_.terms;
      keep();
    }
  }

  /// Brings the figures up to date, on which `energy` and `rise` rely unless the energy is a sum of terms.
  void weigh() {
    if constexpr (!additive) add_up();
  }

  /// Brings the violations up to date too.
  void settle() {
    if (smooths()) add_up();
    if constexpr (ruled) {
      sums_.scatter = kept_sums_.scatter;
      for (const auto& [route, before] : saved_) measure(route, before.stops);
    }
  }

  /// What the routes that have changed since `keep` added to the violation then.
  [[nodiscard]] double violation_at_stake() const {
    double sum = 0;
    for (const auto& [route, before] : saved_) sum += gravity(before.violation);
    return sum;
  }

  /// The change in energy if one route grew by `extra`.
  [[nodiscard, METAHEURISTICS_ALWAYS_INLINE]] double rise(City route, double extra) const {
    const Tally& tally = tallies_[route];
    const double more = term(tally, tally.length + extra) - tally.term;
    if constexpr (additive) return more;
    return objective_.energy({tally.length + extra, sums_.total + extra, sums_.terms + more}) -
           objective_.energy(sums_);
  }

  /// The change in energy if two routes had these lengths.
  [[nodiscard]] double rise(City one, double one_length, City other, double other_length) const {
    const double extra = one_length + other_length - tallies_[one].length - tallies_[other].length;
    const double terms = sums_.terms - tallies_[one].term - tallies_[other].term +
                         term(tallies_[one], one_length) + term(tallies_[other], other_length);
    return objective_.energy({std::max(one_length, other_length), sums_.total + extra, terms}) -
           objective_.energy(sums_);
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

  [[nodiscard]] double load(City route) const {
    if constexpr (ruled) return Rules::load(tallies_[route].carried);
    return 0;
  }

  /// The load that a route may still be offered. The number after the last route's is valid too.
  [[nodiscard]] double room(City route) const { return most_load_ - load(route); }

  /// Lets routes be offered loads whose violation has up to this gravity; at first, any load.
  void tolerate(double most) {
    if (const Capacity* const capacity = rules_.capacity())
      most_load_ = capacity->most_load(violation_within(most));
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
      expect_edits(3);
      edit(node).route = no_city;
      removed.push_back(node);
    }
    if (tally.stops == 0) tally.carried = {};
    edit(before), edit(after);
    lengthen(tally, extra + link(before, after, weight_or_idle(before, after)));
    rules_.each([&](auto& tracker) { tracker.relinked(*this, before); });
  }

  [[METAHEURISTICS_ALWAYS_INLINE]] void insert(City stop, const Place& place) {
    Tally& tally = edit_tally(place.route);
    expect_edits(3);
    const double extra = fleet_->service[stop] - edit(place.before).out;
    edit(place.after);
    edit(stop).route = place.route;
    lengthen(tally, extra + link(place.before, stop, place.in) + link(stop, place.after, place.out));
    ++tally.stops;
    rules_.each(tally.carried, [&](auto& tracker, auto& summary) {
      tracker.add(summary, stop, place.route);
      tracker.relinked(*this, stop);
    });
  }

  /// Puts `stops` after `before`, in their order.
  void insert(std::span<const City> stops, City before) {
    const City route = nodes_[before].route;
    const City after = nodes_[before].next;
    Tally& tally = edit_tally(route);
    expect_edits(stops.size() + 2);
    double extra = -edit(before).out;
    edit(after);
    City last = before;
    for (const City stop : stops) {
      edit(stop).route = route;
      extra += link(last, stop, fleet_->metric(last, stop)) + fleet_->service[stop];
      rules_.each(tally.carried, [&](auto& tracker, auto& summary) { tracker.add(summary, stop, route); });
      last = stop;
    }
    tally.stops += static_cast<City>(stops.size());
    lengthen(tally, extra + link(last, after, weight_or_idle(last, after)));
    rules_.each([&](auto& tracker) {
      tracker.relinked(*this, before);
      for (const City stop : stops) tracker.relinked(*this, stop);
    });
  }

  /// The stops that the route had must all be assigned again.
  void assign(City route, const Route& stops) {
    const City start = fleet_->start(route);
    const City end = fleet_->end(route);
    Tally& tally = edit_tally(route);
    tally.stops = 0;
    tally.carried = {};
    expect_edits(2);
    edit(start), edit(end);
    lengthen(tally, link(start, end, 0) + fleet_->service[start] + fleet_->service[end] - tally.length);
    insert(stops, start);
  }

  void keep() {
    keep_links();
    for (const auto& [route, before] : saved_) tallies_[route].saved = false;
    saved_.clear();
    kept_sums_ = sums_;
  }

  void roll_back() {
    const auto restored = roll_back_links();
    rules_.each([&](auto& tracker) {
      for (const Node& node : restored) tracker.relinked(*this, node.self);
    });
    for (const auto& [route, before] : saved_) tallies_[route] = before;
    saved_.clear();
    sums_ = kept_sums_;
  }

 private:
  static constexpr bool can_smooth = requires(Objective& objective) { objective.soften(Smoothing{}); };
  static constexpr bool additive = stock || !can_smooth;

  [[nodiscard]] bool smooths() const { return can_smooth && !detail::sums_lengths(objective_); }

  [[nodiscard]] std::span<Tally> used() { return {tallies_.data(), tallies_.size() - 1}; }
  [[nodiscard]] double term(const Tally& tally, double length) const {
    return objective_.term(length + tally.shift);
  }

  void centre() {
    double longest = -forbidden;
    for (const Tally& tally : used()) longest = std::max(longest, tally.length + tally.shift);
    if constexpr (can_smooth) objective_.soften({smoothing_, total_weight_, longest, used().size()});
    if constexpr (stock) {
      double pressure = 0;
      for (const Tally& tally : used()) pressure += objective_.pressure(tally.length + tally.shift);
      objective_.normalise(pressure / static_cast<double>(used().size()));
    }
    for (Tally& tally : used()) tally.term = term(tally, tally.length);
    add_up();
  }

  void add_up() {
    FleetFigures figures;
    for (const Tally& tally : used()) {
      figures.longest = std::max(figures.longest, tally.length);
      figures.total += tally.length;
      figures.terms += tally.term;
    }
    static_cast<FleetFigures&>(sums_) = figures;
  }

  void lengthen(Tally& tally, double extra) {
    tally.length += extra;
    const double now = term(tally, tally.length);
    sums_.total += extra;
    sums_.terms += now - std::exchange(tally.term, now);
  }

  void measure(City route, City kept_stops) {
    Tally& tally = tallies_[route];
    double violation = 0;
    sums_.scatter += std::sqrt(tally.stops) - std::sqrt(kept_stops);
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
    if (!tallies_[route].saved) saved_.emplace_back(route, tallies_[route]);
    tallies_[route].saved = true;
    return tallies_[route];
  }

  Objective objective_;
  Rules rules_;
  std::vector<Tally> tallies_;
  std::vector<std::pair<City, Tally>> saved_;
  double total_weight_;
  double smoothing_ = 0;
  double offset_ = 0;  // Of the energy.
  double most_load_ = forbidden;
  Sums sums_;
  Sums kept_sums_;
};

}  // namespace meta::mtsp::detail
