// Deals the routes of one itinerary out among threads, anew for each stage of `StagedAnnealing`.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "meta/mtsp/problem.hpp"

namespace meta::mtsp {

/// A part is a list of routes: at least two that have stops, and a share of the unused ones.
class RouteDivision {
 public:
  using Part = std::vector<std::size_t>;

  explicit RouteDivision(const detail::ItinerarySpace& problem) : fleet_(problem.fleet()) {}

  [[nodiscard]] bool divides() const { return fleet_->routes() >= 4; }

  /// Routes at a like distance from a random stop tend to be neighbours.
  std::vector<Part> operator()(const Itinerary& itinerary, std::size_t threads, Random& random) const {
    constexpr int samples = 4;  // A rough distance also varies the deal.
    const detail::Fleet& fleet = *fleet_;
    const City pivot = random.below(fleet.stops);
    std::vector<std::pair<double, std::size_t>> ranked;
    Part unused;
    for (const Route& stops : itinerary.stops) {
      const std::size_t route = ranked.size() + unused.size();
      if (stops.empty()) {
        unused.push_back(route);
        continue;
      }
      double sum = 0;
      for (int sample = 0; sample < samples; ++sample)
        sum += fleet.metric(pivot, stops[random.below(stops.size())]);
      ranked.emplace_back(sum, route);
    }
    std::sort(ranked.begin(), ranked.end());
    std::vector<Part> parts(std::clamp<std::size_t>(ranked.size() / 2, 1, threads));
    for (std::size_t i = 0; i < ranked.size(); ++i)
      parts[i * parts.size() / ranked.size()].push_back(ranked[i].second);
    for (std::size_t i = 0; i < unused.size(); ++i) parts[i % parts.size()].push_back(unused[i]);
    return parts;
  }

  static void merge(Itinerary& itinerary, const Itinerary& from, const Part& part) {
    for (const std::size_t route : part) itinerary.stops[route] = from.stops[route];
  }

  /// The same for the `adaptation()` of `RuinRecreate`, which has a number for each route.
  static void merge_adaptation(std::vector<double>& multipliers, const std::vector<double>& from,
                               const Part& part) {
    for (const std::size_t route : part) {
      if (route < std::min(multipliers.size(), from.size())) multipliers[route] = from[route];
    }
  }

 private:
  std::shared_ptr<const detail::Fleet> fleet_;
};

}  // namespace meta::mtsp
