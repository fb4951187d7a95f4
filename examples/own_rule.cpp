// Balanced routes under a rule of one's own, beside a stock one: only the first salesman has a cooled van.
#include <iostream>
#include <meta/mtsp/methods/fleet_annealing.hpp>
#include <vector>

struct CooledVan {
  using Piece = int;  // What a piece of a route carries: its chilled stops that are on a warm van.
  std::vector<bool> chilled;

  [[nodiscard]] int piece(meta::mtsp::Placement placement) const {
    return chilled[placement.city] && placement.salesman != 0 ? 1 : 0;
  }
  static int join(int first, double /*distance*/, int second) { return first + second; }
  static int without(int whole, int piece) { return whole - piece; }
  static double violation(int whole, meta::mtsp::RouteFigures /*route*/) { return whole; }
};

int main() try {
  // Twelve shops along a road, with the depot in the middle. The second from each end takes chilled goods.
  std::vector<meta::Point> road;
  for (int x = -6; x <= 6; ++x) road.push_back({static_cast<double>(x), 0});
  CooledVan rule{std::vector<bool>(road.size())};
  rule.chilled[1] = rule.chilled[11] = true;

  const meta::mtsp::FleetProblem problem(meta::Instance::from_points(road),
                                         {.salesmen = 3, .depots = {6}, .rules = {.max_stops = 4}},
                                         meta::mtsp::LongestRoute{}, rule);
  const auto result = meta::mtsp::fleet_annealing(problem).run({.iterations = 20});
  std::cout << "longest " << result.cost.objective << '\n';
  for (const meta::Route& route : problem.to_routes(result.best)) {
    for (const meta::City city : route) std::cout << city << ' ';
    std::cout << '\n';
  }
  return result.feasible ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
