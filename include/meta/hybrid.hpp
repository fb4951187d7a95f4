// Two solvers and a rule by which they trade solutions. An iteration is one step of the first solver,
// followed by whatever the rule does.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include "meta/core/population.hpp"

namespace meta {

struct StagnationExchangeOptions {
  std::uint64_t stagnation = 20;  ///< Iterations of the first solver without a new best.
  std::uint64_t steps = 100;      ///< The most that the second solver gets each time.
  std::size_t solutions = 60;     ///< How many of the first solver's best are handed over.
};

/// When the first solver stagnates, its best solutions become the second's population, or its start. The
/// second runs until it beats the first or has used its steps, and a better solution goes back.
template <Problem P>
class ExchangeOnStagnation {
 public:
  ExchangeOnStagnation() = default;
  explicit ExchangeOnStagnation(StagnationExchangeOptions options) : options_(options) {
    detail::require(options.solutions > 0, "solutions must be at least 1");
  }

  template <SteppedSolver First, SteppedSolver Second>
  void operator()(First& first, Second& second, const Budget& budget) {
    const bool advanced = archive_.empty() || first.best_cost() < archive_.front().cost;
    idle_ = advanced ? 0 : idle_ + 1;
    if (advanced) archive_.push_back({first.best(), first.best_cost()});
    if constexpr (PopulationSolver<First>)
      archive_.insert(archive_.end(), first.population().begin(), first.population().end());
    detail::keep_best_distinct(archive_, options_.solutions);
    if (idle_ < options_.stagnation) return;
    idle_ = 0;
    if constexpr (PopulationSolver<Second>) {
      second.adopt(std::exchange(archive_, {}), budget);
    } else {
      second.start(budget.nested(options_.steps, detail::mix(budget.seed()) + budget.iteration()),
                   first.best());
    }
    const auto ahead = [&] { return second.best_cost() < first.best_cost(); };
    for (std::uint64_t step = 0; step < options_.steps && !ahead() && !budget.expired(); ++step) {
      if (!second.step(budget)) break;
    }
    if (ahead()) first.receive(second.best(), budget);
  }

 private:
  StagnationExchangeOptions options_;
  PopulationOf<P> archive_;
  std::uint64_t idle_ = 0;
};

/// Every `period` iterations the first solver's population passes through `steps` steps of the second.
struct ExchangePeriodically {
  std::uint64_t period = 5;
  std::uint64_t steps = 50;

  void validate() const { detail::require(period > 0, "period must be at least 1"); }

  template <PopulationSolver First, PopulationSolver Second>
  void operator()(First& first, Second& second, const Budget& budget) const {
    if ((budget.iteration() + 1) % period != 0) return;
    second.adopt(first.population(), budget);
    for (std::uint64_t step = 0; step < steps && !budget.expired(); ++step) {
      if (!second.step(budget)) break;
    }
    first.adopt(second.population(), budget);
  }
};

namespace detail {
template <class S>
using ProblemOf = std::remove_cvref_t<decltype(std::declval<const S&>().problem())>;
}

/// The best solution is the first solver's: a rule hands back what it wants kept.
template <SteppedSolver First, SteppedSolver Second,
          std::invocable<First&, Second&, const Budget&> Rule =
              ExchangeOnStagnation<detail::ProblemOf<First>>>
  requires std::same_as<typename First::Solution, typename Second::Solution>
class Hybrid : public detail::Runnable<Hybrid<First, Second, Rule>, detail::ProblemOf<First>> {
 public:
  Hybrid(First first, Second second, Rule rule = {})
      : first_(std::move(first)), second_(std::move(second)), fresh_rule_(std::move(rule)) {
    detail::validate_all(fresh_rule_);
  }

  void start(const Budget& budget, const std::optional<typename First::Solution>& initial = {}) {
    rule_.emplace(fresh_rule_);
    first_.start(budget, initial);
    if constexpr (requires { second_.prepare(budget); }) {
      second_.prepare(budget);
    } else {
      second_.start(budget, initial);
    }
  }

  bool step(const Budget& budget) {
    const bool going = first_.step(budget);
    if (rule_) (*rule_)(first_, second_, budget);
    return going;
  }

  void receive(typename First::Solution solution, const Budget& budget) {
    first_.receive(std::move(solution), budget);
  }
  [[nodiscard]] decltype(auto) problem() const { return first_.problem(); }
  [[nodiscard]] decltype(auto) best() const { return first_.best(); }
  [[nodiscard]] decltype(auto) best_cost() const { return first_.best_cost(); }
  [[nodiscard]] decltype(auto) population() const
    requires requires(const First& first) { first.population(); }
  {
    return first_.population();
  }
  [[nodiscard]] decltype(auto) current_cost() const
    requires requires(const First& first) { first.current_cost(); }
  {
    return first_.current_cost();
  }
  [[nodiscard]] std::uint64_t evaluations() const { return first_.evaluations() + second_.evaluations(); }

 private:
  First first_;
  Second second_;
  Rule fresh_rule_;
  std::optional<Rule> rule_;
};

}  // namespace meta
