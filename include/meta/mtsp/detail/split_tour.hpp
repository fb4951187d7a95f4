// Routes as pieces of one tour.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "meta/mtsp/problem.hpp"

namespace meta::mtsp::detail {

/// Cuts `tour` into one run for each salesman, so that the longest route is about as short as it can be.
inline Itinerary split_tour(const Fleet& fleet, const Route& tour) {
  const Metric& metric = fleet.metric;
  // Salesmen take their turns in the order in which the tour passes their depots.
  std::vector<std::pair<std::size_t, City>> turns;
  for (City route = 0; route < fleet.routes(); ++route) {
    const auto nearer = [&](City a, City b) {
      return metric(fleet.start(route), a) < metric(fleet.start(route), b);
    };
    const bool shared = fleet.plan.starts[route] == fleet.plan.starts.front();
    turns.emplace_back(shared ? 0 : std::min_element(tour.begin(), tour.end(), nearer) - tour.begin(), route);
  }
  std::sort(turns.begin(), turns.end());
  Itinerary itinerary{Routes(fleet.routes())};
  const auto longest_under = [&](double limit) {
    double longest = 0;
    std::size_t place = 0;
    for (std::size_t turn = 0; turn < turns.size(); ++turn) {
      const City route = turns[turn].second;
      const std::size_t others = turns.size() - 1 - turn;
      Route& stops = itinerary.stops[route];
      stops.clear();
      double open = 0;
      double closed = 0;
      for (; place + others < tour.size(); ++place) {
        const double step = metric(stops.empty() ? fleet.start(route) : stops.back(), tour[place]);
        open += step + fleet.service[tour[place]];
        const double length = open + metric(tour[place], fleet.end(route));
        const bool tied = step < 0 || (place + 1 < tour.size() && metric(tour[place], tour[place + 1]) < 0);
        if (length > limit && others > 0 && !stops.empty() && !tied) break;
        stops.push_back(tour[place]);
        closed = length;
      }
      longest = others == 0 ? closed : longest;
    }
    return longest;
  };
  double low = 0;
  double high = longest_under(0);
  for (int halving = 0; halving < 24; ++halving) {
    const double limit = (low + high) / 2;
    (longest_under(limit) > limit ? low : high) = limit;
  }
  longest_under(high);
  return itinerary;
}

/// The first route takes nearly all of `tour`. Each other takes one of the stops nearest the depot, if it
/// must.
inline Itinerary one_long_route(const Fleet& fleet, Route tour) {
  Itinerary itinerary{Routes(fleet.routes())};
  for (City route = 1; route < fleet.routes() && !fleet.plan.as_needed; ++route) {
    const auto nearest = std::min_element(tour.begin(), tour.end(), [&](City a, City b) {
      return fleet.length(route, {a}) < fleet.length(route, {b});
    });
    itinerary.stops[route] = {*nearest};
    tour.erase(nearest);
  }
  itinerary.stops[0] = std::move(tour);
  return itinerary;
}

}  // namespace meta::mtsp::detail
