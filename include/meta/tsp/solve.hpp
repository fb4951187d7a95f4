// Solves an instance for one salesman, by an algorithm's name.
#pragma once

#include <string>

#include "meta/routing/options.hpp"
#include "meta/tsp/detail/local_compositions.hpp"
#include "meta/tsp/detail/nearest_neighbour_search.hpp"
#include "meta/tsp/detail/population_compositions.hpp"
#include "meta/tsp/detail/portfolio/auto.hpp"

namespace meta::tsp {

using Options = RoutingOptions<Route>;
using Result = RoutingResult<Route>;

/// `best` begins at the start if one is given; a closed tour otherwise begins at the first city.
/// Throws `InputError` for bad options, and `Infeasible` if the fixed edges cannot all be used.
inline Result solve(const Instance& instance, const Options& options = {}) {
  detail::TourSearch search(instance, options);
  const std::string& name = options.algorithm;
  const std::size_t nodes = search.graph()->size();
  if (nodes <= (name == "auto" ? detail::most_exact_nodes : 3)) {
    search.offer(detail::exact_tour(search.graph()->metric));
    search.prove_best();
  } else if (nodes > 1000 && search.whole().expired() && search.graph()->metric.fixed_count() <= 1) {
    // Set-up took all the time. The result is the initial tour, or the order of the space-filling curve.
  } else if (name == "auto") {
    detail::run_auto(search);
  } else if (name == "lk") {
    detail::run_lk(search);
  } else if (name == "eax") {
    detail::run_eax(search);
  } else if (name == "nearest-neighbour") {
    search.finish_with(detail::NearestNeighbourSearch(TourProblem(search.graph())),
                       search.best(*search.graph()));
  } else if (name == "hill-climbing") {
    detail::run_hill_climbing(search);
  } else if (name == "annealing") {
    detail::run_annealing(search);
  } else if (name == "tabu") {
    detail::run_tabu(search);
  } else {
    detail::run_population_method(search);
  }
  return search.result();
}

}  // namespace meta::tsp
