// What it costs that the metric picks its kind by a branch on each call, against a loop written for one kind.
#include "meta/routing/detail/metric.hpp"

#include <benchmark/benchmark.h>

#include <cmath>

#include "instances.hpp"
#include "meta/policy/permutation.hpp"

namespace {

void sum_edges(benchmark::State& state, auto weight) {
  meta::Random random;
  const meta::Permutation tour = meta::random_permutation(2000, random);
  while (state.KeepRunning()) {
    double sum = 0;
    for (std::size_t i = 1; i < tour.size(); ++i) sum += weight(tour[i - 1], tour[i]);
    benchmark::DoNotOptimize(sum);
  }
  state.counters["edges"] = benchmark::Counter(1999, benchmark::Counter::kIsIterationInvariantRate);
}

void metric_branching(benchmark::State& state) {
  const meta::detail::Metric metric(benchmarks::uniform_points(2000, meta::Distance::rounded_euclidean),
                                    meta::identity_permutation(2000));
  sum_edges(state, [&](meta::City a, meta::City b) { return metric(a, b); });
}
BENCHMARK(metric_branching);

void metric_specialised(benchmark::State& state) {
  const meta::Instance instance = benchmarks::uniform_points(2000, meta::Distance::rounded_euclidean);
  sum_edges(state, [points = instance.points()](meta::City a, meta::City b) {
    const double x = points[a].x - points[b].x;
    const double y = points[a].y - points[b].y;
    return static_cast<double>(
        static_cast<std::int64_t>(std::sqrt(x * x + y * y) + 0.5));  // NOLINT(bugprone-incorrect-roundings)
  });
}
BENCHMARK(metric_specialised);

}  // namespace
