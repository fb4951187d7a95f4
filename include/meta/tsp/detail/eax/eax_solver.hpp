// The edge-assembly algorithm as a solver of ordinary tours, and the population that fits a time limit.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "meta/tsp/edge_assembly.hpp"

namespace meta::tsp::detail {

/// Predicts the time until a population converges. The exponents were fitted on TSPLIB instances of 1,000
/// to 13,000 cities; the factor is corrected by each run that is timed.
class EaxPace {
 public:
  [[nodiscard]] double population_for(double seconds, std::size_t nodes) const {
    return std::pow(seconds / (factor_ * work(1, nodes)), 0.8);
  }

  void observe(double seconds, std::size_t population, std::size_t nodes) {
    const double seen = seconds / work(static_cast<double>(population), nodes);
    factor_ = std::exchange(observed_, true) ? (factor_ + seen) / 2 : seen;
  }

 private:
  static double work(double population, std::size_t nodes) {
    return std::pow(population, 1.25) * std::pow(static_cast<double>(nodes) + 100, 1.35);
  }

  double factor_ = 1e-7;
  bool observed_ = false;
};

struct EaxPlan {
  std::size_t population = 100;
  std::size_t children = 30;
  bool hurry = false;  // Drop members when the population would not converge within the time limit.
};

/// An initial tour does not join the population, which it would take over; it is only the best to beat.
class EaxSearch : public Runnable<EaxSearch, TourProblem> {
 public:
  using Algorithm = GeneticAlgorithm<EaxProblem, EdgeAssembly, NoMutation, EveryoneSelection,
                                     EntropyReplacement, FounderImprover>;

  /// `graph` is symmetric.
  EaxSearch(const SharedGraph& graph, EaxPlan plan)
      : problem_(graph),
        plan_(plan),
        algorithm_(EaxProblem(graph), {.population = plan.population, .elite = 0, .pairing = Pairing::ring},
                   EdgeAssembly(graph, shared_, plan.children), {}, {},
                   EntropyReplacement(shared_, plan.hurry),
                   {LinKernighan(problem_, {.depth = 5, .or_depth = 0, .breadth = {3, 1, 1, 1}})}) {}

  /// Breeds the given tours with one another, and with no new ones.
  static EaxSearch among(const SharedGraph& graph, const std::vector<Permutation>& tours) {
    EaxSearch search(graph, {.population = tours.size()});
    for (const Permutation& tour : tours) search.founders_.push_back({EaxTour(tour), graph->length(tour)});
    return search;
  }

  void start(const Budget& budget, const std::optional<Permutation>& /*initial*/) {
    if (!founders_.empty()) {
      algorithm_.prepare(budget);
      return algorithm_.adopt(founders_, budget);
    }
    BudgetOptions founding = budget.options();
    if (founding.seconds) founding.seconds = budget.seconds_left() * (plan_.hurry ? 0.3 : 1);
    algorithm_.start(Budget(founding));
  }

  bool step(const Budget& budget) { return algorithm_.step(budget); }

  /// A guest is let in only once the population has nearly converged.
  void receive(const Permutation& tour, const Budget& budget) {
    if (shared_->variety < 0.4) algorithm_.receive(EaxTour(tour), budget);
  }

  [[nodiscard]] const TourProblem& problem() const { return problem_; }
  [[nodiscard]] Permutation best() const { return algorithm_.best().permutation(); }
  [[nodiscard]] double best_cost() const { return algorithm_.best_cost(); }
  [[nodiscard]] std::uint64_t evaluations() const { return algorithm_.evaluations(); }

  /// The mean of the planned population and what is left of it.
  [[nodiscard]] std::size_t effective_population() const {
    return (plan_.population + algorithm_.population().size()) / 2;
  }

 private:
  TourProblem problem_;
  EaxPlan plan_;
  std::shared_ptr<EaxShared> shared_ = std::make_shared<EaxShared>();
  Algorithm algorithm_;
  PopulationOf<EaxProblem> founders_;
};

}  // namespace meta::tsp::detail
