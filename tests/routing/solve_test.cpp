// Every named algorithm through `solve`, against brute force, on awkward instances and in every shape.
#include "engine.hpp"
#include "instances.hpp"
#include "meta/mtsp/algorithms.hpp"
#include "meta/tsp/algorithms.hpp"

using testing::Kind;
using testing::make_instance;

namespace {

/// With populations and inner runs small enough for a quick test.
command::Options quick_options(const meta::Algorithm& algorithm, std::uint64_t iterations) {
  command::Options options{.iterations = iterations, .threads = 1, .algorithm = algorithm.name};
  for (const auto& parameter : algorithm.parameters) {
    for (const char* key : {"population", "ants", "particles", "generations"}) {
      if (parameter.name == key) options.parameters[key] = "4";
    }
    if (parameter.name == "annealing_steps") options.parameters[parameter.name] = "1";
  }
  return options;
}

/// Every algorithm in each of its presets.
std::vector<command::Options> every_algorithm(bool several, std::uint64_t iterations) {
  std::vector<command::Options> all;
  for (const auto& algorithm : several ? meta::mtsp::algorithms() : meta::tsp::algorithms()) {
    command::Options options = quick_options(algorithm, iterations);
    all.push_back(options);
    options.preset = meta::Preset::paper;
    if (algorithm.paper_iterations) all.push_back(options);
  }
  return all;
}

/// Solves, and checks the routes and that the reported cost is theirs.
command::Solved solved(const meta::Instance& instance, const command::Options& options) {
  CAPTURE(options.algorithm);
  CAPTURE(options.preset);
  auto result = command::solve(instance, options);
  const bool closed = meta::evaluate(instance, result.best, options.shape).closed;
  CHECK(testing::close(result.fault.empty() ? result.cost : meta::forbidden,
                       testing::true_cost(instance, result.best, closed)));
  return result;
}

const std::vector<meta::Shape>& one_route_shapes() {
  static const std::vector<meta::Shape> shapes{
      {}, {.start = 2}, {.open = true}, {.open = true, .start = 3}, {.end = 1}, {.start = 0, .end = 3}};
  return shapes;
}

const std::vector<meta::Shape>& fleet_shapes() {
  static const std::vector<meta::Shape> shapes{{.depots = {0, 0}},
                                               {.depots = {2, 2, 2}},
                                               {.depots = {0, 2}},
                                               {.depots = {0, 0}, .open = true},
                                               {.depots = {0, 2}, .end = 3}};
  return shapes;
}

meta::Instance with_forbidden_edges(const meta::Instance& base, double stand_in, std::uint64_t share) {
  const auto distance = [=](meta::City a, meta::City b) {
    return meta::unordered_attribute(a, b) % 101 < share ? stand_in : base.distance(a, b);
  };
  return meta::Instance::from_function(base.size(), distance);
}

}  // namespace

TEST_CASE("every algorithm survives awkward instances of few cities") {
  for (const Kind kind : testing::all_kinds()) {
    for (const std::size_t size : {1U, 2U, 3U, 4U, 7U}) {
      CAPTURE(kind);
      CAPTURE(size);
      const auto instance = make_instance(kind, size, 1);
      const double optimum = testing::brute_force(instance);
      for (const auto& options : every_algorithm(false, 10)) {
        const double cost = solved(instance, options).cost;
        CHECK((testing::close(cost, optimum) || (cost > optimum && size > 3 && options.algorithm != "auto")));
      }
      for (auto options : every_algorithm(true, size > 2 ? 6 : 0)) {
        options.shape.depots = {0, 0};
        if (size > 2)
          CHECK(solved(instance, options).cost >= testing::brute_force(instance, options.shape) * (1 - 1e-9));
      }
    }
  }
}

TEST_CASE("the default solver finds the brute-force optimum in every shape") {
  for (const Kind kind : {Kind::plane, Kind::rounded, Kind::coincident, Kind::matrix, Kind::asymmetric}) {
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
      CAPTURE(kind);
      CAPTURE(seed);
      auto instance = make_instance(kind, 7, seed);
      if (seed == 1) instance.set_service({3, 0, 250, 0.5, 0, 90, 7});
      if (seed == 2) instance.set_fixed_edges({{4, 6}, {6, 5}});
      if (seed == 3) instance = with_forbidden_edges(instance, meta::forbidden, 25);
      for (const auto* shapes : {&one_route_shapes(), &fleet_shapes()}) {
        for (const meta::Shape& shape : *shapes) {
          CAPTURE(&shape - shapes->data());
          const auto result = solved(instance, {.iterations = 30, .threads = 1, .shape = shape});
          CHECK(testing::close(result.fault.empty() ? result.cost : meta::forbidden,
                               testing::brute_force(instance, shape)));
          CHECK(result.lower_bound <= result.cost);
        }
      }
    }
  }
}

TEST_CASE("every algorithm honours shapes, fixed edges and an initial solution") {
  for (const Kind kind : {Kind::rounded, Kind::coincident, Kind::asymmetric}) {
    auto instance = make_instance(kind, 30, 2);
    instance.set_fixed_edges({{10, 20}, {20, 11}, {7, 25}});
    for (const bool several : {false, true}) {
      for (const meta::Shape& shape : several ? fleet_shapes() : one_route_shapes()) {
        CAPTURE(kind);
        const auto good = solved(instance, {.iterations = 20, .threads = 1, .shape = shape});
        REQUIRE(good.fault == "");
        for (auto options : every_algorithm(several, 3)) {
          CAPTURE(options.algorithm);
          options.shape = shape;
          const std::string fault = solved(instance, options).fault;
          if (!several) CHECK(fault == "");
          options.initial = good.best;
          CHECK(solved(instance, options).cost <= good.cost);
        }
      }
    }
  }
}

TEST_CASE("heuristics reach the exact optimum of paths, and route round forbidden and dummy edges") {
  for (const Kind kind : {Kind::plane, Kind::asymmetric}) {
    for (const meta::Shape& shape : one_route_shapes()) {
      const auto instance = make_instance(kind, 13, 5);
      const double optimum = solved(instance, {.shape = shape}).cost;
      for (const char* algorithm : {"lk", "eax"})
        CHECK(testing::close(
            solved(instance, {.iterations = 500, .threads = 1, .algorithm = algorithm, .shape = shape}).cost,
            optimum));
    }
    const auto base = make_instance(kind, 60, 1);
    const auto barred = solved(with_forbidden_edges(base, meta::forbidden, 60), {.iterations = 2000});
    CHECK(barred.fault == "");
    CHECK(
        testing::close(solved(with_forbidden_edges(base, 1e30, 60), {.iterations = 2000}).cost, barred.cost));
  }
}

TEST_CASE("eax starts further populations until a limit is met, unless it counts iterations") {
  const auto instance = make_instance(Kind::rounded, 150, 1);
  command::Options options{
      .iterations = 1000, .threads = 1, .algorithm = "eax", .parameters = {{"population", "2"}}};
  const auto single = solved(instance, options);
  CHECK(single.stop_reason == meta::StopReason::finished);
  options.iterations.reset();
  options.seconds = 500;
  options.target = single.cost - 1;
  const auto repeated = solved(instance, options);
  CHECK(repeated.cost < single.cost);
  CHECK(repeated.stop_reason == meta::StopReason::target);
}

TEST_CASE("threads: a named algorithm with an iteration budget gives one answer on any number") {
  const auto instance = make_instance(Kind::rounded, 60, 3);
  for (const bool several : {false, true}) {
    for (auto options : every_algorithm(several, 12)) {
      options.shape.salesmen = several ? 4 : 1;
      options.threads = options.algorithm == "auto" ? 3 : 1;
      const auto first = solved(instance, options);
      options.threads = 3;
      CHECK(solved(instance, options).best == first.best);
    }
  }
}

TEST_CASE("threads: timed runs give valid routes on large instances, even with no time at all") {
  for (const Kind kind : {Kind::clusters, Kind::grid, Kind::globe}) {
    const auto instance = make_instance(kind, 2500, 1);
    for (const meta::Shape& shape :
         std::vector<meta::Shape>{{}, {.open = true, .start = 9}, {.start = 5, .end = 6}, {.salesmen = 6}}) {
      for (const double seconds : {0.0, 0.05})
        CHECK(solved(instance, {.seconds = seconds, .threads = 2, .shape = shape}).fault == "");
    }
  }
}

TEST_CASE("every parameter takes the ends of its range, and each of its words") {
  const auto instance = make_instance(Kind::plane, 9, 1);
  for (const bool several : {false, true}) {
    for (const auto& algorithm : several ? meta::mtsp::algorithms() : meta::tsp::algorithms()) {
      for (const auto& parameter : algorithm.parameters) {
        const double high = parameter.whole ? std::min(parameter.high, 60.0) : parameter.high;
        for (const auto& value :
             parameter.words.empty()
                 ? std::vector{meta::detail::exact_text(parameter.low), meta::detail::exact_text(high)}
                 : parameter.words) {
          CAPTURE(parameter.name);
          CAPTURE(value);
          command::Options options = quick_options(algorithm, 3);
          options.parameters[parameter.name] = value;
          options.shape.salesmen = several ? 2 : 1;
          const std::string error = testing::error_of([&] { solved(instance, options); });
          CHECK_MESSAGE((error == "(nothing was thrown)" || error.find(parameter.name) != std::string::npos),
                        error);
        }
      }
    }
  }
}

TEST_CASE("bad options and impossible constraints are named") {
  auto instance = make_instance(Kind::plane, 20, 1);
  CHECK_FAILS(command::solve(instance, {.algorithm = "tabbu"}), "no algorithm 'tabbu'");
  CHECK_FAILS(command::solve(instance, {.algorithm = "tabu", .shape = {2}}), "several salesmen");
  CHECK_FAILS(command::solve(instance, {.algorithm = "tabu", .parameters = {{"tenur", "5"}}}),
              "no parameter 'tenur'");
  CHECK_FAILS(command::solve(instance, {.algorithm = "tabu", .parameters = {{"tenure", "2.5"}}}),
              "tenure cannot be '2.5'");
  CHECK_FAILS(command::solve(instance, {.preset = meta::Preset::paper}), "no paper preset");
  CHECK_FAILS(command::solve(instance, {.initial = meta::Routes{{0, 1}}}), "never visited");
  CHECK_FAILS(command::solve(make_instance(Kind::plane, 6000, 1),
                             {.algorithm = "acs", .preset = meta::Preset::paper}),
              "use trails=candidates");
  instance.set_fixed_edges({{1, 2}, {2, 3}, {3, 1}});
  CHECK_FAILS(command::solve(instance, {}), "close a loop");
  instance.set_fixed_edges({{1, 2}, {1, 3}});
  CHECK_FAILS(command::solve(instance, {.shape = {.open = true, .start = 1}}), "too many at city '2'");
}

TEST_CASE("targets, observers and cancellation work in true lengths") {
  auto instance = make_instance(Kind::plane, 200, 1);
  instance.set_service(std::vector<double>(200, 10));
  for (const meta::Shape& shape : std::vector<meta::Shape>{{}, {.start = 4, .end = 8}, {.salesmen = 3}}) {
    double last = meta::forbidden;
    const auto observer = [&](const auto& progress) {
      CHECK(progress.cost <= last);
      CHECK(testing::close(meta::evaluate(instance, progress.best(), shape).longest, last = progress.cost));
    };
    const auto result = solved(instance, {.iterations = 20, .shape = shape, .observer = observer});
    CHECK(testing::close(result.cost, last));
    const auto aimed = solved(instance, {.seconds = 100, .target = 1.05 * result.cost, .shape = shape});
    CHECK(aimed.stop_reason == meta::StopReason::target);
    CHECK(aimed.cost <= 1.05 * result.cost);
    meta::StopSource source;
    const command::Options cancelling{.seconds = 100,
                                      .shape = shape,
                                      .stop = source.get_token(),
                                      .observer = [&](const auto& /*progress*/) { source.request_stop(); }};
    CHECK(solved(instance, cancelling).stop_reason == meta::StopReason::cancelled);
  }
}

TEST_CASE("a proven optimum ends the run, and the other salesmen's routes are still sensible") {
  std::vector<meta::Point> ring;
  ring.reserve(41);
  for (int i = 0; i < 40; ++i)
    ring.push_back({std::cos(i * 17 * 0.15707963267948966), std::sin(i * 17 * 0.15707963267948966)});
  const auto single = solved(meta::Instance::from_points(ring), {.seconds = 100});
  CHECK(single.stop_reason == meta::StopReason::optimal);
  ring.push_back({1000, 0});
  const auto pair = solved(meta::Instance::from_points(ring), {.seconds = 100, .shape = {2}});
  CHECK(pair.stop_reason == meta::StopReason::optimal);
  CHECK(testing::close(pair.total, 2 * 999 + single.cost));
}
