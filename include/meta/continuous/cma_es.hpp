// CMA-ES (Hansen and Ostermeier, 2001) inside a box, restarted with ever larger populations (Auger and
// Hansen, 2005). An iteration is one generation, evaluated on threads or in batches.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "meta/continuous/detail/box_search.hpp"
#include "meta/continuous/detail/cma_run.hpp"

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

namespace detail::numeric {

template <class Cost>
struct RestartedCma {
  CmaEsOptions options;
  CmaRun<Cost> run{};
  std::vector<Sample<Cost>> generation{};
  double size = 0;
  std::size_t restarts = 0;

  void start(const Sample<Cost>& first, bool is_guess, const Domain& domain) {
    restarts = 0;
    generation.clear();
    search_around(first.solution, options.step, domain);
    if (is_guess) run.shrink_until_better_than(first.cost);
  }

  void search_around(const Point& centre, double step, const Domain& domain) {
    size = static_cast<double>(options.population.value_or(usual_population(domain)));
    run = CmaRun<Cost>(centre, step, domain, options.diagonal);
  }

  bool step(const Oracle<Cost>& oracle) {
    std::vector<Sample<Cost>> samples(static_cast<std::size_t>(size));
    for (auto& sample : samples) run.ask(sample.solution, oracle.domain, oracle.random);
    if (!oracle.evaluate(samples)) return run.withdraw(), true;
    for (const auto& sample : samples) run.tell(sample.cost);
    generation = std::move(samples);
    if (run.learn(oracle.domain)) return true;
    if (options.growth == 0) return false;
    ++restarts;
    size = std::min(size * options.growth, std::max(size, double{largest_population}));
    const Point centre = oracle.random_point();
    run = CmaRun<Cost>(centre, options.step, oracle.domain, options.diagonal,
                       distance(centre, generation[0].solution, oracle.domain));
    return true;
  }

  // The present run is not disturbed.
  static void receive(const Sample<Cost>& /*migrant*/, const Domain& /*domain*/) {}
  [[nodiscard]] std::span<const Sample<Cost>> population() const { return generation; }
};

}  // namespace detail::numeric

/// Samples a normal distribution and shapes it after the better samples. It suits smooth functions, however
/// they are scaled or turned. The problem has `lower()` and `upper()`, and is never asked outside them.
/// From an `initial` solution, steps shrink until a sample beats it.
template <Problem P>
  requires detail::Boxed<P>
class CmaEs : public detail::BoxSearch<CmaEs<P>, P, detail::numeric::RestartedCma<CostOf<P>>> {
 public:
  explicit CmaEs(P problem, CmaEsOptions options = {}) : CmaEs::BoxSearch(std::move(problem), {options}, 4) {
    options.validate();
  }

  /// Begins a run around `centre`, with a standard deviation of `step` of each range and the first
  /// population.
  void search_around(const SolutionOf<P>& centre, double step) {
    this->strategy_.search_around(this->point_of(centre), step, this->domain_);
  }

  /// How many runs have converged.
  [[nodiscard]] std::size_t restarts() const { return this->strategy_.restarts; }
};

}  // namespace meta
