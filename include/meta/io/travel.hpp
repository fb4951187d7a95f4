// The costs of travel between stops, such as road times, from a file of their own.
#pragma once

#include <string>
#include <vector>

#include "meta/routing/instance.hpp"

namespace meta {

/// What `ReadOptions::travel` takes; made by `read_travel` or `travel_from_osrm`, or from a matrix of your
/// own.
struct Travel {
  /// Its places are matched to the stops by name or id if it has labels, and else by order. A unit of "s",
  /// "min" or "h" gives minutes, and "m" or "km" kilometres.
  Instance costs;
  std::string name = "the travel costs";  ///< For messages.
  std::vector<Point> locations{};         ///< On the road, with x the longitude; they check the order.
  std::vector<double> off_road{};         ///< The metres from each stop to its location.
};

}  // namespace meta
