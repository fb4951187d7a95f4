// The definitions of `mtsp::algorithms` and `mtsp::solve`.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "meta/mtsp/detail/named/methods.hpp"
#include "meta/mtsp/solve.hpp"
#include "meta/tsp/solve.hpp"

namespace meta::mtsp {

namespace detail {

inline Result solve_one_route(const Instance& instance, const Options& options) {
  const auto wrap = [](const Progress<Route, double>& progress) {
    return converted<Routes>(progress, progress.cost, progress.seconds,
                             [](Route route) { return Routes{std::move(route)}; });
  };
  auto single = with_same_settings<Route>(options);
  if (options.initial) {
    require(options.initial->size() == 1,
            "the initial solution has " + std::to_string(options.initial->size()) + " routes for 1 salesman");
    single.initial = options.initial->front();
  }
  if (options.observer) single.observer = [&](const auto& progress) { options.observer(wrap(progress)); };
  if (options.exchange) {
    single.exchange = [&](const auto& progress) {
      Routes migrants;
      for (Routes& migrant : options.exchange(wrap(progress))) migrants.push_back(std::move(migrant.at(0)));
      return migrants;
    };
  }
  auto result = tsp::solve(instance, single);
  return with_same_figures(Routes{std::move(result.best)}, result);
}

}  // namespace detail

// NOLINTBEGIN(misc-definitions-in-headers): inline unless only one source file includes this.
METAHEURISTICS_INLINE const std::vector<Algorithm>& algorithms() {
  static const std::vector<Algorithm> catalogue = detail::catalogue_of(detail::fleet_methods());
  return catalogue;
}

METAHEURISTICS_INLINE Result solve(const Instance& instance, const Options& options) {
  const detail::RoutePlan plan = detail::make_plan(instance, options.shape);
  const bool ruled = !plan.is_plain() || (plan.routes() > 1 && detail::has_depot_edges(instance, plan));
  if (!ruled && plan.routes() == 1) return detail::solve_one_route(instance, options);
  const auto named = [&](const Algorithm& known) { return known.name == options.algorithm; };
  if (ruled && std::none_of(algorithms().begin(), algorithms().end(), named) &&
      std::any_of(tsp::algorithms().begin(), tsp::algorithms().end(), named))
    detail::refuse_rules(options.algorithm, plan);
  const Algorithm& algorithm =
      checked_algorithm(algorithms(), options, ruled ? "routes under rules" : "several salesmen");
  detail::FleetSearch search(instance, plan, ruled, options,
                             detail::limits_of(options, algorithm, instance.size()));
  detail::fleet_methods()[static_cast<std::size_t>(&algorithm - algorithms().data())].run(search);
  return search.result();
}
// NOLINTEND(misc-definitions-in-headers)

}  // namespace meta::mtsp
