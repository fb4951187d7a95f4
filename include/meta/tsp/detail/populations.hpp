// What the methods that keep many tours share.
#pragma once

#include <cstddef>
#include <string>
#include <utility>

#include "meta/routing/detail/memory.hpp"
#include "meta/tsp/problem.hpp"

namespace meta::tsp::detail {

/// A tour problem whose random solutions are those of a start policy.
template <class Start>
class StartedProblem : public TourProblem {
 public:
  StartedProblem(const TourProblem& problem, Start start) : TourProblem(problem), start_(std::move(start)) {}

  Permutation random_solution(Random& random) const { return start_(random); }

 private:
  Start start_;
};

inline void require_room_for_tours(const std::string& method, const TourProblem& problem, std::size_t count) {
  constexpr double bytes_per_node = 3 * sizeof(City);  // A member, its child or position, and a copy.
  require_memory(method,
                 static_cast<double>(count) * bytes_per_node * static_cast<double>(problem.size() + 8),
                 "keep fewer tours, or use 'auto'");
}

}  // namespace meta::tsp::detail
