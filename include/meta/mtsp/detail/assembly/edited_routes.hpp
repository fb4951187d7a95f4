// Routes whose edges are being exchanged. What an edit would make of them, paths between terminals and
// subtours, is measured in time that grows only with the edit.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "meta/mtsp/problem.hpp"
#include "meta/tsp/detail/eax/eax_tour.hpp"

namespace meta::mtsp::detail {

/// A terminal, which is a route's start or end, is linked to one stop and to itself. Terminals at one city
/// may stand in for one another. Costs must be symmetric.
class EditedRoutes {
 public:
  using Path = std::vector<SmallNode>;

  /// A path or a subtour.
  struct Component {
    double length = 0;
    std::size_t size = 0;
    std::size_t first = 0;  // Its stretches, in `walk_`.
    std::size_t end = 0;
    City route = no_city;  // That can take it.
    bool closed = false;
  };

  explicit EditedRoutes(const Fleet& fleet)
      : fleet_(&fleet), paths_(fleet.routes()), lengths_(fleet.routes()), spots_(fleet.metric.size()) {
    tour.links.resize(spots_.size());
    tour.place.resize(spots_.size());
  }

  void load(const Itinerary& itinerary) {
    SmallNode place = 0;
    for (City route = 0; route < fleet_->routes(); ++route) {
      Path& path = paths_[route];
      path.assign(1, static_cast<SmallNode>(fleet_->start(route)));
      path.insert(path.end(), itinerary.stops[route].begin(), itinerary.stops[route].end());
      path.push_back(static_cast<SmallNode>(fleet_->end(route)));
      for (std::size_t i = 0; i < path.size(); ++i) {
        tour.links[path[i]] = NodePair::of(path[i == 0 ? 0 : i - 1], path[std::min(i + 1, path.size() - 1)]);
        tour.place[path[i]] = place++;
      }
      index(route);
    }
  }

  [[nodiscard]] Itinerary itinerary() const {
    Itinerary made;
    for (City route = 0; route < fleet_->routes(); ++route) {
      const Path& path = paths_[route];
      Route& stops = made.stops.emplace_back(path.begin() + 1, path.end() - 1);
      if (city(path.front()) != city(fleet_->start(route))) std::reverse(stops.begin(), stops.end());
    }
    return made;
  }

  [[nodiscard]] const std::vector<double>& lengths() const { return lengths_; }

  /// Finds the components, once `removed` has been taken out of the links and as many edges put in.
  void trace(const std::vector<NodePair>& removed) {
    cut(removed);
    components_.clear();
    walk_.clear();
    for (const bool closed : {false, true}) {
      for (std::size_t i = 0; i < stretches_.size(); ++i) {
        const Stretch& stretch = stretches_[i];
        if (stretch.walked) continue;
        if (closed || is_terminal(node_at(stretch.first))) {
          walk(i, false, closed);
        } else if (is_terminal(node_at(stretch.last))) {
          walk(i, true, false);
        }
      }
    }
  }

  /// The paths first. Routes that the edit does not touch are left out.
  [[nodiscard]] const std::vector<Component>& components() const { return components_; }

  /// Those of the routes after the edit, if each component has a route.
  bool traced_lengths(std::vector<double>& lengths) const {
    lengths = lengths_;
    for (const Component& component : components_) {
      if (component.route == no_city) return false;
      lengths[component.route] = component.length + terminal_service(component.route);
    }
    return true;
  }

  void list(const Component& component, Path& nodes) const {
    nodes.clear();
    for (std::size_t i = component.first; i < component.end; ++i) {
      const auto [first, last, walked, turned] = stretches_[walk_[i]];
      const Path& path = paths_[route_of(first)];
      nodes.insert(nodes.end(), iterator_at(path, rank_of(first)), iterator_at(path, rank_of(last) + 1));
      if (turned) std::reverse(iterator_at(nodes, nodes.size() - (last - first + 1)), nodes.end());
    }
  }

  /// Makes the traced components the routes.
  void keep() {
    laid_.resize(std::max(laid_.size(), components_.size()));
    for (std::size_t i = 0; i < components_.size(); ++i) list(components_[i], laid_[i]);
    for (std::size_t i = 0; i < components_.size(); ++i) {
      paths_[components_[i].route].swap(laid_[i]);
      index(components_[i].route);
    }
  }

  [[nodiscard]] bool is_terminal(City node) const { return node >= fleet_->stops; }
  [[nodiscard]] double service(City node) const { return is_terminal(node) ? 0 : fleet_->service[node]; }

  /// Quicker than the metric for an edge that the routes had before the edit.
  [[nodiscard]] double weight(SmallNode one, SmallNode other) const {
    const Spot& first = spots_[one];
    const Spot& second = spots_[other];
    if (first.key + 1 == second.key) return second.edge;
    return second.key + 1 == first.key ? first.edge : fleet_->metric(one, other);
  }

  /// Whether one of the routes that the edit touches runs between these terminals.
  [[nodiscard]] bool joins_ends(City one, City other) const {
    return std::ranges::any_of(touched_, [&](City route) { return runs_between(route, one, other); });
  }

  EaxTour tour;  // Its places are those of the last `load`, and it has no order.

 private:
  using Key = std::uint32_t;  // A route, and below it a rank in that route.
  static constexpr unsigned rank_bits = 16;

  struct Spot {
    double along = 0;  // The length of the route up to here, without the node's service.
    double edge = 0;   // That leads here.
    Key key = 0;
  };

  struct Stretch {
    Key first;
    Key last;
    bool walked = false;
    bool turned = false;
  };

  static City route_of(Key key) { return key >> rank_bits; }
  static std::size_t rank_of(Key key) { return key & ((1U << rank_bits) - 1); }
  [[nodiscard]] SmallNode node_at(Key key) const { return paths_[route_of(key)][rank_of(key)]; }
  [[nodiscard]] City city(City node) const { return fleet_->metric.city(node); }

  [[nodiscard]] double terminal_service(City route) const {
    return fleet_->service[fleet_->start(route)] + fleet_->service[fleet_->end(route)];
  }

  [[nodiscard]] bool runs_between(City route, City one, City other) const {
    const std::pair ends(city(fleet_->start(route)), city(fleet_->end(route)));
    return ends == std::pair(city(one), city(other)) || ends == std::pair(city(other), city(one));
  }

  void index(City route) {
    const Path& path = paths_[route];
    double along = 0;
    for (Key rank = 0; rank < path.size(); ++rank) {
      const double edge = rank > 0 ? fleet_->metric(path[rank - 1], path[rank]) : 0;
      if (rank > 0) along += service(path[rank - 1]) + edge;
      spots_[path[rank]] = {along, edge, route << rank_bits | rank};
    }
    lengths_[route] = along + terminal_service(route);
  }

  void cut(const std::vector<NodePair>& removed) {
    cuts_.clear();
    for (const auto [one, other] : removed) cuts_.push_back(std::max(spots_[one].key, spots_[other].key));
    std::sort(cuts_.begin(), cuts_.end());
    stretches_.clear();
    touched_.clear();
    for (auto next = cuts_.begin(); next != cuts_.end();) {
      const City route = touched_.emplace_back(route_of(*next));
      Key first = route << rank_bits;
      for (; next != cuts_.end() && route_of(*next) == route; ++next)
        stretches_.push_back({std::exchange(first, *next), *next - 1});
      stretches_.push_back({first, spots_[paths_[route].back()].key});
    }
    vacant_ = touched_;
  }

  [[nodiscard]] std::size_t stretch_with(Key key) const {
    std::size_t found = 0;
    for (std::size_t left = stretches_.size(); left > 1; left -= left / 2)
      found += stretches_[found + left / 2].first <= key ? left / 2 : 0;
    return found;
  }

  void walk(std::size_t index, bool turned, bool closed) {
    Component component{.first = walk_.size(), .closed = closed};
    const SmallNode origin = node_at(turned ? stretches_[index].last : stretches_[index].first);
    SmallNode node = origin;
    for (SmallNode previous = closed ? tour.links[origin].low : origin; !stretches_[index].walked;) {
      const auto [first, last, was_walked, was_turned] = stretches_[index];
      stretches_[index] = {first, last, true, turned};
      walk_.push_back(index);
      component.size += last - first + 1;
      component.length += spots_[node_at(last)].along - spots_[node_at(first)].along + service(node_at(last));
      node = node_at(turned ? first : last);
      if (is_terminal(node) && node != origin) break;
      if (first != last) previous = node_at(turned ? first + 1 : last - 1);
      const SmallNode next = tour.links[node].other(previous);
      component.length += fleet_->metric(node, next);
      previous = node;
      index = stretch_with(spots_[next].key);
      turned = spots_[next].key != stretches_[index].first;
    }
    component.end = walk_.size();
    const auto taker = std::ranges::find_if(
        vacant_, [&](City route) { return !closed && runs_between(route, origin, node); });
    if (taker != vacant_.end()) component.route = *taker, vacant_.erase(taker);
    components_.push_back(component);
  }

  const Fleet* fleet_;
  std::vector<Path> paths_;
  std::vector<double> lengths_;
  std::vector<Spot> spots_;
  std::vector<Key> cuts_;
  std::vector<Stretch> stretches_;
  std::vector<std::size_t> walk_;
  std::vector<Component> components_;
  std::vector<City> touched_;
  std::vector<City> vacant_;  // Those of them that have no path yet.
  std::vector<Path> laid_;
};

}  // namespace meta::mtsp::detail
