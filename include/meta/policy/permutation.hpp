// Permutations as solutions, with their swap, reversal and insertion neighbourhoods.
// A problem makes a move fast by adding `cost_after(solution, cost, move)` for its type.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <string_view>
#include <utility>
#include <vector>

#include "meta/core/concepts.hpp"
#include "meta/policy/attributes.hpp"

namespace meta {

/// Each of 0, 1, ..., n - 1 once.
using Permutation = std::vector<std::uint32_t>;

inline Permutation identity_permutation(std::size_t size) {
  Permutation items(size);
  std::iota(items.begin(), items.end(), 0U);
  return items;
}

inline Permutation random_permutation(std::size_t size, Random& random) {
  Permutation items = identity_permutation(size);
  random.shuffle(items);
  return items;
}

namespace detail {

/// `seen` is scratch space.
inline void require_permutation(const Permutation& items, std::size_t size, std::string_view message,
                                std::vector<std::uint8_t>& seen) {
  seen.assign(size + 1, 0);
  for (const std::uint32_t item : items) seen[std::min<std::size_t>(item, size)] = 1;
  require(items.size() == size && std::find(seen.begin(), seen.end(), 0) == seen.end() - 1, message);
}

inline void require_initial_permutation(const Permutation& items, std::size_t size) {
  std::vector<std::uint8_t> seen;
  require_permutation(items, size, "initial must hold each number from 0 to the problem's size - 1 once",
                      seen);
}

}  // namespace detail

/// A problem made of a size and a function from permutations to costs.
template <std::invocable<const Permutation&> Function>
class PermutationProblem {
 public:
  PermutationProblem(std::size_t size, Function cost) : size_(size), cost_(std::move(cost)) {
    detail::require(size > 0, "size must be at least 1");
  }
  Permutation random_solution(Random& random) const { return random_permutation(size_, random); }
  [[nodiscard]] auto cost(const Permutation& items) const { return cost_(items); }
  void validate(const Permutation& initial) const { detail::require_initial_permutation(initial, size_); }

 private:
  std::size_t size_;
  Function cost_;
};

/// Exchanges the items at two positions, `first < second`.
struct Swap {
  std::size_t first;
  std::size_t second;
};

/// Reverses the items from position `first` to position `last`, both included.
struct Reversal {
  std::size_t first;
  std::size_t last;
};

/// Takes out the item at position `from` and puts it back so that it stands at position `to`.
struct Insertion {
  std::size_t from;
  std::size_t to;
};

namespace detail {

template <class Sequence>
auto iterator_at(Sequence& items, std::size_t index) {
  return items.begin() + static_cast<std::ptrdiff_t>(index);
}

/// The moves that are a pair of positions in rising order.
template <class PairMove>
struct PairMoves {
  using Move = PairMove;

  static Move random_move(const Permutation& items, Random& random) {
    const auto [low, high] = random.two_below(items.size());
    return {low, high};
  }

  static void for_each_move(const Permutation& items, auto&& visit) {
    for (std::size_t low = 0; low < items.size(); ++low) {
      for (std::size_t high = low + 1; high < items.size(); ++high) {
        if (!visit(Move{low, high})) return;
      }
    }
  }
};

inline Permutation inverse_of(const Permutation& items) {
  Permutation places(items.size());
  for (std::uint32_t place = 0; place < items.size(); ++place) places[items[place]] = place;
  return places;
}

}  // namespace detail

struct SwapMoves : detail::PairMoves<Swap> {
  static void apply(Permutation& items, Swap move) { std::swap(items[move.first], items[move.second]); }
  static void undo(Permutation& items, Swap move) { apply(items, move); }

  static Change<2> change(const Permutation& items, Swap move) {
    const auto [i, j] = move;
    return {{attribute(i, items[i]), attribute(j, items[j])},
            {attribute(i, items[j]), attribute(j, items[i])}};
  }
};

struct ReversalMoves : detail::PairMoves<Reversal> {
  static void apply(Permutation& items, Reversal move) {
    std::reverse(detail::iterator_at(items, move.first), detail::iterator_at(items, move.last + 1));
  }
  static void undo(Permutation& items, Reversal move) { apply(items, move); }

  /// The features are adjacencies, with the two ends adjacent to a mark outside the permutation.
  static Change<2> change(const Permutation& items, Reversal move) {
    const std::uint64_t before = move.first == 0 ? items.size() : items[move.first - 1];
    const std::uint64_t after = move.last + 1 == items.size() ? items.size() + 1 : items[move.last + 1];
    return {{unordered_attribute(before, items[move.first]), unordered_attribute(items[move.last], after)},
            {unordered_attribute(before, items[move.last]), unordered_attribute(items[move.first], after)}};
  }
};

struct InsertionMoves {
  using Move = Insertion;

  static Move random_move(const Permutation& items, Random& random) {
    const auto [low, high] = random.two_below(items.size());
    return random.chance(0.5) ? Move{low, high} : Move{high, low};
  }

  static void for_each_move(const Permutation& items, auto&& visit) {
    for (std::size_t from = 0; from < items.size(); ++from) {
      for (std::size_t to = 0; to < items.size(); ++to) {
        if (to != from && to + 1 != from && !visit(Move{from, to}))
          return;  // One step left is another's step right.
      }
    }
  }

  static void apply(Permutation& items, Insertion move) {
    const auto from = detail::iterator_at(items, move.from);
    const auto to = detail::iterator_at(items, move.to);
    if (from < to) {
      std::rotate(from, from + 1, to + 1);
    } else {
      std::rotate(to, from, from + 1);
    }
  }
  static void undo(Permutation& items, Insertion move) { apply(items, {move.to, move.from}); }

  /// The features are "b follows a".
  static Change<3> change(const Permutation& items, Insertion move) {
    const auto item = [&](std::size_t place) -> std::uint64_t {
      return place < items.size() ? items[place] : items.size();
    };
    const std::size_t gap = move.from < move.to ? move.to + 1 : move.to;
    const std::uint64_t moved = items[move.from];
    return {{attribute(item(move.from - 1), moved), attribute(moved, item(move.from + 1)),
             attribute(item(gap - 1), item(gap))},
            {attribute(item(move.from - 1), item(move.from + 1)), attribute(item(gap - 1), moved),
             attribute(moved, item(gap))}};
  }
};

class OrderCrossover;
template <class Neighbourhood>
struct MoveMutation;

template <>
struct Representation<Permutation> {
  using Neighbourhood = SwapMoves;
  using Crossover = OrderCrossover;
  using Mutation = MoveMutation<ReversalMoves>;
};

}  // namespace meta
