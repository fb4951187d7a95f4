// How large a population this machine can breed on this instance in a given time. It is measured, first by
// a descent like a founder's and then by each population.
#pragma once

#include <cstddef>

#include "meta/tsp/detail/portfolio/kicks.hpp"
#include "meta/tsp/methods/priced_eax.hpp"

namespace meta::tsp::detail {

class Pace {
 public:
  /// `members` of `nodes` each took `seconds`, from their founding to convergence.
  void observe(double seconds, std::size_t members, std::size_t nodes) {
    seconds_per_node_ = seconds / static_cast<double>(members * nodes);
  }

  [[nodiscard]] double population(double seconds, std::size_t nodes) const {
    return seconds / (seconds_per_node_ * static_cast<double>(nodes) + 1e-9);
  }

 private:
  double seconds_per_node_ = 0;
};

/// A bound from the time that the candidates of a large instance took, for when there is none to spare.
inline Pace pace_at_best(const TourSearch& search) {
  Pace pace;
  pace.observe(search.whole().elapsed(), search.whole().threads(), search.graph()->size());
  return pace;
}

/// Gives the search its first tour.
inline Pace run_timed_descent(TourSearch& search, const SharedGraph& graph) {
  constexpr double descents_per_member = 1.5;  // A founder, and its share of the breeding.
  const double began = search.whole().elapsed();
  run_chained_lk(search, graph, search.budget().nested(0, search.whole().seed()),
                 {.search = founder_search()});
  Pace pace;
  pace.observe(descents_per_member * (search.whole().elapsed() - began), search.whole().threads(),
               graph->size());
  return pace;
}

}  // namespace meta::tsp::detail
