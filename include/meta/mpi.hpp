// Islands, experiments and the calls of a dear cost, over MPI. Every call is collective, and returns the
// same answer on all ranks. MPI is called only from the calling thread (MPI_THREAD_FUNNELED).
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

#include "meta/compose/islands.hpp"
#include "meta/experiment.hpp"
#include "meta/mpi/channel.hpp"
#include "meta/mpi/detail/spread.hpp"

namespace meta {
namespace detail {

template <Serialisable Solution>
struct ChannelPort {
  Channel* channel;

  void send(std::size_t receiver, const Solution& solution) const {
    channel->send(receiver, packed(solution));
  }

  [[nodiscard]] std::vector<Solution> receive() const {
    std::vector<Solution> migrants;
    for (const Bytes& bytes : channel->poll()) {
      std::span<const std::byte> rest(bytes);
      unpack(rest, migrants.emplace_back());
    }
    return migrants;
  }
};

/// How results rank: feasible ones first, then by cost, then by total. Only routes have a fault and a total.
template <class Cost>
struct RankOutcome {
  bool faulty = false;
  Cost cost{};
  double total = 0;

  [[nodiscard]] bool beats(const RankOutcome& other) const {
    if (faulty != other.faulty) return other.faulty;
    return better(cost, other.cost) || (!better(other.cost, cost) && total < other.total);
  }
};

/// Makes `result` the best of all ranks' results, with their counters summed and their highest bound.
template <class Outcome>
void agree_on_best(const Channel& channel, Outcome& result) {
  constexpr bool routing = requires { result.fault; };
  RankOutcome<decltype(result.cost)> status{.cost = result.cost};
  std::uint64_t evaluations = 0;
  double bound = 0;
  if constexpr (routing) {
    status.faulty = !result.fault.empty();
    status.total = result.total;
    bound = result.lower_bound;
  } else {
    evaluations = result.evaluations;
  }
  const Bytes all = channel.gather(packed(status.faulty, status.cost, status.total, result.stop_reason,
                                          result.iterations, evaluations, bound));
  std::span<const std::byte> rest(all);
  std::size_t winner = 0;
  auto best = status;
  result.iterations = 0;
  if constexpr (!routing) result.evaluations = 0;
  for (std::size_t rank = 0; rank < channel.ranks(); ++rank) {
    StopReason reason{};
    std::uint64_t iterations = 0;
    unpack(rest, status.faulty, status.cost, status.total, reason, iterations, evaluations, bound);
    if (rank == 0 || status.beats(best)) std::tie(winner, best) = std::pair(rank, status);
    if (rank == 0 || reason == StopReason::target || reason == StopReason::optimal)
      result.stop_reason = reason;
    result.iterations += iterations;
    if constexpr (routing) {
      result.lower_bound = std::max(result.lower_bound, bound);
    } else {
      result.evaluations += evaluations;
    }
  }
  channel.share(winner, result.best, result.cost, result.seconds);
  if constexpr (routing) channel.share(winner, result.total, result.longest, result.amplitude, result.fault);
}

}  // namespace detail

namespace mpi {

/// Runs `task` on every rank. If it throws on any, it throws on all, so that none is left waiting.
template <std::invocable Task>
void run_on_all(MPI_Comm communicator, Task task) {
  detail::Channel(communicator).together(std::move(task));
}

/// Runs `task` on rank 0 alone, as for reading a file. Every rank gets its result, or its exception.
template <std::invocable Task>
  requires Serialisable<std::invoke_result_t<Task>>
std::invoke_result_t<Task> run_on_first(MPI_Comm communicator, Task task) {
  detail::Channel channel(communicator);
  std::invoke_result_t<Task> result{};
  channel.together([&] {
    if (channel.rank() == 0) result = task();
  });
  channel.share(0, result);
  return result;
}

/// Calls `solve(options)` as this rank's island; for instance `mtsp::solve` on an instance. Each rank
/// gets its own seed. A target reached, a stop request or an exception on one rank stops all.
template <class Options, std::invocable<const Options&> Solve, Topology Links = GossipTopology,
          MigrationRule Rule = PeriodicMigration>
auto run_islands(MPI_Comm communicator, Solve solve, const Options& options, Links topology = {},
                 Rule rule = {}) {
  using Solution = typename decltype(options.initial)::value_type;
  static_assert(Serialisable<Solution>, "specialise meta::Serialiser for the solution type");
  detail::Channel channel(communicator);
  detail::ChannelPort<Solution> port{&channel};
  [[maybe_unused]] const auto link = detail::pass_on_stop(options.stop, channel.halt());
  std::invoke_result_t<Solve, const Options&> result;
  channel.together([&] {
    result = solve(detail::island_options(detail::with_default_limit(options), channel.rank(),
                                          channel.ranks(), port, topology, rule, channel.halt()));
    if (detail::ends_all(result.stop_reason)) channel.stop_all();
  });
  detail::agree_on_best(channel, result);
  return result;
}

/// Runs `solver` as this rank's island.
template <SteppedSolver S, Topology Links = GossipTopology, MigrationRule Rule = PeriodicMigration>
auto run_islands(MPI_Comm communicator, S solver,
                 const RunOptions<typename S::Solution, typename S::Cost>& options, Links topology = {},
                 Rule rule = {}) {
  const auto solve = [&](const RunOptions<typename S::Solution, typename S::Cost>& own) {
    return meta::run(solver, own);
  };
  return run_islands(communicator, solve, options, topology, rule);
}

/// Calls `solve(spread)` on rank 0, where `spread` is `problem` with batches that all ranks evaluate
/// together, as in `[](const auto& spread) { return meta::minimise(spread, {.evaluations = 500}); }`. Every
/// rank gets the result, or the exception.
template <Problem P, class Solve>
auto spread_calls(MPI_Comm communicator, P&& problem, Solve solve) {
  static_assert(Serialisable<SolutionOf<P>> && Serialisable<CostOf<P>>,
                "specialise meta::Serialiser for the solution and cost types");
  detail::Channel channel(communicator);
  const detail::Spread<decltype(std::ref(problem))> spread(std::ref(problem), channel);
  Result<SolutionOf<P>, CostOf<P>> result;
  channel.together([&] {
    if (channel.rank() != 0) return spread.serve();
    detail::and_then([&] { result = solve(spread); }, [&] { spread.dismiss(); });
  });
  channel.share(0, result.best, result.cost, result.iterations, result.evaluations, result.seconds,
                result.stop_reason, result.feasible);
  return result;
}

/// As `meta::run_experiment`, with the trials dealt out among the ranks. After an exception on one rank
/// the others still finish their trials.
inline std::vector<Series> run_experiment(MPI_Comm communicator, const std::vector<Contender>& contenders,
                                          const ExperimentOptions& options = {}) {
  detail::Channel channel(communicator);
  std::vector<Series> experiment;
  channel.together(
      [&] { experiment = detail::run_trials(contenders, options, channel.rank(), channel.ranks()); });
  for (Series& series : experiment) {
    Bytes own;
    for (const Trial& trial : std::exchange(series.trials, {})) {
      const Bytes bytes =
          detail::packed(trial.seed, trial.cost, trial.seconds, trial.iterations, trial.curve);
      own.insert(own.end(), bytes.begin(), bytes.end());
    }
    const Bytes all = channel.gather(own);
    for (std::span<const std::byte> rest(all); !rest.empty();) {
      Trial& trial = series.trials.emplace_back();
      detail::unpack(rest, trial.seed, trial.cost, trial.seconds, trial.iterations, trial.curve);
    }
    std::sort(series.trials.begin(), series.trials.end(),
              [](const Trial& a, const Trial& b) { return a.seed < b.seed; });
  }
  return experiment;
}

}  // namespace mpi
}  // namespace meta
