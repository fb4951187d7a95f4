// Hill climbing: take improving moves until none is left. An iteration is one move.
#pragma once

#include <optional>
#include <utility>

#include "meta/core/walk.hpp"
#include "meta/policy/bit_string.hpp"
#include "meta/policy/permutation.hpp"
#include "meta/policy/pivot.hpp"

namespace meta {

struct HillClimbingOptions {
  bool restart = false;  ///< At a local optimum, go on from a random solution instead of finishing.
};

/// A neighbourhood that cannot be scanned is sampled instead, and then only a limit ends the run.
template <Problem P, class Neighbourhood = detail::DefaultNeighbourhood<P>, class Pivot = FirstImprovement>
  requires ScannedNeighbourhood<Neighbourhood, P> || RandomNeighbourhood<Neighbourhood, P>
class HillClimbing : public detail::LocalSearch<HillClimbing<P, Neighbourhood, Pivot>, P, Neighbourhood> {
 public:
  explicit HillClimbing(P problem, HillClimbingOptions options = {}, Neighbourhood moves = {},
                        Pivot pivot = {})
      : HillClimbing::LocalSearch(std::move(problem), std::move(moves)),
        options_(options),
        pivot_(pivot),
        fresh_pivot_(pivot) {}

  void start(const Budget& budget, const std::optional<SolutionOf<P>>& initial = {}) {
    this->start_walk(budget, initial);
    pivot_ = fresh_pivot_;
  }

  bool step([[maybe_unused]] const Budget& budget) {
    auto& walk = this->walk_;
    if constexpr (ScannedNeighbourhood<Neighbourhood, P>) {
      if (const auto found =
              pivot_(walk.problem, walk.moves, walk.state(), walk.cost(), walk.evaluations, budget)) {
        walk.commit(found->move, found->cost);
      } else if (options_.restart) {
        walk.jump(walk.problem.random_solution(this->random_));
      } else {
        return false;
      }
    } else {
      walk.attempt(this->random_, [&](const auto& after) { return after < walk.cost(); });
    }
    return true;
  }

 private:
  HillClimbingOptions options_;
  Pivot pivot_;
  Pivot fresh_pivot_;
};

}  // namespace meta
