// Random numbers that are the same with every compiler and standard library.
// The generator is xoshiro256++ (Blackman and Vigna), seeded through SplitMix64.
#pragma once

#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <limits>
#include <utility>

#include "meta/core/detail/portability.hpp"

namespace meta {
namespace detail {

/// One SplitMix64 step: a bijection that spreads every input bit over the output.
constexpr std::uint64_t mix(std::uint64_t value) {
  value += 0x9e3779b97f4a7c15U;
  value = (value ^ (value >> 30U)) * 0xbf58476d1ce4e5b9U;
  value = (value ^ (value >> 27U)) * 0x94d049bb133111ebU;
  return value ^ (value >> 31U);
}

}  // namespace detail

/// The generator that problems and policies are handed. It also serves the standard algorithms, but only its
/// own members give the same draws with every standard library.
class Random {
 public:
  using result_type = std::uint64_t;

  /// Each (seed, step, task) names its own stream, so a task's draws do not depend on its thread.
  explicit constexpr Random(std::uint64_t seed = 1, std::uint64_t step = 0, std::uint64_t task = 0) {
    std::uint64_t key = detail::mix(detail::mix(detail::mix(seed) ^ step) ^ task);
    for (auto& word : state_) word = key = detail::mix(key);
  }

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return std::numeric_limits<result_type>::max(); }

  /// 64 random bits.
  constexpr result_type operator()() {
    auto& [a, b, c, d] = state_;
    const std::uint64_t result = std::rotl(a + d, 23) + a;
    const std::uint64_t shifted = b << 17U;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = std::rotl(d, 45);
    return result;
  }

  /// Uniform in [0, bound); `bound` must be positive.
  template <std::integral Integer>
  constexpr Integer below(Integer bound) {
    return static_cast<Integer>(detail::high_product((*this)(), static_cast<std::uint64_t>(bound)));
  }

  /// Uniform in [low, high].
  template <std::integral Integer>
  constexpr Integer between(Integer low, Integer high) {
    const std::uint64_t count = static_cast<std::uint64_t>(high) - static_cast<std::uint64_t>(low) + 1;
    return static_cast<Integer>(static_cast<std::uint64_t>(low) + (count == 0 ? (*this)() : below(count)));
  }

  /// Uniform in [0, 1).
  constexpr double real() {
    return static_cast<double>(static_cast<std::int64_t>((*this)() >> 11U)) * 0x1p-53;
  }

  /// True with this probability.
  constexpr bool chance(double probability) { return real() < probability; }

  /// Two different values below `bound`, the smaller first; (0, 0) when there is only one.
  constexpr std::pair<std::size_t, std::size_t> two_below(std::size_t bound) {
    if (bound < 2) return {0, 0};
    const std::size_t one = below(bound);
    std::size_t other = below(bound - 1);
    other += other >= one ? 1 : 0;
    return {one < other ? one : other, one < other ? other : one};
  }

  /// Puts the items in a uniformly random order.
  template <class Sequence>
  constexpr void shuffle(Sequence&& items) {
    using std::swap;
    for (std::size_t left = std::size(items); left > 1; --left) swap(items[left - 1], items[below(left)]);
  }

 private:
  std::array<std::uint64_t, 4> state_{};
};

}  // namespace meta
