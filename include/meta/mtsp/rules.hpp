// Rules that a route must keep. A rule says what a piece of a route carries, what two pieces carry when
// joined, and by how much a whole route breaks it (after Vidal and others, 2014).
#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <utility>

#include "meta/routing/instance.hpp"

namespace meta::mtsp {

/// A city on a salesman's route.
struct Placement {
  City city;
  std::size_t salesman;
};

/// What every rule may know of a whole route.
struct RouteFigures {
  std::size_t salesman;
  std::size_t stops;
  double length;
};

/// A rule has a type `Piece`, whose default value is the empty piece, and these members:
/// - `piece(placement)`: what one visit carries;
/// - `join(first, distance, second)`: what two pieces carry with that distance between them;
/// - `violation(whole, figures)`: 0 if the route keeps the rule, and about 1 for each stop that it is off by.
///
/// If the order of stops does not matter, `without(whole, piece)` takes a visit's piece out again. Every move
/// then takes constant time, and depots are not shown to the rule. Otherwise trying a place does, but a
/// change takes time in proportion to the route. Optional: `bulk(city)`, by which awkward stops are placed
/// first, and `remoteness(from, to, distance)`, by which unsuitable neighbours are tried last.
template <class R>
concept RouteRule = requires { typename R::Tracker; } || requires(const R& rule, typename R::Piece piece,
                                                                  Placement placement, RouteFigures figures) {
  piece = rule.piece(placement);
  piece = rule.join(piece, 1.0, piece);
  { rule.violation(piece, figures) } -> std::convertible_to<double>;
};

namespace detail {

inline constexpr double rounded_up = 1 + 1e-11;

/// How far `value` is above `limit`, if by more than rounding; `evaluate` forgives a little more.
inline double excess_over(double value, double limit) {
  return value > limit * rounded_up ? value - limit : 0;
}

/// For rules that need nothing but the figures.
struct CarriesNothing {
  /// Empty.
  struct Piece {};

  static Piece piece(Placement /*placement*/) { return {}; }
  static Piece join(Piece /*first*/, double /*distance*/, Piece /*second*/) { return {}; }
  static Piece without(Piece /*whole*/, Piece /*piece*/) { return {}; }
};

}  // namespace detail

/// The demands of a route's stops sum to at most a limit.
class Capacity {
 public:
  using Piece = double;

  Capacity(Instance instance, double limit) : instance_(std::move(instance)), limit_(limit) {
    double sum = 0;
    for (City city = 0; city < instance_.size(); ++city) sum += instance_.demand(city);
    if (sum > 0) per_load_ = static_cast<double>(instance_.size()) / sum;
  }

  [[nodiscard]] double piece(Placement placement) const { return instance_.demand(placement.city); }
  static double join(double first, double /*distance*/, double second) { return first + second; }
  static double without(double whole, double piece) { return whole - piece; }
  [[nodiscard]] double violation(double load, RouteFigures /*route*/) const {
    return detail::excess_over(load, limit_) * per_load_;
  }
  [[nodiscard]] double bulk(City city) const { return instance_.demand(city); }

  /// The greatest load whose violation is no more than this.
  [[nodiscard]] double most_load(double violation) const {
    return limit_ * detail::rounded_up + violation / per_load_;
  }

 private:
  Instance instance_;
  double limit_;
  double per_load_ = 1;
};

/// A route has at most `limit` stops.
struct MaxStops : detail::CarriesNothing {
  explicit MaxStops(std::size_t limit) : limit_(limit) {}

  [[nodiscard]] double violation(Piece /*whole*/, RouteFigures route) const {
    return static_cast<double>(route.stops - std::min(route.stops, limit_));
  }

 private:
  std::size_t limit_;
};

/// A route is at most `limit` long. `spacing` is a usual distance between stops.
struct MaxLength : detail::CarriesNothing {
  MaxLength(double limit, double spacing) : limit_(limit), spacing_(spacing) {}

  [[nodiscard]] double violation(Piece /*whole*/, RouteFigures route) const {
    return detail::excess_over(route.length, limit_) / spacing_;
  }

 private:
  double limit_;
  double spacing_;
};

/// Service begins within each city's window, and an early salesman waits. A late one is set back in time,
/// and that is the violation (Nagata, Bräysy and Dullaert, 2010).
class TimeWindows {
 public:
  /// Whenever it is reached, a piece is left at `max(arrival + duration, finish)`, and an arrival after
  /// `latest` is set back to that.
  struct Piece {
    double duration = 0;
    double finish = -forbidden;
    double latest = forbidden;
    double set_back = 0;
  };

  /// `pace` is the time for a unit of distance, and `spacing` a usual distance between stops.
  TimeWindows(Instance instance, double pace, double spacing)
      : instance_(std::move(instance)), pace_(pace), per_time_(1 / (pace * spacing)) {}

  [[nodiscard]] Piece piece(Placement placement) const {
    const auto [earliest, latest] = instance_.window(placement.city);
    const double service = instance_.service(placement.city);
    return {service, earliest + service, latest + 1e-11 * std::abs(latest), 0};
  }

  [[nodiscard]] Piece join(const Piece& first, double distance, const Piece& second) const {
    const double travel = distance * pace_;
    const double late = std::max(0.0, first.finish + travel - second.latest);
    const double duration = first.duration + travel + second.duration - late;
    return {duration, std::max(first.finish + travel + second.duration - late, second.finish),
            std::min(first.latest, second.latest + late - travel - first.duration),
            first.set_back + second.set_back + late};
  }

  [[nodiscard]] double violation(const Piece& whole, RouteFigures /*route*/) const {
    return whole.set_back * per_time_;
  }

  [[nodiscard]] double bulk(City city) const {
    return instance_.window(city).earliest - instance_.window(city).latest;
  }

  /// The distance, and what the least waiting and the least lateness would cover.
  [[nodiscard]] double remoteness(City from, City to, double distance) const {
    constexpr double waiting_weight = 0.2;
    const double busy = instance_.service(from) + distance * pace_;
    const double waiting =
        std::max(0.0, instance_.window(to).earliest - busy - instance_.window(from).latest);
    const double lateness =
        std::max(0.0, instance_.window(from).earliest + busy - instance_.window(to).latest);
    return distance + (waiting_weight * waiting + lateness) / pace_;
  }

 private:
  Instance instance_;
  double pace_;
  double per_time_;
};

}  // namespace meta::mtsp
