// Edge assembly crossover and its entropy-preserving replacement (Nagata and Kobayashi, 2013), as
// policies of `GeneticAlgorithm`. A child is an edit of its first parent, and only the chosen one is applied.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "meta/genetic.hpp"
#include "meta/routing/detail/greedy.hpp"
#include "meta/tsp/detail/eax/eax_cycles.hpp"
#include "meta/tsp/detail/eax/eax_repair.hpp"
#include "meta/tsp/lin_kernighan.hpp"

namespace meta::tsp::detail {

/// Random solutions are randomised greedy tours, which Lin-Kernighan makes into good, varied founders.
class EaxProblem {
 public:
  explicit EaxProblem(SharedGraph graph) : graph_(std::move(graph)) {}

  EaxTour random_solution(Random& random) const {
    Fragments fragments(graph_->metric);
    const Permutation nodes = random_permutation(graph_->size(), random);
    const auto& arcs = graph_->arcs();
    for (int pass = 0; pass < 2; ++pass) {
      for (const City node : nodes) {
        for (const auto& arc : arcs[node]) {
          if (!fragments.is_end(node) || arc.weight > graph_->metric.penalty() / 2) break;
          if (!random.chance(0.3) && fragments.join(node, arc.to)) break;
        }
      }
    }
    return EaxTour(fragments.finish());
  }

  [[nodiscard]] double cost(const EaxTour& tour) const { return graph_->length(tour.order); }

 private:
  SharedGraph graph_;
};

struct FounderImprover {
  LinKernighan search;

  double improve(EaxTour& tour, double cost, const Budget& budget) {
    Permutation order = tour.permutation();
    cost = search.improve(order, cost, budget, nullptr);
    tour = EaxTour(order);
    return cost;
  }
};

/// Written by the replacement between generations, and read by the crossovers during one.
struct EaxShared {
  EdgeCensus census;
  double variety = 1;   // The entropy that is left, as a share of the founders'.
  bool blocks = false;  // The second stage: children take sets of cycles instead of single ones.
};

class EdgeAssembly {
 public:
  using Offspring = TourEdit;

  EdgeAssembly(SharedGraph graph, std::shared_ptr<const EaxShared> shared, std::size_t children)
      : graph_(std::move(graph)), shared_(std::move(shared)), children_(children), joiner_(*graph_) {}

  /// Leaves in `best` the child with the most gain for the entropy that it costs, if any gains.
  void operator()(const EaxTour& a, const EaxTour& b, TourEdit& best, Random& random) {
    best.clear();
    cycles_.trace(a, b, shared_->blocks ? max_eax_nodes : children_, random);
    best.parents_differ = cycles_.count() > 0;
    if (cycles_.count() < 2) return;  // The only child would be B itself.
    trials_.resize(children_);
    ranking_.clear();
    if (shared_->blocks) {
      propose_blocks(a, random);
    } else {
      for (std::uint32_t cycle = 0; cycle < cycles_.count(); ++cycle) propose({&cycle, 1});
    }
    // Joining subtours is the costly part and seldom gains, so a child's score before it is taken as a
    // ceiling.
    std::sort(ranking_.begin(), ranking_.end(), std::greater{});
    joiner_.prepare(a);
    double best_score = 0;
    for (const auto& [ceiling, index] : ranking_) {
      if (ceiling <= best_score) break;
      TourEdit& trial = trials_[index];
      if (!joiner_.repair(trial)) continue;
      const double value = score(trial);
      if (value <= best_score || becomes(trial, b)) continue;
      best_score = value;
      std::swap(best, trial);
      best.parents_differ = true;
    }
  }

 private:
  [[nodiscard]] double score(const TourEdit& edit) const {
    double loss = 0;
    for (const auto edge : edit.removed) loss += shared_->census.loss(edge, false);
    for (const auto edge : edit.added) loss += shared_->census.loss(edge, true);
    return edit.gain / std::max(loss, 1e-9);
  }

  // A child that has taken nearly all of B's edges only narrows the population.
  [[nodiscard]] bool becomes(const TourEdit& edit, const EaxTour& b) const {
    if (!shared_->blocks) return false;
    std::size_t differing = 0;
    for (std::size_t cycle = 0; cycle < cycles_.count(); ++cycle) differing += cycles_[cycle].size() / 2;
    const auto taken = std::count_if(edit.added.begin(), edit.added.end(),
                                     [&](NodePair edge) { return b.links[edge.low].has(edge.high); });
    return 2 * (differing - std::min(differing, static_cast<std::size_t>(taken))) < edit.added.size();
  }

  void propose(std::span<const std::uint32_t> chosen) {
    TourEdit& trial = trials_[ranking_.size()];
    trial.clear();
    for (const auto cycle : chosen) {
      const auto nodes = cycles_[cycle];
      for (std::size_t i = 0; i < nodes.size(); i += 2) {
        const SmallNode after = nodes[i + 2 == nodes.size() ? 0 : i + 2];
        trial.removed.push_back(NodePair::of(nodes[i], nodes[i + 1]));
        trial.added.push_back(NodePair::of(nodes[i + 1], after));
        trial.gain += graph_->metric(nodes[i], nodes[i + 1]) - graph_->metric(nodes[i + 1], after);
      }
    }
    if (trial.gain > 0) ranking_.emplace_back(score(trial), ranking_.size());
  }

  void propose_blocks(const EaxTour& a, Random& random) {
    blocks_.prepare(cycles_, a);
    Permutation centres = identity_permutation(cycles_.count());
    std::stable_sort(centres.begin(), centres.end(),
                     [&](auto x, auto y) { return cycles_[x].size() > cycles_[y].size(); });
    centres.resize(std::min(centres.size(), children_));
    for (const auto centre : centres) propose(blocks_.choose(cycles_, centre, random));
  }

  SharedGraph graph_;
  std::shared_ptr<const EaxShared> shared_;
  std::size_t children_;
  AlternatingCycles cycles_;
  BlockChooser blocks_;
  SubtourJoiner joiner_;
  std::vector<TourEdit> trials_;
  std::vector<std::pair<double, std::size_t>> ranking_;
};

/// Applies each edit to its parent, keeps the census, and moves on a stage when few children gain.
class EntropyReplacement {
 public:
  using EaxMember = Member<EaxTour, double>;

  /// With `hurry`, members are dropped when the population would not converge within the time limit.
  EntropyReplacement(std::shared_ptr<EaxShared> shared, bool hurry)
      : shared_(std::move(shared)), hurry_(hurry) {}

  void start(const std::vector<EaxMember>& population) {
    shared_->census.reset(population.front().solution.order.size(), population.size());
    shared_->blocks = false;
    for (const auto& member : population) shared_->census.count(member.solution, true);
    success_ = shared_->variety = 1;
    first_entropy_ = shared_->census.entropy(population.size());
    trail_.clear();
  }

  void exchange(const EaxMember& leaving, const EaxMember& joining) {
    shared_->census.count(leaving.solution, false);
    shared_->census.count(joining.solution, true);
  }

  bool operator()(std::vector<EaxMember>& population, std::vector<TourEdit>& edits, const Brood& brood,
                  const Budget& budget) {
    const auto gains = [&](std::size_t i) { return brood.born[i] != 0 && edits[i].gain > 0; };
    editors_.resize(budget.threads());
    budget.parallel_for(edits.size(), [&](std::size_t i, std::size_t worker) {
      if (!gains(i)) return;
      editors_[worker].value.apply(population[brood.parents[i]].solution, edits[i]);
      population[brood.parents[i]].cost -= edits[i].gain;
    });
    double improved = 0;
    for (std::size_t i = 0; i < edits.size(); ++i) {
      if (!gains(i)) continue;
      for (const auto edge : edits[i].removed) shared_->census.count(edge, false);
      for (const auto edge : edits[i].added) shared_->census.count(edge, true);
      ++improved;
    }
    success_ = 0.7 * success_ + 0.3 * improved / static_cast<double>(edits.size());
    shared_->variety = first_entropy_ > 0 ? shared_->census.entropy(population.size()) / first_entropy_ : 0;
    if (hurry_) keep_pace(population, budget);
    if (shared_->blocks) return success_ > 0.005;
    if (success_ < 0.3) {
      shared_->blocks = true;
      success_ = 1;
    }
    return true;
  }

 private:
  // Entropy falls ever faster, and its power 1.7 about linearly, so that gives the time still needed.
  void keep_pace(std::vector<EaxMember>& population, const Budget& budget) {
    trail_.emplace_back(budget.elapsed(), std::pow(shared_->variety, 1.7));
    if (budget.progress() < 0.25 || trail_.size() < 10 || shared_->variety < 0.15) return;
    const auto [then, before] = trail_[trail_.size() - std::max<std::size_t>(10, trail_.size() / 8)];
    const auto [now, after] = trail_.back();
    const double reachable = (before - after) / (now - then) * 0.85 * budget.seconds_left();
    if (reachable >= after || population.size() <= 8) return;
    for (std::size_t dropped = 1 + population.size() / 10; dropped > 0; --dropped) {
      shared_->census.count(population.back().solution, false);
      population.pop_back();
    }
    trail_.clear();
  }

  std::shared_ptr<EaxShared> shared_;
  bool hurry_;
  double first_entropy_ = 0;
  std::vector<std::pair<double, double>> trail_;  // Time and powered variety, since the last drop.
  std::vector<Padded<TourEditor>> editors_;
  double success_ = 1;  // The share of pairs that gained, smoothed over generations.
};

}  // namespace meta::tsp::detail
