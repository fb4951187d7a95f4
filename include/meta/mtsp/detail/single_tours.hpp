// What the single-tour solver does for several salesmen: it shortens each route on its own, and gives a
// tour of all stops that is split into a start.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <numeric>
#include <utility>
#include <vector>

#include "meta/iterated_local_search.hpp"
#include "meta/mtsp/problem.hpp"
#include "meta/tsp/construction.hpp"
#include "meta/tsp/lin_kernighan.hpp"

namespace meta::mtsp::detail {

/// The graph on some of a fleet's nodes, in rising order, with their fixed edges and `fixed` besides.
inline SharedGraph graph_on(const Metric& metric, const std::vector<City>& nodes, std::vector<Edge> fixed,
                            const Budget& budget) {
  for (City index = 0; metric.fixed_count() > 0 && index < nodes.size(); ++index) {
    const auto partners = metric.partners(nodes[index]);
    for (std::size_t side = metric.symmetric() ? 0 : 1; side < 2; ++side) {
      const auto found = std::lower_bound(nodes.begin(), nodes.end(), partners[side]);
      if (found == nodes.end() || *found != partners[side] || (metric.symmetric() && *found < nodes[index]))
        continue;
      fixed.push_back({index, static_cast<City>(found - nodes.begin())});
    }
  }
  if (metric.dimensions() > 0) return make_graph(metric.subset(nodes, fixed), 5, budget);
  std::vector<City> cities;
  cities.reserve(nodes.size());
  for (const City node : nodes) cities.push_back(metric.city(node));
  return make_graph({metric.instance(), std::move(cities), fixed}, 5, budget);
}

/// Chained Lin-Kernighan on one route, closed by a fixed edge from its end to its start.
inline void shorten_route(const Fleet& fleet, std::size_t route, Route& stops, double kicks_per_stop,
                          std::uint64_t seed, const Budget& budget) {
  if (stops.size() < 4 || budget.expired()) return;
  const auto start = static_cast<City>(stops.size());
  std::vector<City> nodes = stops;
  std::sort(nodes.begin(), nodes.end());
  Permutation tour{start + 1, start};
  for (const City stop : stops)
    tour.push_back(static_cast<City>(std::lower_bound(nodes.begin(), nodes.end(), stop) - nodes.begin()));
  nodes.insert(nodes.end(), {fleet.start(route), fleet.end(route)});
  const tsp::TourProblem problem(graph_on(fleet.metric, nodes, {{start + 1, start}}, budget));
  IteratedLocalSearch search(problem, {}, tsp::LinKernighan(problem, {.depth = 10, .or_depth = 1}),
                             tsp::DoubleBridgeKick{});
  Budget kicks =
      budget.nested(static_cast<std::uint64_t>(kicks_per_stop * static_cast<double>(stops.size())), seed);
  tour = drive(search, kicks, {.initial = tour}).best;
  std::rotate(tour.begin(), std::find(tour.begin(), tour.end(), start), tour.end());
  if (tour[1] == start + 1) std::reverse(tour.begin() + 1, tour.end());
  Route shorter;
  for (const City index : tour) {
    if (index < start) shorter.push_back(nodes[index]);
  }
  if (fleet.length(route, shorter) < fleet.length(route, stops)) stops = std::move(shorter);
}

/// A good tour of the stops, which begins beside the first depot.
inline Route giant_tour(const Fleet& fleet, const Budget& budget) {
  Permutation tour = identity_permutation(fleet.stops + 1);
  if (!budget.expired() && fleet.stops > 3) {
    const tsp::TourProblem problem(graph_on(fleet.metric, tour, {}, budget));
    IteratedLocalSearch search(problem, {}, tsp::LargeLinKernighan(problem), tsp::DoubleBridgeKick{});
    Budget kicks = budget.nested(fleet.stops / 4, budget.seed(), budget.seconds_left() / 10);
    tour = drive(search, kicks, {.initial = tsp::greedy_tour(problem)}).best;
  }
  std::rotate(tour.begin(), std::find(tour.begin(), tour.end(), fleet.stops), tour.end());
  tour.erase(tour.begin());
  return tour;
}

inline bool can_sweep(const Fleet& fleet) {
  const auto& starts = fleet.plan.starts;
  return fleet.metric.dimensions() > 0 && fleet.metric.fixed_count() == 0 &&
         std::equal(starts.begin() + 1, starts.end(), starts.begin());
}

/// Sectors round the first depot of about equal length (Gillett and Miller, 1974). Where the way out and
/// back is much of a route, such petals are nearer the best shape than pieces of one tour.
inline Itinerary sweep_sectors(const Fleet& fleet, Random& random, const Budget& budget) {
  const Instance& instance = fleet.metric.instance();
  const Point depot = instance.location(fleet.plan.starts.front());
  std::vector<std::pair<double, City>> bearings;
  for (City stop = 0; stop < fleet.stops; ++stop) {
    const Point point = instance.location(fleet.metric.city(stop));
    bearings.emplace_back(std::atan2(point.y - depot.y, point.x - depot.x), stop);
  }
  std::sort(bearings.begin(), bearings.end());
  // Begin after the widest empty sector if there is a wide one, else anywhere.
  std::pair widest{0.5, random.below(bearings.size())};
  for (std::size_t i = 0; i < bearings.size(); ++i) {
    widest = std::max(widest, {bearings[i].first - (i == 0 ? bearings.back().first - 2 * std::numbers::pi
                                                           : bearings[i - 1].first),
                               i});
  }
  std::rotate(bearings.begin(), iterator_at(bearings, widest.second), bearings.end());
  Itinerary itinerary{Routes(fleet.routes())};
  std::vector<double> sizes(fleet.routes(), 1);  // In proportion to each sector's count of stops.
  const std::uint64_t seed = random();
  for (int round = 0; round < 4 && (round == 0 || !budget.expired()); ++round) {
    const double spare = static_cast<double>(bearings.size() - sizes.size()) /
                         std::accumulate(sizes.begin(), sizes.end(), 0.0);
    std::size_t place = 0;
    double share = 0;
    for (std::size_t route = 0; route < sizes.size(); ++route) {
      share += 1 + spare * sizes[route];
      const std::size_t end = std::clamp(static_cast<std::size_t>(std::lround(share)), place + 1,
                                         bearings.size() + route + 1 - sizes.size());
      for (itinerary.stops[route].clear(); place < end; ++place)
        itinerary.stops[route].push_back(bearings[place].second);
    }
    budget.parallel_for(fleet.routes(), [&](std::size_t route, std::size_t /*worker*/) {
      Route& stops = itinerary.stops[route];
      std::sort(stops.begin(), stops.end());  // Stops are numbered along a curve, so this is a fair start.
      shorten_route(fleet, route, stops, 0, seed, budget);
      sizes[route] = static_cast<double>(stops.size()) *
                     std::pow(fleet.spacing / (fleet.spacing + fleet.length(route, stops)), 1.5);
    });
  }
  return itinerary;
}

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

}  // namespace meta::mtsp::detail
