// Small problems whose optimum is found by brute force, and a check on error messages.
#pragma once

#include <doctest/doctest.h>

#include <algorithm>
#include <cstdint>
#include <exception>
#include <filesystem>
#include <functional>
#include <limits>
#include <random>
#include <string>
#include <string_view>
#include <vector>

#include "meta/core/detail/function_ref.hpp"
#include "meta/policy/permutation.hpp"

namespace testing {

/// The message of the exception that `action` throws.
inline std::string error_of(meta::detail::FunctionRef<void()> action) {
  try {
    action();
  } catch (const std::exception& error) {
    return error.what();
  }
  return "(nothing was thrown)";
}

/// One function serves all uses, since each of doctest's messages is a class to compile.
inline void check_fails(meta::detail::FunctionRef<void()> action, std::string_view words, const char* file,
                        int line) {
  const std::string message = error_of(action);
  CHECK_MESSAGE((message != error_of([] {}) && message.find(words) != std::string::npos), std::string(file),
                ":", line, ": ", message);
}

#define CHECK_FAILS(action, words) testing::check_fails([&] { (void)(action); }, words, __FILE__, __LINE__)

/// A name for a file, which is removed at the end.
struct ScratchFile {
  std::filesystem::path path =
      std::filesystem::temp_directory_path() / ("meta-" + std::to_string(std::random_device()()));

  ~ScratchFile() {
    std::error_code ignored;
    std::filesystem::remove(path, ignored);
  }
};

inline bool is_permutation(meta::Permutation items, std::size_t size) {
  std::sort(items.begin(), items.end());
  return items == meta::identity_permutation(size);
}

/// Linear ordering: the sum of table[a][b] over all a that come before b.
class Ordering {
 public:
  Ordering(std::size_t size, std::uint64_t seed, int values = 1000) : size_(size), table_(size * size) {
    meta::Random random(seed);
    for (long& entry : table_) entry = random.below(values);
  }

  /// Hears each call of the cost. A test that needs only this spares the solvers of a new type of problem.
  std::function<void()> on_call = [] {};

  meta::Permutation random_solution(meta::Random& random) const {
    return meta::random_permutation(size_, random);
  }

  [[nodiscard]] long cost(const meta::Permutation& items) const {
    on_call();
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
