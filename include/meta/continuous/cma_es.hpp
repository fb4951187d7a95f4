// CMA-ES (Hansen and Ostermeier, 2001) inside a box, restarted with ever larger populations (Auger and
// Hansen, 2005). An iteration is one generation, evaluated on threads.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "meta/core/population.hpp"
#include "meta/continuous/detail/gaussian.hpp"
#include "meta/policy/penalty.hpp"
#include "meta/policy/real_vector.hpp"

namespace meta {

/// The options of `CmaEs`.
struct CmaEsOptions {
  std::optional<std::size_t> population{};  ///< Of the first run; by default 4 + 3 ln n.
  double step = 0.25;                       ///< The first standard deviation, as a share of each range.
  double growth = 2;                        ///< Of the population at each restart; 0 ends the search instead.
  std::optional<bool> diagonal{};           ///< Learn no correlations; by default above 200 dimensions.

  void validate() const {
    detail::require(population.value_or(4) >= 4, "population must be at least 4");
    detail::require(step > 0 && step <= 1, "step must be above 0 and at most 1");
    detail::require(growth == 0 || (growth >= 1 && growth <= 100),
                    "growth must be 0, or lie between 1 and 100");
  }
};

/// Samples a normal distribution and shapes it after the better samples. It suits smooth functions, however
/// they are scaled or turned. The problem has `lower()` and `upper()`, and is never asked outside them.
template <Problem P>
  requires std::same_as<SolutionOf<P>, Eigen::VectorXd> && detail::Boxed<P>
class CmaEs : public detail::PopulationSearch<CmaEs<P>, P> {
 public:
  explicit CmaEs(P problem, CmaEsOptions options = {})
      : CmaEs::PopulationSearch(std::move(problem)), options_(options) {
    options_.validate();
  }

  void start(const Budget& budget, const std::optional<Eigen::VectorXd>& initial = {}) {
    this->reset(budget, 4);
    Random random = this->next_stream();
    const auto first = this->evaluated(initial ? *initial : this->problem_.random_solution(random), budget);
    restarts_ = 0;
    search_around(first.solution, options_.step);
  }

  bool step(const Budget& budget) {
    const auto samples = static_cast<std::size_t>(samples_);
    this->members_.resize(samples);
    noises_.resize(samples);
    const auto& done = this->for_each_task(samples, budget, [&](detail::Task& task) {
      auto& member = this->members_[task.index];
      member.solution = into_box(gaussian_.sample(noises_[task.index], task.random));
      this->evaluate(member, task);
    });
    this->keep_done(done);
    if (this->members_.size() < samples) return true;
    learn();
    if (!converged()) return true;
    if (options_.growth == 0) return false;
    ++restarts_;
    Random random = this->next_stream();
    begin_run(this->problem_.random_solution(random), options_.step,
              std::min(samples_ * options_.growth, std::max(samples_, largest_population)));
    return true;
  }

  /// `solution` is kept if it is a new best. The present run is not disturbed.
  void receive(Eigen::VectorXd solution, const Budget& budget) {
    if (budget.evaluations_left() > 0) this->evaluated(std::move(solution), budget);
  }

  /// Begins a run around `centre`, with a standard deviation of `step` of each range and the first
  /// population.
  void search_around(const Eigen::VectorXd& centre, double step) {
    const auto usual = 4 + static_cast<std::size_t>(3 * std::log(static_cast<double>(centre.size())));
    begin_run(centre, step, static_cast<double>(options_.population.value_or(usual)));
  }

  /// How many runs have converged.
  [[nodiscard]] std::size_t restarts() const { return restarts_; }

 private:
  static constexpr double penalty_pace = 0.2;
  static constexpr double largest_population = 4096;
  static constexpr double finest_spread = 1e-13;  // Of a range; little more than the spacing of doubles.

  void begin_run(const Eigen::VectorXd& centre, double step, double samples) {
    samples_ = samples;
    const auto& box = detail::original(this->problem_);
    Eigen::VectorXd unit(centre.size());
    for (Eigen::Index i = 0; i < unit.size(); ++i) {
      const double half_range = box.upper()[i] / 2 - box.lower()[i] / 2;
      unit[i] = half_range > 0 ? (centre[i] / 2 - box.lower()[i] / 2) / half_range : 0.5;
    }
    gaussian_ = detail::Gaussian(unit, step, static_cast<std::size_t>(samples_),
                                 options_.diagonal.value_or(centre.size() > 200));
    penalty_ = detail::penalty_for<CostOf<P>>(0.5);
    leaders_.clear();
  }

  // Space is folded at the walls like a mirror, so the distribution itself need know nothing of them.
  [[nodiscard]] Eigen::VectorXd into_box(Eigen::VectorXd unit) const {
    const auto& box = detail::original(this->problem_);
    for (Eigen::Index i = 0; i < unit.size(); ++i) {
      const double folded = unit[i] >= 0 && unit[i] <= 1 ? unit[i] : std::abs(std::remainder(unit[i], 2.0));
      unit[i] = std::lerp(box.lower()[i], box.upper()[i], folded);
    }
    return unit;
  }

  void learn() {
    const auto& members = this->members_;
    for (std::size_t i = 1; i < members.size(); ++i) penalty_.observe(members[i - 1].cost, members[i].cost);
    penalty_.adapt(penalty_pace);
    const auto order =
        detail::ranking(members.size(), [&](std::size_t i) { return penalty_(members[i].cost); });
    std::vector<const Eigen::VectorXd*> ranked(order.size());
    for (std::size_t place = 0; place < order.size(); ++place) ranked[place] = &noises_[order[place]];
    gaussian_.update(ranked);
    leaders_.push_back(members[order[0]].cost);
  }

  // A run is over when its steps vanish, its best samples all cost the same, or they have long stopped
  // falling.
  [[nodiscard]] bool converged() const {
    if (!(gaussian_.spread() > finest_spread && gaussian_.spread() < 1e3)) return true;
    const auto memory = static_cast<std::size_t>(10 + 30 * static_cast<double>(noises_[0].size()) / samples_);
    if (leaders_.size() < memory || leaders_.size() % 4 != 0) return false;
    const auto recent = leaders_.end() - static_cast<std::ptrdiff_t>(memory);
    const auto [least, most] = std::minmax_element(recent, leaders_.end(), detail::better<CostOf<P>>);
    if (detail::same_but_for_rounding(*least, *most, 1e-12)) return true;
    const auto patience = static_cast<std::ptrdiff_t>(100 + 3 * memory + leaders_.size() / 5);
    return leaders_.end() - std::min_element(leaders_.begin(), leaders_.end(), detail::better<CostOf<P>>) >
           patience;
  }

  CmaEsOptions options_;
  detail::Gaussian gaussian_;
  detail::PenaltyFor<CostOf<P>> penalty_;
  std::vector<Eigen::VectorXd> noises_;
  std::vector<CostOf<P>> leaders_;  // The best cost of each generation of this run.
  double samples_ = 0;
  std::size_t restarts_ = 0;
};

}  // namespace meta
