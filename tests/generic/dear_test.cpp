// Costs that are dear: no call is repeated, a start is kept, the hardware is busy, and a run can be resumed.
#include <atomic>
#include <filesystem>
#include <set>
#include <thread>

#include "meta/continuous.hpp"
#include "meta/genetic.hpp"
#include "meta/journal.hpp"
#include "support.hpp"

namespace {

using Amounts = meta::IntegerProblem<std::function<double(const meta::Integers&)>>;
using Reals = meta::VectorProblem<std::function<double(const Eigen::VectorXd&)>>;

double scrambled(const meta::Integers& x) {
  std::uint64_t key = 0;
  for (const int value : x) key = meta::detail::mix(key + static_cast<std::uint64_t>(value));
  return static_cast<double>(key % 100'000);
}

double rippled(const Eigen::VectorXd& x) { return (x.array().square() - 3 * (6 * x.array()).cos()).sum(); }

}  // namespace

TEST_CASE("threads: no solution is paid for twice, and a small space is searched to its end") {
  for (const auto& [size, high, count] : {std::tuple{5U, 2, 243U}, {2U, 20, 441U}, {3U, 0, 1U}}) {
    for (const std::size_t threads : {1U, 3U}) {
      std::mutex mutex;
      std::multiset<meta::Integers> calls;
      const Amounts problem(size, 0, high, [&](const meta::Integers& x) {
        const std::scoped_lock lock(mutex);
        return calls.insert(x), scrambled(x);
      });
      const std::vector starts{meta::Integers(size, 0), meta::Integers(size, high)};
      const auto result =
          meta::minimise(problem, {.threads = threads, .evaluations = 1000, .starts = starts});
      CHECK((calls.size() == count && std::set(calls.begin(), calls.end()).size() == count));
      CHECK((result.evaluations == count && result.stop_reason == meta::StopReason::finished));
      CHECK(result.cost == scrambled(std::ranges::min(calls, {}, scrambled)));
    }
  }
}

TEST_CASE("a cost that is known to be dear is not called to time it") {
  const testing::ScratchFile file;
  const auto result =
      meta::minimise(meta::journalled(Amounts(2, 0, 3, scrambled), file.path), {.seconds = 100});
  CHECK(result.evaluations == 16);
}

TEST_CASE("the search for a new solution keeps to what the given moves can reach") {
  const Amounts problem(8, 0, 1, scrambled);
  const meta::Integers three{1, 1, 1, 0, 0, 0, 0, 0};
  const auto result =
      meta::minimise(problem, {.initial = three, .evaluations = 200}, meta::ValueExchangeMoves{});
  CHECK((result.evaluations == 56 && std::ranges::count(result.best, 1) == 3));
}

TEST_CASE("a start that is all but zero hides no part of a box of ordinary size") {
  const Reals basins(2, -5, 5, [](const Eigen::VectorXd& x) {
    return std::min(1 + x.squaredNorm(), (x.array() - 3).square().sum() / 4);
  });
  for (const double start : {1e-3, 1e-9})
    CHECK(meta::minimise(basins, {.initial = Eigen::Vector2d(start, start), .evaluations = 500}).cost < 1e-6);
  Reals line(1, 0, 1500, [](const Eigen::VectorXd& x) { return x[0]; });
  line.set_whole(0);
  CHECK(meta::CmaEs(line, {.growth = 1})
            .run({.initial = Eigen::VectorXd::Ones(1), .evaluations = 2000})
            .evaluations == 1501);
}

TEST_CASE("whole numbers follow a slanting valley, and choices among many are not taken for amounts") {
  const Amounts valley(4, -5000, 5000, [](const meta::Integers& x) {
    double sum = 1e-4 * std::pow(x[0] - 1234, 2);
    for (std::size_t i = 1; i < 4; ++i) sum += std::pow(x[i] + x[i - 1] - 99, 2);
    return sum;
  });
  CHECK(meta::minimise(valley, {.evaluations = 600}).cost == 0);
  meta::Integers last;
  std::size_t leaps = 0;
  const Amounts choices(30, 0, 40, [&](const meta::Integers& x) {
    const auto same =
        std::inner_product(last.begin(), last.end(), x.begin(), 0, std::plus(), std::equal_to());
    return leaps += same < 20 ? 1 : 0, scrambled(last = x);
  });
  meta::minimise(choices, {.evaluations = 500});
  CHECK(leaps == 1);
}

TEST_CASE("a good start is improved, not melted, and a poor one does not hold the search back") {
  const Amounts problem(300, 0, 3, [](const meta::Integers& x) {
    double sum = 0;
    for (std::size_t i = 0; i < x.size(); ++i) sum += static_cast<double>(1 + i % 7) * x[i];
    return sum;
  });
  meta::Integers good(300);
  for (std::size_t i = 0; i < 300; i += 30) good[i] = 1;
  CHECK(meta::minimise(problem, {.initial = good, .evaluations = 1000}).cost < 0.6 * problem.cost(good));
  CHECK(meta::minimise(problem, {.iterations = 10, .initial = good}).cost < 0.8 * problem.cost(good));
  const testing::Ordering ordering(7, 2);
  CHECK(meta::minimise(ordering, {.iterations = 60, .initial = meta::identity_permutation(7)}).cost ==
        ordering.optimum());
}

TEST_CASE("a warm start's descent outlasts a stale reading of the clock, but not its schedule") {
  const Amounts problem(8, 0, 1, scrambled);
  meta::detail::Walk walk(problem, meta::ChoiceMoves{});
  walk.start(meta::Integers(8), 0);
  meta::detail::Reheating reheating;
  for (const double progress : {0.01, 0.009, 0.99}) CHECK(reheating.position(progress, walk) == 1);
  CHECK(reheating.position(0.01, walk) == 0.01);
}

TEST_CASE("batches are full, whatever the method, and their costs are true") {
  std::vector<std::size_t> sizes;
  bool short_answer = false;
  std::function<void()> after_batch = [] {};
  const auto all = [&](const std::vector<Eigen::VectorXd>& points) {
    std::vector<double> costs;
    costs.reserve(points.size());
    for (const auto& point : points) costs.push_back(rippled(point));
    sizes.push_back(points.size());
    after_batch();
    if (short_answer && points.size() > 1) costs.pop_back();
    return costs;
  };
  const meta::VectorProblem problem(3, -5, 5, meta::Batched{16, all});
  const auto check = [&](const meta::Result<Eigen::VectorXd, double>& result) {
    CHECK(result.cost == rippled(result.best));
    CHECK(std::accumulate(sizes.begin(), sizes.end(), std::size_t{0}) == result.evaluations);
    CHECK((std::ranges::max(sizes) == 16 && 12 * sizes.size() < result.evaluations));
    sizes.clear();
  };
  check(meta::minimise(problem, {.evaluations = 800}));
  check(meta::GeneticAlgorithm(problem).run({.evaluations = 800}));
  meta::StopSource source;
  after_batch = [&] { source.request_stop(); };
  CHECK(meta::GeneticAlgorithm(problem).run({.stop = source.get_token()}).evaluations == 17);
  short_answer = true;
  CHECK_FAILS(meta::minimise(problem, {.evaluations = 800}), "15 costs for a batch of 16");
}

TEST_CASE("threads: all are busy at once on a few real variables") {
  std::atomic<int> begun = 0;
  std::atomic<bool> met = true;
  const Reals problem(2, -5, 5, [&](const Eigen::VectorXd& x) {
    // After the first call, each waits until a whole round of twelve has begun.
    const int wanted = (begun++ + 11) / 12 * 12 + 1;
    for (int waited = 0; begun < wanted && met; ++waited) {
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
      if (waited > 5000) met = false;
    }
    return x.squaredNorm() + std::sin(x[0]);
  });
  meta::minimise(problem, {.threads = 12, .evaluations = 49});
  CHECK(met);
}

TEST_CASE("threads: a journalled run that dies is replayed, and any other run goes on from its best") {
  const testing::ScratchFile file;
  std::atomic<int> calls = 0;
  int fatal = 0;
  const Reals problem(4, -5, 5, [&](const Eigen::VectorXd& x) {
    if (++calls == fatal) throw std::runtime_error("power cut");
    return rippled(x);
  });
  const auto run = [&](const meta::RunOptions<Eigen::VectorXd, double>& options) {
    return calls = 0, meta::minimise(meta::journalled(problem, file.path), options);
  };
  for (const std::size_t threads : {1U, 3U}) {
    std::filesystem::remove(file.path);
    const auto whole = meta::minimise(problem, {.threads = threads, .evaluations = 300});
    fatal = 170;
    CHECK_FAILS(run({.threads = threads, .evaluations = 200}), "power cut");
    const int kept = calls - 1;
    fatal = 0;
    CHECK(run({.threads = threads, .evaluations = 300}).best == whole.best);
    CHECK(calls == 300 - kept);
    const auto other = run({.seed = 2, .evaluations = 100});
    CHECK(run({.seed = 2, .evaluations = 100}).best == other.best);
    CHECK(calls == 0);
    for (const std::uint64_t limit : {1U, 2U, 20U})
      CHECK(run({.seed = 5 + limit, .evaluations = limit}).cost <= whole.cost);
  }
}
