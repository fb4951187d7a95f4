// Several neighbourhoods as one. Under annealing it learns which of them pay: those whose accepted moves
// change the cost most (after Hustin, 1988).
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <tuple>
#include <type_traits>
#include <utility>
#include <variant>

#include "meta/core/concepts.hpp"
#include "meta/core/detail/first_state.hpp"
#include "meta/policy/attributes.hpp"

namespace meta {
namespace detail {

/// Draws one of `Count` kinds, each the more often the more it has lately earned for each draw.
template <std::size_t Count>
class Wheel {
 public:
  Wheel() {
    for (std::size_t slot = 0; slot < slots_.size(); ++slot)
      slots_[slot] = static_cast<std::uint8_t>(slot % Count);
  }

  std::size_t draw(Random& random) const { return slots_[random() % slots_.size()]; }

  /// A draw earns the square of the distance that it moved the cost.
  void reward(std::size_t kind, double distance) {
    if (unit_ == 0) unit_ = distance;
    const double scaled = distance > 0 ? std::min(distance / unit_, 1e100) : 0;
    draws_[kind] += 1;
    earnings_[kind] += scaled * scaled;
    if (++rewards_ == next_deal_) deal();
  }

  [[nodiscard]] double share(std::size_t kind) const {
    return static_cast<double>(std::count(slots_.begin(), slots_.end(), kind)) /
           static_cast<double>(slots_.size());
  }

 private:
  static constexpr double kept_per_deal = 0.8;
  static constexpr std::size_t kept_slots = 3;

  // Deals come about every 2% of the way so far, and share out the slots by the square of the earnings.
  void deal() {
    next_deal_ += std::clamp<std::uint64_t>(rewards_ / 50, 16 * Count, 5000);
    double all_draws = 0;
    double all_earnings = 0;
    for (std::size_t kind = 0; kind < Count; ++kind)
      all_draws += draws_[kind], all_earnings += earnings_[kind];
    if (!(all_earnings > 0)) return;
    std::array<double, Count> weights{};
    double total = 0;
    for (std::size_t kind = 0; kind < Count; ++kind) {
      // A kind that was seldom drawn is taken to be like the others.
      const double prior = 0.02 * all_draws;
      const double rate = (earnings_[kind] / all_earnings * all_draws + prior) / (draws_[kind] + prior);
      weights[kind] = total += rate * rate;
      draws_[kind] *= kept_per_deal;
      earnings_[kind] *= kept_per_deal;
    }
    // Every kind keeps some slots, so that it can show when its time has come.
    const std::size_t open = slots_.size() - Count * kept_slots;
    for (std::size_t slot = 0, kind = 0; slot < open; ++slot) {
      while (kind + 1 < Count &&
             weights[kind] * static_cast<double>(open) < total * (static_cast<double>(slot) + 0.5))
        ++kind;
      slots_[slot] = static_cast<std::uint8_t>(kind);
    }
    for (std::size_t slot = open; slot < slots_.size(); ++slot)
      slots_[slot] = static_cast<std::uint8_t>(slot % Count);
  }

  std::array<std::uint8_t, 128> slots_{};
  std::array<double, Count> draws_{};
  std::array<double, Count> earnings_{};
  double unit_ = 0;  // Keeps the squares within range.
  std::uint64_t rewards_ = 0;
  std::uint64_t next_deal_ = 16 * Count;
};

template <class N>
auto find_move() {
  if constexpr (requires { typename N::Move; }) {
    return std::type_identity<typename N::Move>();
  } else {
    return std::type_identity<std::monostate>();
  }
}

template <class N>
using MoveOf = typename decltype(find_move<N>())::type;

template <class N>
concept Halved = requires { typename N::Halves; };

template <class N, class State>
concept SamplesMoves =
    requires(N& moves, const State& state, Random& random) { moves.random_move(state, random); };

template <class N, class State>
concept ListsMoves = requires(N& moves, const State& state) { moves.for_each_move(state, AnyCallback{}); };

template <class N, class State>
concept AppliesMoves =
    requires(N& moves, State& state, const typename N::Move& move) { moves.apply(state, move); };

template <class N, class State, class Cost>
concept TriesMoves =
    requires(N& moves, State& state, Cost cost, Random& random) { moves.try_move(state, cost, random); };

}  // namespace detail

/// The moves of all `Parts`, which work on the plain solution and are either all evaluated or all tried.
/// It can do what every part can, and each move is evaluated in its own part's best way.
template <class... Parts>
  requires(sizeof...(Parts) > 0 && sizeof...(Parts) <= 32)
class MixedMoves {
  static constexpr std::size_t count = sizeof...(Parts);

 public:
  using Move = std::variant<detail::MoveOf<Parts>...>;
  static constexpr bool is_composite = true;

  MixedMoves() = default;
  explicit MixedMoves(Parts... parts) : parts_(std::move(parts)...) {}

  /// Calls `action(part, its_move)` for the part that `move` belongs to.
  decltype(auto) with_part(const Move& move, auto&& action) {
    return with_kind(move.index(), [&](auto kind) {
      return action(std::get<kind()>(parts_), *std::get_if<kind()>(&move));
    });
  }

  /// Calls `action(part)` for a part drawn by its share.
  decltype(auto) with_random_part(Random& random, auto&& action) {
    return with_kind(last_ = wheel_.draw(random),
                     [&](auto kind) { return action(std::get<kind()>(parts_)); });
  }

  template <class State>
    requires(detail::SamplesMoves<Parts, State> && ...)
  Move random_move(const State& state, Random& random) {
    return with_kind(last_ = wheel_.draw(random), [&](auto kind) {
      return Move(std::in_place_index<kind()>, std::get<kind()>(parts_).random_move(state, random));
    });
  }

  template <class State>
    requires(detail::ListsMoves<Parts, State> && ...)
  void for_each_move(const State& state, auto&& visit) {
    bool going = true;
    for (std::size_t index = 0; index < count && going; ++index) {
      with_kind(index, [&](auto kind) {
        constexpr std::size_t place = kind();
        std::get<place>(parts_).for_each_move(
            state, [&](const std::variant_alternative_t<place, Move>& move) {
              return going = going && visit(Move(std::in_place_index<place>, move));
            });
      });
    }
  }

  template <class State>
    requires(detail::AppliesMoves<Parts, State> && ...)
  void apply(State& state, const Move& move) {
    with_part(move, [&](auto& part, const auto& own) { part.apply(state, own); });
  }

  template <class State>
    requires(detail::has_attributes<Parts, State> && ...)
  auto change(const State& state, const Move& move) {
    constexpr std::size_t most =
        std::max({std::tuple_size_v<decltype(detail::change_of(std::declval<Parts&>(), state,
                                                               std::declval<const detail::MoveOf<Parts>&>())
                                                 .added)>...});
    return with_part(move, [&](auto& part, const auto& own) {
      const auto changed = detail::change_of(part, state, own);
      Change<most> padded{};
      std::copy(changed.removed.begin(), changed.removed.end(), padded.removed.begin());
      std::copy(changed.added.begin(), changed.added.end(), padded.added.begin());
      return padded;
    });
  }

  template <class State, class Cost>
    requires(detail::TriesMoves<Parts, State, Cost> && ...)
  Cost try_move(State& state, const Cost& cost, Random& random) {
    return with_random_part(random, [&](auto& part) -> Cost { return part.try_move(state, cost, random); });
  }

  template <class State>
  void undo(State& state) {
    with_kind(last_, [&](auto kind) { std::get<kind()>(parts_).undo(state); });
  }

  template <class State>
  void keep(State& state) {
    with_kind(last_, [&](auto kind) {
      auto& part = std::get<kind()>(parts_);
      if constexpr (requires { part.keep(state); }) part.keep(state);
    });
  }

  /// Hears how the move drawn last has fared. One that is two simpler ones takes twice as long, and earns
  /// half.
  void learn(double rise, bool accepted) {
    static constexpr std::array<double, count> factors{
        (detail::Halved<Parts> ? 0.7071 : 1)...};  // Rises are squared.
    reward(last_, factors[last_] * rise, accepted);
  }

  /// The same for any move, where all take as long as one call of the cost.
  void learn(const Move& move, double rise, bool accepted) { reward(move.index(), rise, accepted); }

  void reset_learning() {
    wheel_ = {};
    std::apply([](auto&... part) { (detail::reset_learning(part), ...); }, parts_);
  }

  /// The share of the draws that part number `index` now gets.
  [[nodiscard]] double share(std::size_t index) const { return wheel_.share(index); }

  void fit_to(const auto& problem) {
    std::apply([&](auto&... part) { detail::fit_all(problem, part...); }, parts_);
  }

  void validate() const {
    std::apply([](const auto&... part) { detail::validate_all(part...); }, parts_);
  }

 private:
  template <std::size_t Index = 0>
  static decltype(auto) with_kind(std::size_t kind, auto&& action) {
    if constexpr (Index + 1 < count) {
      if (kind != Index) return with_kind<Index + 1>(kind, action);
    }
    return action(std::integral_constant<std::size_t, Index>());
  }

  void reward(std::size_t kind, double rise, bool accepted) {
    wheel_.reward(kind, accepted && std::isfinite(rise) ? std::abs(rise) : 0);
  }

  std::tuple<Parts...> parts_;
  detail::Wheel<count> wheel_;
  std::size_t last_ = 0;
};

}  // namespace meta
