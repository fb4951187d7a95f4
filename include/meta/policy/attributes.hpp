// What a move takes out of a solution and puts into it, as keys that a tabu memory can store.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "meta/core/random.hpp"

namespace meta {

/// Keys of solution features, such as "item 3 stands at position 7". The key 0 marks an unused place.
/// A neighbourhood's `change(state, move)` returns one: what the move would take out and what it would put
/// in.
template <std::size_t Count>
struct Change {
  std::array<std::uint64_t, Count> removed;
  std::array<std::uint64_t, Count> added;
};

/// The key of an ordered pair, such as (position, item).
constexpr std::uint64_t attribute(std::uint64_t one, std::uint64_t other) {
  return detail::mix((one << 32U) ^ other) | 1U;
}

/// The key of an unordered pair, such as an edge.
constexpr std::uint64_t unordered_attribute(std::uint64_t one, std::uint64_t other) {
  return one < other ? attribute(one, other) : attribute(other, one);
}

namespace detail {

/// A solution's fingerprint is the sum of its features' keys, so it follows from each move's change.
template <std::size_t Count>
std::uint64_t fingerprint_after(std::uint64_t fingerprint, const Change<Count>& change) {
  for (std::size_t i = 0; i < Count; ++i) fingerprint += mix(change.added[i]) - mix(change.removed[i]);
  return fingerprint;
}

template <class N, class State>
constexpr bool has_attributes = requires(N& moves, const State& state, const typename N::Move& move) {
  moves.change(state, move);
} || std::has_unique_object_representations_v<typename N::Move>;

/// Without a `change` member a move is its own attribute: repeating it is tabu.
template <class N, class State>
auto change_of(N& moves, const State& state, const typename N::Move& move) {
  if constexpr (requires { moves.change(state, move); }) {
    return moves.change(state, move);
  } else {
    static_assert(
        std::has_unique_object_representations_v<typename N::Move>,
        "tabu search needs change(state, move) in the neighbourhood, or a Move of unpadded integers");
    std::array<std::uint64_t, (sizeof(move) + 7) / 8> words{};
    std::memcpy(words.data(), &move, sizeof(move));
    std::uint64_t key = 0;
    for (const std::uint64_t word : words) key = mix(key ^ word);
    return Change<1>{{key | 1U}, {key | 1U}};
  }
}

}  // namespace detail
}  // namespace meta
