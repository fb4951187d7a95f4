// What `tsp::solve` and `mtsp::solve` take and return.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "meta/core/run.hpp"
#include "meta/routing/evaluate.hpp"

namespace meta {

enum class Preset {
  tuned,  ///< The method at its best.
  paper   ///< The method as published, with the paper's parameters and iterations.
};

/// With neither `seconds` nor `iterations`, the paper preset runs the paper's iterations and anything else
/// takes `default_seconds`; sixty times that if there is a target or a stagnation limit to reach.
template <class Solution>
struct RoutingOptions {
  std::optional<double> seconds{};  ///< Wall time for the whole call.
  std::optional<std::uint64_t> iterations{};
  std::optional<std::uint64_t> stagnation{};
  std::optional<double> target{};
  std::uint64_t seed = 1;
  std::size_t threads = 0;  ///< 0 means all cores.
  std::string algorithm = "auto";
  Preset preset = Preset::tuned;
  std::map<std::string, std::string> parameters{};  ///< As `algorithms()` lists them.
  Shape shape{};
  std::optional<Solution> initial{};  ///< The result is never worse.
  StopToken stop{};
  std::function<void(const Progress<Solution, double>&)> observer{};
  std::function<std::vector<Solution>(const Progress<Solution, double>&)> exchange{};
};

template <class Solution>
struct RoutingResult {
  Solution best{};
  double cost = 0;  ///< The true length of the longest route.
  double total = 0;
  double amplitude = 0;    ///< The longest route less the shortest.
  double lower_bound = 0;  ///< What the run happened to prove; see also `lower_bounds`.
  std::string fault{};     ///< Why `best` is not feasible; empty if it is.
  std::uint64_t iterations = 0;
  double seconds = 0;
  std::optional<double> time_limit{};  ///< As given, or as chosen.
  StopReason stop_reason = StopReason::finished;
};

inline double default_seconds(std::size_t cities) {
  if (cities <= 100) return 0.5;
  if (cities <= 2'000) return 1;
  if (cities <= 20'000) return 5;
  return cities <= 200'000 ? 10 : 30;
}

namespace detail {

/// Copies the fields that do not depend on the solution's type.
template <class To, class From>
RoutingOptions<To> with_same_settings(const RoutingOptions<From>& from) {
  return {from.seconds,   from.iterations, from.stagnation, from.target, from.seed, from.threads,
          from.algorithm, from.preset,     from.parameters, from.shape,  {},        from.stop};
}

template <class To, class From>
RoutingResult<To> with_same_figures(To best, const RoutingResult<From>& from) {
  return {std::move(best), from.cost,       from.total,   from.amplitude,  from.lower_bound,
          from.fault,      from.iterations, from.seconds, from.time_limit, from.stop_reason};
}

/// What is left of `whole` for the search, less the time to translate and check the answer.
inline Budget search_budget(const Budget& whole, std::size_t cities) {
  BudgetOptions options = whole.options();
  if (options.seconds)
    options.seconds = std::max(0.0, whole.seconds_left() - 1e-7 * static_cast<double>(cities));
  return Budget(options);
}

/// Completes `result` with the better of `routes` and `initial`, judged by their true lengths.
inline RoutingResult<Routes> routing_result(const Instance& instance, const Plan& plan, Routes routes,
                                            const std::optional<Routes>& initial,
                                            RoutingResult<Routes> result, const Budget& whole) {
  Evaluation figures = evaluate(instance, routes, plan);
  if (initial) {
    const Evaluation before = evaluate(instance, *initial, plan);
    if (std::pair(!before.fault.empty(), before.longest) <
        std::pair(!figures.fault.empty(), figures.longest)) {
      routes = *initial;
      figures = before;
      const auto start = std::find(routes[0].begin(), routes[0].end(), plan.starts[0]);
      if (start != routes[0].end()) std::rotate(routes[0].begin(), start, routes[0].end());
    }
  }
  result.best = std::move(routes);
  result.cost = figures.longest;
  result.total = figures.total;
  result.amplitude = figures.amplitude;
  result.fault = figures.fault;
  result.lower_bound =
      result.stop_reason == StopReason::optimal ? result.cost : std::min(result.lower_bound, result.cost);
  result.seconds = whole.elapsed();
  result.time_limit = whole.options().seconds;
  return result;
}

}  // namespace detail
}  // namespace meta
