// Calls of `solve` that check their own answers, and the algorithms and shapes to call it with.
#pragma once

#include "instances.hpp"
#include "meta/mtsp.hpp"

namespace testing {

/// With populations and inner runs small enough for a quick test.
inline meta::mtsp::Options quick_options(const meta::Algorithm& algorithm, std::uint64_t iterations) {
  meta::mtsp::Options options{.iterations = iterations, .threads = 1, .algorithm = algorithm.name};
  for (const auto& parameter : algorithm.parameters) {
    for (const char* key : {"population", "ants", "particles", "generations"}) {
      if (parameter.name == key) options.parameters[key] = "4";
    }
    if (parameter.name == "annealing_steps") options.parameters[parameter.name] = "1";
  }
  return options;
}

/// Every algorithm in each of its presets.
inline std::vector<meta::mtsp::Options> every_algorithm(bool several, std::uint64_t iterations) {
  std::vector<meta::mtsp::Options> all;
  for (const auto& algorithm : several ? meta::mtsp::algorithms() : meta::tsp::algorithms()) {
    meta::mtsp::Options options = quick_options(algorithm, iterations);
    all.push_back(options);
    options.preset = meta::Preset::paper;
    if (algorithm.paper_iterations) all.push_back(options);
  }
  return all;
}

/// Solves, and checks the routes and that the reported cost is theirs.
inline meta::mtsp::Result solved(const meta::Instance& instance, const meta::mtsp::Options& options) {
  CAPTURE(options.algorithm);
  CAPTURE(options.preset);
  auto result = meta::mtsp::solve(instance, options);
  const bool closed = meta::evaluate(instance, result.best, options.shape).closed;
  CHECK(
      close(result.fault.empty() ? result.cost : meta::forbidden, true_cost(instance, result.best, closed)));
  return result;
}

inline const std::vector<meta::Shape>& one_route_shapes() {
  static const std::vector<meta::Shape> shapes{
      {}, {.start = 2}, {.open = true}, {.open = true, .start = 3}, {.end = 1}, {.start = 0, .end = 3}};
  return shapes;
}

inline const std::vector<meta::Shape>& fleet_shapes() {
  static const std::vector<meta::Shape> shapes{{.depots = {0, 0}},
                                               {.depots = {2, 2, 2}},
                                               {.depots = {0, 2}},
                                               {.depots = {0, 0}, .open = true},
                                               {.depots = {0, 2}, .end = 3}};
  return shapes;
}

}  // namespace testing
