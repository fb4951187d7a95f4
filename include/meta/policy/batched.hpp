// A cost function that takes many solutions at once, for a GPU or a queue of jobs.
#pragma once

#include <cstddef>

namespace meta {

/// Stands in the place of the function of a `VectorProblem`, `IntegerProblem` or the like.
template <class Function>
struct Batched {
  std::size_t size;   ///< The most solutions in a batch.
  Function function;  ///< From a `std::vector` of solutions to a `std::vector` of their costs.
};

template <class Function>
Batched(std::size_t, Function) -> Batched<Function>;

}  // namespace meta
