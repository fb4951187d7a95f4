// A small problem with the shape of a large one: each of its stops stands for a run of a good tour, and
// serves as long as that run takes. Annealing it moves whole clusters, which is beyond moves of single stops.
#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

#include "meta/mtsp/detail/single_tours.hpp"

namespace meta::mtsp::detail {

class Coarsening {
 public:
  /// Cuts `tour` into about `count` runs.
  Coarsening(const Fleet& fleet, const Route& tour, std::size_t count, Random& random)
      : fleet_(&fleet), runs_(cut(tour, count, random)), problem_(make_problem()) {}

  [[nodiscard]] const RoutesProblem& problem() const { return problem_; }

  /// The routes are rough; annealing should follow.
  [[nodiscard]] Itinerary enlarged(const Itinerary& coarse) const {
    const Metric& metric = fleet_->metric;
    Itinerary large{Routes(coarse.stops.size())};
    for (std::size_t route = 0; route < coarse.stops.size(); ++route) {
      Route& stops = large.stops[route];
      for (const City stop : coarse.stops[route]) {
        const Route& run = runs_[problem_.fleet()->metric.city(stop)];
        const City last = stops.empty() ? fleet_->start(route) : stops.back();
        if (metric.symmetric() && metric(last, run.back()) < metric(last, run.front())) {
          stops.insert(stops.end(), run.rbegin(), run.rend());
        } else {
          stops.insert(stops.end(), run.begin(), run.end());
        }
      }
    }
    return large;
  }

 private:
  // A run ends before it grows longer than its share, so no long edge lies within one.
  [[nodiscard]] Routes cut(const Route& tour, std::size_t count, Random& random) const {
    const auto cut_at = [&](double longest, Random draws) {
      Routes runs{{tour.front()}};
      double room = longest * draws.real();
      for (std::size_t i = 1; i < tour.size(); ++i) {
        const double edge = fleet_->metric(tour[i - 1], tour[i]);
        room -= edge + fleet_->service[tour[i]];
        if (room < 0 || edge > longest / 2) {
          runs.emplace_back();
          room = longest * (0.5 + draws.real());
        }
        runs.back().push_back(tour[i]);
      }
      return runs;
    };
    const Random draws(random());
    double longest = fleet_->length(0, tour) / static_cast<double>(count);
    Routes runs = cut_at(longest, draws);
    for (int round = 0; round < 3; ++round)
      runs = cut_at(longest *= static_cast<double>(runs.size()) / static_cast<double>(count), draws);
    // Each salesman needs a run, even where all stops coincide.
    while (runs.size() < fleet_->routes()) {
      Route& largest =
          *std::max_element(runs.begin(), runs.end(), [](auto& a, auto& b) { return a.size() < b.size(); });
      const Route half(iterator_at(largest, largest.size() / 2), largest.end());
      largest.resize(largest.size() / 2);
      runs.push_back(half);
    }
    return runs;
  }

  [[nodiscard]] RoutesProblem make_problem() const {
    const Metric& metric = fleet_->metric;
    std::vector<City> nodes;
    for (const Route& run : runs_) nodes.push_back(run[run.size() / 2]);
    // What the way from middle to middle already covers of a run is not service.
    std::vector<double> service(nodes.size());
    for (std::size_t i = 0; i < runs_.size(); ++i) {
      const Route& run = runs_[i];
      for (std::size_t place = 0; place < run.size(); ++place)
        service[i] += fleet_->service[run[place]] + (place > 0 ? metric(run[place - 1], run[place]) : 0);
      const std::size_t next = (i + 1) % runs_.size();
      const double beyond = (metric(run.back(), runs_[next].front()) - metric(nodes[i], nodes[next])) / 2;
      service[i] += beyond;
      service[next] += beyond;
    }
    std::vector<City> cities;
    cities.reserve(nodes.size());
    for (const City node : nodes) cities.push_back(metric.city(node));
    const auto number = [&](City city) {
      const auto found = std::find(iterator_at(cities, nodes.size()), cities.end(), city);
      if (found != cities.end()) return static_cast<City>(found - cities.begin());
      cities.push_back(city);
      service.push_back(metric.instance().service(city));
      return static_cast<City>(cities.size() - 1);
    };
    RoutePlan plan = fleet_->plan;
    for (City& start : plan.starts) start = number(start);
    if (plan.end != no_city) plan.end = number(plan.end);
    Instance instance = Instance::from_function(cities.size(), [&](City from, City to) {
      return metric.instance().distance(cities[from], cities[to]);
    });
    for (double& time : service) time = std::clamp(time, 0.0, max_magnitude);
    instance.set_service(std::move(service));
    return {instance, plan, Budget()};
  }

  const Fleet* fleet_;
  Routes runs_;
  RoutesProblem problem_;
};

}  // namespace meta::mtsp::detail
