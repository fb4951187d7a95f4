// The nodes of routes as doubly linked lists, with a journal for undo and a copy that is cheap to renew.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "meta/mtsp/problem.hpp"

namespace meta::mtsp::detail {

class RouteLinks {
 public:
  struct Node {
    double out = 0;  // The weight of the edge to `next`.
    City next = no_city;
    City previous = no_city;
    City route = no_city;  // `no_city` while the stop is out of all routes.
    City self = 0;         // By which the journal knows it.
  };

  explicit RouteLinks(const Fleet& fleet) : fleet_(&fleet), nodes_(fleet.metric.size()) {
    for (City node = 0; node < nodes_.size(); ++node) nodes_[node].self = node;
    for (City route = 0; route < fleet.routes(); ++route)
      nodes_[fleet.start(route)].route = nodes_[fleet.end(route)].route = route;
  }

  [[nodiscard]] const Node& operator[](City node) const { return nodes_[node]; }

  void list_stops(City route, Route& stops) const {
    stops.clear();
    for (City node = nodes_[fleet_->start(route)].next; node < fleet_->stops; node = nodes_[node].next)
      stops.push_back(node);
  }

  [[nodiscard]] Itinerary itinerary() const {
    return listed([&](City node) { return nodes_[node].next; });
  }

  /// Remembers the routes as they stand, in time that grows only with what has changed since the last call.
  void bookmark() {
    if (marked_.empty()) {
      for (const Node& node : nodes_) marked_.push_back(node.next);
    }
    for (const City node : changed_) marked_[node] = nodes_[node].next;
    changed_.clear();
    for (const Node& before : journal()) {
      marked_[before.self] = nodes_[before.self].next;
      changed_.push_back(before.self);
    }
  }

  [[nodiscard]] Itinerary bookmarked() const {
    return listed([&](City node) { return marked_[node]; });
  }

 protected:
  /// Makes room for so many edits.
  void expect_edits(std::size_t count) {
    if (edits_ + count > journal_.size()) journal_.resize(2 * (edits_ + count));
  }

  Node& edit(City node) {
    journal_[edits_++] = nodes_[node];
    return nodes_[node];
  }

  /// Both nodes must have been through `edit`.
  double link(City from, City to, double weight) {
    nodes_[to].previous = from;
    nodes_[from].next = to;
    return nodes_[from].out = weight;
  }

  /// The edge of a route that may be left unused takes off all that the route would cost.
  [[nodiscard]] double weight_or_idle(City from, City to) const {
    if (from < fleet_->stops || to < fleet_->stops || !fleet_->plan.as_needed)
      return fleet_->metric(from, to);
    return -fleet_->service[from] - fleet_->service[to];
  }

  /// The nodes that have changed since they were last kept, as they were before each edit.
  [[nodiscard]] std::span<const Node> journal() const { return {journal_.data(), edits_}; }

  void keep_links() {
    if (!marked_.empty()) {
      for (const Node& before : journal()) {
        if (before.next != nodes_[before.self].next) changed_.push_back(before.self);
      }
      if (changed_.size() > 2 * nodes_.size()) changed_ = identity_permutation(nodes_.size());
    }
    edits_ = 0;
  }

  /// Returns the nodes that it has restored.
  std::span<const Node> roll_back_links() {
    const auto edited = journal();
    for (auto saved = edited.rbegin(); saved != edited.rend(); ++saved) nodes_[saved->self] = *saved;
    edits_ = 0;
    return edited;
  }

  const Fleet* fleet_;
  std::vector<Node> nodes_;

 private:
  [[nodiscard]] Itinerary listed(auto next) const {
    Itinerary itinerary{Routes(fleet_->routes())};
    Route stops;
    for (City route = 0; route < fleet_->routes(); ++route) {
      stops.clear();
      for (City node = next(fleet_->start(route)); node < fleet_->stops; node = next(node))
        stops.push_back(node);
      itinerary.stops[route] = stops;
    }
    return itinerary;
  }

  std::vector<Node> journal_;
  std::size_t edits_ = 0;
  std::vector<City> marked_;   // Each node's successor at the bookmark.
  std::vector<City> changed_;  // All nodes whose successor may differ from that.
};

}  // namespace meta::mtsp::detail
