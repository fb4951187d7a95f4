// The stock policies of a problem, and stand-ins that turn a missing one into an error of one sentence.
#pragma once

#include <concepts>
#include <type_traits>

#include "meta/core/concepts.hpp"

namespace meta::detail {

/// Meets every concept, so that the compiler has nothing to say but the solver's own `static_assert`.
struct Missing {
  using Move = int;
  using Neighbourhood = Missing;
  using Crossover = Missing;
  using Mutation = Missing;

  static Move random_move(const auto& /*state*/, Random& /*random*/) { return 0; }
  static void for_each_move(const auto& /*state*/, auto&& /*visit*/) {}
  static void apply(auto& /*state*/, Move /*move*/) {}
  void operator()(auto&&... /*arguments*/) const {}
};

template <class P>
auto find_policies() {
  if constexpr (requires { typename Original<P>::Policies::Neighbourhood; }) {
    return std::type_identity<typename Original<P>::Policies>();
  } else if constexpr (requires { sizeof(Representation<SolutionOf<P>>); }) {
    return std::type_identity<Representation<SolutionOf<P>>>();
  } else {
    return std::type_identity<Missing>();
  }
}

/// The problem's own `Policies`, or else those of its solution's type.
template <class P>
using PoliciesOf = typename decltype(find_policies<P>())::type;

template <class P>
using DefaultNeighbourhood = typename PoliciesOf<P>::Neighbourhood;

template <class... Policies>
constexpr bool require_policies() {
  static_assert(
      (!std::same_as<Policies, Missing> && ...),
      "meta: this solution type does not say how it may change, so derive the problem from "
      "IntegerSpace, SubsetSpace or VectorSpace, use meta::Permutation or meta::BitString, or pass the "
      "moves, as in TabuSearch(problem, meta::SwapMoves{})");
  return true;
}

}  // namespace meta::detail
