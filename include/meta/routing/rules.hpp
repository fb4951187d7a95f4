// What routes minimise, and the rules that each of them must keep.
#pragma once

#include <cstddef>
#include <limits>
#include <optional>

namespace meta {

/// What is minimised, and so what a cost means.
enum class Objective {
  longest,  ///< The length of the longest route.
  total     ///< The sum of the routes' lengths.
};

/// When service at a city may begin. At a depot or an end, it bounds the day.
struct TimeWindow {
  double earliest = 0;
  double latest = std::numeric_limits<double>::infinity();
};

/// Limits on each route. Depots and ends are not stops, and their demand is not carried.
struct Rules {
  std::optional<double> capacity{};  ///< The most that the demands of a route's stops may sum to.
  std::optional<std::size_t> max_stops{};
  std::optional<double> max_length{};
  /// Keep the instance's time windows; an early arrival waits. Service then moves the clock and is not part
  /// of a length.
  bool windows = false;
  /// Distance an hour, which makes the windows and service minutes. Without it travel takes its distance,
  /// as it always does if the instance's unit is "min".
  std::optional<double> speed{};
  bool precedence = false;  ///< Keep the instance's precedences.
};

}  // namespace meta
