// Two ways to keep cities in a cycle that can be reversed in part: a plain array, fastest up to some ten
// thousand cities, and a two-level list (Fredman and others, 1995), whose reversals cost about sqrt(n).
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "meta/policy/permutation.hpp"
#include "meta/routing/instance.hpp"
#include "meta/tsp/detail/graph.hpp"

namespace meta::tsp::detail {

class ArrayOrder {
 public:
  void assign(const Permutation& order) {
    order_ = order;
    size_ = static_cast<City>(order.size());
    place_.resize(size_);
    for (City i = 0; i < size_; ++i) place_[order[i]] = i;
  }

  [[nodiscard]] City size() const { return size_; }
  [[nodiscard]] const Permutation& order() const { return order_; }
  [[nodiscard]] City at(City place) const { return order_[place]; }
  [[nodiscard]] City place(City city) const { return place_[city]; }
  [[nodiscard]] City next(City city) const {
    return order_[place_[city] + 1 == size_ ? 0 : place_[city] + 1];
  }
  [[nodiscard]] City previous(City city) const {
    return order_[(place_[city] == 0 ? size_ : place_[city]) - 1];
  }

  /// Reverses the path from `first` on to `last`, or the rest of the cycle if that is shorter.
  void reverse(City first, City last) {
    City low = place_[first];
    City high = place_[last];
    City count = high - low + 1 + (high < low ? size_ : 0);
    if (2 * count > size_) {
      count = size_ - count;
      low = std::exchange(high, (low == 0 ? size_ : low) - 1) + 1;
    }
    City* const order = order_.data();
    City* const place = place_.data();
    for (City swaps = count / 2; swaps > 0;) {
      if (low == size_) low = 0;
      if (high == no_city) high = size_ - 1;
      const City run = std::min({swaps, size_ - low, high + 1});
      swaps -= run;
      for (const City end = low + run; low != end; ++low, --high) {
        const City left = order[low];
        const City right = order[high];
        order[low] = right;
        order[high] = left;
        place[right] = low;
        place[left] = high;
      }
    }
  }

 private:
  City size_ = 0;
  Permutation order_;
  std::vector<City> place_;
};

/// Blocks are ranges of an array that stays put; a reversal splits two blocks and relinks those between.
class BlockOrder {
 public:
  void assign(const Permutation& order) {
    array_.assign(order);
    const City length = 8 + 2 * static_cast<City>(std::sqrt(size()));
    const City count = (size() + length - 1) / length;
    blocks_.clear();
    block_at_.resize(size());
    for (City i = 0; i < count; ++i) {
      blocks_.push_back({i * length, std::min(size(), (i + 1) * length) - 1, i * length,
                         (i + count - 1) % count, (i + 1) % count, false});
      label(i);
    }
    most_blocks_ = 4 * count;
  }

  [[nodiscard]] City size() const { return array_.size(); }

  [[nodiscard]] Permutation order() const {
    Permutation cities;
    cities.reserve(size());
    for (City i = 0; cities.size() < size(); i = blocks_[i].next) {
      const auto written = cities.insert(cities.end(), array_.order().begin() + blocks_[i].low,
                                         array_.order().begin() + blocks_[i].high + 1);
      if (blocks_[i].reversed) std::reverse(written, cities.end());
    }
    return cities;
  }

  [[nodiscard]] City place(City city) const {
    const City slot = array_.place(city);
    const Block& block = blocks_[block_at_[slot]];
    return wrapped(block.start + (block.reversed ? block.high - slot : slot - block.low));
  }

  [[nodiscard]] City next(City city) const {
    const City slot = array_.place(city);
    const Block& block = blocks_[block_at_[slot]];
    return array_.at(slot == block.last() ? blocks_[block.next].first()
                     : block.reversed     ? slot - 1
                                          : slot + 1);
  }

  [[nodiscard]] City previous(City city) const {
    const City slot = array_.place(city);
    const Block& block = blocks_[block_at_[slot]];
    return array_.at(slot == block.first() ? blocks_[block.previous].last()
                     : block.reversed      ? slot + 1
                                           : slot - 1);
  }

  /// Reverses the path from `first` on to `last`, or the rest of the cycle; the cycle's direction may change.
  void reverse(City first, City last) {
    if (2 * (wrapped(place(last) + size() - place(first)) + 1) > size())
      first = next(std::exchange(last, previous(first)));
    if (block_of(first) == block_of(last) &&
        (array_.place(first) <= array_.place(last)) != blocks_[block_of(first)].reversed) {
      return array_.place(first) <= array_.place(last)
                 ? array_.reverse(first, last)
                 : array_.reverse(last, first);  // NOLINT(*-call-argument)
    }
    split_before(first);
    split_before(next(last));
    const City head = block_of(first);
    const City tail = block_of(last);
    const City before = blocks_[head].previous;
    const City after = blocks_[tail].next;
    City start = blocks_[head].start;
    for (City i = tail; i != before; i = blocks_[i].next) {
      Block& block = blocks_[i];
      std::swap(block.previous, block.next);
      block.reversed = !block.reversed;
      block.start = std::exchange(start, wrapped(start + block.high - block.low + 1));
    }
    link(before, tail);
    link(head, after);
    if (blocks_.size() > most_blocks_) assign(order());
  }

 private:
  struct Block {
    City low;  // Slots of the array, both included.
    City high;
    City start;  // The place in the cycle of its first city.
    City previous;
    City next;
    bool reversed;

    [[nodiscard]] City first() const { return reversed ? high : low; }
    [[nodiscard]] City last() const { return reversed ? low : high; }
  };

  [[nodiscard]] City wrapped(City place) const { return place < size() ? place : place - size(); }
  [[nodiscard]] City block_of(City city) const { return block_at_[array_.place(city)]; }

  void label(City block) {
    std::fill(block_at_.begin() + blocks_[block].low, block_at_.begin() + blocks_[block].high + 1,
              static_cast<std::uint16_t>(block));
  }

  void link(City one, City other) {
    blocks_[one].next = other;
    blocks_[other].previous = one;
  }

  void split_before(City city) {
    const City slot = array_.place(city);
    const City old = block_of(city);
    if (slot == blocks_[old].first()) return;
    Block rest = blocks_[old];
    rest.start = place(city);
    (rest.reversed ? rest.high : rest.low) = slot;
    (rest.reversed ? blocks_[old].low : blocks_[old].high) = rest.reversed ? slot + 1 : slot - 1;
    const auto added = static_cast<City>(blocks_.size());
    blocks_.push_back(rest);
    link(added, rest.next);
    link(old, added);
    label(added);
  }

  ArrayOrder array_;
  std::vector<Block> blocks_;
  std::vector<std::uint16_t> block_at_;
  std::size_t most_blocks_ = 0;
};

}  // namespace meta::tsp::detail
