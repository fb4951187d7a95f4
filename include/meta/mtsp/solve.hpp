// Solves an instance for any number of salesmen, by an algorithm's name.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "meta/mtsp/algorithms.hpp"
#include "meta/mtsp/detail/compositions.hpp"
#include "meta/mtsp/detail/staged_annealing.hpp"
#include "meta/routing/bounds.hpp"
#include "meta/tsp/solve.hpp"

namespace meta::mtsp {
using Options = RoutingOptions<Routes>;
using Result = RoutingResult<Routes>;

namespace detail {

/// The same progress with its solution converted; valid as long as `progress` is.
template <class To, class From, class Cost, class Convert>
Progress<To, double> converted(const Progress<From, Cost>& progress, double cost, double seconds,
                               Convert convert) {
  return {cost, progress.iterations, seconds, [&progress, convert] { return convert(progress.best()); }};
}

inline mtsp::Result solve_one_route(const Instance& instance, const mtsp::Options& options) {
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
      Routes guests;
      for (Routes& guest : options.exchange(wrap(progress))) guests.push_back(std::move(guest.at(0)));
      return guests;
    };
  }
  auto result = tsp::solve(instance, single);
  return with_same_figures(Routes{std::move(result.best)}, result);
}

class FleetSearch {
 public:
  FleetSearch(const Instance& instance, const Plan& plan, const mtsp::Options& options)
      : instance_(instance),
        options_(options),
        settings_(mtsp::algorithms(), options, "several salesmen"),
        whole_(settings_.limits(options, instance.size())),
        problem_(instance, plan, whole_) {
    if (options.initial) run_.initial = problem_.to_itinerary(*options.initial);
    const double slack =
        problem_.fleet()->metric.error() * 2 * std::sqrt(static_cast<double>(instance.size()));
    bound_ = farthest_city_bound(instance, plan).value_or(0);
    enough_ = bound_ + slack;
    run_.target = {std::max(enough_, options.target.value_or(0) + slack), forbidden};
    run_.stagnation = options.stagnation;
    const auto translate = [this](const Progress<mtsp::Itinerary, mtsp::MinMaxCost>& progress) {
      return converted<Routes>(progress, progress.cost.longest, whole_.elapsed(),
                               [this](const auto& best) { return problem_.to_routes(best); });
    };
    if (options.observer) {
      run_.observer = [this, translate](const auto& progress) {
        if (progress.cost.longest < problem_.fleet()->metric.penalty() / 2)
          options_.observer(translate(progress));
      };
    }
    if (!options.exchange) return;
    run_.exchange = [this, translate](const auto& progress) {
      std::vector<mtsp::Itinerary> guests;
      for (const Routes& guest : options_.exchange(translate(progress)))
        guests.push_back(problem_.to_itinerary(guest));
      return guests;
    };
  }
  FleetSearch(const FleetSearch&) = delete;
  FleetSearch& operator=(const FleetSearch&) = delete;
  ~FleetSearch() = default;

  mtsp::Result solve() {
    auto found = search();
    if (found.stop_reason == StopReason::target && found.cost.longest <= enough_) {
      found.stop_reason = StopReason::optimal;
      found.best = tidied(found.best);
    }
    return routing_result(
        instance_, problem_.fleet()->plan, problem_.to_routes(found.best), options_.initial,
        {.lower_bound = bound_, .iterations = found.iterations, .stop_reason = found.stop_reason}, whole_);
  }

 private:
  meta::Result<mtsp::Itinerary, mtsp::MinMaxCost> search() {
    const Fleet& fleet = *problem_.fleet();
    const auto run = [&](auto solver) {
      Budget budget = search_budget(whole_, instance_.size());
      return drive(solver, budget, run_);
    };
    if (settings_.name() == "auto") return run(StagedAnnealing(problem_, bound_));
    if (settings_.name() == "aco-ga") return run(make_aco_ga(problem_, settings_));
    if (!run_.initial && !settings_.paper()) run_.initial = split_tour(fleet, giant_tour(fleet, whole_));
    if (settings_.name() == "ruin-recreate") return run(make_ruin_recreate(problem_, settings_));
    require(problem_.stops() <= 10'000,
            "'gahc' takes at most 10000 cities, as its crossover is quadratic; use 'auto'");
    if (!run_.stagnation && settings_.whole("patience") > 0) run_.stagnation = settings_.whole("patience");
    return run(make_gahc(problem_, settings_, settings_.whole("population")));
  }

  // With the longest route at its bound the others may be anything below it, so the total gets a turn.
  [[nodiscard]] mtsp::Itinerary tidied(const mtsp::Itinerary& itinerary) const {
    const double spacing = problem_.fleet()->spacing;
    mtsp::Itinerary best = itinerary;
    for (const double heat : {0.5, 0.05}) {
      SimulatedAnnealing annealing(problem_, {heat * spacing, 1e-3 * spacing, problem_.stops()},
                                   mtsp::RuinRecreate(problem_, {.softness = 1, .tidiness = 1}));
      Budget brief = whole_.nested(100, options_.seed, whole_.seconds_left() / 3);
      best = drive(annealing, brief, {.initial = best}).best;
    }
    for (std::size_t route = 0; route < best.stops.size(); ++route)
      shorten_route(*problem_.fleet(), route, best.stops[route], 0.1, options_.seed, whole_);
    return best;
  }

  const Instance& instance_;
  const mtsp::Options& options_;
  Settings settings_;
  Budget whole_;
  mtsp::RoutesProblem problem_;
  RunOptions<mtsp::Itinerary, mtsp::MinMaxCost> run_;
  double bound_ = 0;
  double enough_ = 0;
};

}  // namespace detail

/// Minimises the longest route. With one salesman this is `tsp::solve`, and takes its algorithms.
/// Throws `InputError` for bad options, and `Infeasible` if the fixed edges cannot all be used.
inline Result solve(const Instance& instance, const Options& options = {}) {
  const detail::Plan plan = detail::make_plan(instance, options.shape);
  return plan.routes() == 1 ? detail::solve_one_route(instance, options)
                            : detail::FleetSearch(instance, plan, options).solve();
}

}  // namespace meta::mtsp
