// Small problems whose optimum is found by brute force, and a check on error messages.
#pragma once

#include <doctest/doctest.h>

#include <algorithm>
#include <cstdint>
#include <exception>
#include <limits>
#include <string>
#include <vector>

#include "meta/policy/permutation.hpp"

namespace testing {

/// The message of the exception that `action` throws.
std::string error_of(auto action) {
  try {
    action();
  } catch (const std::exception& error) {
    return error.what();
  }
  return "(nothing was thrown)";
}

#define CHECK_FAILS(action, words)                                          \
  do {                                                                      \
    const std::string message = testing::error_of([&] { (void)(action); }); \
    CHECK_MESSAGE(message.find(words) != std::string::npos, message);       \
  } while (false)

inline bool is_permutation(meta::Permutation items, std::size_t size) {
  std::sort(items.begin(), items.end());
  return items == meta::identity_permutation(size);
}

/// Linear ordering: the sum of table[a][b] over all a that come before b.
class Ordering {
 public:
  Ordering(std::size_t size, std::uint64_t seed) : size_(size), table_(size * size) {
    meta::Random random(seed);
    for (long& entry : table_) entry = random.below(1000);
  }

  meta::Permutation random_solution(meta::Random& random) const {
    return meta::random_permutation(size_, random);
  }

  [[nodiscard]] long cost(const meta::Permutation& items) const {
    long sum = 0;
    for (std::size_t i = 0; i < size_; ++i) {
      for (std::size_t j = i + 1; j < size_; ++j) sum += table_[items[i] * size_ + items[j]];
    }
    return sum;
  }

  [[nodiscard]] long optimum() const {
    long best = std::numeric_limits<long>::max();
    meta::Permutation items = meta::identity_permutation(size_);
    do best = std::min(best, cost(items));
    while (std::next_permutation(items.begin(), items.end()));
    return best;
  }

 private:
  std::size_t size_;
  std::vector<long> table_;
};

}  // namespace testing
