// Real vectors: CMA-ES, differential evolution and their union under `minimise`.
#include "meta/continuous.hpp"

#include <numbers>

#include "support.hpp"

namespace {

auto in_box(std::size_t size, double (*function)(const Eigen::VectorXd&)) {
  return meta::VectorProblem(size, -5, 4, [=](const Eigen::VectorXd& x) {
    if (!(x.minCoeff() >= -5 && x.maxCoeff() <= 4)) throw std::logic_error("asked outside the box");
    return function(x);
  });
}

// Its axes are turned, and differ a thousandfold in length.
double narrow_valley(const Eigen::VectorXd& x) {
  return 1e6 * std::pow(x[0] + x[1] + x[2] - 1, 2) + 1e3 * std::pow(x[0] - x[1], 2) +
         std::pow(x[0] + x[1] - 2 * x[2], 2);
}

double rastrigin(const Eigen::VectorXd& x) {
  double sum = 0;
  for (const double value : x)
    sum += std::pow(value - 1, 2) + 10 - 10 * std::cos(2 * std::numbers::pi * value);
  return sum;
}

double slope(const Eigen::VectorXd& x) { return x.sum() + 5 * static_cast<double>(x.size()); }

}  // namespace

TEST_CASE("CMA-ES learns a narrow valley, and a diagonal one cannot") {
  const auto problem = in_box(3, narrow_valley);
  CHECK(meta::CmaEs(problem).run({.evaluations = 1500}).cost < 1e-12);
  CHECK(meta::CmaEs(problem, {.diagonal = true}).run({.evaluations = 1500}).cost > 1e-9);
  CHECK(meta::CmaEs(in_box(3, slope), {.growth = 0}).run({.iterations = 9999}).stop_reason ==
        meta::StopReason::finished);
  CHECK_FAILS(meta::CmaEs(problem, {.population = 3}), "population");
}

TEST_CASE("differential evolution and minimise find the one best of many minima, and a corner") {
  CHECK(meta::DifferentialEvolution(in_box(4, rastrigin)).run({.target = 1e-9, .evaluations = 8000}).cost <
        1e-9);
  CHECK(meta::minimise(in_box(4, rastrigin), {.target = 1e-9, .evaluations = 15'000}).cost < 1e-9);
  CHECK(meta::minimise(in_box(4, slope), {.evaluations = 2500}).cost < 1e-8);
}

TEST_CASE("a constrained optimum is found on its boundary, with a fixed variable beside it") {
  const meta::VectorProblem disc(
      Eigen::Vector3d(-9, -9, 7), Eigen::Vector3d(9, 9, 7), [](const std::vector<double>& x) {
        return meta::Constrained{.violation = x[0] * x[0] + x[1] * x[1] - 2, .objective = x[0] + x[1] + x[2]};
      });
  const auto result = meta::maximise(disc, {.evaluations = 4000});
  CHECK(result.feasible);
  CHECK(result.cost.objective == doctest::Approx(9).epsilon(1e-6));
}
