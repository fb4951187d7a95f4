// Moves that rearrange any sequence: swaps, reversals and insertions of an item or a block.
// A problem makes a move fast by adding `cost_after(solution, cost, move)` for its type.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "meta/core/random.hpp"
#include "meta/policy/attributes.hpp"

namespace meta {

/// Each of 0, 1, ..., n - 1 once.
using Permutation = std::vector<std::uint32_t>;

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

/// Exchanges the neighbouring blocks [`first`, `middle`) and [`middle`, `end`).
struct Rotation {
  std::size_t first;
  std::size_t middle;
  std::size_t end;
};

namespace detail {

template <class Sequence>
auto iterator_at(Sequence& items, std::size_t index) {
  return items.begin() + static_cast<std::ptrdiff_t>(index);
}

/// From 1 to `most`, with each octave equally likely.
inline std::uint64_t any_scale(std::uint64_t most, Random& random) {
  const std::uint64_t low = std::uint64_t{1} << random.below(static_cast<unsigned>(std::bit_width(most)));
  return random.between(low, std::min(most, 2 * low - 1));
}

/// Two independent places below `size`, from the two halves of one draw.
inline std::pair<std::size_t, std::size_t> two_places(std::size_t size, Random& random) {
  const std::uint64_t bits = random();
  return {static_cast<std::size_t>(high_product(bits, size)),
          static_cast<std::size_t>(high_product(std::rotl(bits, 32), size))};
}

/// The item at `place`, or a mark for a place outside the sequence.
template <class Sequence>
std::uint64_t item_key(const Sequence& items, std::size_t place) {
  return place < items.size() ? static_cast<std::uint32_t>(items[place]) : items.size();
}

/// The moves that are a pair of positions in rising order.
template <class PairMove>
struct PairMoves {
  using Move = PairMove;

  static Move between(std::size_t low, std::size_t high, Random& /*random*/) { return {low, high}; }

  template <class Sequence = Permutation>
  static Move random_move(const Sequence& items, Random& random) {
    const auto [low, high] = random.two_below(items.size());
    return {low, high};
  }

  template <class Sequence = Permutation>
  static void for_each_move(const Sequence& items, auto&& visit) {
    for (std::size_t low = 0; low < items.size(); ++low) {
      for (std::size_t high = low + 1; high < items.size(); ++high) {
        if (!visit(Move{low, high})) return;
      }
    }
  }
};

/// The features "b follows a" that a rotation changes.
template <class Sequence>
Change<3> rotation_change(const Sequence& items, Rotation move) {
  const auto link = [&](std::size_t end, std::size_t start) {
    return attribute(item_key(items, end - 1), item_key(items, start));
  };
  const auto [first, middle, end] = move;
  return {{link(first, first), link(middle, middle), link(end, end)},
          {link(first, middle), link(end, first), link(middle, end)}};
}

}  // namespace detail

/// Every `Swap`; for problems in which an item's position matters. The features are (position, item).
struct SwapMoves : detail::PairMoves<Swap> {
  static void apply(auto& items, Swap move) {
    std::iter_swap(detail::iterator_at(items, move.first), detail::iterator_at(items, move.second));
  }
  static void undo(auto& items, Swap move) { apply(items, move); }

  template <class Sequence = Permutation>
  static Change<2> change(const Sequence& items, Swap move) {
    const auto at = [&](std::size_t place, std::size_t source) {
      return attribute(place, static_cast<std::uint32_t>(items[source]));
    };
    const auto [i, j] = move;
    return {{at(i, i), at(j, j)}, {at(i, j), at(j, i)}};
  }
};

/// The swaps of two unequal items; for bit strings, integers and sequences with repeats.
struct ExchangeMoves : SwapMoves {
  /// If all items are equal, it swaps the first with itself.
  static Move random_move(const auto& items, Random& random) {
    constexpr int most_draws = 64;  // Then a scan, which favours items after long runs, but ends.
    // Whether two items are equal is hard to predict, so the first three partners are tried without a branch.
    const auto [one, first] = detail::two_places(items.size(), random);
    const auto [second, third] = detail::two_places(items.size(), random);
    const std::size_t partners[]{first, second, third};
    const unsigned first_is_equal = items[first] == items[one] ? 1 : 0;
    const unsigned second_is_equal = items[second] == items[one] ? 1 : 0;
    std::size_t other = partners[first_is_equal + (first_is_equal & second_is_equal)];
    for (int draw = 3; draw < most_draws && items[other] == items[one]; ++draw)
      other = random.below(items.size());
    for (std::size_t left = items.size(); items[other] == items[one]; --left) {
      if (left == 0) return {0, 0};
      other = other + 1 == items.size() ? 0 : other + 1;
    }
    const std::size_t exchanged = (one ^ other) & (0 - static_cast<std::size_t>(other < one));
    return {one ^ exchanged, other ^ exchanged};
  }

  static void for_each_move(const auto& items, auto&& visit) {
    SwapMoves::for_each_move(
        items, [&](Swap move) { return items[move.first] == items[move.second] || visit(move); });
  }
};

/// Every `Reversal`; for problems in which neighbours matter, and their direction does not.
struct ReversalMoves : detail::PairMoves<Reversal> {
  static void apply(auto& items, Reversal move) {
    std::reverse(detail::iterator_at(items, move.first), detail::iterator_at(items, move.last + 1));
  }
  static void undo(auto& items, Reversal move) { apply(items, move); }

  /// The features are adjacencies, with the two ends adjacent to a mark outside the sequence.
  template <class Sequence = Permutation>
  static Change<2> change(const Sequence& items, Reversal move) {
    const std::uint64_t before = detail::item_key(items, move.first - 1);
    const std::uint64_t first = detail::item_key(items, move.first);
    const std::uint64_t last = detail::item_key(items, move.last);
    const std::uint64_t after =
        detail::item_key(items, move.last + 1) + (move.last + 1 == items.size() ? 1 : 0);
    return {{unordered_attribute(before, first), unordered_attribute(last, after)},
            {unordered_attribute(before, last), unordered_attribute(first, after)}};
  }
};

/// Every `Insertion`; for problems in which the order of items matters.
struct InsertionMoves {
  using Move = Insertion;

  static Move between(std::size_t low, std::size_t high, Random& random) {
    return random.chance(0.5) ? Move{low, high} : Move{high, low};
  }

  template <class Sequence = Permutation>
  static Move random_move(const Sequence& items, Random& random) {
    const auto [low, high] = random.two_below(items.size());
    return between(low, high, random);
  }

  template <class Sequence = Permutation>
  static void for_each_move(const Sequence& items, auto&& visit) {
    for (std::size_t from = 0; from < items.size(); ++from) {
      for (std::size_t to = 0; to < items.size(); ++to) {
        // One step left is another's step right.
        if (to != from && to + 1 != from && !visit(Move{from, to})) return;
      }
    }
  }

  static void apply(auto& items, Insertion move) {
    const auto from = detail::iterator_at(items, move.from);
    const auto to = detail::iterator_at(items, move.to);
    if (from < to) {
      std::rotate(from, from + 1, to + 1);
    } else {
      std::rotate(to, from, from + 1);
    }
  }
  static void undo(auto& items, Insertion move) { apply(items, {move.to, move.from}); }

  /// The features are "b follows a".
  template <class Sequence = Permutation>
  static Change<3> change(const Sequence& items, Insertion move) {
    const auto [from, to] = move;
    return detail::rotation_change(
        items, from < to ? Rotation{from, from + 1, to + 1} : Rotation{to, from, from + 1});
  }
};

/// Moves a block of two or more items elsewhere, as a `Rotation`; for problems in which it matters what
/// follows what. Random blocks have any length, short ones most often; listed ones have two or three items.
struct BlockMoves {
  using Move = Rotation;

  static Move random_move(const auto& items, Random& random) {
    const auto [first, last] = random.two_below(items.size());
    const auto length =
        static_cast<std::size_t>(last - first < 2 ? 1 : 1 + detail::any_scale((last - first) / 2, random));
    return {first, random.chance(0.5) ? first + length : last + 1 - length, last + 1};
  }

  static void for_each_move(const auto& items, auto&& visit) {
    SwapMoves::for_each_move(items, [&](Swap span) {
      const std::size_t end = span.second + 1;
      for (std::size_t length = 2; length <= 3 && span.first + 2 * length <= end; ++length) {
        if (!visit(Move{span.first, span.first + length, end})) return false;
        if (span.first + 2 * length < end && !visit(Move{span.first, end - length, end})) return false;
      }
      return true;
    });
  }

  static void apply(auto& items, Rotation move) {
    std::rotate(detail::iterator_at(items, move.first), detail::iterator_at(items, move.middle),
                detail::iterator_at(items, move.end));
  }
  static void undo(auto& items, Rotation move) {
    apply(items, {move.first, move.first + move.end - move.middle, move.end});
  }
  static Change<3> change(const auto& items, Rotation move) { return detail::rotation_change(items, move); }
};

/// `SwapMoves`, `ReversalMoves` or `InsertionMoves`, drawn so that short distances are the most frequent.
template <class Moves>
  requires requires(Random& random) { Moves::between(0, 1, random); }
struct ShortRange : Moves {
  static typename Moves::Move random_move(const auto& items, Random& random) {
    const auto distance =
        static_cast<std::size_t>(items.size() < 2 ? 0 : detail::any_scale(items.size() - 1, random));
    const std::size_t low = random.below(items.size() - distance);
    return Moves::between(low, low + distance, random);
  }
};

}  // namespace meta
