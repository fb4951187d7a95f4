// Edge assembly on routes, against lengths that are computed anew.
#include "meta/mtsp/route_assembly.hpp"
#include "meta/mtsp/route_improver.hpp"
#include "solving.hpp"

namespace assembly {

using meta::mtsp::Itinerary;
using meta::mtsp::RouteAssembly;
using meta::mtsp::RoutesProblem;
using testing::Kind;

std::vector<Itinerary> rough_members(const RoutesProblem& problem, std::size_t count) {
  meta::Random random(1);
  std::vector<Itinerary> members;
  while (members.size() < count) {
    Itinerary& member = members.emplace_back(problem.random_solution(random));
    meta::mtsp::BriefAnnealing(problem, members.size() % 3)
        .improve(member, problem.cost(member), meta::Budget());
  }
  return members;
}

std::vector<Itinerary> bred(const RoutesProblem& problem, std::vector<Itinerary> members,
                            std::size_t threads) {
  RouteAssembly breed(problem, 30);
  const meta::Budget budget({.threads = threads});
  meta::Random random(2);
  std::size_t generation = 0;
  while (breed(members, generation, 0, random, budget)) REQUIRE(++generation <= 31);
  return members;
}

TEST_CASE("a child of two itineraries is a true solution, and beats its parent") {
  using namespace meta::mtsp::detail;
  int children = 0;
  for (const Kind kind :
       {Kind::plane, Kind::clusters, Kind::coincident, Kind::matrix, Kind::huge, Kind::tiny}) {
    std::vector<meta::Shape> shapes = testing::fleet_shapes();
    shapes.push_back({.salesmen = 25});
    for (const meta::Shape& shape : shapes) {
      CAPTURE(kind);
      meta::Instance instance = testing::make_instance(kind, 40, 3);
      std::vector<double> service(40);
      for (meta::City city = 0; city < 40; ++city) service[city] = instance.distance(5, 6) * (city % 3) / 4;
      instance.set_service(service);
      if (kind == Kind::plane) instance.set_fixed_edges({{7, 8}});
      const RoutesProblem problem(instance, shape);
      const auto graph = graph_of_stops(*problem.fleet(), meta::Budget());
      RouteCrossover crossover(*problem.fleet(), *graph);
      EdgeCensus census;
      census.reset(problem.stops(), 2);
      const auto members = rough_members(problem, 6);
      const auto energy = [&](const Itinerary& itinerary) {
        return smooth_maximum(problem.lengths(itinerary), problem.spacing(), 0.005);
      };
      meta::Random random(4);
      for (std::size_t i = 1; i < members.size(); ++i) {
        const auto child = crossover(members[i - 1], members[i], {&census, 0, problem.spacing(), i}, random);
        if (child.edits.empty()) continue;
        ++children;
        CHECK_NOTHROW(problem.validate(child.itinerary));
        CHECK(energy(child.itinerary) < energy(members[i - 1]));
      }
    }
  }
  CHECK(children > 60);
}

TEST_CASE("threads: random routes are bred to the level of annealed ones, alike on any number of threads") {
  const meta::Instance instance = testing::make_instance(Kind::plane, 80, 5);
  const meta::Shape shape{.salesmen = 3};
  const RoutesProblem problem(instance, shape);
  const auto best = [&](const std::vector<Itinerary>& members) {
    double least = meta::forbidden;
    for (const Itinerary& member : members)
      least = std::min(least, testing::true_cost(instance, problem.to_routes(member), true));
    return least;
  };
  meta::Random random(1);
  std::vector<Itinerary> starts;
  while (starts.size() < 30) starts.push_back(problem.random_solution(random));
  const auto members = bred(problem, starts, 1);
  CHECK(best(members) < 1.02 * best(rough_members(problem, 3)));
  CHECK(bred(problem, starts, 3) == members);
}

TEST_CASE("routes under asymmetric costs are not bred") {
  const RoutesProblem problem(testing::make_instance(Kind::asymmetric, 20, 5), {.salesmen = 3});
  const auto starts = rough_members(problem, 4);
  CHECK(bred(problem, starts, 1) == starts);
}

}  // namespace assembly
