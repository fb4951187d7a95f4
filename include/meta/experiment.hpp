// Many seeds of several solvers or settings, on any problem, with the statistics that papers report.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "meta/core/run.hpp"

namespace meta {

/// The best cost at one moment of a run.
struct CurvePoint {
  double seconds;
  double cost;
};

/// One run of an experiment.
struct Trial {
  std::uint64_t seed = 0;
  double cost = 0;
  double seconds = 0;
  std::uint64_t iterations = 0;
  std::vector<CurvePoint> curve{};  ///< The best cost over time.

  /// Adds to the curve; points within 1% in time of each other become one.
  void record(double at_seconds, double best_cost) {
    if (curve.size() > 1 && at_seconds < 1.01 * curve[curve.size() - 2].seconds) curve.pop_back();
    curve.push_back({at_seconds, best_cost});
  }
};

/// All trials of one contender.
struct Series {
  std::string name;
  std::vector<Trial> trials;
};

/// A named solver with its settings; `contender` makes one.
struct Contender {
  std::string name;
  std::function<Trial(std::uint64_t seed)> run;  ///< May be called from several threads at once.
};

/// The options of `run_experiment`.
struct ExperimentOptions {
  std::size_t seeds = 10;        ///< Trials of each contender.
  std::uint64_t first_seed = 1;  ///< The others follow it.
  std::size_t threads = 0;       ///< Trials at a time; 0 means all cores.
  StopToken stop{};              ///< Trials that have not ended by then are left out.
};

/// The statistics of a series' costs.
struct Summary {
  double best = 0;
  double lower_quartile = 0;
  double median = 0;
  double upper_quartile = 0;
  double worst = 0;
  double mean = 0;
  double deviation = 0;  ///< The sample standard deviation.
  double seconds = 0;    ///< The mean.
};

/// Runs `solve(options)` with each trial's seed and an observer that records the curve; for instance
/// `tsp::solve` on an instance. The options' own observer is not called.
template <class Options, std::invocable<const Options&> Solve>
Contender contender(std::string name, Solve solve, Options options) {
  return {std::move(name), [solve = std::move(solve), options = std::move(options)](std::uint64_t seed) {
            Trial trial{seed};
            Options own = options;
            own.seed = seed;
            own.observer = [&](const auto& progress) {
              trial.record(progress.seconds, detail::as_scalar(progress.cost));
            };
            const auto result = solve(own);
            trial.record(trial.seconds = result.seconds, trial.cost = detail::as_scalar(result.cost));
            trial.iterations = result.iterations;
            return trial;
          }};
}

/// Runs a copy of `solver` for each trial.
template <SteppedSolver S>
  requires ScalarCost<typename S::Cost> && std::copy_constructible<S>
Contender contender(std::string name, S solver, RunOptions<typename S::Solution, typename S::Cost> options) {
  const auto solve = [solver = std::move(solver)](const decltype(options)& own) {
    S copy = solver;
    return meta::run(copy, own);
  };
  return contender(std::move(name), solve, std::move(options));
}

namespace detail {

/// Runs the trials numbered `part`, `part + parts` and so on. Contenders take turns, so that a change in
/// the machine's speed falls on all alike.
inline std::vector<Series> run_trials(const std::vector<Contender>& contenders,
                                      const ExperimentOptions& options, std::size_t part, std::size_t parts) {
  require(options.seeds > 0 && options.seeds <= 1'000'000, "seeds must lie between 1 and 1000000");
  const std::size_t count = contenders.size() * options.seeds;
  std::vector<std::optional<Trial>> trials((count + parts - 1 - part) / parts);
  Budget({.threads = options.threads})
      .parallel_for(trials.size(), [&](std::size_t index, std::size_t /*worker*/) {
        const std::size_t number = part + index * parts;
        if (!options.stop.stop_requested())
          trials[index] =
              contenders[number % contenders.size()].run(options.first_seed + number / contenders.size());
        if (options.stop.stop_requested()) trials[index].reset();
      });
  std::vector<Series> experiment;
  experiment.reserve(contenders.size());
  for (const Contender& entry : contenders) experiment.push_back({entry.name, {}});
  for (std::size_t index = 0; index < trials.size(); ++index) {
    if (auto& trial = trials[index])
      experiment[(part + index * parts) % contenders.size()].trials.push_back(std::move(*trial));
  }
  return experiment;
}

}  // namespace detail

/// One series for each contender, with its trials in the order of their seeds.
inline std::vector<Series> run_experiment(const std::vector<Contender>& contenders,
                                          const ExperimentOptions& options = {}) {
  return detail::run_trials(contenders, options, 0, 1);
}

/// Quartiles are interpolated between the sorted costs. All is 0 if there are no trials.
inline Summary summarise(const std::vector<Trial>& trials) {
  if (trials.empty()) return {};
  std::vector<double> costs;
  costs.reserve(trials.size());
  for (const Trial& trial : trials) costs.push_back(trial.cost);
  std::sort(costs.begin(), costs.end(), detail::better<double>);
  const auto count = static_cast<double>(costs.size());
  const auto quantile = [&](double share) {
    const double place = share * (count - 1);
    const double below = costs[static_cast<std::size_t>(place)];
    const double above = costs[static_cast<std::size_t>(std::ceil(place))];
    return std::isfinite(above) ? std::lerp(below, above, place - std::floor(place)) : above;
  };
  Summary summary{costs.front(), quantile(0.25), quantile(0.5), quantile(0.75), costs.back()};
  for (const Trial& trial : trials) {
    summary.mean += trial.cost;
    summary.seconds += trial.seconds / count;
  }
  summary.mean /= count;
  if (summary.best == summary.worst || !std::isfinite(summary.mean)) return summary;
  for (const double cost : costs) summary.deviation += (cost - summary.mean) * (cost - summary.mean);
  summary.deviation = std::sqrt(summary.deviation / (count - 1));
  return summary;
}

}  // namespace meta
