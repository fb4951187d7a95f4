// The search under rules, against a brute force that shares no code with the library's.
#include "meta/mtsp/fleet_start.hpp"
#include "solving.hpp"

namespace fleets {

using meta::City;
using meta::forbidden;
using meta::Route;
using meta::Routes;
using testing::Kind;

struct Case {
  meta::Instance instance;
  meta::Shape shape;  // With a depot for each salesman, and no end or an end for each.

  [[nodiscard]] bool closed() const { return !shape.open && shape.ends.empty(); }

  // `route` lists its depot and end.
  [[nodiscard]] double length(Route route) const {
    const meta::Rules& rules = shape.rules;
    const std::size_t stops = route.size() - (shape.ends.empty() ? 1 : 2);
    const std::size_t served = route.size();
    if (closed()) route.push_back(route[0]);
    double length = 0;
    double load = 0;
    double clock = 0;
    for (std::size_t i = 0; i < route.size(); ++i) {
      const double leg = i == 0 ? 0 : instance.distance(route[i - 1], route[i]);
      length += leg + (rules.windows || i >= served ? 0 : instance.service(route[i]));
      if (i >= 1 && i <= stops) load += instance.demand(route[i]);
      clock = std::max(clock + leg, instance.window(route[i]).earliest);
      if (rules.windows && clock > instance.window(route[i]).latest) return forbidden;
      clock += instance.service(route[i]);
    }
    for (const auto [first, second] : instance.precedences()) {
      const auto later = std::find(route.begin(), route.end(), second);
      if (later != route.end() && std::find(route.begin(), later, first) == later) return forbidden;
    }
    const bool kept = load <= rules.capacity.value_or(load) && stops <= rules.max_stops.value_or(stops) &&
                      length <= rules.max_length.value_or(length);
    return kept ? length : forbidden;
  }

  [[nodiscard]] double cost(const Routes& routes) const {
    if (testing::true_cost(instance, routes, closed()) == forbidden) return forbidden;
    double cost = 0;
    for (const Route& route : routes)
      cost = shape.objective == meta::Objective::total ? cost + length(route) : std::max(cost, length(route));
    return cost;
  }

  [[nodiscard]] double optimum() const {
    const auto mark = static_cast<City>(instance.size());
    Route order = meta::identity_permutation(mark);
    for (const Route& terminals : {shape.depots, shape.ends}) {
      for (const City city : terminals) std::erase(order, city);
    }
    order.insert(order.end(), shape.depots.size() - 1, mark);
    double best = forbidden;
    do {
      Routes routes;
      auto next = order.begin();
      for (std::size_t salesman = 0; salesman < shape.depots.size(); ++salesman) {
        Route route{shape.depots[salesman]};
        for (; next != order.end() && *next != mark; ++next) route.push_back(*next);
        if (next != order.end()) ++next;
        if (route.size() == 1) continue;
        if (!shape.ends.empty()) route.push_back(shape.ends[salesman]);
        routes.push_back(route);
      }
      if (shape.as_needed || routes.size() == shape.depots.size()) best = std::min(best, cost(routes));
    } while (std::next_permutation(order.begin(), order.end()));
    return best;
  }
};

// Cities 0 and 1 may be depots or ends, and the five others are stops.
Case random_case(std::uint64_t seed) {
  meta::Random random(seed);
  constexpr City size = 7;
  const std::vector kinds{Kind::plane, Kind::rounded, Kind::matrix, Kind::asymmetric};
  Case made{testing::make_instance(kinds[random.below(kinds.size())], size, seed), {}};
  const std::vector<meta::Shape> shapes{{.depots = {0}},
                                        {.depots = {0, 0}},
                                        {.depots = {0, 0, 0}},
                                        {.depots = {0, 1}},
                                        {.depots = {0, 0}, .open = true},
                                        {.depots = {0}, .ends = {1}},
                                        {.depots = {0, 1}, .ends = {1, 0}},
                                        {.depots = {0, 0}, .ends = {1, 0}}};
  meta::Shape& shape = made.shape = shapes[random.below(shapes.size())];
  shape.salesmen = shape.depots.size();
  shape.as_needed = random.chance(0.3);
  shape.objective = random.chance(0.5) ? meta::Objective::total : meta::Objective::longest;
  std::vector<double> demands(size);
  std::vector<double> service(size);
  std::vector<meta::TimeWindow> windows(size, {0, 5000});
  for (City city = 2; city < size; ++city) {
    demands[city] = random.below(10);
    service[city] = random.below(50);
    windows[city].earliest = random.below(1500);
    windows[city].latest = windows[city].earliest + 300 + random.below(2000);
  }
  made.instance.set_demands(demands);
  made.instance.set_windows(windows);
  if (random.chance(0.5)) made.instance.set_service(service);
  const auto salesmen = static_cast<double>(*shape.salesmen);
  if (random.chance(0.4)) shape.rules.capacity = 6 + 25 / salesmen;
  if (random.chance(0.3)) shape.rules.max_stops = 1 + 5 / *shape.salesmen;
  if (random.chance(0.3)) shape.rules.max_length = 900 + 2000 / salesmen;
  shape.rules.windows = random.chance(0.4);
  shape.rules.precedence = random.chance(0.3);
  if (shape.rules.precedence) made.instance.set_precedences({{2, 3}, {3 + random.below(3U), 6}});
  if (random.chance(0.25)) made.instance.set_fixed_edges({{random.chance(0.5) ? 0U : 2U, 4}});
  return made;
}

TEST_CASE("random mixes of rules, shapes and objectives agree with brute force") {
  int possible = 0;
  constexpr int cases = 150;
  for (std::uint64_t seed = 1; seed <= cases; ++seed) {
    CAPTURE(seed);
    const Case made = random_case(seed);
    const double optimum = made.optimum();
    try {
      const auto result =
          meta::mtsp::solve(made.instance, {.iterations = 12, .threads = 1, .shape = made.shape});
      CHECK(result.fault.empty() == (optimum != forbidden));
      if (optimum == forbidden) continue;
      ++possible;
      CHECK(testing::close(result.cost, optimum));
      CHECK(testing::close(made.cost(result.best), optimum));
      CHECK(result.lower_bound <= optimum * (1 + 1e-9));
    } catch (const meta::Infeasible&) {
      CHECK(optimum == forbidden);
    }
  }
  CHECK(possible > cases / 2);
  CHECK(possible < cases);
}

// Towns of five stops round a far depot, each of which fills one lorry.
Case towns(std::size_t count) {
  std::vector<meta::Point> points{{0, 0}};
  for (std::size_t stop = 0; stop < 5 * count; ++stop) {
    const double bearing = 6.283185307179586 * static_cast<double>(stop % count) / static_cast<double>(count);
    const std::size_t house = stop / count;
    const auto radius = static_cast<double>(1000 + house);
    points.push_back({radius * std::cos(bearing), radius * std::sin(bearing)});
  }
  Case made{meta::Instance::from_points(points),
            {.as_needed = true, .objective = meta::Objective::total, .rules = {.capacity = 5}}};
  made.instance.set_demands(std::vector<double>(points.size(), 1));
  return made;
}

TEST_CASE("threads: shared routes keep the rules, and a poor warm start is mended") {
  const Case made = towns(40);
  Routes alone;
  for (City stop = 1; stop < made.instance.size(); ++stop) alone.push_back({0, stop});
  for (const char* algorithm : {"auto", "ruin-recreate"}) {
    const auto result = meta::mtsp::solve(made.instance, {.iterations = algorithm[0] == 'a' ? 30 : 200,
                                                          .threads = 2,
                                                          .algorithm = algorithm,
                                                          .shape = made.shape,
                                                          .initial = alone});
    CHECK(result.best.size() == 40);
    CHECK(testing::close(made.cost(result.best), 40 * 2008));
  }
}

TEST_CASE("an algorithm that cannot keep a rule names it") {
  const Case made = towns(3);
  for (const char* algorithm : {"gahc", "aco-ga", "eax", "tabu"}) {
    CHECK_THROWS_WITH_AS(meta::mtsp::solve(made.instance, {.algorithm = algorithm, .shape = made.shape}),
                         doctest::Contains("capacity"), meta::InputError);
  }
  CHECK_THROWS_WITH_AS(meta::tsp::solve(made.instance, {.shape = {.rules = {.capacity = 99}}}),
                       doctest::Contains("capacity"), meta::InputError);
}

TEST_CASE("balanced routes under a tight capacity are feasible from the start") {
  Case made{testing::make_instance(Kind::plane, 601, 1), {.salesmen = 62, .rules = {.capacity = 11}}};
  made.instance.set_demands(std::vector<double>(601, 1));
  CHECK(made.cost(
            meta::mtsp::solve(made.instance, {.iterations = 1, .threads = 1, .shape = made.shape}).best) !=
        forbidden);

  made.shape.salesmen.reset();
  made.shape.as_needed = true;
  double farthest = 0;
  for (City city = 1; city < 601; ++city) farthest = std::max(farthest, made.instance.distance(0, city));
  const auto many = meta::mtsp::solve(made.instance, {.iterations = 1, .threads = 1, .shape = made.shape});
  CHECK(testing::close(made.cost(many.best), 2 * farthest));
  CHECK(many.best.size() < 100);
}

TEST_CASE("with no time at all the routes still keep a capacity") {
  const Case made = towns(30);
  CHECK(made.cost(meta::mtsp::solve(made.instance, {.seconds = 0, .shape = made.shape}).best) != forbidden);
}

// Minds order, is never broken, and counts the work that it is given.
struct Joins {
  using Piece = int;
  std::size_t* count;

  static int piece(meta::mtsp::Placement /*at*/) { return 0; }
  [[nodiscard]] int join(int /*first*/, double /*distance*/, int /*second*/) const { return ++*count, 0; }
  static double violation(int /*whole*/, meta::mtsp::RouteFigures /*route*/) { return 0; }
};

TEST_CASE("first routes under windows and precedence are feasible without quadratic work") {
  constexpr City size = 2500;
  Case made{testing::make_instance(Kind::plane, size, 1), {.rules = {.windows = true, .precedence = true}}};
  std::vector<meta::TimeWindow> windows(size);
  std::vector<meta::Edge> pairs;
  for (City city = 1; city < size; ++city) {  // A morning and an afternoon.
    windows[city] = city % 2 == 1 ? meta::TimeWindow{0, 2e5} : meta::TimeWindow{2e5, 4e5};
    if (city % 10 == 0) pairs.push_back({city - 2, city});
  }
  made.instance.set_windows(windows);
  made.instance.set_precedences(pairs);
  for (const std::size_t salesmen : {1U, 3U}) {
    made.shape.salesmen = salesmen;
    std::size_t joins = 0;
    const meta::mtsp::FleetProblem problem(made.instance, made.shape, meta::mtsp::LongestRoute{},
                                           Joins{&joins});
    meta::Random random(1);
    const auto start = meta::mtsp::FleetStart(problem)(random, meta::Budget({.seconds = 0}));
    CHECK(made.cost(problem.to_routes(start)) != forbidden);
    CHECK(joins < 50 * size);
  }
}

}  // namespace fleets
