// How a solver holds a problem that it cannot simply copy and call through const: one passed by
// `std::ref` or `std::cref`, or one whose `cost` is not const.
#pragma once

#include <cstddef>
#include <functional>
#include <type_traits>
#include <utility>

#include "meta/core/random.hpp"

namespace meta::detail {

template <class P>
constexpr bool is_reference_wrapper = std::is_reference_v<std::unwrap_reference_t<std::remove_cvref_t<P>>>;

template <class P>
using Unwrapped = std::remove_reference_t<
    std::conditional_t<is_reference_wrapper<P>, std::unwrap_reference_t<std::remove_cvref_t<P>>, P>>;

template <class P>
concept ConstProblem =
    requires(const P& problem, Random& random) { problem.cost(problem.random_solution(random)); };

/// False for a problem whose cost changes it, which only one thread may therefore call.
template <class P>
constexpr bool is_thread_safe() {
  if constexpr (requires { P::thread_safe; }) {
    return P::thread_safe;
  } else {
    return true;
  }
}

/// The user's own object behind any views, for the members that have nothing to do with costs.
template <class P>
const auto& original(const P& problem) {
  if constexpr (requires { problem.viewed_problem(); }) {
    return original(problem.viewed_problem());
  } else if constexpr (is_reference_wrapper<P>) {
    return original(problem.get());
  } else {
    return problem;
  }
}

template <class P>
using Original = std::remove_cvref_t<decltype(original(std::declval<const P&>()))>;

/// The journal that a problem or one of its views keeps, else `nullptr`.
template <class P>
auto journal_of([[maybe_unused]] const P& problem) {
  if constexpr (requires { problem.kept_journal(); }) {
    return problem.kept_journal();
  } else if constexpr (requires { problem.viewed_problem(); }) {
    return journal_of(problem.viewed_problem());
  } else if constexpr (is_reference_wrapper<P>) {
    return journal_of(problem.get());
  } else {
    return nullptr;
  }
}

template <class P>
concept Journalling = !std::is_null_pointer_v<decltype(journal_of(std::declval<const P&>()))>;

template <class P>
class ProblemView {
  using Target = Unwrapped<P>;

 public:
  static constexpr bool thread_safe = ConstProblem<Target> && is_thread_safe<Target>();

  explicit ProblemView(P problem) : held_(std::move(problem)) {}

  Target& viewed_problem() const { return held_; }
  auto random_solution(Random& random) const { return viewed_problem().random_solution(random); }
  auto cost(const auto& solution) const { return viewed_problem().cost(solution); }

  template <class... Arguments>
    requires requires(Target& target, const Arguments&... arguments) { target.cost_after(arguments...); }
  auto cost_after(const Arguments&... arguments) const {
    return viewed_problem().cost_after(arguments...);
  }

  std::size_t batch_size() const
    requires requires(Target& target) { target.batch_size(); }
  {
    return viewed_problem().batch_size();
  }

  template <class Solutions>
    requires requires(Target& target, const Solutions& solutions) { target.costs(solutions); }
  auto costs(const Solutions& solutions) const {
    return viewed_problem().costs(solutions);
  }

 private:
  mutable P held_;
};

/// The problem itself wherever that will do.
template <class P>
using Held = std::conditional_t<ConstProblem<P>, P, ProblemView<P>>;

/// Shows the problem to each policy that has a `fit_to(problem)` member, for its bounds and the like.
template <class P, class... Policies>
void fit_all(const P& problem, Policies&... policies) {
  const auto fit = [&](auto& policy) {
    if constexpr (requires { policy.fit_to(original(problem)); }) policy.fit_to(original(problem));
  };
  (fit(policies), ...);
}

}  // namespace meta::detail
