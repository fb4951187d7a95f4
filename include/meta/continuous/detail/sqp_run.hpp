// One run of sequential quadratic programming, from a point to the nearest minimum. Each step goes towards
// the least value of a quadratic model within cutting planes, no further than a trust region allows.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "meta/continuous/detail/cutting_planes.hpp"
#include "meta/continuous/detail/line_search.hpp"

namespace meta::detail::numeric {

class SqpRun {
 public:
  using Source = Oracle<Constrained>;

  SqpRun() = default;

  /// The first look round `start` covers `reach` of each variable's scale.
  SqpRun(Sample<Constrained> start, double reach) : centre_{std::move(start)}, reach_(reach) {}

  /// One gradient and one search along a line. It returns false when it can get no further.
  bool step(const Source& oracle) {
    if (!surveyed_) return survey(oracle);
    if (next_) move_to(*std::exchange(next_, {}), oracle);
    // Steps that only teach constraints might go round for ever.
    idle_steps_ = centre_.cost < record_ ? 0 : idle_steps_ + 1;
    record_ = std::min(record_, centre_.cost);
    if (idle_steps_ > 50 + 10 * oracle.domain.size()) return false;
    return advance(oracle) || (!settled_ && recover(oracle)) || kick(oracle);
  }

  /// An objective that this run will hardly get below.
  [[nodiscard]] double limit() const { return centre_.cost.objective - 100 * promise_; }

 private:
  static constexpr double first_radius = 3;
  static constexpr int most_surveys = 12;

  struct Direction {
    Point step;
    double slope = 0;  // Of the merit.
  };

  [[nodiscard]] Merit merit() const { return {weight_, std::isfinite(centre_.cost.objective)}; }

  // Wide differences give the first curvatures, and a step that ripples do not deflect. They are repeated,
  // ever narrower, while the cost looks rough (after Gilmore and Kelley, 1995).
  bool survey(const Source& oracle) {
    if (!std::isfinite(centre_.cost.feasible() ? centre_.cost.objective : centre_.cost.violation))
      return false;
    auto survey = differences_.survey(centre_, reach_, oracle);
    centre_ = survey.tangent;
    const bool unconstrained = largest(centre_.normal) == 0 && centre_.cost.feasible();
    const bool was_rough = std::exchange(rough_, unconstrained && differences_.rough(survey, oracle));
    Point& curvatures = survey.curvatures;
    for (std::size_t i = 0; i < curvatures.size(); ++i)
      curvatures[i] = std::max(std::abs(curvatures[i]), std::abs(centre_.gradient[i]) / first_radius);
    const double most = largest(curvatures);
    if (!std::isfinite(most)) return false;
    for (double& curvature : curvatures)
      curvature = most == 0 ? 1 : curvature > 1e-20 * most ? curvature : most / 10;
    model_ = QuadraticModel(curvatures);
    radius_ = first_radius;
    if (unconstrained) {
      const auto trial =
          search(find_direction(oracle.domain), 0.02, oracle, [](const Trial&) { return false; });
      if (trial && trial->cost < survey.best.cost) survey.best = {trial->solution, trial->cost};
    }
    reach_ *= survey.best.cost < centre_.cost ? 0.8 : 0.5;
    centre_ = {survey.best};
    if (unconstrained && (rough_ || was_rough) && ++surveys_ <= most_surveys) return true;
    differences_.choose_intervals(centre_, 1, model_, oracle);
    next_ = Trial{survey.best};
    radius_ = 1;
    return surveyed_ = true;
  }

  // The model learns from the slopes at the new centre, and the trust region from how well the planes
  // foretold it.
  void move_to(const Trial& trial, const Source& oracle) {
    if (!trial.cost.feasible()) differences_.narrow();
    const Tangent before = std::exchange(centre_, differences_.tangent_at(trial, oracle));
    const Point step = differences_.between(before.solution, trial.solution);
    const bool blocked = planes_.any_active();
    const bool cuts = trial.cost.violation != 0 && largest(centre_.normal) > 0;
    if (trial.length > 0) {
      const double miss = cuts && !trial.cost.feasible()
                              ? (trial.cost.violation - planes_.at(trial.solution, differences_)) /
                                    (norm(centre_.normal) * norm(step))
                              : HUGE_VAL;
      const double length = largest(step);
      radius_ = miss < 0.04   ? std::max(2 * length, radius_)
                : trial.lower ? std::max(2 * length, radius_ / 2)
                              : std::max(0.7 * length, radius_ / 4);
    }
    if (const auto secant = cuts ? planes_.add(centre_, differences_) : std::nullopt) {
      // A constraint that bends one way is likely to bend the others too.
      const double ratio = std::min(10.0, model_.surprise(secant->step, secant->change));
      if (ratio > 0) model_.scale(std::pow(std::max(ratio, 0.1), ratio > 1 ? 0.8 : 0.3));
      model_.update(secant->step, secant->change, 0.5);
    } else if ((!blocked || trial.cost.feasible()) && !before.gradient.empty()) {
      Point change = centre_.gradient;
      add_multiple(change, -1, before.gradient);
      if (trial.length == 0 && largest(step) > 0) {
        if (std::ssize(kick_secants_) == std::ranges::count_if(oracle.domain, &Variable::whole))
          kick_secants_.pop_back();
        kick_secants_.insert(kick_secants_.begin(), {step, change});
        return model_.update_together(kick_secants_);
      }
      // BFGS is slow to unlearn too much curvature (Al-Baali, 1998).
      if (const double ratio = model_.surprise(step, change); ratio > 0 && ratio < 1)
        model_.scale(std::max(ratio, 0.1));
      model_.update(step, change, blocked ? 0.5 : 0.05);
    }
  }

  // Whole variables are rounded a few at a time, and the others then make up for it.
  [[nodiscard]] QuadraticModel::Minimum solve(const Domain& domain, double share, double further) const {
    Point lower(domain.size());
    Point upper(domain.size());
    std::vector<std::size_t> whole;
    for (std::size_t i = 0; i < domain.size(); ++i) {
      lower[i] = (domain[i].lower - centre_.solution[i]) / differences_.unit(i);
      upper[i] = (domain[i].upper - centre_.solution[i]) / differences_.unit(i);
      if (domain[i].whole) whole.push_back(i);
    }
    const std::vector<HalfSpace> spaces = planes_.half_spaces(centre_.solution, differences_, share, further);
    auto minimum = model_.minimum(centre_.gradient, lower, upper, spaces);
    for (std::size_t k = 0; k < whole.size() && minimum.consistent; ++k) {
      const std::size_t i = whole[k];
      lower[i] = upper[i] = std::round(minimum.step[i] * differences_.unit(i)) / differences_.unit(i);
      if ((k + 1) % (1 + whole.size() / 12) != 0 && k + 1 < whole.size()) continue;
      auto rounded = model_.minimum(centre_.gradient, lower, upper, spaces);
      if (rounded.consistent) minimum = std::move(rounded);
    }
    return minimum;
  }

  // Of planes that contradict one another the oldest go, and one that lies beyond the bounds is only
  // approached. A plane errs by about the square of its distance, so it cannot steer much smaller steps.
  Direction find_direction(const Domain& domain) {
    bool may_drop = centre_.cost.feasible();
    for (double share = 1; share > 1e-3;) {
      auto [step, multipliers, consistent] = solve(domain, share, 0);
      planes_.set_multipliers(multipliers);
      if (!consistent) {
        if (!planes_.drop_oldest_active()) share /= 3;
      } else if (std::exchange(may_drop, false) &&
                 planes_.drop_active_beyond(10 * std::sqrt(largest(step)), centre_.solution, differences_)) {
        radius_ = std::min(radius_, std::max(10 * largest(step), 0.1));
      } else {
        // Any weight above the multipliers' sum makes the step a descent.
        const double needed = 2 * std::accumulate(multipliers.begin(), multipliers.end(), 0.0);
        if (needed > 0)
          weight_ = std::max(needed, std::isfinite(weight_) ? std::sqrt(weight_) * std::sqrt(needed) : 0);
        if (!planes_.empty() && std::isinf(weight_))
          weight_ = std::max(largest(centre_.gradient), 1e-100) / largest(centre_.normal);
        const double mended = centre_.cost.feasible()
                                  ? 0
                                  : (merit().has_objective ? weight_ : 1) * share * centre_.cost.violation;
        const double slope = dot(centre_.gradient, step) - mended;
        return {std::move(step), slope};
      }
    }
    return {};
  }

  [[nodiscard]] std::optional<Trial> search(const Direction& direction, double shortest, const Source& oracle,
                                            FunctionRef<bool(const Trial&)> instructive) const {
    const double size = largest(direction.step);
    if (!(size > 0 && std::isfinite(size) && direction.slope < -1e-15 * std::abs(merit()(centre_.cost))))
      return {};
    const Line line{centre_, direction.step, direction.slope, merit(), differences_, oracle};
    return line.search(std::min(1.0, radius_ / size), shortest / size,
                       !planes_.any_active() && oracle.width < 4, instructive);
  }

  // Sets `next_` to a better point, or to one that is spoilt only by a violation that the planes did not
  // foretell.
  bool advance(const Source& oracle) {
    const Direction direction = find_direction(oracle.domain);
    const double start = merit()(centre_.cost);
    const auto instructive = [&](const Trial& trial) {
      const double foretold = planes_.at(trial.solution, differences_);
      return null_steps_ < trial.solution.size() + 3 &&
             std::isfinite(trial.cost.violation + trial.cost.objective) &&
             trial.cost.violation > 1.1 * foretold &&
             merit()({foretold, trial.cost.objective}) < start + 0.1 * trial.length * direction.slope;
    };
    const double shortest = differences_.largest_interval() * (differences_.central ? 0.01 : 1);
    const std::optional<Trial> trial = search(direction, shortest, oracle, instructive);
    null_steps_ = trial && !trial->lower ? null_steps_ + 1 : 0;
    if (!trial) return false;
    last_length_ = trial->length * largest(direction.step);
    if (trial->lower) {
      const double fall = start - merit()(trial->cost);
      promise_ = fall - direction.slope;
      failures_ = fall > 1e-13 * std::abs(start) && last_length_ > shortest ? 0 : failures_ + 1;
      if (failures_ > 3) return false;
    }
    seek_feasible_beside(*trial, oracle);
    next_ = trial;
    if (!merit().has_objective && std::isfinite(trial->cost.objective))
      *this = SqpRun({trial->solution, trial->cost}, reach_);
    return true;
  }

  // Steps approach the optimum from outside, so one more call looks for an answer in case the run ends here.
  void seek_feasible_beside(const Trial& trial, const Source& oracle) {
    std::optional<Trial> inside = trial;
    if (!trial.cost.feasible() && planes_.any_active() && trial.length == 1 &&
        trial.cost.objective < best_feasible_) {
      const auto minimum = solve(oracle.domain, 1, 2 * trial.cost.violation);
      if (minimum.consistent)
        inside = Line{centre_, minimum.step, 0, merit(), differences_, oracle}.try_length(1, 1);
    }
    if (inside && inside->cost.feasible()) best_feasible_ = std::min(best_feasible_, inside->cost.objective);
  }

  // A search failed: old planes may be in the way, or the slopes too coarse.
  bool recover(const Source& oracle) {
    if (++recoveries_ > 10) return false;
    const double here = merit()(centre_.cost);
    if (here < last_stop_ - 1e-9 * std::abs(here) && planes_.drop_all_active()) {
      last_stop_ = here;
      radius_ = std::max(radius_, 1e-3);
    } else if (++failures_ > 1 || !refine_differences(oracle)) {
      return false;
    }
    next_ = Trial{centre_.sample()};
    return true;
  }

  bool refine_differences(const Source& oracle) {
    const Differences before = differences_;
    differences_.choose_intervals(centre_, std::min(1.0, last_length_), model_, oracle);
    for (std::size_t i = 0; i < oracle.domain.size(); ++i) {
      if (before.stepped(i) != differences_.stepped(i)) return true;
    }
    if (before.largest_interval() == 0) return false;
    if (std::abs(std::log(differences_.largest_interval() / before.largest_interval())) > 1) return true;
    differences_.central = true;
    return !before.central && planes_.empty();
  }

  // Rounding ends the steps long before the model knows how whole variables interact. So each is moved in
  // turn, which teaches it that, until a round of them gains nothing.
  bool kick(const Source& oracle) {
    const Domain& domain = oracle.domain;
    if (!settled_ || centre_.cost < settled_->cost) {
      if (settled_ && !same_but_for_rounding(centre_.cost, settled_->cost, 1e-6)) kicks_ = 0;
      settled_ = centre_;
    }
    if (kicks_++ >= std::ranges::count_if(domain, &Variable::whole)) return false;
    do kicked_ = (kicked_ + 1) % domain.size();
    while (!domain[kicked_].whole);
    centre_ = *settled_;
    std::array<Sample<Constrained>, 1> moved{centre_.sample()};
    double& value = moved[0].solution[kicked_];
    value += value == domain[kicked_].lower || (value < domain[kicked_].upper && oracle.random.chance(0.5))
                 ? 1
                 : -1;
    if (!oracle.evaluate(moved)) return false;
    if (std::isfinite(moved[0].cost.objective + moved[0].cost.violation)) next_ = Trial{moved[0]};
    radius_ = std::max(radius_, first_radius / differences_.unit(kicked_));
    failures_ = 0;
    return true;
  }

  Tangent centre_;
  std::optional<Trial> next_;
  Differences differences_;
  QuadraticModel model_;
  CuttingPlanes planes_;
  double reach_ = 0;
  double radius_ = 0;
  double weight_ = HUGE_VAL;  // Of the violation in the merit.
  double last_length_ = 1;
  double promise_ = HUGE_VAL;  // What the last step gained and was expected to gain.
  double best_feasible_ = HUGE_VAL;
  double last_stop_ = HUGE_VAL;  // The merit when planes were last dropped.
  Constrained record_{HUGE_VAL, HUGE_VAL};
  std::optional<Tangent> settled_;  // The best point at which the steps have ended.
  std::size_t kicked_ = 0;          // The last variable to be.
  std::ptrdiff_t kicks_ = 0;
  std::vector<Secant> kick_secants_;  // The newest first.
  std::size_t idle_steps_ = 0;
  std::size_t null_steps_ = 0;  // In a row, that did not lower the merit.
  int failures_ = 0;
  int recoveries_ = 0;
  int surveys_ = 0;
  bool rough_ = false;
  bool surveyed_ = false;
};

template <ScalarCost Cost>
Sample<Constrained> as_constrained(Sample<Cost> sample) {
  if constexpr (std::same_as<Cost, Constrained>) {
    return sample;
  } else {
    return {std::move(sample.solution), {.objective = as_scalar(sample.cost)}};
  }
}

/// Steps a run on any cost that is a number.
template <ScalarCost Cost>
bool step_sqp(SqpRun& run, const Oracle<Cost>& oracle) {
  const auto translated = [&](std::span<Sample<Constrained>> asked) {
    std::vector<Sample<Cost>> samples(asked.size());
    for (std::size_t i = 0; i < asked.size(); ++i) samples[i].solution.swap(asked[i].solution);
    const bool complete = oracle.evaluate(samples);
    for (std::size_t i = 0; i < asked.size(); ++i) asked[i] = as_constrained(std::move(samples[i]));
    return complete;
  };
  return run.step({oracle.domain, oracle.random, oracle.width, translated, oracle.random_point});
}

}  // namespace meta::detail::numeric
