// The default for several salesmen: cycles of ruin-and-recreate annealing, in short stages with
// Lin-Kernighan inside the routes between them. Small instances get many cycles, one chain on each thread;
// large ones a single cycle, with the routes dealt out among the threads anew for each stage.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "meta/annealing.hpp"
#include "meta/core/population.hpp"
#include "meta/mtsp/detail/single_tours.hpp"
#include "meta/mtsp/ruin_recreate.hpp"

namespace meta::mtsp::detail {

/// One fall in temperature, in units of the fleet's spacing.
struct Cycle {
  double hottest;
  double coldest;
  double final_softness;
  RuinRecreateOptions moves;

  /// Shapes the routes as a whole. Long routes may be further out of balance on the way; short ones would
  /// freeze in a shape that cannot be balanced.
  static Cycle broad(std::size_t stops, std::size_t routes) {
    if (stops < 150) return {2.5, 0.02, 2, {.softness = 3, .tidiness = 0.04}};
    const double softness =
        std::min(45.0, 4 + 0.06 * static_cast<double>(stops) / static_cast<double>(routes));
    return {1.3, 0.06, 3, {.neighbours = 6, .exchange_share = 0.7, .softness = softness, .tidiness = 0.005}};
  }

  /// For routes that are little more than the way to a far city and back. Fitting the other cities in is
  /// then a packing problem, decided by differences far below the spacing.
  static Cycle tight() {
    return {0.4,
            0.015,
            0.3,
            {.strings = 10,
             .string_length = 6,
             .neighbours = 12,
             .exchange_share = 0.5,
             .far_first = 0.9,
             .softness = 0.3,
             .tidiness = 0.0005}};
  }
};

class StagedAnnealing : public Runnable<StagedAnnealing, RoutesProblem> {
 public:
  /// No solution's longest route is below `bound`.
  StagedAnnealing(RoutesProblem problem, double bound) : problem_(std::move(problem)), bound_(bound) {}

  void start(const Budget& budget, const std::optional<Itinerary>& initial) {
    random_ = Random(budget.seed(), 1);
    evaluations_ = 0;
    const auto stops = static_cast<double>(problem_.stops());
    stage_steps_ = static_cast<std::uint64_t>(std::clamp(4 * stops, 500.0, 100'000.0)) / moves_per_step;
    const auto iterations = budget.options().iterations;
    const double moves =
        iterations ? static_cast<double>(*iterations) * static_cast<double>(stage_steps_ * moves_per_step)
                   : 1e6 * budget.seconds_left();
    // Beyond this many moves for each stop, another cycle gains more than a longer one.
    const double ample = std::min(8000.0, 100 + stops * stops * 0.015);
    cycles_ = std::clamp(std::floor(moves / (stops * ample)), 1.0, 1e9);
    shared_ = cycles_ < 2 && budget.threads() > 1 && problem_.salesmen() >= 4;
    moves_per_stop_ = moves * static_cast<double>(shared_ ? budget.threads() : 1) / (stops * cycles_);
    best_ = priced(initial ? *initial : split_tour(fleet(), giant_tour(fleet(), budget)));
    chains_.assign(shared_ ? 1 : budget.threads(), best_.solution);
    sweeps_ = !initial && can_sweep(fleet());
    if (sweeps_ && !budget.expired()) consider_sectors(budget);
    begin_cycle(0, budget);
  }

  bool step(const Budget& budget) {
    const double position = budget.progress() * cycles_;
    const double number = std::min(std::floor(position), cycles_ - 1);
    const double done = position - number;
    if (number != cycle_number_) begin_cycle(number, budget);
    if (done >= next_polish_) polish(done, budget);
    // Heat that the moves in the budget cannot work off would only undo the start.
    const double hottest = cycle_.hottest * std::min(1.0, std::pow(moves_per_stop_ / 300, 0.7));
    const double quench = std::clamp((1 - done) / 0.12, 0.02, 1.0);
    const double temperature =
        fleet().spacing * GeometricCooling{}(hottest, std::min(hottest, cycle_.coldest), done) * quench;
    RuinRecreateOptions moves = cycle_.moves;
    moves.softness = GeometricCooling{}(moves.softness, cycle_.final_softness, std::pow(done, 6));
    anneal(temperature, moves,
           shared_ && quench > 0.5 ? deal_routes(budget.threads()) : Groups(chains_.size()), budget);
    return true;
  }

  /// A guest that beats the best so far also takes the first chain's place.
  void receive(Itinerary itinerary, const Budget& /*budget*/) {
    if (offer(priced(std::move(itinerary)))) chains_[0] = best_.solution;
  }

  [[nodiscard]] const RoutesProblem& problem() const { return problem_; }
  [[nodiscard]] const Itinerary& best() const { return best_.solution; }
  [[nodiscard]] const MinMaxCost& best_cost() const { return best_.cost; }
  [[nodiscard]] std::uint64_t evaluations() const { return evaluations_; }

 private:
  using Member = MemberOf<RoutesProblem>;
  using Groups =
      std::vector<std::vector<std::size_t>>;  // The routes that each task may change; all if none are named.
  static constexpr std::size_t moves_per_step = 100;

  [[nodiscard]] const Fleet& fleet() const { return *problem_.fleet(); }

  [[nodiscard]] Member priced(Itinerary itinerary) const {
    const auto cost = problem_.cost(itinerary);
    return {std::move(itinerary), cost};
  }

  bool offer(Member member) {
    if (!(member.cost < best_.cost)) return false;
    best_ = std::move(member);
    return true;
  }

  // Sectors are rougher than pieces of a good tour but often the better shape, so they get some credit.
  void consider_sectors(const Budget& budget) {
    const Member sectors = priced(sweep_sectors(fleet(), random_, budget));
    const double mean = sectors.cost.total / static_cast<double>(problem_.salesmen());
    if ((mean + sectors.cost.longest) / 2 < 1.03 * best_.cost.longest)
      std::fill(chains_.begin(), chains_.end(), sectors.solution);
    offer(sectors);
  }

  void begin_cycle(double number, const Budget& budget) {
    cycle_number_ = number;
    next_polish_ = 0;
    const bool near_bound = best_.cost.longest < bound_ + 2 * fleet().spacing;
    const double turn = std::fmod(number, 8);
    const bool tight = near_bound ? turn != 0 || cycles_ == 1 : turn == 4;
    cycle_ = tight ? Cycle::tight() : Cycle::broad(problem_.stops(), problem_.salesmen());
    if (tight || number == 0) return;
    // Later cycles vary their settings. Some start afresh, and more and more reheat the best just a little.
    cycle_.moves.softness = std::max(3.0, cycle_.moves.softness * (0.4 + random_.real()));
    cycle_.hottest = 0.8 + 2.2 * random_.real();
    if (random_.chance(number / cycles_ - 0.1)) {
      cycle_.hottest /= 4;
      std::fill(chains_.begin(), chains_.end(), best_.solution);
    } else if (sweeps_ && random_.chance(0.5)) {
      for (auto& chain : chains_) chain = sweep_sectors(fleet(), random_, budget);
    }
  }

  void anneal(double temperature, const RuinRecreateOptions& moves, const Groups& groups,
              const Budget& budget) {
    std::vector<meta::Result<Itinerary, MinMaxCost>> results(groups.size());
    std::vector<Itinerary> ends(groups.size());
    const std::uint64_t seed = random_();
    budget.parallel_for(groups.size(), [&](std::size_t index, std::size_t /*worker*/) {
      auto own = moves;
      own.routes = groups[index];
      SimulatedAnnealing annealing(problem_, {temperature, temperature, moves_per_step},
                                   RuinRecreate(problem_, std::move(own)));
      Budget stage = budget.nested(stage_steps_, seed + index);
      results[index] = drive(annealing, stage, {.initial = chains_[shared_ ? 0 : index]});
      ends[index] = annealing.current();
    });
    for (std::size_t index = 0; index < groups.size(); ++index) {
      for (const std::size_t route : groups[index]) chains_[0].stops[route] = ends[index].stops[route];
      if (groups[index].empty()) chains_[index] = std::move(ends[index]);
      offer({std::move(results[index].best), results[index].cost});
      evaluations_ += results[index].evaluations;
    }
    if (shared_) offer(priced(chains_[0]));
  }

  // Annealing's moves are short, and cannot mend a long route's overall shape.
  void polish(double done, const Budget& budget) {
    next_polish_ = (std::floor(done * 10) + 1) / 10;
    if (problem_.stops() < 40 * problem_.salesmen()) return;
    const double kicks = done < 0.7 ? 0 : std::min(3.0, moves_per_stop_ * 8e-4);
    const std::uint64_t seed = random_();
    budget.parallel_for(chains_.size() * problem_.salesmen(), [&](std::size_t index, std::size_t /*worker*/) {
      const std::size_t route = index % problem_.salesmen();
      shorten_route(fleet(), route, chains_[index / problem_.salesmen()].stops[route], kicks, seed + index,
                    budget);
    });
    for (const auto& chain : chains_) offer(priced(chain));
  }

  // Routes at a like distance from a random stop tend to be neighbours.
  Groups deal_routes(std::size_t threads) {
    const City pivot = random_.below(fleet().stops);
    std::vector<std::pair<double, std::size_t>> ranked;
    for (const Route& stops : chains_[0].stops) {
      double sum = 0;
      for (int sample = 0; sample < 4; ++sample)
        sum += fleet().metric(pivot, stops[random_.below(stops.size())]);
      ranked.emplace_back(sum, ranked.size());
    }
    std::sort(ranked.begin(), ranked.end());
    Groups groups(std::min(threads, ranked.size() / 2));
    for (std::size_t i = 0; i < ranked.size(); ++i)
      groups[i * groups.size() / ranked.size()].push_back(ranked[i].second);
    return groups;
  }

  RoutesProblem problem_;
  double bound_;
  Member best_;
  std::vector<Itinerary> chains_;
  Random random_;
  Cycle cycle_{};
  std::uint64_t stage_steps_ = 0;
  std::uint64_t evaluations_ = 0;
  double cycles_ = 1;
  double cycle_number_ = 0;
  double moves_per_stop_ = 0;  // Expected, in one cycle.
  double next_polish_ = 0;
  bool shared_ = false;
  bool sweeps_ = false;
};

}  // namespace meta::mtsp::detail
