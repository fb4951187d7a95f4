// Two itineraries as the places in which they differ. Each place can be taken from either, and any such
// mixture is measured in time that grows only with the differences (after Whitley, Hains and Howe, 2009).
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <utility>
#include <vector>

#include "meta/mtsp/problem.hpp"
#include "meta/routing/detail/disjoint_sets.hpp"

namespace meta::mtsp::detail {

class Differences {
 public:
  /// For each place, the parent that it is taken from: 0 or 1.
  using Mixture = std::vector<unsigned char>;

  Differences(const Fleet& fleet, const Itinerary& one, const Itinerary& other) : fleet_(&fleet) {
    name_terminals();
    const std::array parents{&one, &other};
    for (std::size_t side = 0; side < 2; ++side) list_neighbours(*parents[side], neighbours_[side]);
    find_places();
    for (std::size_t side = 0; side < 2; ++side) join_keys(*parents[side], side);
  }

  [[nodiscard]] std::size_t places() const { return places_; }

  /// The steps that measuring a mixture takes.
  [[nodiscard]] std::size_t size() const { return keys_.size(); }

  /// Lists the lengths of the routes, or returns false if the mixture has a loop or a route that no salesman
  /// can take.
  bool measure(const Mixture& mixture, std::vector<double>& lengths) {
    lengths.assign(fleet_->routes(), 0);
    heads_.assign(fleet_->routes(), no_city);
    seen_.assign(keys_.size(), 0);
    std::size_t visited = 0;
    std::size_t used = 0;
    const auto links_of = [&](City key) -> const Links& {
      return keys_[key].links[mixture[keys_[key].place]];
    };
    for (const City head : outer_keys_) {
      for (std::size_t side = 0; side < (fleet_->metric.symmetric() ? 2 : 1) && seen_[head] == 0; ++side) {
        Link link = links_of(head)[side];
        if (link.to < keys_.size() || salesmen_[link.to - keys_.size()].empty()) continue;
        const std::vector<City>& salesmen = salesmen_[link.to - keys_.size()];
        double length = link.length;
        for (City last = link.to, key = head; key < keys_.size(); last = std::exchange(key, link.to)) {
          const Links& links = links_of(key);
          link = links[links[0].to == last ? 1 : 0];
          length += link.length + keys_[key].service;
          seen_[key] = 1;
          ++visited;
        }
        const auto salesman = std::find_if(salesmen.begin(), salesmen.end(), [&](City route) {
          return heads_[route] == no_city && terminal(fleet_->end(route)) == link.to - keys_.size();
        });
        if (salesman == salesmen.end()) return false;
        heads_[*salesman] = keys_[head].stop;
        lengths[*salesman] =
            length + fleet_->service[fleet_->start(*salesman)] + fleet_->service[fleet_->end(*salesman)];
        ++used;
      }
    }
    return visited == keys_.size() && (used == fleet_->routes() || fleet_->plan.as_needed);
  }

  /// `measure` must have accepted the mixture.
  Itinerary itinerary(const Mixture& mixture) {
    std::vector<double> lengths;
    measure(mixture, lengths);
    Itinerary made{Routes(fleet_->routes())};
    for (City route = 0; route < fleet_->routes(); ++route) {
      for (City last = fleet_->stops + terminal(fleet_->start(route)), stop = heads_[route];
           stop < fleet_->stops;) {
        made.stops[route].push_back(stop);
        const auto [before, after] =
            neighbours_[key_of_[stop] == no_city ? 0 : mixture[keys_[key_of_[stop]].place]][stop];
        last = std::exchange(stop, before == last ? after : before);
      }
    }
    return made;
  }

 private:
  using Pair = std::array<City, 2>;

  // To the next key, or to a terminal, which is numbered after the keys.
  struct Link {
    City to = 0;
    double length = 0;
  };
  using Links = std::array<Link, 2>;

  // A stop with other neighbours in one parent than in the other, or beside a terminal.
  struct Key {
    City stop;
    City place;
    double service;
    std::array<Links, 2> links{};
  };

  [[nodiscard]] City terminal(City node) const { return terminals_[node - fleet_->stops]; }

  // Starts and ends at one city are one terminal.
  void name_terminals() {
    std::map<City, City> numbers;
    for (auto node = fleet_->stops; node < fleet_->metric.size(); ++node)
      terminals_.push_back(
          numbers.emplace(fleet_->metric.city(node), static_cast<City>(numbers.size())).first->second);
    salesmen_.resize(numbers.size());
    for (City route = 0; route < fleet_->routes(); ++route)
      salesmen_[terminal(fleet_->start(route))].push_back(route);
  }

  void list_neighbours(const Itinerary& itinerary, std::vector<Pair>& neighbours) const {
    neighbours.resize(fleet_->stops);
    for (City route = 0; route < fleet_->routes(); ++route) {
      const Route& stops = itinerary.stops[route];
      for (std::size_t i = 0; i < stops.size(); ++i) {
        neighbours[stops[i]] = {
            i > 0 ? stops[i - 1] : fleet_->stops + terminal(fleet_->start(route)),
            i + 1 < stops.size() ? stops[i + 1] : fleet_->stops + terminal(fleet_->end(route))};
      }
    }
  }

  void find_places() {
    const City stops = fleet_->stops;
    const auto shared = [&](City stop, std::size_t parent, std::size_t side) {
      const City neighbour = neighbours_[parent][stop][side];
      const Pair& others = neighbours_[1 - parent][stop];
      return others[side] == neighbour || (fleet_->metric.symmetric() && others[1 - side] == neighbour);
    };
    DisjointSets sets(stops);
    std::vector<char> differs(stops);
    for (City stop = 0; stop < stops; ++stop) {
      for (std::size_t edge = 0; edge < 4; ++edge) {
        if (shared(stop, edge / 2, edge % 2)) continue;
        differs[stop] = 1;
        if (const City other = neighbours_[edge / 2][stop][edge % 2]; other < stops) sets.unite(stop, other);
      }
    }
    key_of_.assign(stops, no_city);
    std::vector<City> place_of(stops, no_city);
    for (City stop = 0; stop < stops; ++stop) {
      const bool outer = std::max({neighbours_[0][stop][0], neighbours_[0][stop][1], neighbours_[1][stop][0],
                                   neighbours_[1][stop][1]}) >= stops;
      if (!outer && differs[stop] == 0) continue;
      City& place = place_of[sets.find(stop)];
      if (place == no_city) place = differs[stop] != 0 ? places_++ : 0;
      key_of_[stop] = static_cast<City>(keys_.size());
      if (outer) outer_keys_.push_back(key_of_[stop]);
      keys_.push_back({stop, place, fleet_->service[stop]});
    }
  }

  void join_keys(const Itinerary& itinerary, std::size_t parent) {
    const auto number = [&](City node) {
      return node < fleet_->stops ? key_of_[node] : static_cast<City>(keys_.size()) + terminal(node);
    };
    for (City route = 0; route < fleet_->routes(); ++route) {
      const Route& stops = itinerary.stops[route];
      City from = number(fleet_->start(route));
      double length = 0;
      for (std::size_t place = 0; place <= stops.size(); ++place) {
        const City node = fleet_->at(route, stops, place + 1);
        length += fleet_->metric(fleet_->at(route, stops, place), node);
        const City to = number(node);
        if (to == no_city) {
          length += fleet_->service[node];
          continue;
        }
        if (from < keys_.size()) keys_[from].links[parent][1] = {to, length};
        if (to < keys_.size()) keys_[to].links[parent][0] = {from, length};
        from = to;
        length = 0;
      }
    }
  }

  const Fleet* fleet_;
  std::vector<City> terminals_;
  Routes salesmen_;  // By the terminal that they start from.
  std::array<std::vector<Pair>, 2> neighbours_;
  std::vector<City> key_of_;
  std::vector<Key> keys_;
  std::vector<City> outer_keys_;
  City places_ = 0;
  std::vector<City> heads_;
  std::vector<char> seen_;
};

}  // namespace meta::mtsp::detail
