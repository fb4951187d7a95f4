// The warm start and the callbacks of a caller of `solve`, in a problem's terms.
#pragma once

#include <vector>

#include "meta/mtsp/problem.hpp"
#include "meta/routing/detail/results.hpp"

namespace meta::mtsp::detail {

/// All three arguments must outlive the run. The observer sees only feasible routes.
template <class P>
RunOptions<Itinerary, CostOf<P>> translated_options(const P& problem, const RoutingOptions<Routes>& options,
                                                    const Budget& whole) {
  RunOptions<Itinerary, CostOf<P>> run{.stagnation = options.stagnation};
  if (options.initial) run.initial = problem.to_itinerary(*options.initial);
  const auto figure = [&problem](const CostOf<P>& cost) {
    return is_feasible(cost) && figure_of(cost) < problem.fleet()->metric.penalty() / 2 ? figure_of(cost)
                                                                                        : forbidden;
  };
  const auto translate = [&problem, &whole, figure](const auto& progress) {
    return converted<Routes>(progress, figure(progress.cost), whole.elapsed(),
                             [&problem](const auto& best) { return problem.to_routes(best); });
  };
  if (options.observer) {
    run.observer = [&options, figure, translate](const auto& progress) {
      if (figure(progress.cost) != forbidden) options.observer(translate(progress));
    };
  }
  if (options.exchange) {
    run.exchange = [&problem, &options, translate](const auto& progress) {
      std::vector<Itinerary> guests;
      for (const Routes& guest : options.exchange(translate(progress)))
        guests.push_back(problem.to_itinerary(guest));
      return guests;
    };
  }
  return run;
}

}  // namespace meta::mtsp::detail
