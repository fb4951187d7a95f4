// The best mixture of two itineraries. A run of annealing gains in some places and loses in others, and this
// keeps only the gains.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "meta/mtsp/detail/differences.hpp"
#include "meta/mtsp/detail/smooth_maximum.hpp"
#include "meta/policy/cooling.hpp"

namespace meta::mtsp {

/// A `RecombinationRule`. It ranks by a smooth maximum of the routes' lengths, which sharpens as `done`
/// rises.
class RouteRecombination {
 public:
  explicit RouteRecombination(RoutesProblem problem) : problem_(std::move(problem)) {}

  [[nodiscard]] double rank(const Itinerary& itinerary, double done) const {
    return energy(problem_.lengths(itinerary), done);
  }

  Itinerary operator()(const Itinerary& one, const Itinerary& other, double done) const {
    detail::Differences differences(*problem_.fleet(), one, other);
    if (differences.places() == 0) return one;
    Mixture first(differences.places(), 0);
    Mixture second(differences.places(), 1);
    const double first_energy = descend(differences, first, done);
    return differences.itinerary(descend(differences, second, done) < first_energy ? second : first);
  }

 private:
  using Mixture = detail::Differences::Mixture;

  static constexpr double first_smoothing = 0.5;  // In spacings.
  static constexpr double last_smoothing = 0.02;
  static constexpr double total_weight = 0.01;        // The weight of the mean length.
  static constexpr double least_total_weight = 1e-6;  // At the end it only breaks ties.
  static constexpr double rounding = 1e-12;
  static constexpr std::size_t most_paired_places = 24;
  static constexpr std::size_t most_work = 3'000'000;  // In keys walked; some hundredths of a second.

  [[nodiscard]] double energy(const std::vector<double>& lengths, double done) const {
    if (done >= 1) return detail::smooth_maximum(lengths, 0, least_total_weight);
    const double smoothing = problem_.spacing() * GeometricCooling{}(first_smoothing, last_smoothing, done);
    return detail::smooth_maximum(lengths, smoothing, total_weight);
  }

  // Takes places from the other parent while that gains. Two at once may restore the balance, or undo each
  // other's loop.
  double descend(detail::Differences& differences, Mixture& mixture, double done) const {
    std::vector<double> lengths;
    differences.measure(mixture, lengths);
    double least = energy(lengths, done);
    std::size_t work = 0;
    const auto gains = [&](std::size_t one, std::size_t other) {
      work += differences.size();
      if (work > most_work) return false;
      const auto flip = [&] {
        mixture[one] ^= 1U;
        if (other != one) mixture[other] ^= 1U;
      };
      flip();
      const double value = differences.measure(mixture, lengths) ? energy(lengths, done) : least;
      if (value < least - rounding * std::abs(least)) return least = value, true;
      return flip(), false;
    };
    for (bool gained = true; gained;) {
      gained = false;
      for (std::size_t place = 0; place < mixture.size(); ++place) gained = gains(place, place) || gained;
      if (gained || mixture.size() > most_paired_places) continue;
      for (std::size_t one = 0; one < mixture.size(); ++one) {
        for (std::size_t other = 0; other < one; ++other) gained = gains(one, other) || gained;
      }
    }
    return least;
  }

  RoutesProblem problem_;
};

/// Another name of `RouteRecombination`.
using RouteBlend = RouteRecombination;

}  // namespace meta::mtsp
