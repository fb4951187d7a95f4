// The user's function inside a stock problem, in whichever plausible form it was written.
#pragma once

#include <concepts>
#include <cstddef>
#include <type_traits>
#include <utility>
#include <vector>

#include "meta/core/error.hpp"
#include "meta/policy/batched.hpp"

namespace meta::detail {

/// The first of `Solution, Others...` that `Function` accepts, or void.
template <class Function, class Solution, class... Others>
auto find_argument() {
  if constexpr (std::invocable<Function&, const Solution&>) {
    return std::type_identity<Solution>();
  } else if constexpr (sizeof...(Others) > 0) {
    return find_argument<Function, Others...>();
  } else {
    return std::type_identity<void>();
  }
}

/// Takes a `mutable` lambda, and a function of another plain vector, which then gets a copy.
template <class Solution, class Function>
class FunctionCost {
  using Argument =
      typename decltype(find_argument<Function, Solution, std::vector<int>, std::vector<std::size_t>,
                                      std::vector<bool>, std::vector<double>>())::type;
  static constexpr bool callable =
      std::same_as<Argument, Solution> || std::same_as<Argument, std::vector<double>> ||
      (!std::is_void_v<Argument> && std::integral<typename Solution::value_type> &&
       (!std::same_as<Argument, std::vector<bool>> || sizeof(typename Solution::value_type) == 1));
  static_assert(callable,
                "meta: the cost function must take one solution by const reference, as in [](const auto& "
                "solution) {...}");
  using Given = std::conditional_t<callable, Argument, Solution>;

 public:
  /// False for a function that changes itself when called.
  static constexpr bool thread_safe = std::invocable<const Function&, const Given&>;

  explicit FunctionCost(Function function) : function_(std::move(function)) {}

  [[nodiscard]] auto cost(const Solution& solution) const {
    std::conditional_t<thread_safe, const Function&, Function&> function = function_;
    if constexpr (!callable) {
      return 0;
    } else if constexpr (std::same_as<Argument, Solution>) {
      return function(solution);
    } else {
      thread_local Argument copy;
      copy.assign(solution.begin(), solution.end());
      return function(std::as_const(copy));
    }
  }

 private:
  mutable Function function_;
};

template <class Solution, class Function>
class FunctionCost<Solution, Batched<Function>> {
  static_assert(std::invocable<Function&, const std::vector<Solution>&>,
                "meta: a batched cost function must take a std::vector of solutions by const reference");

 public:
  static constexpr bool thread_safe = std::invocable<const Function&, const std::vector<Solution>&>;

  explicit FunctionCost(Batched<Function> batched) : batched_(std::move(batched)) {
    require(batched_.size > 0, "the size of a batch must be at least 1");
  }

  [[nodiscard]] std::size_t batch_size() const { return batched_.size; }
  [[nodiscard]] auto costs(const std::vector<Solution>& solutions) const {
    return batched_.function(solutions);
  }

  [[nodiscard]] auto cost(const Solution& solution) const {
    const auto one = costs({solution});
    require(one.size() == 1, "the cost function must give one cost for each solution of a batch");
    return one[0];
  }

 private:
  mutable Batched<Function> batched_;
};

}  // namespace meta::detail
