// What a model hands to its user: the names of variables and of derived values, singly and in arrays, and the
// plan that gives each variable a value.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "meta/core/detail/portability.hpp"
#include "meta/core/error.hpp"

namespace meta {

class Model;

namespace detail {

/// A count or an index, given as any whole type.
struct Whole {
  template <std::integral Integer>
  constexpr Whole(Integer given) : value(static_cast<std::int64_t>(given)) {}

  std::int64_t value;
};

[[noreturn, METAHEURISTICS_NEVER_INLINE]] inline void refuse_index(std::int64_t index, std::size_t size) {
  throw InputError("index " + std::to_string(index) + " is out of range: " +
                   (size == 0 ? "the array is empty" : "it must lie from 0 to " + std::to_string(size - 1)));
}

[[METAHEURISTICS_ALWAYS_INLINE]] inline std::uint32_t checked_index(Whole index, std::size_t size) {
  if (static_cast<std::uint64_t>(index.value) >= size) [[unlikely]]
    refuse_index(index.value, size);
  return static_cast<std::uint32_t>(index.value);
}

}  // namespace detail

/// Names a variable of a model. A term reads it as `now[variable]`, and a caller as `plan[variable]`.
struct Variable {
  std::uint32_t index = 0;  ///< Its place in a `Plan`.
};

/// Names a value of type `T` that a model derives from its variables. A term reads it as `now[value]`.
template <class T>
struct Derived {
  std::uint32_t index = 0;  ///< Its place among the model's derived values.
};

/// An array of `Variable` or `Derived` names with `Rank` indices, each of which is checked.
template <class Name, std::size_t Rank = 1>
class Cells {
 public:
  Cells() = default;

  /// A name, or an array with one index fewer.
  [[METAHEURISTICS_ALWAYS_INLINE]] auto operator[](detail::Whole index) const {
    const std::uint32_t place = detail::checked_index(index, sizes_[0]);
    if constexpr (Rank == 1) {
      return Name{first_ + place};
    } else if constexpr (Rank == 2) {
      return Cells<Name, 1>(first_ + place * sizes_[1], {sizes_[1]}, high_);
    } else {
      return Cells<Name, 2>(first_ + place * sizes_[1] * sizes_[2], {sizes_[1], sizes_[2]}, high_);
    }
  }

  /// How many values the first index takes.
  [[nodiscard]] int size() const { return static_cast<int>(sizes_[0]); }

 private:
  friend class Model;
  friend class Cells<Name, Rank + 1>;

  Cells(std::uint32_t first, const std::array<std::uint32_t, Rank>& sizes, int high)
      : first_(first), sizes_(sizes), high_(high) {}

  std::uint32_t first_ = 0;
  std::array<std::uint32_t, Rank> sizes_{};
  int high_ = 0;  // The greatest value of variables.
};

/// A solution of a model: a value for each variable, in the order of their declaration.
class Plan : public std::vector<int> {
 public:
  using std::vector<int>::vector;
  using std::vector<int>::operator[];

  int operator[](Variable variable) const { return data()[detail::checked_index(variable.index, size())]; }
  int& operator[](Variable variable) { return data()[detail::checked_index(variable.index, size())]; }
};

}  // namespace meta
