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

/// Which defaults a named method takes.
enum class Preset {
  tuned,  ///< The method at its best.
  paper   ///< The method as published, with the paper's parameters and iterations.
};

/// With neither `seconds` nor `iterations`, the paper preset runs the paper's iterations and anything else
/// takes `default_seconds`; sixty times that if there is a target or a stagnation limit to reach.
template <class Solution>
struct RoutingOptions {
  std::optional<double> seconds{};                  ///< Wall time for the whole call.
  std::optional<std::uint64_t> iterations{};        ///< `algorithms()` says what one is.
  std::optional<std::uint64_t> stagnation{};        ///< Iterations in a row without a new best.
  std::optional<double> target{};                   ///< Stop at this cost or below.
  std::uint64_t seed = 1;                           ///< Of all random draws.
  std::size_t threads = 0;                          ///< 0 means all cores.
  std::string algorithm = "auto";                   ///< A name from `algorithms()`.
  Preset preset = Preset::tuned;                    ///< The defaults of `parameters`.
  std::map<std::string, std::string> parameters{};  ///< As `algorithms()` lists them.
  Shape shape{};                                    ///< Salesmen, depots, ends and rules.
  std::optional<Solution> initial{};                ///< The result is never worse.
  StopToken stop{};                                 ///< Ends the run early, with the best so far.
  std::function<void(const Progress<Solution, double>&)> observer{};  ///< As in `RunOptions`.
  /// As in `RunOptions`.
  std::function<std::vector<Solution>(const Progress<Solution, double>&)> exchange{};
};

/// The best routes found, with their true lengths.
template <class Solution>
struct RoutingResult {
  Solution best{};
  double cost = 0;  ///< The true length of the longest route, or of all, by the objective.
  double total = 0;
  double amplitude = 0;    ///< The longest route less the shortest.
  double lower_bound = 0;  ///< What the run happened to prove; see also `lower_bounds`.
  std::string fault{};     ///< Why `best` is not feasible; empty if it is.
  std::uint64_t iterations = 0;
  double seconds = 0;
  std::optional<double> time_limit{};  ///< As given, or as chosen.
  StopReason stop_reason = StopReason::finished;
  double longest = 0;  ///< The length of the longest route, whatever the objective.
};

/// The time that `solve` takes if it is given no limit.
inline double default_seconds(std::size_t cities) {
  if (cities <= 100) return 0.5;
  if (cities <= 2'000) return 1;
  if (cities <= 20'000) return 5;
  return cities <= 200'000 ? 10 : 30;
}

}  // namespace meta
