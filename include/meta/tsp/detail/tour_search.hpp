// One call of `tsp::solve`: the instance as a graph, the caller's limits and callbacks in the graph's
// terms, and the best tour that any of the solvers run on it has found.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "meta/routing/detail/results.hpp"
#include "meta/tsp/detail/merge_tours.hpp"
#include "meta/tsp/detail/reduction.hpp"
#include "meta/tsp/problem.hpp"

namespace meta::tsp::detail {

class TourSearch {
 public:
  TourSearch(const Instance& instance, const RoutingOptions<Route>& options, BudgetOptions limits)
      : instance_(instance),
        options_(options),
        whole_(std::move(limits)),
        plan_(make_plan(instance, options.shape)),
        reduction_(instance, checked_plan(), options.preset != Preset::paper),
        graph_(searched_graph()),
        offset_(reduction_.offset(graph_->metric)) {
    if (options.target) target_ = *options.target - offset_ + slack();
    if (options.initial) offer(reduction_.to_tour(*options.initial));
  }

  [[nodiscard]] const RoutingOptions<Route>& options() const { return options_; }
  [[nodiscard]] TourProblem problem() const { return TourProblem(graph_); }
  [[nodiscard]] const Budget& whole() const { return whole_; }
  [[nodiscard]] const SharedGraph& graph() const { return graph_; }
  [[nodiscard]] bool counts_iterations() const { return whole_.options().iterations || options_.stagnation; }

  /// A budget for `share` of the time that is left.
  [[nodiscard]] Budget budget(double share = 1) const {
    BudgetOptions limits = search_budget(whole_, instance_.size()).options();
    if (limits.seconds) *limits.seconds *= share;
    limits.seed += runs_ << 32U;
    return Budget(limits);
  }

  /// The best tour so far on `space`, which is the graph or its doubled form.
  [[nodiscard]] std::optional<Permutation> best(const Graph& space) const {
    return best_.empty() ? std::nullopt : std::optional(to_symmetric(space, best_));
  }

  /// Takes a tour on the graph, if it is the best so far.
  void offer(Permutation tour) {
    const double cost = graph_->length(tour);
    if (cost >= cost_) return;
    best_ = std::move(tour);
    cost_ = cost;
    report({cost, 0, 0, [this] { return best_; }}, *graph_);
  }

  /// Takes the better parts of a tour on the symmetric graph `space`.
  void merge(const Graph& space, const Permutation& tour) {
    offer(from_symmetric(space, best_.empty() ? tour : merge_tours(space, to_symmetric(space, best_), tour)));
  }

  /// No tour costs less than `bound`.
  void prove(double bound) {
    if (reduction_.keeps_optimum()) bound_ = std::max(bound_, bound);
  }

  void prove_best() {
    prove(cost_ - slack());
    reason_ = StopReason::finished;
  }

  /// Runs a solver of `TourProblem` and returns its best tour, which is not yet offered.
  template <SteppedSolver S>
  Permutation run(S& solver, std::optional<Permutation> initial, Budget budget) {
    const Graph& space = *solver.problem().graph();
    RunOptions<Permutation, double> run{.stagnation = options_.stagnation,
                                        .target = std::max(target_, bound_ + 2 * slack()),
                                        .initial = std::move(initial)};
    if (options_.observer) run.observer = [&](const auto& progress) { report(progress, space); };
    if (options_.exchange) run.exchange = [&](const auto& progress) { return exchange(progress, space); };
    auto result = drive(solver, budget, run);
    iterations_ += result.iterations;
    reason_ = result.stop_reason;
    ++runs_;
    return std::move(result.best);
  }

  /// Runs a solver for all the time that is left.
  template <SteppedSolver S>
  void finish_with(S solver, std::optional<Permutation> initial) {
    offer(from_symmetric(*solver.problem().graph(), run(solver, std::move(initial), budget())));
  }

  template <SteppedSolver S>
  void finish_with(S solver) {
    finish_with(std::move(solver), best(*graph_));
  }

  /// Whether a target, the bound, the clock or the caller has ended the search.
  [[nodiscard]] bool over() const { return cost_ <= target_ || optimal() || budget().expired(); }

  [[nodiscard]] RoutingResult<Route> result() const {
    StopReason reason = reason_;
    if (reason == StopReason::time || reason == StopReason::target ||
        (reason == StopReason::finished && over()))
      reason = cost_ <= target_ ? StopReason::target : StopReason::time;
    if (optimal()) reason = StopReason::optimal;
    if (options_.stop.stop_requested()) reason = StopReason::cancelled;
    const auto initial = options_.initial ? std::optional(Routes{*options_.initial}) : std::nullopt;
    const RoutingResult<Routes> figures{.lower_bound = below_noise(std::max(0.0, bound_ + offset_)),
                                        .iterations = iterations_,
                                        .stop_reason = reason};
    auto result = routing_result(instance_, plan_, {reduction_.to_route(best_)}, initial, figures, whole_);
    return with_same_figures(std::move(result.best.front()), result);
  }

 private:
  // Of nearest neighbours. Small instances can afford the wider lists that the last hundredth of a percent
  // needs, and large ones need two candidates in each quadrant to mend the edges between clusters. The
  // largest save the memory.
  static std::size_t candidate_count(std::size_t cities) {
    if (cities > 300'000) return 5;
    return cities > 2000 && cities <= 20'000 ? 6 : 8;
  }

  [[nodiscard]] SharedGraph searched_graph() const {
    const std::size_t count = candidate_count(instance_.size());
    const std::string& method = options_.algorithm;
    if (method != "auto" && method != "lk" && method != "eax")
      return make_graph(reduction_.metric(), count, whole_);
    Metric metric = reduction_.metric();
    Lists<City> lists = bridging_candidates(metric, count, whole_);
    return std::make_shared<const Graph>(std::move(metric), std::move(lists));
  }

  [[nodiscard]] const Plan& checked_plan() const {
    require(plan_.routes() == 1, "tsp::solve is for one salesman; call mtsp::solve for several");
    if (options_.initial) check_routes(instance_, {*options_.initial}, plan_);
    return plan_;
  }

  // How far rounding to the grid may put a tour's cost from its true length.
  [[nodiscard]] double slack() const { return graph_->metric.error() * static_cast<double>(graph_->size()); }
  [[nodiscard]] bool optimal() const {
    return cost_ <= bound_ + 2 * slack() && cost_ < graph_->metric.penalty();
  }

  [[nodiscard]] Progress<Route, double> translated(const Progress<Permutation, double>& progress,
                                                   const Graph& space) const {
    const auto route = [this, &progress, &space] {
      return reduction_.to_route(progress.cost < cost_ ? from_symmetric(space, progress.best()) : best_);
    };
    return {std::min(progress.cost, cost_) + offset_,
            iterations_ + progress.iterations,
            whole_.elapsed(),
            route,
            progress.current ? std::optional(*progress.current + offset_) : std::nullopt,
            progress.diversity};
  }

  void report(const Progress<Permutation, double>& progress, const Graph& space) {
    if (!options_.observer || progress.cost >= std::min(reported_, graph_->metric.penalty())) return;
    reported_ = progress.cost;
    options_.observer(translated(progress, space));
  }

  std::vector<Permutation> exchange(const Progress<Permutation, double>& progress, const Graph& space) {
    std::vector<Permutation> guests;
    for (const Route& route : options_.exchange(translated(progress, space))) {
      check_routes(instance_, {route}, plan_);
      const Permutation tour = reduction_.to_tour(route);
      guests.push_back(to_symmetric(space, tour));
      offer(tour);
    }
    return guests;
  }

  const Instance& instance_;
  const RoutingOptions<Route>& options_;
  Budget whole_;
  Plan plan_;
  Reduction reduction_;
  SharedGraph graph_;
  double offset_;
  double target_ = -forbidden;
  double bound_ = -forbidden;
  Permutation best_;
  double cost_ = forbidden;
  double reported_ = forbidden;
  std::uint64_t iterations_ = 0;
  std::uint64_t runs_ = 0;
  StopReason reason_ = StopReason::time;
};

}  // namespace meta::tsp::detail
