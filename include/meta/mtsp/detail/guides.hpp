// What the rules can say of the stops in advance: which are awkward, and which suit one another.
#pragma once

#include <algorithm>
#include <tuple>
#include <utility>
#include <vector>

#include "meta/mtsp/detail/rule_set.hpp"

namespace meta::mtsp::detail {

struct Guides {
  Lists<City> neighbours;                  // The most suitable first; empty if that is the nearest.
  std::vector<std::vector<double>> bulks;  // For each rule that has an opinion.
};

inline const Lists<City>& best_neighbours(const Fleet& fleet, const Guides* guides) {
  return guides != nullptr && guides->neighbours.size() > 0 ? guides->neighbours : fleet.neighbours;
}

template <class Rule>
Lists<City> suitable_neighbours(const Fleet& fleet, const Rule& rule) {
  const Metric& metric = fleet.metric;
  const auto remoteness = [&](City from, City to) {
    return rule.remoteness(metric.city(from), metric.city(to), metric(from, to));
  };
  Lists<City> lists;
  std::vector<std::pair<double, City>> ranked;
  for (City stop = 0; stop < fleet.stops; ++stop) {
    ranked.clear();
    for (const City other : fleet.neighbours[stop])
      ranked.emplace_back(std::min(remoteness(stop, other), remoteness(other, stop)), other);
    std::sort(ranked.begin(), ranked.end());
    for (const auto& [key, other] : ranked) lists.add(other);
    lists.end_list();
  }
  return lists;
}

template <class... Rules>
Guides make_guides(const Fleet& fleet, const std::tuple<std::optional<Rules>...>& rules) {
  Guides guides;
  const auto ask = [&](const auto& rule) {
    if constexpr (requires { rule.bulk(City{}); }) {
      auto& bulks = guides.bulks.emplace_back();
      for (City stop = 0; stop < fleet.stops; ++stop) bulks.push_back(rule.bulk(fleet.metric.city(stop)));
    }
    if constexpr (requires { rule.remoteness(City{}, City{}, 1.0); })
      guides.neighbours = suitable_neighbours(fleet, rule);
  };
  std::apply([&](const auto&... rule) { ((rule ? ask(*rule) : void()), ...); }, rules);
  return guides;
}

}  // namespace meta::mtsp::detail
