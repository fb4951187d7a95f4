// A roster that grows by its people, from 1,000 variables to over a million terms: moves a second, and the
// time and memory that its search takes to set up.
#include "meta/model.hpp"

#include <benchmark/benchmark.h>

#include <cstdint>
#include <cstdlib>
#if defined(__GLIBC__)
#include <malloc.h>
#endif

namespace {

constexpr int ward_days = 50;

/// Wards of 20 people, with about three terms and nine reads for each variable. Each call of a term adds to
/// `computed`.
meta::Model roster(int variables, std::uint64_t& computed) {
  const int people = variables / ward_days;
  meta::Model model;
  const auto shift = model.choices({people, ward_days}, 4);
  const auto on_duty = model.totals(shift, {people / 20, ward_days, 4}, [](int p, int d, int s, auto add) {
    add({p / 20, d, s});
  });
  const auto worked = model.totals(shift, people, [](int p, int /*d*/, int s, auto add) { add(p, s > 0); });
  model.require("succession", {people, ward_days - 1}, [=, &computed](const auto& now, int p, int d) {
    ++computed;
    return now[shift[p][d]] - now[shift[p][d + 1]] == 1 && now[shift[p][d + 1]] > 0 ? 1 : 0;
  });
  model.require("run", {people, ward_days - 5}, [=, &computed](const auto& now, int p, int first) {
    ++computed;
    int count = 0;
    for (int d = first; d <= first + 5; ++d) count += now[shift[p][d]] > 0;
    return count - 5;
  });
  model.require("days", people, [=, &computed](const auto& now, int p) {
    ++computed;
    return now[worked[p]] - 35;
  });
  model.minimise("cover", {people / 20, ward_days, 3},
                 [=, &computed](const auto& now, int ward, int d, int s) {
                   ++computed;
                   return 10 * std::abs(now[on_duty[ward][d][s + 1]] - 4 - (ward + d + s) % 3);
                 });
  model.minimise("wish", {people, ward_days}, [=, &computed](const auto& now, int p, int d) {
    ++computed;
    return (p * 7 + d * 3) % 13 == now[shift[p][d]];
  });
  return model;
}

double bytes_in_use() {
#if defined(__GLIBC__)
  return static_cast<double>(mallinfo2().uordblks + mallinfo2().hblkhd);
#else
  return 0;
#endif
}

// As many moves for each variable at every size, so that the searches pass through the same stages.
void model_moves(benchmark::State& state) {
  std::uint64_t computed = 0;
  const meta::Model model = roster(static_cast<int>(state.range(0)), computed);
  meta::RunOptions<meta::Plan, meta::Constrained> options{.evaluations = 100 * state.range(0)};
  double moves = 0;
  for (; state.KeepRunning(); ++options.seed) {
    const auto result = meta::minimise(model, options);
    moves += static_cast<double>(result.evaluations);
    state.counters["cost_per_variable"] = result.cost.objective / static_cast<double>(state.range(0));
    state.counters["violation"] = result.cost.violation;
  }
  state.counters["moves"] = benchmark::Counter(moves, benchmark::Counter::kIsRate);
  state.counters["terms_per_move"] = static_cast<double>(computed) / moves;
}
BENCHMARK(model_moves)->Arg(1000)->Arg(10'000)->Arg(100'000)->MinTime(3)->Unit(benchmark::kSecond);

// From the first declaration to the end of the first step.
void model_set_up(benchmark::State& state) {
  std::uint64_t computed = 0;
  while (state.KeepRunning()) {
    const double before = bytes_in_use();
    auto solver = meta::automatic_solver(roster(static_cast<int>(state.range(0)), computed));
    solver.run({.iterations = 1});
    state.counters["bytes_per_variable"] = (bytes_in_use() - before) / static_cast<double>(state.range(0));
  }
}
BENCHMARK(model_set_up)->Arg(1000)->Arg(10'000)->Arg(100'000)->Arg(340'000)->Unit(benchmark::kMillisecond);

}  // namespace
