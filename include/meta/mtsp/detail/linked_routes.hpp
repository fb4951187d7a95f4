// Routes as linked lists with their lengths, a smooth form of the longest length, and a journal for undo.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "meta/mtsp/problem.hpp"

namespace meta::mtsp::detail {

/// The energy is m * softness * log(sum of exp(length / softness)) + tidiness * total. Unlike the maximum
/// it rewards shortening any long route, and it tends to m times the maximum as the softness falls.
class LinkedRoutes {
 public:
  struct Node {
    double out = 0;  // The weight of the edge to `next`.
    City next = no_city;
    City previous = no_city;
    City route = no_city;  // `no_city` while the stop is out of all routes.
  };

  struct Tally {
    double length = 0;
    double pressure = 1;  // exp((length - reference) / softness)
    City stops = 0;
  };

  LinkedRoutes(const Fleet& fleet, const Itinerary& itinerary, double tidiness)
      : fleet_(&fleet), nodes_(fleet.metric.size()), tallies_(fleet.routes()), tidiness_(tidiness) {
    for (City route = 0; route < fleet.routes(); ++route) {
      assign(route, itinerary.stops[route]);
      forget();
    }
    soften(fleet.spacing);
  }

  [[nodiscard]] const Node& operator[](City node) const { return nodes_[node]; }
  [[nodiscard]] const Tally& tally(City route) const { return tallies_[route]; }

  void list_stops(City route, Route& stops) const {
    stops.clear();
    stops.reserve(tallies_[route].stops);
    for (City node = nodes_[fleet_->start(route)].next; node < fleet_->stops; node = nodes_[node].next)
      stops.push_back(node);
  }

  [[nodiscard]] Itinerary itinerary() const {
    Itinerary itinerary{Routes(tallies_.size())};
    for (City route = 0; route < tallies_.size(); ++route) list_stops(route, itinerary.stops[route]);
    return itinerary;
  }

  void soften(double softness) {
    sharpness_ = 1 / softness;
    reference_ = cost().longest;
    for (City route = 0; route < tallies_.size(); ++route)
      tallies_[route].pressure = pressure_at(tallies_[route].length);
    forget();
  }

  [[nodiscard]] MinMaxCost cost() const {
    MinMaxCost cost;
    double pressure = 0;
    for (const Tally& tally : tallies_) {
      cost.longest = std::max(cost.longest, tally.length);
      cost.total += tally.length;
      pressure += tally.pressure;
    }
    cost.energy = weight() * std::max(cost.longest, reference_ + std::log(pressure) / sharpness_) +
                  tidiness_ * cost.total;
    return cost;
  }

  /// Brings the pressures of the changed routes up to date; `rise` and `cost` rely on them.
  void settle() {
    for (; settled_ < saved_tallies_.size(); ++settled_) {
      const City route = saved_tallies_[settled_].first;
      tallies_[route].pressure = pressure_at(tallies_[route].length);
    }
    pressure_ = 0;
    for (const Tally& tally : tallies_) pressure_ += tally.pressure;
  }

  /// The change in energy if one route grew by `extra`.
  [[nodiscard]] double rise(City route, double extra) const {
    const Tally& tally = tallies_[route];
    const double beyond = std::max(0.0, (tally.length + extra - reference_) * sharpness_ - reach);
    const double ratio = 1 + (pressure_at(tally.length + extra) - tally.pressure) / pressure_;
    return weight() * (std::log(std::max(ratio, 1e-30)) + beyond) / sharpness_ + tidiness_ * extra;
  }

  /// The change in energy if two routes had these lengths.
  [[nodiscard]] double rise(City one, double one_length, City other, double other_length) const {
    const double change = pressure_at(one_length) + pressure_at(other_length) - tallies_[one].pressure -
                          tallies_[other].pressure;
    const double extra = one_length + other_length - tallies_[one].length - tallies_[other].length;
    return weight() * std::log(std::max(1 + change / pressure_, 1e-30)) / sharpness_ + tidiness_ * extra;
  }

  /// Takes out the stops from `first` on to `last`, and appends them to `removed`.
  void remove(City first, City last, std::vector<City>& removed) {
    const City before = nodes_[first].previous;
    const City after = nodes_[last].next;
    Tally& tally = edit_tally(nodes_[first].route);
    tally.length -= nodes_[before].out;
    for (City node = first; node != after; node = nodes_[node].next) {
      tally.length -= nodes_[node].out + fleet_->service[node];
      --tally.stops;
      edit(node).route = no_city;
      removed.push_back(node);
    }
    tally.length += link(before, after);
  }

  void insert(City stop, City before) {
    const City after = nodes_[before].next;
    Tally& tally = edit_tally(nodes_[before].route);
    tally.length += fleet_->service[stop] - nodes_[before].out;
    ++tally.stops;
    tally.length += link(before, stop);
    tally.length += link(stop, after);
    nodes_[stop].route = nodes_[before].route;
  }

  void assign(City route, const Route& stops) {
    City last = fleet_->start(route);
    double length = fleet_->service[last];
    edit(last).route = route;
    for (std::size_t place = 1; place <= stops.size() + 1; ++place) {
      const City node = fleet_->at(route, stops, place);
      length += link(std::exchange(last, node), node) + fleet_->service[node];
      nodes_[node].route = route;
    }
    edit_tally(route) = {length, 1, static_cast<City>(stops.size())};
  }

  void forget() {
    saved_nodes_.clear();
    saved_tallies_.clear();
    settled_ = 0;
  }

  void roll_back() {
    for (auto saved = saved_nodes_.rbegin(); saved != saved_nodes_.rend(); ++saved)
      nodes_[saved->first] = saved->second;
    for (auto saved = saved_tallies_.rbegin(); saved != saved_tallies_.rend(); ++saved)
      tallies_[saved->first] = saved->second;
    forget();
  }

 private:
  static constexpr double reach = 60;  // Exponents are clamped to this, either way.

  [[nodiscard]] double weight() const { return static_cast<double>(tallies_.size()); }
  [[nodiscard]] double pressure_at(double length) const {
    return std::exp(std::clamp((length - reference_) * sharpness_, -reach, reach));
  }

  Node& edit(City node) {
    saved_nodes_.emplace_back(node, nodes_[node]);
    return nodes_[node];
  }

  Tally& edit_tally(City route) {
    if (saved_tallies_.size() == settled_ || saved_tallies_.back().first != route)
      saved_tallies_.emplace_back(route, tallies_[route]);
    return tallies_[route];
  }

  double link(City from, City to) {
    edit(to).previous = from;
    edit(from).next = to;
    return nodes_[from].out = fleet_->metric(from, to);
  }

  const Fleet* fleet_;
  std::vector<Node> nodes_;
  std::vector<Tally> tallies_;
  std::vector<std::pair<City, Node>> saved_nodes_;
  std::vector<std::pair<City, Tally>> saved_tallies_;
  std::size_t settled_ = 0;
  double tidiness_;
  double sharpness_ = 1;
  double reference_ = 0;
  double pressure_ = 1;  // The sum, as of the last `settle`.
};

}  // namespace meta::mtsp::detail
