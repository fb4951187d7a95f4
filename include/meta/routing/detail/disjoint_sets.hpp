// Boost's disjoint sets on storage that inner loops can reuse without allocation.
#pragma once

#include "meta/routing/detail/boost_config.hpp"

// After the configuration.
#include <boost/pending/disjoint_sets.hpp>
#include <boost/property_map/property_map.hpp>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

namespace meta::detail {

class DisjointSets {
 public:
  explicit DisjointSets(std::size_t size = 0) { reset(size); }

  void reset(std::size_t size) {
    rank_.assign(size, 0);
    parent_.resize(size);
    std::iota(parent_.begin(), parent_.end(), 0U);
  }

  std::uint32_t find(std::uint32_t item) { return sets().find_set(item); }

  /// Returns false if the two were in one set already.
  bool unite(std::uint32_t one, std::uint32_t other) {
    one = find(one);
    other = find(other);
    if (one != other) sets().link(one, other);
    return one != other;
  }

 private:
  using Map = boost::iterator_property_map<std::uint32_t*, boost::identity_property_map>;

  boost::disjoint_sets<Map, Map, boost::find_with_path_halving> sets() {
    return {Map(rank_.data()), Map(parent_.data())};
  }

  std::vector<std::uint32_t> rank_;
  std::vector<std::uint32_t> parent_;
};

}  // namespace meta::detail
