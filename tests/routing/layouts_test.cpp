// The large-scale moves of the search for several salesmen.
#include <mutex>

#include "meta/mtsp/methods/race.hpp"
#include "solving.hpp"

namespace layouts {

using testing::Kind;

TEST_CASE("a recombination is a true solution, and takes each parent's better places") {
  int better_than_both = 0;
  for (const Kind kind : {Kind::plane, Kind::coincident, Kind::asymmetric}) {
    for (const meta::Shape& shape : testing::fleet_shapes()) {
      const meta::Instance instance = testing::make_instance(kind, 50, 2);
      const meta::mtsp::RoutesProblem problem(instance, shape);
      const meta::mtsp::RouteRecombination recombine(problem);
      meta::Random random(3);
      const auto longest = [&](const auto& itinerary) {
        return meta::evaluate(instance, problem.to_routes(itinerary), shape).longest;
      };
      for (int round = 0; round < 6; ++round) {
        const auto one = problem.random_solution(random);
        auto other = one;
        for (int swap = 0; swap < 4; ++swap) {
          meta::Route& first = other.stops[random.below(other.stops.size())];
          meta::Route& second = other.stops[random.below(other.stops.size())];
          std::swap(first[random.below(first.size())], second[random.below(second.size())]);
        }
        const double parents = std::min(longest(one), longest(other));
        const double child = longest(recombine(one, other, 1));
        CHECK(child <= parents * (1 + 1e-5));
        better_than_both += child < parents * (1 - 1e-5) ? 1 : 0;
      }
    }
  }
  CHECK(better_than_both > 10);
}

// Towns on the corners of a square, each a ring of stops whose first is its depot.
meta::Instance towns(std::size_t ring) {
  std::vector<meta::Point> points;
  for (std::size_t city = 0; city < 4 * ring; ++city) {
    const std::size_t place = city / 4;
    const double angle = 6.283185307179586 * static_cast<double>(place) / static_cast<double>(ring);
    points.push_back({std::cos(angle) + (city % 2 == 0 ? 0 : 50), std::sin(angle) + (city % 4 < 2 ? 0 : 50)});
  }
  return meta::Instance::from_points(points);
}

TEST_CASE("salesmen who start in one another's towns trade depots") {
  constexpr std::size_t ring = 20;
  meta::mtsp::Options options{.iterations = 10, .threads = 1, .shape = {.depots = {0, 1, 2, 3}}};
  const double perimeter = 2 * ring * std::sin(3.141592653589793 / ring);
  CHECK(testing::close(testing::solved(towns(ring), options).cost, perimeter));
  options.initial = meta::Routes{{0}, {1}, {2}, {3}};
  for (meta::City city = 4; city < 4 * ring; ++city) (*options.initial)[(city + 1) % 4].push_back(city);
  CHECK(testing::close(testing::solved(towns(ring), options).cost, perimeter));
}

TEST_CASE("the race reaches the optimum of small problems of every shape") {
  for (const meta::Shape& shape : testing::fleet_shapes()) {
    const meta::Instance instance = testing::make_instance(Kind::asymmetric, 8, 4);
    const auto result = meta::mtsp::race(meta::mtsp::RoutesProblem(instance, shape)).run({.iterations = 8});
    CHECK(result.cost.longest == testing::brute_force(instance, shape));
  }
}

TEST_CASE("coarsened layouts give each of two far towns a salesman") {
  const meta::Instance all = towns(60);
  std::vector<meta::Point> points{{25, 0}};
  for (const meta::Point point : all.points())
    points.push_back({point.x, point.y > 25 ? point.y - 47 : point.y});
  const meta::mtsp::RoutesProblem problem(meta::Instance::from_points(points), {.salesmen = 2});
  meta::mtsp::VariedLayouts start(problem);
  const meta::Budget budget;
  meta::Random random(1);
  start.prepare(budget);
  double best = meta::forbidden;
  for (int attempt = 0; attempt < 2; ++attempt) {
    const auto layout = start(random, budget);
    problem.validate(layout);
    best = std::min(best, problem.cost(layout).longest);
  }
  CHECK(best < 70);  // The way there and back is 48, the rings 13, and a visit to both towns over 96.
}

TEST_CASE("threads: the parts of one chain go on from the same multipliers") {
  struct Log {
    std::mutex mutex;
    std::vector<std::vector<double>> resumed;
  } log;
  struct Logged : meta::mtsp::RuinRecreate {
    Log* log;

    void resume(const std::vector<double>& multipliers) {
      const std::scoped_lock lock(log->mutex);
      log->resumed.push_back(multipliers);
      RuinRecreate::resume(multipliers);
    }
  };
  const meta::mtsp::RoutesProblem problem(testing::make_instance(Kind::plane, 100, 1), {.salesmen = 6});
  const auto moves = [&](const auto& /*cycle*/, double /*done*/, const std::vector<std::size_t>* routes) {
    return Logged{meta::mtsp::RuinRecreate(
                      problem, {.routes = routes != nullptr ? *routes : std::vector<std::size_t>()}),
                  &log};
  };
  meta::mtsp::staged_annealing(problem, {}, meta::with::moves(moves)).run({.iterations = 3, .threads = 2});
  REQUIRE(log.resumed.size() == 4);
  CHECK(log.resumed[0] == log.resumed[1]);
  CHECK(std::count(log.resumed[0].begin(), log.resumed[0].end(), 0.0) <= 1);
  CHECK(log.resumed[2] != log.resumed[0]);
}

}  // namespace layouts
