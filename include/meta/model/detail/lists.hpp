// Many short lists in one block of memory.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numeric>
#include <span>
#include <vector>

#include "meta/core/error.hpp"

namespace meta::detail {

/// A list that outgrows its room moves to the end, with twice as much. That ends the life of all spans.
template <class T>
class PackedLists {
 public:
  explicit PackedLists(std::size_t count = 0) : heads_(count) {}

  [[nodiscard]] std::span<T> operator[](std::size_t list) {
    return {items_.data() + heads_[list].first, heads_[list].size};
  }
  [[nodiscard]] std::span<const T> operator[](std::size_t list) const {
    return {items_.data() + heads_[list].first, heads_[list].size};
  }

  /// Makes room for so many items in each list, with none to spare.
  void reserve_all(const std::vector<std::uint32_t>& counts) {
    items_.reserve(std::accumulate(counts.begin(), counts.end(), items_.size()));
    for (std::size_t list = 0; list < counts.size(); ++list) reserve(list, counts[list]);
  }

  [[nodiscard]] bool full(std::size_t list) const { return heads_[list].size == heads_[list].room; }

  void reserve(std::size_t list, std::size_t room) {
    Head& head = heads_[list];
    if (room <= head.room) return;
    const std::size_t first = items_.size();
    require(first + room <= std::numeric_limits<std::uint32_t>::max(), "the model has too many reads");
    items_.resize(first + room);
    std::copy_n(items_.data() + head.first, head.size, items_.data() + first);
    head = {static_cast<std::uint32_t>(first), head.size, static_cast<std::uint32_t>(room)};
  }

  /// Gives the item's place in its list.
  std::uint32_t push(std::size_t list, const T& item) {
    if (full(list)) [[unlikely]]
      reserve(list, std::max<std::size_t>(2, 2 * std::size_t{heads_[list].room}));
    items_[heads_[list].first + heads_[list].size] = item;
    return heads_[list].size++;
  }

  /// The last item takes the place; it is also returned.
  T remove(std::size_t list, std::size_t place) {
    Head& head = heads_[list];
    return items_[head.first + place] = items_[head.first + --head.size];
  }

  void shorten(std::size_t list, std::size_t size) { heads_[list].size = static_cast<std::uint32_t>(size); }

 private:
  struct Head {
    std::uint32_t first = 0;
    std::uint32_t size = 0;
    std::uint32_t room = 0;
  };

  std::vector<Head> heads_;
  std::vector<T> items_;
};

/// A set of small numbers, from which one can be drawn.
class IndexSet {
 public:
  explicit IndexSet(std::size_t bound = 0) : places_(bound, absent) {}

  [[nodiscard]] const std::vector<std::uint32_t>& items() const { return items_; }

  void put(std::uint32_t item, bool member) {
    if (member == (places_[item] != absent)) return;
    if (member) {
      places_[item] = static_cast<std::uint32_t>(items_.size());
      items_.push_back(item);
    } else {
      places_[items_[places_[item]] = items_.back()] = places_[item];
      places_[item] = absent;
      items_.pop_back();
    }
  }

 private:
  static constexpr std::uint32_t absent = std::numeric_limits<std::uint32_t>::max();

  std::vector<std::uint32_t> items_;
  std::vector<std::uint32_t> places_;
};

}  // namespace meta::detail
