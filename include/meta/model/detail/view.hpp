// What a user's lambda reads a solution through, and what it adds to totals through.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <type_traits>

#include "meta/model/cells.hpp"

namespace meta::detail {

/// Variables are cells 0 to n - 1, and derived values follow. This is a type of its own so that the compiler
/// knows that writing one changes none of the user's tables.
enum class Cell : std::uint32_t {};

[[noreturn, METAHEURISTICS_NEVER_INLINE]] inline void refuse_read() {
  throw InputError("it reads something that is declared after it, or belongs to another model");
}

[[noreturn, METAHEURISTICS_NEVER_INLINE]] inline void refuse_overflow() {
  throw InputError("a total is too large for its type; give its amounts as long long or double");
}

/// Derived values are held as doubles, whatever their type.
template <class T>
[[METAHEURISTICS_ALWAYS_INLINE]] inline T as_type(double value) {
  if constexpr (std::is_integral_v<T> && std::is_signed_v<T>) {
    if (std::abs(value) > std::min(0x1p53 - 1, static_cast<double>(std::numeric_limits<T>::max()) + 1) - 0.5)
        [[unlikely]] {
      if (value != static_cast<double>(std::numeric_limits<T>::min())) refuse_overflow();
    }
  }
  return static_cast<T>(value);
}

/// The `now` of a term. It notes each read in a ring, which is too small if `count` passes its size.
struct View {
  const int* variables = nullptr;
  const double* derived = nullptr;
  std::uint32_t variable_count = 0;
  std::uint32_t derived_count = 0;  ///< That may be read.
  Cell* reads = nullptr;
  std::size_t mask = 0;
  mutable std::size_t count = 0;

  [[METAHEURISTICS_ALWAYS_INLINE]] int operator[](Variable variable) const {
    if (variable.index >= variable_count) [[unlikely]]
      refuse_read();
    reads[count++ & mask] = Cell{variable.index};
    return variables[variable.index];
  }

  template <class T>
  [[METAHEURISTICS_ALWAYS_INLINE]] T operator[](Derived<T> value) const {
    if (value.index >= derived_count) [[unlikely]]
      refuse_read();
    reads[count++ & mask] = Cell{variable_count + value.index};
    return as_type<T>(derived[value.index]);
  }
};

/// A sum with twice the digits of a `double` (Dekker, 1971). Unless its parts differ by more than 2^50 in
/// size it is exact, so `high` does not depend on the order in which they came and went.
inline void add_exactly(double& high, double& low, double amount) {
  const auto two_sum = [](double one, double other, double& error) {
    const double sum = one + other;
    const double taken = sum - one;
    error = (one - (sum - taken)) + (other - taken);
    return sum;
  };
  double error = 0;
  const double sum = two_sum(high, amount, error);
  high = two_sum(sum, low + error, low);
}

/// A flag that can be pointed to and, unlike a `char`, aliases nothing.
enum class Mark : std::uint8_t { no, yes };

/// Changes derived values, and logs what each held before its first change.
struct Ledger {
  struct Entry {
    Cell index;  ///< Among the derived values.
    double before;
  };

  double* values = nullptr;
  Mark* logged = nullptr;
  Entry* log = nullptr;  ///< Has room for one more than all values.
  std::size_t* size = nullptr;

  [[METAHEURISTICS_ALWAYS_INLINE]] double& open(std::uint32_t index) const {
    log[*size] = {Cell{index}, values[index]};
    *size += logged[index] == Mark::no ? 1 : 0;
    logged[index] = Mark::yes;
    return values[index];
  }
};

}  // namespace meta::detail
