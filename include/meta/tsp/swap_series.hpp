// The neighbourhood with which Allan and Brito da Silva anneal a tour.
#pragma once

#include <array>
#include <cstddef>
#include <utility>

#include "meta/tsp/problem.hpp"

namespace meta::tsp {

/// A move is from 1 to `most` swaps of two random positions.
class SwapSeries {
 public:
  static constexpr std::size_t longest = 16;

  /// The first `count` swaps, in order.
  struct Move {
    std::array<std::array<City, 2>, longest> swaps;
    std::size_t count;
  };

  SwapSeries(TourProblem problem, std::size_t most) : problem_(std::move(problem)), most_(most) {
    detail::require(most > 0 && most <= longest, "max_swaps must lie between 1 and 16");
  }

  Move random_move(const Permutation& tour, Random& random) const {
    Move move{{}, 1 + random.below(most_)};
    for (std::size_t i = 0; i < move.count; ++i) {
      const auto [one, other] = random.two_below(tour.size());
      move.swaps[i] = {static_cast<City>(one), static_cast<City>(other)};
    }
    return move;
  }

  double cost_after(Permutation& tour, double cost, const Move& move) const {
    for (std::size_t i = 0; i < move.count; ++i) {
      cost = problem_.cost_after(tour, cost, swap(move, i));
      SwapMoves::apply(tour, swap(move, i));
    }
    for (std::size_t i = move.count; i > 0; --i) SwapMoves::undo(tour, swap(move, i - 1));
    return cost;
  }

  static void apply(Permutation& tour, const Move& move) {
    for (std::size_t i = 0; i < move.count; ++i) SwapMoves::apply(tour, swap(move, i));
  }

 private:
  static Swap swap(const Move& move, std::size_t i) { return {move.swaps[i][0], move.swaps[i][1]}; }

  TourProblem problem_;
  std::size_t most_;
};

}  // namespace meta::tsp
