// `minimise` beside NLopt's BOBYQA and COBYLA and pagmo's CMA-ES, at 20, 100 and 1,000 calls for each
// variable. It prints the table of docs/performance.md. usage: meta-few-calls [SEEDS]
#include <algorithm>
#include <array>
#include <cstdio>
#include <nlopt.hpp>
#include <pagmo/algorithms/cmaes.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problem.hpp>
#include <string>

#include "meta/continuous.hpp"
#include "test_functions.hpp"

namespace {

using benchmarks::Reals;
using benchmarks::TestFunction;

constexpr std::array<std::size_t, 3> budgets{20, 100, 1000};
constexpr double most_digits = 8;

/// Counts a solver's calls, and keeps the digits that it had reached when each budget ran out.
class Referee {
 public:
  explicit Referee(const TestFunction& function) : function_(&function) {}

  [[nodiscard]] const TestFunction& function() const { return *function_; }
  [[nodiscard]] std::size_t calls_left() const { return limit(2) - std::min(limit(2), calls_); }
  [[nodiscard]] const std::array<double, 3>& digits() const { return digits_; }

  meta::Constrained cost(const Reals& x) {
    meta::Constrained cost{.objective = function_->objective(x)};
    for (const double value : function_->constraints(x)) cost.require_at_most(value, 0);
    ++calls_;
    // COBYLA ends on a border, to either side of it by rounding.
    if (cost.violation <= 1e-8) {
      const double size = function_->minimum == 0 ? 1 : std::abs(function_->minimum);
      const double digits = -std::log10(std::max(1e-99, cost.objective - function_->minimum) / size);
      for (std::size_t i = 0; i < budgets.size(); ++i) {
        if (calls_ <= limit(i)) digits_[i] = std::clamp(digits, digits_[i], most_digits);
      }
    }
    return cost;
  }

  /// For solvers that know no constraints.
  double penalised(const Reals& x) {
    const meta::Constrained found = cost(x);
    return found.objective + 100 * std::abs(function_->minimum) * found.violation;
  }

 private:
  [[nodiscard]] std::size_t limit(std::size_t i) const { return budgets[i] * function_->lower.size(); }

  const TestFunction* function_;
  std::size_t calls_ = 0;
  std::array<double, 3> digits_{-2, -2, -2};
};

void run_minimise(Referee& referee, unsigned seed) {
  const meta::VectorProblem problem(referee.function().lower, referee.function().upper,
                                    [&](const Reals& x) { return referee.cost(x); });
  const meta::VectorProblem plain(problem.lower(), problem.upper(),
                                  [&](const Reals& x) { return referee.penalised(x); });
  if (referee.function().kind == "constrained") {
    meta::minimise(problem, {.seed = seed, .evaluations = referee.calls_left()});
  } else {
    meta::minimise(plain, {.seed = seed, .evaluations = referee.calls_left()});
  }
}

/// From random points, again and again, in a box of unit size. COBYLA is given each constraint by itself.
template <nlopt::algorithm Method>
void run_nlopt(Referee& referee, unsigned seed) {
  static constexpr auto point = [](void* data, const double* shares) {
    const TestFunction& function = static_cast<Referee*>(data)->function();
    Reals x(function.lower.size());
    for (std::size_t i = 0; i < x.size(); ++i)
      x[i] = std::lerp(function.lower[i], function.upper[i], shares[i]);
    return x;
  };
  const nlopt::func objective = [](unsigned /*size*/, const double* shares, double* /*gradient*/,
                                   void* data) {
    Referee& own = *static_cast<Referee*>(data);
    return Method == nlopt::LN_COBYLA ? own.cost(point(data, shares)).objective
                                      : own.penalised(point(data, shares));
  };
  const nlopt::mfunc constraints = [](unsigned /*count*/, double* values, unsigned /*size*/,
                                      const double* shares, double* /*gradient*/, void* data) {
    std::ranges::copy(static_cast<Referee*>(data)->function().constraints(point(data, shares)), values);
  };
  meta::Random random(seed);
  Reals shares(referee.function().lower.size());
  const std::size_t count = referee.function().constraints(referee.function().upper).size();
  while (referee.calls_left() > 0) {
    nlopt::opt search(Method, static_cast<unsigned>(shares.size()));
    search.set_lower_bounds(0);
    search.set_upper_bounds(1);
    search.set_min_objective(objective, &referee);
    if (Method == nlopt::LN_COBYLA && count > 0)
      search.add_inequality_mconstraint(constraints, &referee, Reals(count));
    search.set_initial_step(0.25);
    search.set_xtol_abs(1e-10);
    search.set_maxeval(static_cast<int>(referee.calls_left()));
    search.set_maxtime(10);  // COBYLA can loop without a call.
    for (double& share : shares) share = random.real();
    try {
      search.optimize(shares);
    } catch (const nlopt::roundoff_limited&) {
      continue;
    }
  }
}

struct PagmoProblem {
  Referee* referee = nullptr;

  [[nodiscard]] Reals fitness(const Reals& x) const { return {referee->penalised(x)}; }
  [[nodiscard]] std::pair<Reals, Reals> get_bounds() const {
    return {referee->function().lower, referee->function().upper};
  }
};

/// Restarted with twice the population whenever it converges.
void run_pagmo(Referee& referee, unsigned seed) {
  auto size =
      4 + static_cast<std::size_t>(3 * std::log(static_cast<double>(referee.function().lower.size())));
  for (; referee.calls_left() > 0; size *= 2, seed += 1000) {
    const pagmo::population first(pagmo::problem(PagmoProblem{&referee}), size, seed);
    const auto generations = static_cast<unsigned>(referee.calls_left() / size + 1);
    (void)pagmo::cmaes(generations, -1, -1, -1, -1, 0.25, 1e-11, 1e-11, false, true, seed).evolve(first);
  }
}

}  // namespace

int main(int count, char** words) try {
  const auto seeds = static_cast<unsigned>(count > 1 ? std::stoul(words[1]) : 21);
  const std::array solvers{run_minimise, run_nlopt<nlopt::LN_BOBYQA>, run_nlopt<nlopt::LN_COBYLA>, run_pagmo};
  using Row = std::array<std::array<double, 4>, 3>;
  const auto print = [](const std::string& name, const Row& row) {
    std::printf("| %s |", name.c_str());
    for (const auto& digits : row)
      std::printf(" %.1f / %.1f / %.1f / %.1f |", digits[0], digits[1], digits[2], digits[3]);
    std::puts("");
  };
  std::puts("| function, variables | 20 calls for each | 100 | 1,000 |\n|---|---|---|---|");
  const std::array kinds{benchmarks::smooth_functions(), benchmarks::rough_functions(),
                         benchmarks::constrained_functions()};
  const auto functions = static_cast<double>(kinds[0].size() + kinds[1].size() + kinds[2].size());
  Row overall{};
  for (const auto& kind : kinds) {
    for (const TestFunction& function : kind) {
      Row row{};
      for (std::size_t solver = 0; solver < solvers.size(); ++solver) {
        for (unsigned seed = 1; seed <= seeds; ++seed) {
          Referee referee(function);
          solvers[solver](referee, seed);
          for (std::size_t i = 0; i < budgets.size(); ++i) {
            row[i][solver] += referee.digits()[i] / seeds;
            overall[i][solver] += referee.digits()[i] / seeds / functions;
          }
        }
      }
      print(function.kind + ": " + function.name, row);
    }
  }
  print("mean", overall);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
