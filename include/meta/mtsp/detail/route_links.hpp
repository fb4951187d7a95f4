// The nodes of routes as doubly linked lists, with a journal for undo and a copy that is cheap to renew.
#pragma once

#include <cstddef>
#include <utility>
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
  };

  explicit RouteLinks(const Fleet& fleet) : fleet_(&fleet), nodes_(fleet.metric.size()) {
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
    for (const auto& [node, before] : journal_) {
      marked_[node] = nodes_[node].next;
      changed_.push_back(node);
    }
  }

  [[nodiscard]] Itinerary bookmarked() const {
    return listed([&](City node) { return marked_[node]; });
  }

 protected:
  Node& edit(City node) {
    journal_.emplace_back(node, nodes_[node]);
    return nodes_[node];
  }

  double link(City from, City to) {
    edit(to).previous = from;
    edit(from).next = to;
    return nodes_[from].out = fleet_->metric(from, to);
  }

  /// The edge of a route that may be left unused takes off all that the route would cost.
  double link_or_idle(City from, City to) {
    const double weight = link(from, to);
    if (from < fleet_->stops || to < fleet_->stops || !fleet_->plan.as_needed) return weight;
    return nodes_[from].out = -fleet_->service[from] - fleet_->service[to];
  }

  void keep_links() {
    if (!marked_.empty()) {
      for (const auto& [node, before] : journal_) {
        if (before.next != nodes_[node].next) changed_.push_back(node);
      }
      if (changed_.size() > 2 * nodes_.size()) changed_ = identity_permutation(nodes_.size());
    }
    journal_.clear();
  }

  void roll_back_links() {
    for (auto saved = journal_.rbegin(); saved != journal_.rend(); ++saved)
      nodes_[saved->first] = saved->second;
    journal_.clear();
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

  std::vector<std::pair<City, Node>> journal_;
  std::vector<City> marked_;   // Each node's successor at the bookmark.
  std::vector<City> changed_;  // All nodes whose successor may differ from that.
};

}  // namespace meta::mtsp::detail
