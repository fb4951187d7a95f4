// A genetic algorithm (Holland, 1975), with an optional improver that makes it memetic.
// An iteration is one generation; offspring are bred on threads.
#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <numeric>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include "meta/core/population.hpp"
#include "meta/policy/adaptation.hpp"
#include "meta/policy/crossover.hpp"
#include "meta/policy/mutation.hpp"
#include "meta/policy/pivot.hpp"
#include "meta/policy/replacement.hpp"
#include "meta/policy/selection.hpp"

namespace meta {

/// Who breeds with whom among the chosen parents.
enum class Pairing {
  couples,  ///< Parents pair off at random, and each pair has two children.
  ring      ///< Parents stand in a random ring, and each has a child with the next.
};

/// The options of `GeneticAlgorithm`.
struct GeneticOptions {
  std::size_t population = 100;       ///< Members in a generation.
  double crossover_rate = 0.9;        ///< Of each pair of parents.
  double mutation_rate = 0.2;         ///< Of each attempt.
  std::size_t mutation_attempts = 1;  ///< Per child.
  double elite =
      0.02;  ///< Share of best members that are parents for certain and yield only to better children.
  double immigrants = 0;               ///< Share of children replaced by random solutions.
  Pairing pairing = Pairing::couples;  ///< Who breeds with whom.
  bool improve_children = true;        ///< If false, the improver runs only when the adaptation asks for it.

  void validate() const {
    detail::require(population >= 2, "population must be at least 2");
    detail::require_share(crossover_rate, "crossover_rate");
    detail::require_share(mutation_rate, "mutation_rate");
    detail::require_share(elite, "elite");
    detail::require_share(immigrants, "immigrants");
  }
};

/// A crossover that describes its child as an `Offspring` of its own, such as an edit of the first parent.
/// The replacement policy must know that type; mutation, immigrants and improver do not apply to it.
/// A second edit would not fit a parent that has had the first, so if the type has `edits_parent`, a member
/// that is selected again is only a mate. If a crossover has `follow(replacement)`, that is called before
/// each generation.
template <class C, class P>
concept EditingCrossover = requires(C& crossover, const SolutionOf<P>& parent, typename C::Offspring& child,
                                    Random& random) { crossover(parent, parent, child, random); };

/// Either `crossover(parent, mate, child, random)`, or an `EditingCrossover`.
template <class C, class P>
concept CrossoverFor =
    EditingCrossover<C, P> ||
    std::invocable<C&, const SolutionOf<P>&, const SolutionOf<P>&, SolutionOf<P>&, Random&>;

namespace detail {

template <class C, class P>
struct OffspringOf {
  using Type = MemberOf<P>;
};

template <class C, class P>
  requires EditingCrossover<C, P>
struct OffspringOf<C, P> {
  using Type = typename C::Offspring;
};

}  // namespace detail

/// Selects parents, crosses, mutates and optionally improves their children, and lets `Replacement` choose
/// who stays.
template <Problem P, CrossoverFor<P> Crossover = typename detail::PoliciesOf<P>::Crossover,
          std::invocable<SolutionOf<P>&, Random&> Mutation = typename detail::PoliciesOf<P>::Mutation,
          SelectionRule<P> Selection = TournamentSelection, class Replacement = GenerationalReplacement,
          ImproverOrMoves<P> Improvement = NoImprover, AdaptationRule<P> Adaptation = NoAdaptation>
  requires ReplacementRule<Replacement, P, typename detail::OffspringOf<Crossover, P>::Type>
class GeneticAlgorithm
    : public detail::PopulationSearch<
          GeneticAlgorithm<P, Crossover, Mutation, Selection, Replacement, Improvement, Adaptation>, P> {
  static_assert(detail::require_policies<Crossover, Mutation>());

 public:
  explicit GeneticAlgorithm(P problem, GeneticOptions options = {}, Crossover crossover = {},
                            Mutation mutation = {}, Selection selection = {}, Replacement replacement = {},
                            Improvement improver = {}, Adaptation adaptation = {})
      : GeneticAlgorithm(Tools{std::move(crossover), std::move(mutation),
                               detail::as_improver(problem, std::move(improver))},
                         options, std::move(problem), std::move(selection), std::move(replacement),
                         std::move(adaptation)) {}

  /// With the default options.
  template <class = void>
  GeneticAlgorithm(P problem, Crossover crossover, Mutation mutation = {}, Selection selection = {},
                   Replacement replacement = {}, Improvement improver = {}, Adaptation adaptation = {})
      : GeneticAlgorithm(std::move(problem), GeneticOptions{}, std::move(crossover), std::move(mutation),
                         std::move(selection), std::move(replacement), std::move(improver),
                         std::move(adaptation)) {}

  void start(const Budget& budget, const std::optional<SolutionOf<P>>& initial = {}) {
    prepare(budget);
    if (initial) {
      this->members_.push_back(this->evaluated(*initial, budget));
      if (options_.improve_children) this->improve(workers_[0].value.improver, this->members_[0], budget);
    }
    settle(budget);
  }

  /// Forgets any earlier run without making a population; the next `adopt`, `receive` or `step` makes one.
  void prepare(const Budget& budget) {
    this->reset(budget, 1);
    first_state_.restore(selection_, replacement_, adaptation_);
    workers_.clear();
    for (std::size_t worker = 0; worker < budget.threads(); ++worker) workers_.push_back({tools_});
  }

  /// Makes `members` the population, cut or filled up with random solutions to its size.
  void adopt(PopulationOf<P> members, const Budget& budget) {
    if (workers_.size() < budget.threads()) prepare(budget);
    this->members_ = std::move(members);
    settle(budget);
    this->adopted_ = true;
  }

  bool step(const Budget& budget) {
    if (this->members_.empty()) settle(budget);
    if (this->members_.empty()) return false;
    Random random = this->next_stream();
    const std::size_t size = this->members_.size();
    const std::size_t elite = share_of(options_.elite, size);
    const std::size_t first_immigrant = size - std::min(size - elite, share_of(options_.immigrants, size));
    choose_parents(elite, random);
    children_.resize(size);
    if constexpr (requires { tools_.crossover.follow(replacement_); }) {
      for (auto& worker : workers_) worker.value.crossover.follow(replacement_);
    }
    const auto& done = this->for_each_task(size, budget, [&](detail::Task& task) {
      if (born_[task.index] != 0) breed(task.index >= first_immigrant, task);
    });
    for (std::size_t i = 0; i < size; ++i) {
      if (done[i] == 0) born_[i] = 0;
      if constexpr (edits_parent) {
        if (born_[i] == 0) children_[i] = {};
      }
    }
    const bool going = replacement_(this->members_, children_, Brood{parents_, born_, elite}, budget);
    rank();
    const Adjustment adjustment = adaptation_(std::as_const(this->members_), ++generation_, mutation_rate_);
    mutation_rate_ = adjustment.mutation_rate;
    if (const std::size_t count = share_of(adjustment.improved_share, size); adjustment.improved_share > 0)
      improve_members(detail::best_and_random(this->members_.size(), count, count, random), budget);
    // Without crossover or mutation no child is new, and a limit on evaluations would never be met.
    return going && !(budget.options().evaluations && is_barren());
  }

  /// Puts `solution` in the place of the worst member, unless a member has its cost already.
  void receive(SolutionOf<P> solution, const Budget& budget) {
    if (budget.evaluations_left() == 0) return;
    MemberOf<P> migrant = this->evaluated(std::move(solution), budget);
    if (this->members_.empty()) return this->members_.push_back(migrant), settle(budget);
    if constexpr (requires { replacement_.admits(); }) {
      if (!replacement_.admits()) return;
    }
    const auto same = [&](const auto& member) { return detail::same_cost(member.cost, migrant.cost); };
    if (std::any_of(this->members_.begin(), this->members_.end(), same)) return;
    if constexpr (requires { replacement_.exchange(this->members_.back(), migrant); }) {
      replacement_.exchange(this->members_.back(), migrant);
    }
    this->members_.back() = std::move(migrant);
    rank();
  }

  [[nodiscard]] double mutation_rate() const { return mutation_rate_; }

 private:
  using Offspring = typename detail::OffspringOf<Crossover, P>::Type;
  static constexpr bool edits_parent = requires { requires Offspring::edits_parent; };

  struct Tools {
    Crossover crossover;
    Mutation mutation;
    detail::ImproverFrom<Improvement, P> improver;
  };

  // Takes the problem by reference, so that the improver is made from it before it is moved.
  GeneticAlgorithm(std::type_identity_t<Tools> tools, GeneticOptions options,
                   std::type_identity_t<P>&& problem, Selection selection, Replacement replacement,
                   Adaptation adaptation)
      : GeneticAlgorithm::PopulationSearch(std::move(problem)),
        options_(options),
        tools_(std::move(tools)),
        selection_(std::move(selection)),
        replacement_(std::move(replacement)),
        adaptation_(std::move(adaptation)) {
    detail::fit_all(this->problem_, tools_.crossover, tools_.mutation, tools_.improver);
    detail::validate_all(options_, tools_.crossover, tools_.mutation, tools_.improver, selection_,
                         replacement_, adaptation_);
  }

  /// Fills or cuts the members to the population's size, and begins the count of generations.
  void settle(const Budget& budget) {
    if (const std::size_t given = this->members_.size(); given < options_.population) {
      this->members_.resize(options_.population);
      const auto found = [&](detail::Task& task) {
        auto& member = this->members_[given + task.index];
        member.solution = this->problem_.random_solution(task.random);
        finish(member, nullptr, task);
      };
      this->keep_done(this->for_each_task(options_.population - given, budget, found), given);
    }
    if (this->members_.empty()) return;
    rank();
    if (this->members_.size() > options_.population) this->members_.resize(options_.population);
    mutation_rate_ = options_.mutation_rate;
    generation_ = 0;
    if constexpr (requires { replacement_.start(this->members_); }) replacement_.start(this->members_);
  }

  static std::size_t share_of(double share, std::size_t size) {
    return std::min(size, static_cast<std::size_t>(std::ceil(share * static_cast<double>(size) - 1e-9)));
  }

  [[nodiscard]] bool is_barren() const {
    return !EditingCrossover<Crossover, P> && options_.crossover_rate == 0 && options_.immigrants == 0 &&
           (mutation_rate_ == 0 || options_.mutation_attempts == 0);
  }

  void rank() {
    detail::sort_by_cost(this->members_);
    this->note_best(this->members_.front());
  }

  void choose_parents(std::size_t elite, Random& random) {
    const std::size_t size = this->members_.size();
    parents_.resize(size);
    std::iota(parents_.begin(), parents_.end(), std::size_t{0});
    std::vector<std::size_t> order = mates_ = parents_;
    selection_(std::as_const(this->members_), std::span(parents_).subspan(elite), random);
    random.shuffle(order);
    for (std::size_t i = 0; i < size; ++i) {
      mates_[order[i]] = parents_[order[(options_.pairing == Pairing::ring ? i + 1 : i ^ 1U) % size]];
    }
    born_.assign(size, 1);
    if constexpr (edits_parent) {
      std::vector<char> unedited(size, 1);
      for (std::size_t i = 0; i < size; ++i) born_[i] = std::exchange(unedited[parents_[i]], 0);
    }
    if constexpr (!EditingCrossover<Crossover, P>) {
      crossed_.resize(size);
      for (std::size_t i = 0; i < size; ++i) {
        const bool second_child = options_.pairing == Pairing::couples && i % 2 == 1;
        crossed_[order[i]] = second_child ? crossed_[order[i - 1]] : random.chance(options_.crossover_rate);
      }
    }
  }

  void breed([[maybe_unused]] bool immigrant, detail::Task& task) {
    const std::size_t slot = task.index;
    Random& random = task.random;
    Tools& tools = workers_[task.worker].value;
    const auto& parent = this->members_[parents_[slot]];
    const auto& mate = this->members_[mates_[slot]];
    auto& child = children_[slot];
    if constexpr (EditingCrossover<Crossover, P>) {
      task.budget.spend();
      tools.crossover(parent.solution, mate.solution, child, random);
    } else {
      bool changed = true;
      if (immigrant) {
        child.solution = this->problem_.random_solution(random);
      } else if (crossed_[slot]) {
        tools.crossover(parent.solution, mate.solution, child.solution, random);
      } else {
        child = parent;
        changed = false;
      }
      for (std::size_t attempt = 0; attempt < options_.mutation_attempts; ++attempt) {
        if (!random.chance(mutation_rate_)) continue;
        tools.mutation(child.solution, random);
        changed = true;
      }
      if (!changed) return;
      if constexpr (detail::mixes_genes<Crossover>)
        detail::require_genes(detail::original(this->problem_), child.solution);
      finish(child, &parent.solution, task);
    }
  }

  void finish(MemberOf<P>& member, const SolutionOf<P>* parent, const detail::Task& task) {
    if (std::same_as<Improvement, NoImprover> || !options_.improve_children)
      return this->evaluate_in_batch(member, task);
    this->evaluate(member, task);
    this->improve(workers_[task.worker].value.improver, member, parent, task);
  }

  void improve_members(const std::vector<std::size_t>& chosen, const Budget& budget) {
    this->for_each_task(chosen.size(), budget, [&](detail::Task& task) {
      this->improve(workers_[task.worker].value.improver, this->members_[chosen[task.index]], nullptr, task);
    });
    rank();
  }

  GeneticOptions options_;
  Tools tools_;
  Selection selection_;
  Replacement replacement_;
  Adaptation adaptation_;
  detail::FirstState first_state_;
  std::vector<detail::Padded<Tools>> workers_;
  std::vector<Offspring> children_;
  std::vector<char> born_;
  std::vector<std::size_t> parents_;
  std::vector<std::size_t> mates_;
  std::vector<bool> crossed_;
  std::uint64_t generation_ = 0;
  double mutation_rate_ = 0;
};

}  // namespace meta
