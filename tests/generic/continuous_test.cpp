// Real vectors: SQP, CMA-ES, differential evolution and their union under `minimise`.
#include "meta/continuous.hpp"

#include <numbers>
#include <set>

#include "support.hpp"

namespace {

using Plain = meta::VectorProblem<std::function<double(const Eigen::VectorXd&)>>;
using Bounded = std::function<meta::Constrained(const Eigen::VectorXd&)>;

auto in_box(std::size_t size, double (*function)(const Eigen::VectorXd&)) {
  return Plain(size, -5, 4, [=](const Eigen::VectorXd& x) {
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

// Rosenbrock's.
double valley(const Eigen::VectorXd& x) {
  double sum = 0;
  for (Eigen::Index i = 1; i < x.size(); ++i)
    sum += 100 * std::pow(x[i] - x[i - 1] * x[i - 1], 2) + std::pow(1 - x[i - 1], 2);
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

TEST_CASE("differential evolution draws three different members, none of them the target") {
  meta::Random random;
  std::set<std::array<std::size_t, 3>> seen;
  for (int draw = 0; draw < 1000; ++draw) seen.insert(meta::detail::numeric::three_others(2, 5, random));
  CHECK(seen.size() == 4 * 3 * 2);
  for (const auto& [base, from, to] : seen) CHECK(std::set<std::size_t>{base, from, to, 2}.size() == 4);
}

TEST_CASE("bounds are lists of any kind, and bad ones are refused by their variable") {
  const std::vector<int> whole{-5, 0};
  for (const meta::VectorSpace& space :
       {meta::VectorSpace({-5, 0}, {10, 15}), meta::VectorSpace(whole, std::array{10.0, 15.0}),
        meta::VectorSpace(Eigen::Vector2d(-5, 0), std::vector{10.0, 15.0})}) {
    CHECK((space.lower() == Eigen::Vector2d(-5, 0) && space.upper() == Eigen::Vector2d(10, 15)));
  }
  CHECK(meta::VectorSpace({3}, {4}).lower().size() == 1);
  CHECK_FAILS(meta::VectorSpace({0, 2}, {1, 1}), "variable 1");
  CHECK_FAILS(meta::VectorSpace({0, std::nan("")}, {1, 1}), "variable 1");
  Plain problem({0, 0.2, -HUGE_VAL}, {2.5, 0.8, 0}, slope);
  CHECK_FAILS(problem.set_whole(1), "variable 1: no whole number");
  CHECK_FAILS(problem.set_whole(3), "variable 3");
  problem.set_whole(0);
  CHECK(problem.upper()[0] == 2);
  CHECK_FAILS(meta::minimise(problem, {.evaluations = 9}), "variable 2: no random solution");
  CHECK_FAILS(meta::minimise(problem, {.initial = Eigen::Vector3d(0.5, 0.5, 0)}),
              "variable 0: initial must be whole");
}

TEST_CASE("whole, real and fixed variables mix, under every solver") {
  Plain problem({-9, -9, 7, -9, -9}, {9, 9, 7, 9, 9}, [](const Eigen::VectorXd& x) {
    if (x[0] != std::round(x[0]) || x[3] != std::round(x[3]) || x[2] != 7)
      throw std::logic_error("not allowed");
    return std::pow(x[0] - 2.2, 2) + 9 * std::pow(x[1] - x[0] / 3, 2) + std::pow(x[3] + 4, 2) +
           std::pow(x[4] + x[3], 2);
  });
  problem.set_whole(0);
  problem.set_whole(3);
  CHECK(meta::minimise(problem, {.evaluations = 200}).cost == doctest::Approx(0.04));
  CHECK(meta::CmaEs(problem).run({.evaluations = 1200}).cost == doctest::Approx(0.04));
  CHECK(meta::DifferentialEvolution(problem).run({.evaluations = 2000}).cost < 0.5);
  CHECK(meta::SimulatedAnnealing(problem).run({.evaluations = 3000}).cost < 2);
}

TEST_CASE("fixed variables change nothing, and with no other a run makes one call") {
  const auto run = [](Eigen::Index size) {
    Eigen::VectorXd lower = Eigen::VectorXd::Ones(size);
    Eigen::VectorXd upper = lower;
    lower.head(3).fill(-5), upper.head(3).fill(5);
    const Plain problem(lower, upper, [](const Eigen::VectorXd& x) { return valley(x.head(3)); });
    return meta::minimise(problem, {.target = 1e-9, .initial = upper, .evaluations = 400});
  };
  CHECK(run(40).cost < 1e-9);
  CHECK(run(40).evaluations == run(3).evaluations);
  const auto result = meta::minimise(Plain({1, 2}, {1, 2}, slope), {.evaluations = 100});
  CHECK((result.evaluations == 1 && result.stop_reason == meta::StopReason::finished));
}

TEST_CASE("a start is used, whatever the bounds, the units and the holes in the cost") {
  for (const double unit : {1.0, 1e-7, 1e6}) {
    for (const double bound : {5 * unit, 1e12 * unit, HUGE_VAL}) {
      CAPTURE(unit);
      CAPTURE(bound);
      const Plain problem(4, -bound, bound, [=](const Eigen::VectorXd& x) {
        return (x.array() / unit - 1).abs().maxCoeff() > 0.11 ? HUGE_VAL : valley(x / unit);
      });
      const Eigen::VectorXd guess = Eigen::VectorXd::Constant(4, 0.9 * unit);
      CHECK(meta::minimise(problem, {.initial = guess, .evaluations = 350}).cost < 1e-6);
      CHECK(meta::CmaEs(problem).run({.initial = guess, .evaluations = 400}).cost < problem.cost(guess) / 10);
    }
  }
  const Plain distant(2, -HUGE_VAL, HUGE_VAL,
                      [](const Eigen::VectorXd& x) { return (x.array() - 3e7).abs().sum(); });
  CHECK(meta::minimise(distant, {.initial = Eigen::Vector2d(0, 0), .evaluations = 1500}).cost < 1e-3);
}

TEST_CASE("SQP needs few calls on a smooth cost, even one that is offset, tiny or printed to a few digits") {
  const std::vector<std::function<double(double)>> distortions{
      [](double cost) { return cost + 1e5; }, [](double cost) { return cost * 1e-150; },
      [](double cost) { return std::round(cost * 1e7) / 1e7; }};
  for (const auto& distorted : distortions) {
    const Plain problem(3, -5, 4, [&](const Eigen::VectorXd& x) { return distorted(valley(x)); });
    const auto result = meta::Sqp(problem).run({.initial = Eigen::Vector3d(0, 0, 0), .evaluations = 1000});
    CHECK(valley(result.best) < 1e-3);
    CHECK((result.stop_reason == meta::StopReason::finished && result.evaluations < 400));
  }
}

TEST_CASE("a quadratic's minimum within bounds and planes is no higher than any sampled point") {
  using meta::detail::numeric::Point;
  meta::Random random;
  const auto draw = [&] {
    return Point{2 * random.real() - 1, 2 * random.real() - 1, 2 * random.real() - 1};
  };
  for (int round = 0; round < 30; ++round) {
    const Point curvatures{0.1, 1, 3 * random.real() + 0.01};
    const Point gradient = draw();
    std::vector<meta::detail::numeric::HalfSpace> spaces;
    while (spaces.size() < 5) spaces.push_back({draw(), random.real() / 4});
    const auto value = [&](const Point& x) {
      double sum = 0;
      for (std::size_t i = 0; i < 3; ++i) sum += x[i] * (gradient[i] + curvatures[i] * x[i] / 2);
      for (const auto& space : spaces)
        sum += meta::detail::numeric::dot(space.normal, x) > space.limit + 1e-9 ? 1e9 : 0;
      return sum;
    };
    const auto found = meta::detail::numeric::QuadraticModel(curvatures)
                           .minimum(gradient, Point(3, -1), Point(3, 1), spaces);
    double least = 0;
    for (int sample = 0; sample < 500; ++sample) least = std::min(least, value(draw()));
    CHECK((found.consistent && meta::detail::numeric::largest(found.step) <= 1 &&
           value(found.step) <= least + 1e-9));
  }
}

TEST_CASE(
    "constraints are met in few calls: equalities, unlike units, and an objective that is NaN outside") {
  const auto solved = [](std::size_t size, std::uint64_t calls, const Bounded& cost) {
    const auto result = meta::minimise(meta::VectorProblem(size, -5, 5, cost), {.evaluations = calls});
    return result.feasible ? result.cost.objective : HUGE_VAL;
  };
  CHECK(solved(4, 400, [](const Eigen::VectorXd& x) {
          meta::Constrained cost{.objective = x.sum()};
          cost.require_equal(x.squaredNorm(), 4, 1e-6);
          return cost;
        }) == doctest::Approx(-4).epsilon(1e-4));
  CHECK(solved(3, 400, [](const Eigen::VectorXd& x) {
          meta::Constrained cost{.objective = -x.sum()};
          cost.require_at_most(1e6 * x.head(2).squaredNorm(), 2e6);
          cost.require_at_most(1e-3 * x[2], 1e-3 * x[0]);
          return cost;
        }) == doctest::Approx(-std::sqrt(10.0)).epsilon(1e-4));
  CHECK(
      solved(6, 800, [](const Eigen::VectorXd& x) {
        return meta::Constrained{(3 - x.array()).max(0).sum(), (x.array() - 3 - (x.array() - 3).log()).sum()};
      }) == doctest::Approx(6).epsilon(1e-4));
}
