// Run on several ranks: a user's own solution type travels, and all ranks end with one result or one error.
#define DOCTEST_CONFIG_IMPLEMENT
#include "meta/mpi.hpp"

#include <stdexcept>
#include <thread>

#include "meta/hill_climbing.hpp"
#include "meta/routing/options.hpp"
#include "meta/screened_annealing.hpp"
#include "meta/tabu.hpp"
#include "support.hpp"

namespace {

struct Note {
  std::string text;
};

/// The cost is the text's length, and no move changes it: only a migrant can improve an island.
struct Brevity {
  std::size_t length;

  [[nodiscard]] Note random_solution(meta::Random& /*random*/) const { return {std::string(length, 'x')}; }
  static std::size_t cost(const Note& note) { return note.text.size(); }
  static std::size_t try_move(Note& /*note*/, std::size_t cost, meta::Random& /*random*/) { return cost; }
  static void undo(Note& /*note*/) {}
};

std::size_t world(int (*query)(MPI_Comm, int*)) {
  int value = 0;
  query(MPI_COMM_WORLD, &value);
  return static_cast<std::size_t>(value);
}

bool on_last_rank() { return world(MPI_Comm_rank) + 1 == world(MPI_Comm_size); }

}  // namespace

template <>
struct meta::Serialiser<Note> {
  static void write(const Note& note, Bytes& bytes) { Serialiser<std::string>::write(note.text, bytes); }
  static Note read(std::span<const std::byte>& bytes) { return {Serialiser<std::string>::read(bytes)}; }
};

TEST_CASE("a large solution from the last rank reaches the first, whose target then stops all") {
  const Brevity problem{on_last_rank() ? 300'000U : 400'000U};
  meta::HillClimbing climber(problem, {}, problem);
  const std::size_t target = world(MPI_Comm_rank) == 0 ? 300'000 : 0;
  const auto result =
      meta::mpi::run_islands(MPI_COMM_WORLD, climber, {.seconds = 60, .target = target}, meta::RingTopology{},
                             [](meta::MigrationStatus status) { return status.seconds > 0.01; });
  CHECK(result.stop_reason == meta::StopReason::target);
  CHECK(result.best.text.size() == 300'000);
}

TEST_CASE("all ranks return the best of all, with the iterations summed") {
  const Brevity problem{on_last_rank() ? 3U : 9U};
  meta::HillClimbing climber(problem, {}, problem);
  const auto result = meta::mpi::run_islands(MPI_COMM_WORLD, climber, {.iterations = 5});
  CHECK(result.best.text == "xxx");
  CHECK(result.cost == 3);
  CHECK(result.iterations == 5 * world(MPI_Comm_size));
}

TEST_CASE("routes rank by feasibility, then cost, then total, and the highest bound stands") {
  using Result = meta::RoutingResult<meta::Routes>;
  const Result winner{.best = {{0, 1}}, .cost = 5, .total = 8, .longest = 5};
  for (Result loser : {Result{.cost = 5, .total = 9}, Result{.cost = 6, .total = 7},
                       Result{.cost = 1, .total = 1, .fault = "late"}}) {
    loser.lower_bound = 0.5;
    const auto solve = [&](const auto& /*options*/) { return on_last_rank() ? winner : loser; };
    const Result result = meta::mpi::run_islands(MPI_COMM_WORLD, solve, meta::RoutingOptions<meta::Routes>{});
    CHECK((result.best == winner.best && result.total == 8 && result.longest == 5 && result.fault.empty()));
    CHECK(result.lower_bound == (world(MPI_Comm_size) > 1 ? 0.5 : 0));
  }
}

TEST_CASE("a call from a thread that MPI does not serve is refused") {
  int level = MPI_THREAD_SINGLE;
  MPI_Query_thread(&level);
  if (level >= MPI_THREAD_SERIALIZED) return;
  std::thread([] {
    CHECK_FAILS(meta::mpi::run_experiment(MPI_COMM_WORLD, {}), "MPI_THREAD_SERIALIZED");
  }).join();
}

TEST_CASE("a stop request on any rank ends a long run on all") {
  meta::StopSource source;
  if (on_last_rank()) source.request_stop();
  const auto result = meta::mpi::run_islands(MPI_COMM_WORLD, meta::TabuSearch(testing::Ordering(8, 1)),
                                             {.seconds = 60, .stop = source.get_token()});
  CHECK(result.stop_reason == meta::StopReason::cancelled);
}

TEST_CASE("an error on one rank ends an endless run on all") {
  meta::TabuSearch tabu(testing::Ordering(8, 1));
  const auto observer = [](const auto& /*progress*/) {
    if (on_last_rank()) throw std::runtime_error("out of cheese");
  };
  CHECK_FAILS(meta::mpi::run_islands(MPI_COMM_WORLD, tabu, {.target = -1, .observer = observer}),
              "out of cheese");
}

TEST_CASE("an experiment over ranks equals one in a single process") {
  const meta::TabuSearch tabu(testing::Ordering(12, 1));
  const std::vector contenders{meta::contender("a", tabu, {.iterations = 1}),
                               meta::contender("b", tabu, {.iterations = 3})};
  const auto spread = meta::mpi::run_experiment(MPI_COMM_WORLD, contenders, {5, 1, 1});
  const auto local = meta::run_experiment(contenders, {5, 1, 1});
  for (std::size_t i = 0; i < 10; ++i)
    CHECK(spread.at(i % 2).trials.at(i / 2).cost == local[i % 2].trials[i / 2].cost);
}

TEST_CASE("the calls of one search are spread over all ranks, and so is an error in one") {
  testing::Ordering problem(7, 1);
  unsigned long calls = 0;
  problem.on_call = [&] { ++calls; };
  const auto solve = [](const auto& spread) {
    return meta::ScreenedAnnealing(spread).run({.evaluations = 600});
  };
  const auto result = meta::mpi::spread_calls(MPI_COMM_WORLD, problem, solve);
  CHECK(calls >= 590 / world(MPI_Comm_size));
  MPI_Allreduce(MPI_IN_PLACE, &calls, 1, MPI_UNSIGNED_LONG, MPI_SUM, MPI_COMM_WORLD);
  CHECK((calls == 600 && result.evaluations == 600 && result.cost == problem.cost(result.best)));
  problem.on_call = [] {
    if (on_last_rank()) throw std::runtime_error("out of licences");
  };
  CHECK_FAILS(meta::mpi::spread_calls(MPI_COMM_WORLD, problem, solve), "out of licences");
}

int main(int count, char** words) {  // NOLINT(bugprone-exception-escape): doctest catches them.
  int provided = 0;
  MPI_Init_thread(&count, &words, MPI_THREAD_FUNNELED, &provided);
  const int status = doctest::Context(count, words).run();
  MPI_Finalize();
  return status;
}
