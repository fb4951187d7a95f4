// The same iterations on one thread and on two; the answers are the same, so the times compare directly.
#include <benchmark/benchmark.h>

#include "instances.hpp"
#include "meta/mtsp.hpp"

namespace {

void threads(benchmark::State& state, const char* algorithm, std::uint64_t iterations) {
  const meta::Instance instance = benchmarks::uniform_points(1000, meta::Distance::rounded_euclidean);
  const meta::mtsp::Options options{
      .iterations = iterations, .threads = static_cast<std::size_t>(state.range(0)), .algorithm = algorithm};
  while (state.KeepRunning()) state.counters["cost"] = meta::mtsp::solve(instance, options).cost;
}
BENCHMARK_CAPTURE(threads, mmas, "mmas", 100)->Arg(1)->Arg(2)->UseRealTime()->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(threads, genetic, "genetic", 300)
    ->Arg(1)
    ->Arg(2)
    ->UseRealTime()
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(threads, eax, "eax", 80)->Arg(1)->Arg(2)->UseRealTime()->Unit(benchmark::kMillisecond);

}  // namespace
