// A race of many starts, in which the field narrows as the budget runs out (after Jamieson and Talwalkar's
// successive halving, 2016). The starts may first be bred as one population. An iteration is a new start
// for each thread, a generation, or a round, in which each member is varied and recombined with the result.
#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "meta/core/detail/ranking.hpp"
#include "meta/core/detail/start.hpp"
#include "meta/core/population.hpp"

namespace meta {

/// The options of `Race`.
struct RaceOptions {
  double founding = 0.25;         ///< The share of the budget in which new starts join.
  std::size_t most_members = 24;  ///< The better half of the starts go on, up to so many.
  double round = 0.15;            ///< The share of the time or the evaluations that one round may take.
  double mating = 0.5;            ///< The chance that a member is also recombined with another.
  double breeding = 0.5;  ///< The most of the budget that a breeding rule gets, after the last new start.
  std::size_t population = 400;  ///< The most starts that are kept for it.

  void validate() const {
    detail::require_share(founding, "founding");
    detail::require(most_members > 0, "most_members must be at least 1");
    detail::require(round > 0 && round <= 1, "round must be above 0 and at most 1");
    detail::require_share(mating, "mating");
    detail::require_share(breeding, "breeding");
    detail::require(population > 0, "population must be at least 1");
  }
};

/// Where a race stands.
struct RaceStatus {
  bool founding = true;     ///< Whether the solution is a new start.
  double done = 0;          ///< Of the rounds, from 0 to 1.
  std::size_t members = 0;  ///< That are left.
};

/// Another name of `RaceStatus`.
using RaceStanding = RaceStatus;

/// `variation(solution, status, random, budget)` returns another solution, which may be worse.
/// It is called from several threads at once.
template <class V, class P>
concept RaceVariation = requires(const V& variation, const SolutionOf<P>& solution, RaceStatus status,
                                 Random& random, const Budget& budget) {
  { variation(solution, status, random, budget) } -> std::convertible_to<SolutionOf<P>>;
};

/// `rank(solution, done)` is lower for a more promising solution, and follows the cost when `done` is 1.
/// `recombine(one, other, done)` returns a solution that ranks no worse than either.
template <class B, class P>
concept RecombinationRule = requires(const B& recombine, const SolutionOf<P>& solution) {
  { recombine.rank(solution, 1.0) } -> std::convertible_to<double>;
  { recombine(solution, solution, 1.0) } -> std::convertible_to<SolutionOf<P>>;
};

/// Another name of `RecombinationRule`.
template <class B, class P>
concept BlendRule = RecombinationRule<B, P>;

/// `breed(members, generation, done, random, budget)` changes the members in place, and returns whether
/// another generation is worth its time. `done` rises to 1 over the rule's share of the budget.
template <class B, class P>
concept BreedingRule =
    requires(B& breed, std::vector<SolutionOf<P>>& members, Random& random, const Budget& budget) {
      { breed(members, std::size_t{0}, 1.0, random, budget) } -> std::convertible_to<bool>;
    };

/// The rounds begin as soon as the last start has joined.
struct NoBreeding {
  bool operator()(const auto&... /*arguments*/) const { return false; }
};

/// Races the solutions of `start(random)` or `start(random, budget)`, which is called from several threads at
/// once, after `prepare(budget)` if it has that. Policies report their own evaluations to their budget.
template <Problem P, class Start, RaceVariation<P> Variation, RecombinationRule<P> Recombination,
          BreedingRule<P> Breeding = NoBreeding>
class Race : public detail::Incumbent<P>,
             public detail::Runnable<Race<P, Start, Variation, Recombination, Breeding>, P> {
 public:
  Race(P problem, RaceOptions options, Start start, Variation variation, Recombination recombine,
       Breeding breed = {})
      : detail::Incumbent<P>(std::move(problem)),
        options_(options),
        start_(std::move(start)),
        variation_(std::move(variation)),
        recombine_(std::move(recombine)),
        breed_(std::move(breed)) {
    detail::validate_all(options_, start_, variation_, recombine_, breed_);
  }

  void start(const Budget& budget, const std::optional<SolutionOf<P>>& initial = {}) {
    first_state_.restore(start_, variation_, recombine_, breed_);
    random_ = Random(budget.seed(), 2);
    this->forget_run();
    status_ = {};
    generation_ = 0;
    rounds_from_.reset();
    unbred_.clear();
    prepared_ = false;
    if (!initial) prepare(budget);
    members_.assign(1, initial ? *initial : detail::first_start<SolutionOf<P>>(start_, random_, budget));
    this->evaluated(members_[0], budget);
  }

  bool step(const Budget& budget) {
    const double progress = budget.progress();
    if (status_.founding && progress < options_.founding) {
      prepare(budget);
      for (auto& entrant : varied(budget.threads(), budget)) receive(std::move(entrant), budget);
      return true;
    }
    status_.founding = false;
    if (!rounds_from_) {
      if (breed(progress, budget)) return true;
      members_.insert(members_.end(), unbred_.begin(), unbred_.end());
      unbred_.clear();
      rounds_from_ = generation_ > 1 ? progress : options_.founding;
      field_ = static_cast<double>(std::min(options_.most_members, (members_.size() + 1) / 2));
    }
    status_.done = *rounds_from_ < 1 ? std::max(0.0, (progress - *rounds_from_) / (1 - *rounds_from_)) : 1;
    narrow(members_, static_cast<std::size_t>(std::lround(std::pow(field_, 1 - status_.done))));
    // Variations take uneven times, so each thread gets several.
    const auto variants = varied(std::max(members_.size(), 3 * budget.threads() - 2), budget);
    for (std::size_t index = 0; index < variants.size(); ++index) {
      SolutionOf<P>& member = members_[index % members_.size()];
      this->offer(variants[index], budget);
      if (budget.expired()) continue;
      this->offer(recombine_(this->best_.solution, variants[index], 1.0), budget);
      this->offer(member = recombine_(member, variants[index], status_.done), budget);
      if (members_.size() > 1 && random_.chance(options_.mating))
        mate(member, members_[random_.below(members_.size())], budget);
    }
    return true;
  }

  /// A migrant joins the race.
  void receive(SolutionOf<P> solution, const Budget& budget) {
    this->offer(solution, budget);
    // A breeding rule may keep count of its members, so none joins them meanwhile.
    const bool waits = generation_ > 0 && !rounds_from_;
    std::vector<SolutionOf<P>>& pool = waits ? unbred_ : members_;
    pool.push_back(std::move(solution));
    const std::size_t most = status_.founding && breeds() ? options_.population : 4 * options_.most_members;
    if (pool.size() > most) narrow(pool, most - most / 4);
  }

 private:
  static constexpr double rounding = 1e-10;      // Members whose ranks are as close count as one.
  static constexpr double starts_per_round = 6;  // At least, when a start's time is limited.

  void prepare(const Budget& budget) {
    if (!std::exchange(prepared_, true)) detail::prepare_start(start_, budget);
  }

  [[nodiscard]] bool breeds() const {
    return !std::same_as<Breeding, NoBreeding> && options_.breeding > 0 && options_.founding < 1;
  }

  // A bred population is all alike, so the best of the starts are kept aside for the rounds.
  bool breed(double progress, const Budget& budget) {
    if (!breeds() || members_.size() < 2) return false;
    if (generation_ == 0) narrow(unbred_ = members_, options_.most_members);
    const double done = std::clamp(
        (progress - options_.founding) / std::min(options_.breeding, 1 - options_.founding), 0.0, 1.0);
    const bool going = breed_(members_, generation_++, done, random_, budget);
    detail::require(!members_.empty(), "a breeding rule must leave a member");
    for (const SolutionOf<P>& member : members_) this->offer(member, budget);
    return going && done < 1;
  }

  [[nodiscard]] double rank(const SolutionOf<P>& solution) const {
    return recombine_.rank(solution, status_.done);
  }

  std::vector<SolutionOf<P>> varied(std::size_t count, const Budget& budget) {
    std::vector<SolutionOf<P>> variants(
        static_cast<std::size_t>(std::min<std::uint64_t>(count, budget.evaluations_left())));
    const double turns = status_.founding
                             ? starts_per_round
                             : std::ceil(static_cast<double>(count) / static_cast<double>(budget.threads()));
    const BudgetOptions& limits = budget.options();
    const double seconds = limits.seconds.value_or(budget.seconds_left()) * options_.round / turns;
    const auto evaluations =
        limits.evaluations.value_or(0) / static_cast<std::uint64_t>(std::min(1e9, turns / options_.round));
    const std::uint64_t seed = random_();
    const detail::Bill bill(budget, this->evaluations_);
    detail::for_each_share(budget, variants.size(), [&](std::size_t index, const Budget& share) {
      Random random(seed, index);
      const SolutionOf<P> parent =
          status_.founding ? detail::first_start<SolutionOf<P>>(std::as_const(start_), random, share)
                           : members_[index % members_.size()];
      const Budget turn = detail::BudgetAccess::child(
          share, {.seconds = seconds, .evaluations = evaluations, .seed = random()});
      variants[index] = share.expired() ? parent : variation_(parent, status_, random, turn);
      share.spend(turn.evaluations());
    });
    return variants;
  }

  // The child takes the place of the parent that it most likely resembles.
  void mate(SolutionOf<P>& one, SolutionOf<P>& other, const Budget& budget) {
    SolutionOf<P> child = recombine_(one, other, status_.done);
    this->offer(child, budget);
    (rank(one) < rank(other) ? one : other) = std::move(child);
  }

  void narrow(std::vector<SolutionOf<P>>& pool, std::size_t size) {
    std::vector<double> ranks(pool.size());
    for (std::size_t i = 0; i < ranks.size(); ++i) ranks[i] = rank(pool[i]);
    const auto order = detail::ranking(ranks);
    std::vector<SolutionOf<P>> kept;
    for (std::size_t i = 0; i < order.size() && kept.size() < size; ++i) {
      if (i == 0 || !detail::same_but_for_rounding(ranks[order[i - 1]], ranks[order[i]], rounding))
        kept.push_back(std::move(pool[order[i]]));
    }
    pool = std::move(kept);
    status_.members = members_.size();
  }

  RaceOptions options_;
  Start start_;
  Variation variation_;
  Recombination recombine_;
  Breeding breed_;
  detail::FirstState first_state_;
  std::vector<SolutionOf<P>> members_;
  std::vector<SolutionOf<P>> unbred_;
  RaceStatus status_;
  Random random_;
  double field_ = 1;  // The members that the rounds begin with.
  std::size_t generation_ = 0;
  std::optional<double> rounds_from_;  // The progress at which they began.
  bool prepared_ = false;
};

}  // namespace meta
