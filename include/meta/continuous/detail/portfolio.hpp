// What `minimise` runs on vectors of numbers: SQP, CMA-ES and differential evolution share the calls.
// Nothing in it depends on the budget, so a longer run begins as a shorter one did.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "meta/continuous/detail/box_search.hpp"
#include "meta/continuous/detail/cma_run.hpp"
#include "meta/continuous/detail/sqp_run.hpp"
#include "meta/continuous/differential_evolution.hpp"

namespace meta::detail::numeric {

template <class Cost>
class Portfolio {
 public:
  void start(const Sample<Cost>& first, bool is_guess, const Domain& domain) {
    *this = {};
    best_ = first;
    is_guess_ = is_guess;
    population_ = usual_population(domain);
    if (is_guess) begin_local(first, guess_reach, domain);
  }

  bool step(const Oracle<Cost>& oracle) {
    const Method method = choose(oracle.domain);
    const auto evaluate = [&](std::span<Sample<Cost>> samples) {
      return evaluate_for(method, samples, oracle);
    };
    const Oracle<Cost> own{oracle.domain, oracle.random, oracle.width, evaluate, oracle.random_point};
    if (method == local) step_local(own);
    if (method == cma) step_cma(own);
    if (method == evolution) step_evolution(own);
    return true;
  }

  void receive(const Sample<Cost>& migrant, const Domain& domain) {
    if (!better(migrant.cost, best_.cost)) return;
    best_ = migrant;
    begin_local(migrant, guess_reach, domain);
  }

  /// The last generation of CMA-ES.
  [[nodiscard]] std::span<const Sample<Cost>> population() const {
    return generation_.empty() ? std::span(&best_, 1) : std::span(generation_);
  }

 protected:
  [[nodiscard]] const Sample<Cost>& best() const { return best_; }
  [[nodiscard]] double calls() const { return calls_[local] + calls_[cma] + calls_[evolution]; }
  [[nodiscard]] double calls_to_best() const { return calls_to_best_; }

 private:
  enum Method : std::size_t { local, cma, evolution };

  // The work of SQP for each call grows with the variables.
  static constexpr std::size_t most_local_variables = 500;
  // As shares of the variables' scales.
  static constexpr double guess_reach = 0.02;
  static constexpr double wide_reach = 0.2;

  static bool has_local(const Domain& domain) {
    return ScalarCost<Cost> && domain.size() <= most_local_variables;
  }

  // The first local run goes alone, and differential evolution joins last. The method that led to the best
  // solution gets a double share, and a local run that is improving on it far more.
  Method choose(const Domain& domain) {
    const auto size = static_cast<double>(domain.size());
    if (has_local(domain) && (local_runs_ == 0 || (local_ && local_runs_ == 1 && calls_[local] < 100 * size)))
      return local;
    shares_ = {has_local(domain) ? (cma_runs_ > 1 || calls_[local] > 300 * size ? 0.5 : 2.0) : 0, 1, 0};
    if (cma_runs_ > 1 || calls_[cma] > 300 * size)
      shares_[evolution] = evolution_ && evolution_->restarts() > 0 ? 0.5 : 1;
    shares_[leader_] *= 2;
    if (local_ && local_leads_) shares_[local] *= 4;
    Method next = cma;
    for (const Method method : {local, evolution}) {
      if (shares_[method] == 0) turns_[method] = turns_[cma];
      if (turns_[method] < turns_[next]) next = method;
    }
    return next;
  }

  // Any threads that the samples would leave idle work for CMA-ES.
  bool evaluate_for(Method method, std::span<Sample<Cost>> samples, const Oracle<Cost>& oracle) {
    const std::size_t spare = (oracle.width - samples.size() % oracle.width) % oracle.width;
    if (spare == 0) {
      if (!oracle.evaluate(samples)) return false;
    } else {
      std::vector<Sample<Cost>> batch(samples.begin(), samples.end());
      batch.resize(samples.size() + spare);
      const auto extra = std::span(batch).last(spare);
      ask_cma(extra, oracle);
      if (!oracle.evaluate(batch)) return cma_->withdraw(), false;
      for (std::size_t i = 0; i < samples.size(); ++i) samples[i].cost = batch[i].cost;
      note(cma, extra);
      tell_cma(extra, oracle.domain);
    }
    note(method, samples);
    return true;
  }

  void note(Method method, std::span<const Sample<Cost>> samples) {
    calls_[method] += static_cast<double>(samples.size());
    if (shares_[method] > 0) turns_[method] += static_cast<double>(samples.size()) / shares_[method];
    for (const auto& sample : samples) {
      if (method != local && (!leads_[method] || better(sample.cost, leads_[method]->cost)))
        leads_[method] = sample, refined_[method] = false;
      if (!better(sample.cost, best_.cost)) continue;
      if (!same_but_for_rounding(sample.cost, best_.cost, 1e-6)) {
        leader_ = method == local ? source_ : method;
        local_leads_ = method == local;
        calls_to_best_ = calls();
      }
      best_ = sample;
    }
  }

  void begin_local([[maybe_unused]] const Sample<Cost>& start, [[maybe_unused]] double reach,
                   const Domain& domain) {
    if constexpr (ScalarCost<Cost>) {
      if (has_local(domain)) local_.emplace(as_constrained(start), reach), ++local_runs_;
    }
    local_leads_ = false;
  }

  // Runs take turns: one refines what each of the other methods has found, and one starts afresh. Their reach
  // is random, so that no period of ripples is special.
  void choose_local_start(const Oracle<Cost>& oracle) {
    const Domain& domain = oracle.domain;
    do source_ = static_cast<Method>((source_ + 1) % 3);
    while (source_ != local && (local_runs_ == 0 || !leads_[source_] || refined_[source_]));
    const double reach = wide_reach * (1 + oracle.random.real());
    if (source_ != local) {
      refined_[source_] = true;
      return begin_local(*leads_[source_], reach * std::pow(0.5, oracle.random.real()), domain);
    }
    std::vector<Sample<Cost>> samples(std::max(oracle.width, std::min<std::size_t>(2 * domain.size(), 10)));
    for (auto& sample : samples) sample.solution = oracle.random_point();
    const Point before = best_.solution;
    if (!oracle.evaluate(samples)) return;
    if (local_runs_ == 0) {
      // The middle of the better half takes the place of the worst.
      samples.push_back(best_);
      sort_by_cost(samples);
      Point middle(domain.size());
      const std::size_t count = (samples.size() + 1) / 2;
      for (std::size_t i = 0; i < count; ++i)
        add_multiple(middle, 1 / static_cast<double>(count), samples[i].solution);
      for (std::size_t i = 0; i < middle.size(); ++i)
        samples.back().solution[i] = domain[i].nearest(middle[i]);
      if (!oracle.evaluate(std::span(samples).last(1))) return;
    }
    const Sample<Cost>& start = *std::min_element(samples.begin(), samples.end(), ByCost{});
    begin_local(start, reach * distance(start.solution, before, domain), domain);
  }

  void step_local([[maybe_unused]] const Oracle<Cost>& oracle) {
    if constexpr (ScalarCost<Cost>) {
      if (!local_) return choose_local_start(oracle);
      const bool going = step_sqp(*local_, oracle);
      const Constrained record = as_constrained(best_).cost;
      if (!going || (record.feasible() && local_->limit() > record.objective && !local_leads_))
        local_.reset();
    }
  }

  // Runs round the best alternate with runs anywhere, which have ever larger populations.
  void begin_cma(const Oracle<Cost>& oracle) {
    const Domain& domain = oracle.domain;
    const std::size_t number = cma_runs_++;
    leads_[cma].reset();
    generation_size_ = usual_population(domain);
    if (number == 0) {
      cma_.emplace(best_.solution, is_guess_ ? wide_reach / 2 : wide_reach, domain);
      if (is_guess_) cma_->shrink_until_better_than(best_.cost);
    } else if (number % 2 == (is_guess_ ? 1 : 0)) {
      cma_.emplace(best_.solution, std::pow(0.1, 1 + oracle.random.real()), domain);
    } else {
      const Point centre = oracle.random_point();
      cma_.emplace(centre, 0.25, domain, std::nullopt, distance(centre, best_.solution, domain));
      generation_size_ = population_ = std::min(2 * population_, largest_population);
    }
  }

  void ask_cma(std::span<Sample<Cost>> samples, const Oracle<Cost>& oracle) {
    if (!cma_) begin_cma(oracle);
    for (auto& sample : samples) cma_->ask(sample.solution, oracle.domain, oracle.random);
  }

  // A run ends early when it settles far above the best. The first is spared, since it may only be resting on
  // a sharp ridge.
  void tell_cma(std::span<const Sample<Cost>> samples, const Domain& domain) {
    for (const auto& sample : samples) cma_->tell(sample.cost);
    if (cma_->told() < generation_size_) return;
    bool going = cma_->learn(domain);
    if constexpr (ScalarCost<Cost>) {
      if (const auto recent = cma_->recent(10); recent && cma_runs_ > 1) {
        const double least = as_scalar(recent->first);
        going = going && !(least - 100 * (as_scalar(recent->second) - least) > as_scalar(best_.cost));
      }
    }
    if (!going) cma_.reset();
  }

  void step_cma(const Oracle<Cost>& oracle) {
    if (!cma_) begin_cma(oracle);
    spare_.resize((generation_size_ - cma_->told() + oracle.width - 1) / oracle.width * oracle.width);
    ask_cma(spare_, oracle);
    if (!oracle.evaluate(spare_)) return cma_->withdraw();
    tell_cma(spare_, oracle.domain);
    generation_.swap(spare_);
  }

  void step_evolution(const Oracle<Cost>& oracle) {
    if (!evolution_) {
      DifferentialEvolutionOptions options;
      options.population = std::max(options.population, oracle.width);
      evolution_.emplace(options).start(best_, is_guess_, oracle.domain);
    }
    const std::size_t restarts = evolution_->restarts();
    evolution_->step(oracle);
    if (evolution_->restarts() > restarts) leads_[evolution].reset();
  }

  Sample<Cost> best_;
  bool is_guess_ = false;
  double calls_to_best_ = 0;

  std::array<double, 3> calls_{};
  std::array<double, 3> shares_{};
  std::array<double, 3> turns_{};                     // The calls of each, divided by its share.
  std::array<std::optional<Sample<Cost>>, 3> leads_;  // The best of each method's present run.
  std::array<bool, 3> refined_{};
  Method leader_ = cma;

  std::optional<SqpRun> local_;
  std::size_t local_runs_ = 0;
  Method source_ = local;  // Of the local run's start.
  bool local_leads_ = false;

  std::optional<CmaRun<Cost>> cma_;
  std::size_t cma_runs_ = 0;
  std::size_t generation_size_ = 0;
  std::size_t population_ = 0;  // Of the last run anywhere.
  std::vector<Sample<Cost>> generation_;
  std::vector<Sample<Cost>> spare_;

  std::optional<Evolution<Cost>> evolution_;
};

template <Problem P>
class PortfolioSearch : public BoxSearch<PortfolioSearch<P>, P, Portfolio<CostOf<P>>> {
 public:
  explicit PortfolioSearch(P problem) : PortfolioSearch::BoxSearch(std::move(problem), {}, 7) {}
};

}  // namespace meta::detail::numeric
