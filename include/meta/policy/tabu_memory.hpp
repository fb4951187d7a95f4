// What tabu search remembers: the features that recent moves removed, or the recent solutions.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "meta/policy/attributes.hpp"

namespace meta {

/// Records the `Change` of each move made, and says whether another is forbidden within a tenure.
template <class M>
concept TabuMemory = requires(M& memory, const Change<2>& change, std::size_t tenure) {
  memory.clear();
  memory.record(change, tenure);
  { memory.forbids(change, tenure) } -> std::convertible_to<bool>;
};

namespace detail {

/// When each key was last seen. Open addressing; keys too old to matter are dropped when it fills.
class RecentKeys {
 public:
  void clear() { forgotten_ = ++now_; }

  void tick(std::size_t tenure) {
    ++now_;
    horizon_ = std::max<std::uint64_t>(horizon_, std::min<std::uint64_t>(tenure, 1U << 30U) * 2);
  }

  void insert(std::uint64_t key) {
    if (4 * used_ >= slots_.size()) rebuild();
    Slot& slot = slots_[place_of(key)];
    used_ += slot.time == 0 ? 1 : 0;
    slot = {key, now_};
  }

  /// Whether `key` was inserted in one of the last `tenure` ticks.
  [[nodiscard]] bool recent(std::uint64_t key, std::uint64_t tenure) const {
    return live(slots_[place_of(key)], tenure);
  }

 private:
  struct Slot {
    std::uint64_t key = 0;
    std::uint64_t time = 0;
  };

  [[nodiscard]] bool live(const Slot& slot, std::uint64_t age) const {
    return slot.time > forgotten_ && now_ - slot.time < age;
  }

  [[nodiscard]] std::size_t place_of(std::uint64_t key) const {
    std::size_t place = mix(key) & (slots_.size() - 1);
    while (slots_[place].time != 0 && slots_[place].key != key) place = (place + 1) & (slots_.size() - 1);
    return place;
  }

  void rebuild() {
    std::vector<Slot> kept = slots_;
    std::erase_if(kept, [&](const Slot& slot) { return !live(slot, horizon_); });
    slots_.assign(std::bit_ceil(std::max<std::size_t>(256, 8 * kept.size())), Slot{});
    for (const Slot& slot : kept) slots_[place_of(slot.key)] = slot;
    used_ = kept.size();
  }

  std::vector<Slot> slots_ = std::vector<Slot>(256);
  std::size_t used_ = 0;
  std::uint64_t now_ = 0;
  std::uint64_t forgotten_ = 0;
  std::uint64_t horizon_ = 0;
};

}  // namespace detail

/// Forbids putting back what one of the last `tenure` moves removed.
class AttributeMemory {
 public:
  enum class Forbid {
    all,  ///< A move is tabu if all that it adds was removed recently.
    any   ///< One such feature is enough.
  };

  AttributeMemory() = default;
  explicit AttributeMemory(Forbid rule) : rule_(rule) {}

  void clear() { keys_.clear(); }

  template <std::size_t Count>
  void record(const Change<Count>& change, std::size_t tenure) {
    keys_.tick(tenure);
    for (const std::uint64_t key : change.removed) {
      if (key != 0) keys_.insert(key);
    }
  }

  template <std::size_t Count>
  [[nodiscard]] bool forbids(const Change<Count>& change, std::size_t tenure) const {
    for (const std::uint64_t key : change.added) {
      if (key != 0 && keys_.recent(key, tenure) == (rule_ == Forbid::any)) return rule_ == Forbid::any;
    }
    return rule_ == Forbid::all;
  }

 private:
  Forbid rule_ = Forbid::all;
  detail::RecentKeys keys_;
};

/// Forbids returning to one of the last `tenure` solutions. The neighbourhood must have `change`.
class SolutionMemory {
 public:
  void clear() { hashes_.clear(); }

  template <std::size_t Count>
  void record(const Change<Count>& change, std::size_t tenure) {
    hashes_.tick(tenure);
    hashes_.insert(hash_);
    hash_ = detail::fingerprint_after(hash_, change);
  }

  template <std::size_t Count>
  [[nodiscard]] bool forbids(const Change<Count>& change, std::size_t tenure) const {
    const std::uint64_t hash = detail::fingerprint_after(hash_, change);
    return hash == hash_ || hashes_.recent(hash, tenure);
  }

 private:
  std::uint64_t hash_ = 0;
  detail::RecentKeys hashes_;
};

}  // namespace meta
