// Rules as `evaluate`, `schedule`, `check_possible` and `lower_bounds` see them.
#include <tuple>

#include "meta/routing/bounds.hpp"
#include "ruled_cases.hpp"

namespace {

/// H, A, B and C lie 10 apart on a line.
meta::Instance street() {
  auto instance = meta::Instance::from_points({{0, 0}, {10, 0}, {20, 0}, {30, 0}});
  instance.set_labels({"H", "A", "B", "C"});
  instance.set_demands({0, 4, 5, 6});
  instance.set_service({0, 5, 5, 5});
  instance.set_windows({{480, 600}, {510, 520}, {0, 530}, {0, 550}});
  instance.set_precedences({{3, 1}});
  return instance;
}

}  // namespace

TEST_CASE("evaluate, the proofs of impossibility and the bounds agree with brute force on mixes of rules") {
  std::size_t feasible = 0;
  std::size_t refused = 0;
  for (std::uint64_t seed = 1; seed <= 240; ++seed) {
    CAPTURE(seed);
    const testing::RuledCase problem(seed);
    double best = meta::forbidden;
    bool agree = true;
    problem.for_each_candidate([&](const meta::Routes& routes, std::optional<double> cost) {
      const auto figures = meta::evaluate(problem.instance, routes, problem.shape);
      agree = agree && figures.fault.empty() == cost.has_value() &&
              figures.breaches.empty() == cost.has_value() && (!cost || testing::close(*cost, figures.cost));
      best = std::min(best, cost.value_or(best));
    });
    CHECK(agree);
    try {
      meta::check_possible(problem.instance, problem.shape);
    } catch (const meta::Infeasible& error) {
      CHECK_MESSAGE(best == meta::forbidden, error.what());
      ++refused;
    }
    if (best == meta::forbidden) continue;
    ++feasible;
    CHECK(meta::lower_bounds(problem.instance, {.shape = problem.shape}).best() <= best);
  }
  CHECK(feasible > 80);
  CHECK(refused > 30);
}

TEST_CASE("a schedule waits for a window, and a breach names its stop and amount") {
  const meta::Routes routes{{0, 1, 2, 3}};
  const meta::Shape shape{
      .rules = {
          .capacity = 8, .max_stops = 2, .max_length = 50, .windows = true, .speed = 30, .precedence = true}};
  std::vector<std::vector<double>> figures;
  const meta::Schedule visits = meta::schedule(street(), routes, shape);
  for (const meta::Visit& visit : visits.at(0))
    figures.push_back({visit.length, visit.load, visit.arrival, visit.waiting, visit.departure});
  CHECK(figures == std::vector<std::vector<double>>{{0, 0, 480, 0, 480},
                                                    {10, 4, 500, 10, 515},
                                                    {20, 9, 535, 0, 540},
                                                    {30, 15, 560, 0, 565},
                                                    {60, 15, 625, 0, 625}});
  using enum meta::Breach::Kind;
  std::vector<std::tuple<meta::Breach::Kind, meta::City, double>> found;
  for (const meta::Breach& breach : meta::evaluate(street(), routes, shape).breaches)
    found.emplace_back(breach.kind, breach.city, breach.amount);
  CHECK(found == decltype(found){{precedence, 1, 1},
                                 {capacity, 2, 7},
                                 {max_stops, 3, 1},
                                 {max_length, 0, 10},
                                 {window, 2, 5},
                                 {window, 3, 10},
                                 {window, 0, 25}});
  CHECK(meta::evaluate(street(), {{2, 3, 0, 1}}, shape).fault ==
        meta::evaluate(street(), routes, shape).fault);
}

TEST_CASE("a sum that only rounding lifts above its limit is forgiven") {
  auto instance = street();
  instance.set_demands({0, 0.1, 0.2, 0});
  CHECK(meta::evaluate(instance, {{0, 1, 2, 3}}, {.rules = {.capacity = 0.3}}).fault.empty());
  CHECK(!meta::evaluate(instance, {{0, 1, 2, 3}}, {.rules = {.capacity = 0.299999}}).fault.empty());
}

TEST_CASE("an impossible problem is refused with its cause") {
  auto instance = street();
  const auto check = [&](std::size_t salesmen, const meta::Rules& rules) {
    meta::check_possible(instance, {.salesmen = salesmen, .rules = rules});
  };
  CHECK_FAILS(check(3, {.capacity = 5}), "the demand of 'C', 6,");
  CHECK_FAILS(check(2, {.capacity = 7}), "sum to 15");
  CHECK_FAILS(check(2, {.max_stops = 1}), "3 stops are too many");
  CHECK_FAILS(check(3, {.max_length = 64}), "through 'C' is at least 65");
  CHECK_FAILS(check(3, {.windows = true, .speed = 20}), "'B' cannot be reached before 9:00");
  CHECK_FAILS(check(3, {.windows = true, .speed = 30}),
              "serves 'C' in its time window cannot finish before 10:05");
  CHECK_FAILS(check(2, {.capacity = 9, .precedence = true}), "keep 'A' on one route");
  CHECK_FAILS(check(3, {.precedence = true}), "at most 2 of the 3 routes");
  instance.set_precedences({{1, 0}});
  CHECK_FAILS(check(1, {.precedence = true}), "'H' must come after 'A'");
  instance.set_precedences({{1, 2}, {2, 1}, {2, 3}});
  CHECK_FAILS(check(1, {.precedence = true}), "circle: 'A' must come after 'B'");
}

TEST_CASE("all the stops that are out of reach are named, up to twenty") {
  std::vector<meta::Point> line;
  line.reserve(30);
  for (int city = 0; city < 30; ++city) line.push_back({10.0 * city, 0});
  auto instance = meta::Instance::from_points(line);
  const auto check = [&](const meta::Rules& rules) {
    meta::check_possible(instance, {.as_needed = true, .rules = rules});
  };
  CHECK_FAILS(check({.max_length = 520}), "3 stops are out of reach: '28', '29' and '30'; for one, a route");
  instance.set_windows(std::vector<meta::TimeWindow>(30, {0, 45}));
  CHECK_FAILS(check({.windows = true}), "27 stops are out of reach: '4', '5', '6',");
  CHECK_FAILS(check({.windows = true}), "'22', '23' and 7 more;");
  instance.set_demands(std::vector<double>(30, 2));
  CHECK_FAILS(check({.capacity = 1}), "29 stops are too heavy: '2', '3',");
  const auto islands = meta::Instance::from_function(
      5, [](meta::City from, meta::City to) { return to > 2 || from == 2 ? meta::forbidden : 1; });
  CHECK(meta::evaluate(islands, {{0, 1, 3}, {0, 2, 4}}, {.salesmen = 2})
            .fault.ends_with("; '4' and '5' cannot be reached from '1' by any roads; '1' cannot be reached "
                             "from '3' by any roads"));
}

TEST_CASE("a stop that only a detour reaches in time is not refused") {
  auto instance = meta::Instance::from_function(
      3, [](meta::City from, meta::City to) { return to == (from + 1) % 3 ? 1 : 100; });
  instance.set_windows({{0, 3}, {0, 1}, {0, 2}});
  CHECK_NOTHROW(meta::check_possible(instance, {.rules = {.max_length = 3, .windows = true}}));
  CHECK_THROWS_AS(meta::check_possible(instance, {.rules = {.max_length = 2.5}}), meta::Infeasible);
}

TEST_CASE("rules that cannot be meant are input errors") {
  const auto bare = meta::Instance::from_points({{0, 0}, {1, 0}, {2, 0}, {3, 0}});
  CHECK_FAILS(meta::route_count(bare, {.rules = {.capacity = 1}}), "no demand");
  CHECK_FAILS(meta::route_count(bare, {.rules = {.windows = true}}), "no earliest or latest");
  CHECK_FAILS(meta::route_count(bare, {.rules = {.precedence = true}}), "comes after");
  CHECK_FAILS(meta::route_count(bare, {.rules = {.speed = 30}}), "only with time windows");
  CHECK_FAILS(meta::route_count(street(), {.rules = {.windows = true, .speed = 0}}), "speed must");
  CHECK_FAILS(meta::route_count(bare, {.depots = {0, 1}, .ends = {1, 2, 3}}), "more ends than depots");
  CHECK_FAILS(meta::route_count(street(), {.depots = {0, 3}, .rules = {.precedence = true}}),
              "only some routes");
  CHECK(meta::route_count(bare, {.as_needed = true}) == 3);
  CHECK_FAILS(meta::evaluate(bare, {{0, 1}, {0, 2}, {0, 3}}, {.salesmen = 2, .as_needed = true}),
              "at most 2");
}

TEST_CASE("the radial bound meets the optimum where every load fills a route") {
  auto instance = meta::Instance::from_points({{0, 0}, {3, 4}, {3, 4}, {0, 7}});
  instance.set_demands({0, 2, 2, 2});
  const meta::Shape shape{.as_needed = true, .objective = meta::Objective::total, .rules = {.capacity = 2}};
  CHECK(meta::lower_bounds(instance, {.shape = shape}).radial.value_or(0) == doctest::Approx(34));
}
