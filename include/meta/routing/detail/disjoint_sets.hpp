// Union-find for inner loops: one array, reused without allocation.
#pragma once

#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

namespace meta::detail {

class DisjointSets {
 public:
  explicit DisjointSets(std::size_t size = 0) { reset(size); }

  void reset(std::size_t size) {
    parent_.resize(size);
    std::iota(parent_.begin(), parent_.end(), 0U);
  }

  std::uint32_t find(std::uint32_t item) {
    while (parent_[item] != item) item = parent_[item] = parent_[parent_[item]];
    return item;
  }

  /// Returns false if the two were in one set already.
  bool unite(std::uint32_t one, std::uint32_t other) {
    one = find(one);
    other = find(other);
    parent_[one < other ? other : one] = one < other ? one : other;
    return one != other;
  }

 private:
  std::vector<std::uint32_t> parent_;
};

}  // namespace meta::detail
