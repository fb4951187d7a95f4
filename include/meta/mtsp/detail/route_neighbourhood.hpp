// The moves of ruin and recreate on routes under any objective and rules, and where they are made.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "meta/mtsp/detail/ejection_chains.hpp"
#include "meta/mtsp/detail/exchange_moves.hpp"
#include "meta/mtsp/detail/rehoming.hpp"
#include "meta/mtsp/detail/string_moves.hpp"
#include "meta/mtsp/detail/successor_chains.hpp"
#include "meta/mtsp/ruin_recreate_options.hpp"

namespace meta::mtsp::detail {

template <class State>
class RouteNeighbourhood {
 public:
  /// The mean distance from a stop to its second neighbour.
  [[nodiscard]] double spacing() const { return fleet_->spacing; }

  void reset_learning() { temperature_ = spacing(), multipliers_ = first_multipliers_; }

  static Itinerary to_solution(const State& routes) { return routes.itinerary(); }
  static void keep(State& routes) { routes.keep(); }
  static void undo(State& routes) { routes.roll_back(); }
  static void bookmark(State& routes) { routes.bookmark(); }
  static Itinerary bookmarked(const State& routes) { return routes.bookmarked(); }

 protected:
  RouteNeighbourhood(std::shared_ptr<const Fleet> fleet, RuinRecreateOptions options,
                     const Guides* guides = nullptr)
      : fleet_(std::move(fleet)),
        options_(std::move(options)),
        open_(fleet_->routes() + 1, options_.routes.empty() ? 1 : 0),
        strings_(*fleet_, {options_.strings, options_.string_length, options_.neighbours, options_.far_first},
                 guides),
        exchanges_(*fleet_),
        rehoming_(*fleet_),
        chains_(*fleet_),
        ejections_(*fleet_),
        partners_(&best_neighbours(*fleet_, guides)),
        temperature_(spacing()) {
    options_.validate();
    open_.back() = 0;
    for (const std::size_t route : options_.routes) {
      require(route < fleet_->routes(), "routes names a route that the problem lacks");
      open_[route] = 1;
    }
  }

  void set_temperature(State& routes, double temperature) {
    temperature_ = std::max(temperature, 1e-6 * spacing());
    const double smoothing = options_.softness * temperature_;
    if constexpr (State::stock) {
      if (!sums_lengths(routes.objective())) adapt_multipliers(routes, smoothing);
    }
    routes.smooth(smoothing, multipliers_);
  }

  City draw_seed(const State& routes, Random& random) const {
    for (;;) {
      const City seed = random.below(fleet_->stops);
      if (open_[routes[seed].route] == 0) continue;
      if (options_.inland_share >= 1 || is_on_border(routes, seed) || random.chance(options_.inland_share))
        return seed;
    }
  }

  /// Makes a move near `seed` and settles the routes, or returns false.
  bool move(State& routes, City seed, Random& random) {
    routes.follow_longest();
    const double draw = random.real();
    const double tolerance = tolerated_temperatures * temperature_;
    const bool made = draw >= options_.exchange_share
                          ? strings_(routes, seed, open_, tolerance, random)
                          : exchange(routes, seed, draw / options_.exchange_share, tolerance, random);
    if (made) routes.settle();
    return made;
  }

  std::shared_ptr<const Fleet> fleet_;
  RuinRecreateOptions options_;
  std::vector<char> open_;
  StringMoves<State> strings_;
  std::vector<double> multipliers_;  // Of each route, in smoothings; none is above 0.
  std::vector<double> first_multipliers_;

 private:
  static constexpr std::size_t exchange_neighbours = 10;
  static constexpr double tolerated_temperatures = 3;  // A larger rise passes only one time in twenty.
  static constexpr double rehoming_rate = 0.3;  // Divided by the route's stops, which is what the move costs.
  static constexpr double ejection_share = 0.25;  // Of exchanges, if loads count and order does not.
  static constexpr double ruled_chain_share = 0.1;
  static constexpr double directed_chain_share =
      0.3;                                // Between routes; within one, chains are the only exchange.
  static constexpr double long_edge = 4;  // In spacings.
  static constexpr std::ptrdiff_t border_width = 12;  // In neighbours.

  // Under a smooth maximum, routes that are dear to shorten stay longer than the rest. So a route that keeps
  // falling short weighs less, until it is level with the longest, as in the method of multipliers. The
  // smoothing can then be wide, which lets long pieces change routes.
  void adapt_multipliers(const State& routes, double smoothing) {
    constexpr double gain = 20;
    constexpr double lowest = -6;  // The route then weighs next to nothing.
    constexpr double memory = 30;  // A multiplier follows its route over about (stops / this) steps.
    const double pace = memory / std::max<double>(10 * memory, fleet_->stops);
    multipliers_.resize(fleet_->routes());
    for (City route = 0; route < fleet_->routes(); ++route) {
      if (open_[route] == 0) continue;  // Its length cannot answer.
      const double wanted = gain * (routes.tally(route).length - routes.sums().longest) / smoothing;
      multipliers_[route] += pace * (std::max(wanted, lowest) - multipliers_[route]);
    }
  }

  // `draw` is even between 0 and 1.
  bool exchange(State& routes, City seed, double draw, double tolerance, Random& random) {
    const auto close = (*partners_)[seed];
    if (close.empty()) return false;
    const City other = close[random.below(std::min(close.size(), exchange_neighbours))];
    const City route = routes[seed].route;
    if (open_[routes[other].route] == 0) return false;
    if (draw * (routes.tally(route).stops + 10) < rehoming_rate) {
      City partner = route;
      if (!fleet_->has_one_depot() || !fleet_->plan.ends.empty())
        partner = random.chance(0.5) ? routes[other].route : random.below(fleet_->routes());
      if (open_[partner] != 0) rehoming_(routes, route, partner);
      return open_[partner] != 0;
    }
    if constexpr (State::ruled) {
      // A ruin may well cover a short route whole.
      if (draw < ejection_share && 2 * routes.tally(route).stops > options_.string_length &&
          routes.rules().capacity() != nullptr && !routes.rules().minds_order())
        return ejections_(routes, seed, open_, tolerance);
    }
    const bool chained = fleet_->metric.symmetric()
                             ? State::ruled && draw > 1 - ruled_chain_share
                             : routes[other].route == route || draw > 1 - directed_chain_share;
    return chained ? chains_(routes, seed, open_, tolerance, random)
                   : exchanges_(routes, seed, other, tolerance, random);
  }

  // Beside another route, or at a long edge, which may pass by one.
  [[nodiscard]] bool is_on_border(const State& routes, City stop) const {
    const auto close = fleet_->neighbours[stop];
    return routes[stop].out > long_edge * spacing() ||
           std::any_of(close.begin(),
                       close.begin() + std::min<std::ptrdiff_t>(std::ssize(close), border_width),
                       [&](City other) { return routes[other].route != routes[stop].route; });
  }

  ExchangeMoves<State> exchanges_;
  Rehoming rehoming_;
  SuccessorChains chains_;
  EjectionChains ejections_;
  const Lists<City>* partners_;  // Of exchanges.
  double temperature_;
};

}  // namespace meta::mtsp::detail
