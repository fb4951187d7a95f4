// Small problems with a random mix of rules, all their candidate routes, and a judge that shares no code with
// the library's.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "instances.hpp"

namespace testing {

/// The shape names a depot for each salesman, and an end for each or none.
struct RuledCase {
  meta::Instance instance;
  meta::Shape shape;
  meta::Route stops;

  explicit RuledCase(std::uint64_t seed)
      : instance(make_instance(std::vector{Kind::plane, Kind::grid, Kind::asymmetric, Kind::matrix}[seed % 4],
                               6, seed)) {
    meta::Random random(seed, 7);
    const auto sometimes = [&] { return random.below(3) == 0; };
    const bool apart = sometimes();
    for (meta::City i = 0, count = 1 + random.below(2U); i < count; ++i)
      shape.depots.push_back(apart ? i : 0);
    shape.salesmen = shape.depots.size();
    shape.open = sometimes();
    if (shape.open && random.below(2) == 0) {
      shape.ends.assign(shape.depots.size(), 5);
      if (shape.ends.size() > 1)
        shape.ends.back() = std::vector{5U, 4U, shape.depots.back()}[random.below(3U)];
    }
    shape.as_needed = sometimes();
    shape.objective = random.below(2) == 0 ? meta::Objective::total : meta::Objective::longest;
    for (meta::City city = 0; city < instance.size(); ++city) {
      if (std::count(shape.depots.begin(), shape.depots.end(), city) +
              std::count(shape.ends.begin(), shape.ends.end(), city) ==
          0)
        stops.push_back(city);
    }
    const double side = seed % 4 == 1 ? 40 : 1000;
    std::vector<double> demands;
    std::vector<double> service;
    std::vector<meta::TimeWindow> windows;
    for (meta::City city = 0; city < instance.size(); ++city) {
      demands.push_back(random.below(10));
      service.push_back(0.2 * side * random.real());
      const double opens = city == 0 || sometimes() ? 0 : side * random.real();
      windows.push_back({opens, opens + side * (city == 0 ? 5 : 3) * std::sqrt(random.real())});
    }
    instance.set_demands(demands);
    instance.set_service(service);
    instance.set_windows(windows);
    const auto order = meta::random_permutation(stops.size(), random);
    instance.set_precedences({{stops[order[0]], stops[order[1]]},
                              {stops[order[1]], stops[order[sometimes() || order.size() < 3 ? 0 : 2]]}});
    if (sometimes()) shape.rules.capacity = 8 + random.below(20);
    if (sometimes()) shape.rules.max_stops = 2 + random.below(4U);
    if (sometimes()) shape.rules.max_length = side * (0.7 + 3 * random.real());
    shape.rules.windows = sometimes();
    if (shape.rules.windows && sometimes()) shape.rules.speed = 90;
    shape.rules.precedence = sometimes();
  }

  /// The cost of each salesman's stops, or nothing if they break a rule.
  [[nodiscard]] std::optional<double> judge(const meta::Routes& tours) const {
    double cost = 0;
    for (std::size_t salesman = 0; salesman < tours.size(); ++salesman) {
      const meta::Route& tour = tours[salesman];
      if (tour.empty()) continue;
      double load = 0;
      for (const meta::City stop : tour) load += instance.demand(stop);
      for (const auto [first, second] :
           shape.rules.precedence ? instance.precedences() : std::vector<meta::Edge>()) {
        const auto place = std::find(tour.begin(), tour.end(), second);
        if (place != tour.end() && std::find(tour.begin(), place, first) == place) return std::nullopt;
      }
      const auto length = drive(listed(tour, salesman));
      if (!length || *length > shape.rules.max_length.value_or(*length) ||
          load > shape.rules.capacity.value_or(load) ||
          tour.size() > shape.rules.max_stops.value_or(tour.size()))
        return std::nullopt;
      cost = shape.objective == meta::Objective::total ? cost + *length : std::max(cost, *length);
    }
    return cost;
  }

  /// Calls `take(routes, judgement)` for every way to share out and order the stops.
  void for_each_candidate(auto take) const {
    const auto mark = static_cast<meta::City>(instance.size());
    meta::Route order = stops;
    order.insert(order.end(), shape.depots.size() - 1, mark);
    do {
      meta::Routes tours(1);
      for (const meta::City city : order)
        city == mark ? void(tours.emplace_back()) : tours.back().push_back(city);
      meta::Routes routes;
      for (std::size_t salesman = 0; salesman < tours.size(); ++salesman) {
        if (!tours[salesman].empty()) routes.push_back(listed(tours[salesman], salesman));
      }
      if (shape.as_needed || routes.size() == tours.size()) take(routes, judge(tours));
    } while (std::next_permutation(order.begin(), order.end()));
  }

 private:
  [[nodiscard]] meta::Route listed(meta::Route tour, std::size_t salesman) const {
    tour.insert(tour.begin(), shape.depots[salesman]);
    if (!shape.ends.empty()) tour.push_back(shape.ends[salesman]);
    return tour;
  }

  [[nodiscard]] std::optional<double> drive(meta::Route way) const {
    if (!shape.rules.windows) return true_length(instance, way, !shape.open);
    if (!shape.open) way.push_back(way.front());
    double length = 0;
    double clock = instance.window(way.front()).earliest;
    for (std::size_t i = 1; i < way.size(); ++i) {
      const double leg = instance.distance(way[i - 1], way[i]);
      length += leg;
      clock = std::max(instance.window(way[i]).earliest,
                       clock + instance.service(way[i - 1]) + leg * 60 / shape.rules.speed.value_or(60));
      if (clock > instance.window(way[i]).latest) return std::nullopt;
    }
    return length;
  }
};

}  // namespace testing
