// Annealing in cycles, with a chain on each thread. A cycle is a series of short stages of
// `SimulatedAnnealing`, each at one temperature, with a polish between some. An iteration is one stage.
// If the budget holds only one cycle, the threads share one chain instead, each with a part of it.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "meta/annealing.hpp"
#include "meta/compose/detail/turn.hpp"
#include "meta/core/detail/start.hpp"
#include "meta/core/population.hpp"
#include "meta/policy/cycles.hpp"

namespace meta {

/// The options of `StagedAnnealing`.
struct StagedAnnealingOptions {
  std::size_t items = 1;        ///< The size of a solution, by which effort is measured.
  double moves_per_item = 1e5;  ///< In a cycle, at least; the budget is cut into as many cycles as fit.
  std::size_t moves_per_stage = 1000;  ///< At one temperature.
  double moves_per_second = 1e6;       ///< A thread's expected pace, which turns a time limit into moves.
  double temperature_unit = 1;         ///< The cycles' temperatures are multiples of this.
  double quench = 0.12;                ///< The last share of a cycle, over which the temperature fades away.
  std::size_t polishes = 10;           ///< In a cycle, evenly spaced from its start.

  void validate() const {
    detail::require(items > 0, "items must be at least 1");
    detail::require(moves_per_item > 0, "moves_per_item must be positive");
    detail::require(moves_per_stage > 0, "moves_per_stage must be at least 1");
    detail::require(moves_per_second > 0, "moves_per_second must be positive");
    detail::require_non_negative(temperature_unit, "temperature_unit");
    detail::require_share(quench, "quench");
  }
};

namespace detail {

// Moves may have either pair of names.
template <class Moves>
auto adaptation_of([[maybe_unused]] const Moves& moves) {
  if constexpr (requires { moves.lesson(); }) {
    return moves.lesson();
  } else if constexpr (requires { moves.adaptation(); }) {
    return moves.adaptation();
  } else {
    return false;
  }
}

template <class Moves>
void resume_adaptation([[maybe_unused]] Moves& moves, [[maybe_unused]] const auto& adaptation) {
  if constexpr (requires { moves.recall(moves.lesson()); }) {
    moves.recall(adaptation);
  } else if constexpr (requires { moves.resume(moves.adaptation()); }) {
    moves.resume(adaptation);
  }
}

template <class Moves>
using AdaptationOf = decltype(adaptation_of(std::declval<const Moves&>()));

}  // namespace detail

/// An improver, or `polish(chains, status, random, budget)`, which changes all the chains in place.
template <class F, class P>
concept PolishFor =
    Improver<F, P> ||
    std::invocable<F&, std::span<SolutionOf<P>>, const CycleStatus<CostOf<P>>&, Random&, const Budget&>;

/// `crossover(best, chain, child, random)`, as for a genetic algorithm, or null for none.
template <class C, class P>
concept ChainCrossover =
    std::is_null_pointer_v<C> ||
    std::invocable<C&, const SolutionOf<P>&, const SolutionOf<P>&, SolutionOf<P>&, Random&>;

/// `Moves` is a neighbourhood, or makes one for each stage: `moves(cycle, done, part)`, where `part` points
/// to what the stage may change, or is null for everything. Only the latter lets threads share a chain.
/// Moves with `adaptation()` and `resume(adaptation)` hand that on from stage to stage, until a restart. The
/// parts of a chain share one, if the division has `merge_adaptation(shared, from, part)`.
///
/// `Start` is `start(random, budget)`, and returns a solution, or several, of which the first begins the
/// chains. It may also have `can_restart()` and `restart(random, budget)`. By default starts are random.
///
/// `Crossover` mixes each chain with the best solution after the stages of a cycle's colder half, unless
/// there has been only this chain and cycle. So what a chain has gained in one place is kept even if it has
/// lost more in another. The chains themselves stay as they are.
template <Problem P, class Moves = detail::DefaultNeighbourhood<P>, CycleRule<P> Cycles = RepeatedCycle,
          CoolingSchedule Cooling = GeometricCooling,
          AcceptanceRule<detail::EnergyOf<CostOf<P>>> Acceptance = Metropolis,
          PolishFor<P> Polish = NoImprover, class Start = std::nullptr_t,
          DivisionRule<P> Division = NoDivision, ChainCrossover<P> Crossover = std::nullptr_t>
  requires ScalarCost<CostOf<P>>
class StagedAnnealing
    : public detail::Incumbent<P>,
      public detail::Runnable<
          StagedAnnealing<P, Moves, Cycles, Cooling, Acceptance, Polish, Start, Division, Crossover>, P> {
 public:
  explicit StagedAnnealing(P problem, StagedAnnealingOptions options = {}, Moves moves = {},
                           Cycles cycles = {}, Cooling cooling = {}, Acceptance acceptance = {},
                           Polish polish = {}, Start start = {}, Division division = {},
                           Crossover crossover = {})
      : detail::Incumbent<P>(std::move(problem)),
        options_(options),
        moves_(std::move(moves)),
        cycles_(std::move(cycles)),
        cooling_(std::move(cooling)),
        acceptance_(std::move(acceptance)),
        polish_(std::move(polish)),
        start_(std::move(start)),
        division_(std::move(division)),
        crossover_(std::move(crossover)) {
    detail::validate_all(options_, moves_, cycles_, cooling_, acceptance_, polish_, start_, division_,
                         crossover_);
  }

  void start(const Budget& budget, const std::optional<SolutionOf<P>>& initial = {}) {
    random_ = Random(budget.seed(), 1);
    this->forget_run();
    adaptations_.clear();
    first_state_.restore(cycles_, cooling_, polish_, start_, division_, crossover_);
    count_cycles(budget);
    const std::vector<SolutionOf<P>> starts =
        initial ? std::vector<SolutionOf<P>>{*initial} : make_starts(budget);
    current_cost_ = this->evaluated(starts.front(), budget).cost;
    for (std::size_t i = 1; i < starts.size(); ++i) this->offer(starts[i], budget);
    chains_.assign(shared_ ? 1 : budget.threads(), starts.front());
    if constexpr (restarts) status_.can_restart = !initial && start_.can_restart();
    begin_cycle(0, budget);
  }

  bool step(const Budget& budget) {
    const double position = cycles_done(budget);
    const std::size_t number = std::min(static_cast<std::size_t>(position), status_.count - 1);
    if (number != status_.number) begin_cycle(number, budget);
    const double done = status_.done = position - static_cast<double>(number);
    if (options_.polishes > 0 && done >= next_polish_) polish(budget);
    const double fade = done > 1 - options_.quench ? std::max((1 - done) / options_.quench, least_fade) : 1;
    const double temperature =
        options_.temperature_unit * cooling_(cycle_->hottest, cycle_->coldest, done) * fade;
    // Parts cannot trade with one another, so the last stages, which settle the whole, run undivided.
    if (shared_ && fade > 0.5) {
      anneal_parts(temperature, budget);
    } else {
      anneal_chains(temperature, budget);
    }
    if (done > 0.5 && (status_.number > 0 || chains_.size() > 1)) cross(budget);
    return true;
  }

  /// A migrant that beats the best so far also takes the first chain's place.
  void receive(SolutionOf<P> solution, const Budget& budget) {
    if (this->offer(solution, budget)) chains_[0] = std::move(solution);
  }

  /// The first chain, after the last stage.
  [[nodiscard]] const SolutionOf<P>& current() const { return chains_[0]; }
  [[nodiscard]] const CostOf<P>& current_cost() const { return current_cost_; }

 private:
  using Status = CycleStatus<CostOf<P>>;
  using PlannedCycle = std::invoke_result_t<Cycles&, const Status&, Random&>;
  using Part = typename std::invoke_result_t<Division&, SolutionOf<P>&, std::size_t, Random&>::value_type;

  static constexpr bool makes_moves = std::invocable<const Moves&, const PlannedCycle&, double, const Part*>;
  using StageMoves =
      typename std::conditional_t<makes_moves,
                                  std::invoke_result<const Moves&, const PlannedCycle&, double, const Part*>,
                                  std::type_identity<Moves>>::type;
  static constexpr bool restarts = requires(Start& start) { start.can_restart(); };
  static constexpr std::size_t moves_per_step = 100;  // Between two looks at the clock and the temperature.
  static constexpr std::size_t most_cycles = 1'000'000'000;
  static constexpr double least_fade = 0.02;  // Moves that scale with the temperature need some.

  struct Stage {
    std::optional<MemberOf<P>> best;
    MemberOf<P> last;
  };

  [[nodiscard]] std::uint64_t stage_steps() const {
    return std::max<std::size_t>(1, options_.moves_per_stage / moves_per_step);
  }
  [[nodiscard]] double stage_moves() const { return static_cast<double>(stage_steps() * moves_per_step); }
  [[nodiscard]] double cycle_moves() const {
    return static_cast<double>(options_.items) * options_.moves_per_item;
  }

  void count_cycles(const Budget& budget) {
    const auto iterations = budget.options().iterations;
    const double counted =
        static_cast<double>(budget.evaluations_left()) / static_cast<double>(budget.threads());
    double moves = options_.moves_per_second * budget.seconds_left();
    if (iterations || budget.options().evaluations)
      moves = iterations ? std::min(counted, static_cast<double>(*iterations) * stage_moves()) : counted;
    moves = std::min(moves, cycle_moves() * most_cycles);
    const double count = std::clamp(std::floor(moves / cycle_moves()), 1.0, double{most_cycles});
    shared_ = makes_moves && count < 2 && budget.threads() > 1 && division_.divides();
    status_ = {.count = static_cast<std::size_t>(count),
               .moves_per_item = moves * static_cast<double>(shared_ ? budget.threads() : 1) /
                                 (static_cast<double>(options_.items) * count)};
  }

  [[nodiscard]] double cycles_done(const Budget& budget) const {
    if (budget.options().iterations || budget.options().seconds || budget.options().evaluations)
      return budget.progress() * static_cast<double>(status_.count);
    return std::min(static_cast<double>(budget.iteration()) * stage_moves() / cycle_moves(),
                    static_cast<double>(status_.count));
  }

  std::vector<SolutionOf<P>> make_starts([[maybe_unused]] const Budget& budget) {
    if constexpr (std::is_null_pointer_v<Start>) {
      return {this->problem_.random_solution(random_)};
    } else {
      detail::prepare_start(start_, budget);
      return detail::call_start<SolutionOf<P>>(start_, random_, budget);
    }
  }

  void begin_cycle(std::size_t number, [[maybe_unused]] const Budget& budget) {
    status_.number = number;
    status_.done = next_polish_ = 0;
    status_.best_cost = this->best_.cost;
    cycle_.emplace(cycles_(std::as_const(status_), random_));
    for (auto& chain : chains_) {
      if (cycle_->origin == CycleOrigin::best) chain = this->best_.solution;
      if constexpr (restarts) {
        if (cycle_->origin == CycleOrigin::restart && status_.can_restart) {
          chain = start_.restart(random_, budget);
          adaptations_.clear();
        }
      }
    }
  }

  void polish(const Budget& budget) {
    const auto polishes = static_cast<double>(options_.polishes);
    next_polish_ = (std::floor(status_.done * polishes) + 1) / polishes;
    status_.best_cost = this->best_.cost;
    if constexpr (std::same_as<Polish, NoImprover>) {
      return;
    } else if constexpr (Improver<Polish, P>) {
      const detail::Bill bill(budget, this->evaluations_);
      detail::for_each_share(budget, chains_.size(), [&](std::size_t index, const Budget& share) {
        Polish improver = polish_;
        share.spend();
        MemberOf<P> chain{chains_[index], this->problem_.cost(chains_[index])};
        detail::improve_member(improver, chain, static_cast<const SolutionOf<P>*>(nullptr), share);
        chains_[index] = std::move(chain.solution);
      });
    } else {
      polish_(std::span(chains_), std::as_const(status_), random_, budget);
    }
    for (const auto& chain : chains_) this->offer(chain, budget);
  }

  void cross([[maybe_unused]] const Budget& budget) {
    if constexpr (!std::is_null_pointer_v<Crossover>) {
      for (const SolutionOf<P>& chain : chains_) {
        SolutionOf<P> child = chain;
        crossover_(std::as_const(this->best_.solution), chain, child, random_);
        this->offer(child, budget);
      }
    }
  }

  [[nodiscard]] auto moves_for([[maybe_unused]] const Part* part) const {
    if constexpr (makes_moves) {
      return moves_(*cycle_, status_.done, part);
    } else {
      return moves_;
    }
  }

  /// One stage on each chain, or on each of `parts` of the only chain.
  std::vector<Stage> run_stages(double temperature, const std::vector<Part>& parts, const Budget& budget) {
    const std::size_t wanted = parts.empty() ? chains_.size() : parts.size();
    std::vector<Stage> stages(
        static_cast<std::size_t>(std::min<std::uint64_t>(wanted, budget.evaluations_left())));
    // Parts drift apart until they are merged, so they share a stage's moves unless stages are counted.
    const std::uint64_t steps =
        parts.empty() || budget.options().iterations ? stage_steps() : 1 + stage_steps() / wanted;
    const std::uint64_t seed = random_();
    adaptations_.resize(std::max(adaptations_.size(), stages.size()));
    const detail::Bill bill(budget, this->evaluations_);
    const auto run_stage = [&](std::size_t index, const Budget& share) {
      auto moves = moves_for(parts.empty() ? nullptr : &parts[index]);
      if (adaptations_[index]) detail::resume_adaptation(moves, *adaptations_[index]);
      SimulatedAnnealing annealing(std::cref(this->problem_), {temperature, temperature, moves_per_step},
                                   std::move(moves), GeometricCooling{}, acceptance_);
      detail::Turn turn;
      bool going = turn.start(annealing, share, {.iterations = steps, .seed = seed + index},
                              chains_[parts.empty() ? index : 0]);
      detail::and_then(
          [&] {
            while (going) going = turn.step(annealing, share);
          },
          [&] {
            if (detail::better(annealing.best_cost(), this->best_.cost))
              stages[index].best = {annealing.best(), annealing.best_cost()};
          });
      stages[index].last = {annealing.current(), annealing.current_cost()};
      adaptations_[index] = detail::adaptation_of(annealing.neighbourhood());
    };
    detail::and_then([&] { detail::for_each_share(budget, stages.size(), run_stage); },
                     [&] {
                       for (const Stage& stage : stages) {
                         if (stage.best) this->note_best(*stage.best);
                       }
                     });
    return stages;
  }

  void anneal_chains(double temperature, const Budget& budget) {
    std::vector<Stage> stages = run_stages(temperature, {}, budget);
    if (!stages.empty()) current_cost_ = stages[0].last.cost;
    for (std::size_t index = 0; index < stages.size(); ++index)
      chains_[index] = std::move(stages[index].last.solution);
  }

  void anneal_parts(double temperature, const Budget& budget) {
    const std::vector<Part> parts = division_(chains_[0], budget.threads(), random_);
    const std::vector<Stage> stages = run_stages(temperature, parts, budget);
    for (std::size_t index = 0; index < stages.size(); ++index)
      division_.merge(chains_[0], stages[index].last.solution, parts[index]);
    if constexpr (requires { division_.merge_adaptation(*adaptations_[0], *adaptations_[0], parts[0]); }) {
      for (std::size_t index = 1; index < stages.size(); ++index)
        division_.merge_adaptation(*adaptations_[0], *adaptations_[index], parts[index]);
      for (std::size_t index = 1; index < adaptations_.size(); ++index) adaptations_[index] = adaptations_[0];
    }
    if (budget.evaluations_left() > 0) current_cost_ = this->evaluated(chains_[0], budget).cost;
  }

  StagedAnnealingOptions options_;
  Moves moves_;
  Cycles cycles_;
  Cooling cooling_;
  Acceptance acceptance_;
  Polish polish_;
  Start start_;
  Division division_;
  Crossover crossover_;
  detail::FirstState first_state_;
  CostOf<P> current_cost_{};
  std::vector<SolutionOf<P>> chains_;
  std::vector<std::optional<detail::AdaptationOf<StageMoves>>> adaptations_;
  Status status_;
  std::optional<PlannedCycle> cycle_;
  Random random_;
  double next_polish_ = 0;
  bool shared_ = false;
};

}  // namespace meta
