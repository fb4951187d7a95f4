// A user's lambdas behind virtual calls: one for each term or computed value, and one for each change of a
// cell that feeds totals. Whatever goes wrong in them is reported with the family and the indices.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "meta/model/detail/view.hpp"

namespace meta::detail {

/// The sizes of up to three indices.
struct Extents {
  Extents() = default;
  template <std::integral Integer>
  Extents(Integer size) : rank(1), sizes{Whole(size).value, 1, 1} {}
  Extents(Whole rows, Whole columns) : rank(2), sizes{rows.value, columns.value, 1} {}
  Extents(Whole first, Whole second, Whole third) : rank(3), sizes{first.value, second.value, third.value} {}

  template <std::size_t Rank>
  static Extents of(const Whole (&given)[Rank]) {
    static_assert(Rank <= 3, "meta: an array of a model has at most three indices");
    Extents shape;
    for (const Whole size : given) shape.sizes[shape.rank++] = size.value;
    return shape;
  }

  /// Throws unless the sizes make sense, and their items fit beside `earlier` ones.
  void validate(const std::string& label, std::size_t earlier) const {
    double product = 1;
    for (const std::int64_t size : sizes) {
      if (size < 0) throw InputError(label + ": its size is " + std::to_string(size) + ", which is negative");
      product *= static_cast<double>(std::max<std::int64_t>(size, 1));
    }
    if (product + static_cast<double>(earlier) > 5e8)
      throw InputError(label + ": it is too large for a model");
  }

  [[nodiscard]] std::uint32_t size(std::size_t axis) const { return static_cast<std::uint32_t>(sizes[axis]); }
  [[nodiscard]] std::uint32_t count() const { return size(0) * size(1) * size(2); }

  [[nodiscard]] std::vector<int> indices(std::uint32_t item) const {
    std::vector<int> all(rank);
    for (std::size_t axis = rank; axis-- > 0; item /= size(axis))
      all[axis] = static_cast<int>(item % size(axis));
    return all;
  }

  /// Calls `function(indices of item...)`.
  template <std::size_t Rank, class Function>
  [[METAHEURISTICS_ALWAYS_INLINE]] inline auto call(std::uint32_t item, Function function) const {
    const auto index = [](std::uint32_t value) { return static_cast<int>(value); };
    if constexpr (Rank == 0) {
      return function();
    } else if constexpr (Rank == 1) {
      return function(index(item));
    } else if constexpr (Rank == 2) {
      return function(index(item / size(1)), index(item % size(1)));
    } else {
      const std::uint32_t row = item / size(2);
      return function(index(row / size(1)), index(row % size(1)), index(item % size(2)));
    }
  }

  std::size_t rank = 0;
  std::array<std::int64_t, 3> sizes{1, 1, 1};
};

inline std::string with_indices(std::string name, const std::vector<int>& indices) {
  for (const int index : indices) name += '[' + std::to_string(index) + ']';
  return name;
}

/// The items that one declaration makes.
struct Family {
  std::string label;  ///< For messages.
  Extents shape;
  std::uint32_t first = 0;  ///< Of its variables, derived values or terms.

  [[nodiscard]] std::string label_of(std::uint32_t item) const {
    return with_indices(label, shape.indices(item));
  }
};

/// Throws the present exception again, nested in one that names `place`.
[[noreturn]] inline void blame(const std::string& place) {
  try {
    throw;
  } catch (const std::exception& error) {
    std::throw_with_nested(InputError(place + ": " + error.what()));
  } catch (...) {
    std::throw_with_nested(InputError(place + ": it threw an exception"));
  }
}

[[noreturn, METAHEURISTICS_NEVER_INLINE]] inline void refuse_number(double number) {
  throw InputError(std::isnan(number) ? "it gives NaN"
                   : std::isinf(number)
                       ? "it gives infinity; state what must not happen with require or allow"
                       : "it gives a number too large to be added up exactly");
}

/// Cells hold doubles, which must hold whole numbers exactly and leave room for sums.
template <class T>
[[METAHEURISTICS_ALWAYS_INLINE]] inline double checked_number(T given) {
  const auto number = static_cast<double>(given);
  if constexpr (std::is_floating_point_v<T> || sizeof(T) > 4) {
    if (!(std::abs(number) < (std::is_floating_point_v<T> ? 1e150 : 0x1p53))) [[unlikely]]
      refuse_number(number);
  }
  return number;
}

/// How many indices `function(now, indices...)` takes.
template <class Function>
constexpr std::size_t rank_of() {
  if constexpr (std::is_invocable_v<const Function&, const View&>)
    return 0;
  else if constexpr (std::is_invocable_v<const Function&, const View&, int>)
    return 1;
  else if constexpr (std::is_invocable_v<const Function&, const View&, int, int>)
    return 2;
  else if constexpr (std::is_invocable_v<const Function&, const View&, int, int, int>)
    return 3;
  else
    return 4;
}

template <class Function>
concept TermFunction = rank_of<Function>() <= 3;

template <TermFunction Function>
[[METAHEURISTICS_ALWAYS_INLINE]] inline auto call_formula(const Function& function, const View& now,
                                                          const Extents& shape, std::uint32_t item) {
  return shape.call<rank_of<Function>()>(item, [&](auto... index) { return function(now, index...); });
}

template <class Function>
using ResultOf = decltype(call_formula(std::declval<const Function&>(), View(), Extents(), 0));

/// A family of terms or of computed values.
struct Formula : Family {
  Formula() = default;
  Formula(const Formula&) = delete;
  Formula& operator=(const Formula&) = delete;
  virtual ~Formula() = default;

  virtual double evaluate(View& view, std::uint32_t item) const = 0;

  /// `rank` is how many indices the lambda takes.
  void declare(const std::string& own_label, const Extents& own_shape, std::uint32_t own_first,
               std::size_t rank) {
    label = own_label, shape = own_shape, first = own_first;
    shape.validate(label, first);
    if (rank != shape.rank) {
      throw InputError(label + ": the number of its sizes is " + std::to_string(shape.rank) +
                       ", but that of the indices that its lambda takes is " + std::to_string(rank));
    }
  }

  std::string name;        ///< Of terms.
  std::size_t number = 0;  ///< Among the families of terms.
  bool hard = false;
  double weight = 1;
};

template <class Function, bool Hard>
struct FormulaOf final : Formula {
  explicit FormulaOf(Function given) : function(std::move(given)) {}

  double evaluate(View& view, std::uint32_t item) const override {
    try {
      const View now = view;  // A local copy stays in registers.
      const double value = checked_number(call_formula(function, now, shape, item));
      view.count = now.count;
      return Hard ? (value > 0 ? value : 0) : value * weight;
    } catch (...) {
      blame(label_of(item));
    }
  }

  Function function;
};

/// What a cell adds to a total.
struct Contribution {
  std::uint32_t total;  ///< Among the derived values.
  double amount;
};

/// A family of totals. One of real numbers is followed by as many cells for their low digits.
struct Feed : Family {
  Feed() = default;
  Feed(const Feed&) = delete;
  Feed& operator=(const Feed&) = delete;
  virtual ~Feed() = default;

  /// Source number `item` goes from one value to another.
  virtual void shift(const Ledger& ledger, std::uint32_t item, double from, double to) const = 0;
  virtual void list(std::vector<Contribution>& all, std::uint32_t item, double value) const = 0;

  [[nodiscard]] std::string label_of_source(std::uint32_t item) const {
    return with_indices(label + ", for item ", source.shape.indices(item));
  }

  Family source;
  bool of_variables = true;  ///< Otherwise its sources are derived values.
  bool real = false;
};

/// A type of its own, so that each mistake is reported once.
template <class T, std::size_t Rank, class Amount, std::size_t Count>
struct AddFits : std::true_type {
  static_assert(Count == Rank,
                "meta: add needs an index for each size of the totals, as in add({row, column}, amount)");
  static_assert(std::is_floating_point_v<T> || std::is_integral_v<Amount>,
                "meta: for amounts that are not whole, write model.totals<double>(...)");
};

/// The `add` of a user's lambda.
template <class T, std::size_t Rank, class Sink>
struct Adder {
  template <class Amount = T>
  [[METAHEURISTICS_ALWAYS_INLINE]] void operator()(Whole group, Amount amount = 1) const {
    const Whole indices[] = {group};
    (*this)(indices, amount);
  }

  template <std::size_t Count, class Amount = T>
  [[METAHEURISTICS_ALWAYS_INLINE]] void operator()(const Whole (&group)[Count], Amount amount = 1) const {
    static_assert(AddFits<T, Rank, Amount, Count>::value);
    std::uint32_t item = 0;
    for (std::size_t axis = 0; axis < Count; ++axis)
      item = item * feed.shape.size(axis) + checked_index(group[axis], feed.shape.size(axis));
    sink(feed.first + item, checked_number(amount));
  }

  const Feed& feed;
  Sink sink;
};

template <class T, std::size_t Rank, class Source, std::size_t SourceRank, class Function>
struct FeedOf final : Feed {
  explicit FeedOf(Function given) : function(std::move(given)) {}

  void shift(const Ledger& ledger, std::uint32_t item, double from, double to) const override {
    std::size_t size = *ledger.size;  // A local copy stays in a register.
    const Ledger local{ledger.values, ledger.logged, ledger.log, &size};
    const auto add = [&](std::uint32_t total, double amount) {
      if constexpr (std::is_floating_point_v<T>) {
        double& high = local.open(total);
        add_exactly(high, local.open(total + shape.count()), amount);
      } else {
        local.open(total) += amount;
      }
    };
    try {
      contribute(item, from, [&](std::uint32_t total, double amount) { add(total, -amount); });
      contribute(item, to, add);
    } catch (...) {
      *ledger.size = size;
      blame(label_of_source(item));
    }
    *ledger.size = size;
  }

  void list(std::vector<Contribution>& all, std::uint32_t item, double value) const override {
    try {
      contribute(item, value, [&](std::uint32_t total, double amount) {
        if (amount != 0) all.push_back({total, amount});
      });
    } catch (...) {
      blame(label_of_source(item));
    }
  }

  template <class Sink>
  [[METAHEURISTICS_ALWAYS_INLINE]] inline void contribute(std::uint32_t item, double value, Sink sink) const {
    const Adder<T, Rank, Sink> add{*this, sink};
    source.shape.template call<SourceRank>(
        item, [&](auto... index) { function(index..., static_cast<Source>(value), add); });
  }

  Function function;
};

}  // namespace meta::detail
