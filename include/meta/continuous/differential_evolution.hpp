// Differential evolution (Storn and Price, 1997) in which each member carries its own scale and crossover
// rate, and passes on those that succeed (Brest and others, 2006). An iteration is one generation, on
// threads.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "meta/core/population.hpp"
#include "meta/policy/real_vector.hpp"

namespace meta {

/// The options of `DifferentialEvolution`.
struct DifferentialEvolutionOptions {
  std::size_t population = 30;  ///< Members in a generation.
  double renewal = 0.1;  ///< The chance that a trial draws a new scale, and likewise a new crossover rate.
  bool restart =
      true;  ///< When all members cost the same, begin anew with more of them instead of finishing.

  void validate() const {
    detail::require(population >= 4, "population must be at least 4");
    detail::require_share(renewal, "renewal");
  }
};

/// Moves members by the differences between others. It suits rugged functions, above all those whose
/// variables interact little. The problem has `lower()` and `upper()`, and is never asked outside them.
template <Problem P>
  requires std::same_as<SolutionOf<P>, Eigen::VectorXd> && detail::Boxed<P>
class DifferentialEvolution : public detail::PopulationSearch<DifferentialEvolution<P>, P> {
 public:
  explicit DifferentialEvolution(P problem, DifferentialEvolutionOptions options = {})
      : DifferentialEvolution::PopulationSearch(std::move(problem)), options_(options) {
    options_.validate();
  }

  void start(const Budget& budget, const std::optional<Eigen::VectorXd>& initial = {}) {
    prepare(budget);
    populate(initial, budget);
  }

  /// Forgets any earlier run without making a population; the next `step` makes one.
  void prepare(const Budget& budget) {
    this->reset(budget, 5);
    size_ = options_.population;
    restarts_ = 0;
  }

  bool step(const Budget& budget) {
    auto& members = this->members_;
    if (members.size() < 4) return populate({}, budget), true;
    trials_.resize(members.size());
    const auto& done = this->for_each_task(members.size(), budget, [&](detail::Task& task) {
      breed(task.index, trials_[task.index], task.random);
      this->evaluate(trials_[task.index].member, task);
    });
    for (std::size_t i = 0; i < members.size(); ++i) {
      if (done[i] == 0 || detail::better(members[i].cost, trials_[i].member.cost)) continue;
      std::swap(members[i], trials_[i].member);
      controls_[i] = trials_[i].control;
    }
    const auto [best, worst] = std::minmax_element(members.begin(), members.end(), detail::ByCost{});
    if (!detail::same_but_for_rounding(best->cost, worst->cost, 1e-13)) return true;
    if (!options_.restart) return false;
    ++restarts_;
    size_ = std::min(2 * size_, 32 * options_.population);
    members.clear();
    return true;
  }

  /// Puts `solution` in the place of the worst member, if it is better.
  void receive(Eigen::VectorXd solution, const Budget& budget) {
    if (budget.evaluations_left() == 0) return;
    auto migrant = this->evaluated(std::move(solution), budget);
    const auto worst = std::max_element(this->members_.begin(), this->members_.end(), detail::ByCost{});
    if (worst != this->members_.end() && detail::better(migrant.cost, worst->cost))
      *worst = std::move(migrant);
  }

  /// How many populations have converged.
  [[nodiscard]] std::size_t restarts() const { return restarts_; }

 private:
  struct Control {
    double scale = 0.5;
    double crossover_rate = 0.5;
  };

  struct Trial {
    MemberOf<P> member;
    Control control;
  };

  void populate(const std::optional<Eigen::VectorXd>& initial, const Budget& budget) {
    this->members_.resize(size_);
    controls_.assign(size_, {});
    this->keep_done(this->for_each_task(size_, budget, [&](detail::Task& task) {
      auto& member = this->members_[task.index];
      member.solution = task.index == 0 && initial ? *initial : this->problem_.random_solution(task.random);
      controls_[task.index].crossover_rate = task.random.real();
      this->evaluate(member, task);
    }));
  }

  void breed(std::size_t target, Trial& trial, Random& random) const {
    const auto& members = this->members_;
    const auto& box = detail::original(this->problem_);
    trial.control = controls_[target];
    if (random.chance(options_.renewal)) trial.control.scale = 0.1 + 0.9 * random.real();
    // The ends of the range are the most useful rates, so they are drawn more often.
    if (random.chance(options_.renewal))
      trial.control.crossover_rate = std::clamp(1.4 * random.real() - 0.2, 0.0, 1.0);
    const std::size_t base = random.below(members.size());
    auto [from, to] = random.two_below(members.size());
    if (random.chance(0.5)) std::swap(from, to);
    Eigen::VectorXd& point = trial.member.solution = members[target].solution;
    const Eigen::Index certain = random.below(point.size());
    for (Eigen::Index i = 0; i < point.size(); ++i) {
      if (i != certain && !random.chance(trial.control.crossover_rate)) continue;
      const double value = members[base].solution[i] +
                           trial.control.scale * (members[to].solution[i] - members[from].solution[i]);
      const double inside = std::clamp(value, box.lower()[i], box.upper()[i]);
      point[i] = value == inside ? value : std::lerp(point[i], inside, 0.5);  // Halfway to the wall.
    }
  }

  DifferentialEvolutionOptions options_;
  std::vector<Control> controls_;
  std::vector<Trial> trials_;
  std::size_t size_ = 0;
  std::size_t restarts_ = 0;
};

}  // namespace meta
