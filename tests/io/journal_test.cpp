// The file of a journal: what it says, what it survives, and what it refuses.
#include "meta/journal.hpp"

#include <csignal>
#if defined(__linux__)
#include <sys/resource.h>
#endif

#include "meta/io/files.hpp"
#include "meta/policy/integers.hpp"
#include "meta/policy/real_vector.hpp"
#include "support.hpp"

namespace {

const std::string journal_opening =
    "# meta journal version 1; 2 whole from 0 to 9; 1 whole from -1 to 1\nx0,x1,x2,cost\n";

struct CountedSum : meta::IntegerSpace {
  mutable int calls = 0;

  /// It is for starts, and must not keep a journal from being read.
  static void validate(const meta::Integers& /*initial*/) { throw meta::InputError("too strict"); }

  CountedSum() : IntegerSpace({0, 0, -1}, {9, 9, 1}) {}
  std::int64_t cost(const meta::Integers& x) const {
    return ++calls, (std::int64_t{1} << 60) + x[0] + x[1] + x[2];
  }
};

}  // namespace

TEST_CASE("a journal of version 1 is read and written, also as editors save it") {
  const testing::ScratchFile file;
  const CountedSum problem;
  CHECK(meta::journalled(problem, file.path).cost({1, 2, -1}) == problem.cost({1, 2, -1}));
  CHECK(meta::io::read_file(file.path) == journal_opening + "1,2,-1,1152921504606846978\n");
  meta::replace_file(file.path,
                     "\xEF\xBB\xBF# meta journal version 1; 2 whole from 0 to 9; 1 whole from -1 to "
                     "1,,,\r\nx0,x1,x2,cost\r\n\r\n4,5,0,-7\r\n");
  CHECK(meta::journalled(problem, file.path).cost({4, 5, 0}) == -7);
}

TEST_CASE("a journal that is cut off anywhere keeps its whole rows and goes on") {
  const testing::ScratchFile file;
  const std::string first = journal_opening + "1,2,1,1152921504606846980\n";
  const std::string whole = first + "3,4,0,1152921504606846983\n";
  for (std::size_t size = 0; size <= whole.size(); size += size < 60 ? 20 : 1) {
    meta::replace_file(file.path, whole.substr(0, size));
    const CountedSum problem;
    const auto kept = meta::journalled(problem, file.path);
    const std::int64_t earlier = kept.cost({1, 2, 1});
    CHECK(kept.cost({3, 4, 0}) == earlier + 3);
    CHECK(problem.calls == (size < first.size() ? 2 : size < whole.size() ? 1 : 0));
    CHECK(meta::io::read_file(file.path) == whole);
  }
}

TEST_CASE("any real number and any constrained cost come back exactly") {
  const testing::ScratchFile file;
  const std::vector<double> values{0.1,      -1.0 / 3,  1e-300,      1.7976931348623157e308,
                                   HUGE_VAL, -HUGE_VAL, std::nan("")};
  std::size_t calls = 0;
  const meta::VectorProblem problem(1, -HUGE_VAL, HUGE_VAL, [&](const Eigen::VectorXd& x) {
    return ++calls, meta::Constrained{x[0], values[calls + 2]};
  });
  for (int run = 0; run < 2; ++run) {
    for (std::size_t i = 0; i < 4; ++i) {
      const auto cost = meta::journalled(problem, file.path).cost(Eigen::VectorXd::Constant(1, values[i]));
      CHECK((cost.violation == values[i] &&
             (i == 3 ? std::isnan(cost.objective) : cost.objective == values[i + 3])));
    }
  }
  CHECK(calls == 4);
}

TEST_CASE("any other file is refused at its line, and left as it is") {
  const testing::ScratchFile file;
  const std::vector<std::pair<std::string, std::string>> cases{
      {"my notes", ":1: this is not a journal"},
      {"# meta journal version 12; 3 bits\nx0,x1,x2,cost\n", ":1: this release reads journals of version 1"},
      {"# meta journal version 1; 3 bits\nx0,x1,x2,cost\n1,0",
       ":1: the journal is of another problem: it has '3 bits'"},
      {journal_opening.substr(0, journal_opening.size() - 5) + "violation,objective\n", ":2: the headings"},
      {journal_opening + "1,2,0\n1,2,0,3\n1,", ":3: the row has 3 cells"},
      {journal_opening + "1,2,0,3\n1,2.5,0,3\n", ":4: '2.5' is not a whole number"},
      {journal_opening + "1,2,7,3\n", ":3: x2 is not a value"}};
  for (const auto& refused : cases) {
    meta::replace_file(file.path, refused.first);
    CHECK_FAILS(meta::journalled(CountedSum(), file.path), refused.second);
    CHECK(meta::io::read_file(file.path) == refused.first);
  }
  const auto first = [](const meta::Permutation& items) { return items[0]; };
  meta::replace_file(file.path, "# meta journal version 1; an order of 2 items\nx0,x1,cost\n1,0,1\n1,1,1\n");
  CHECK_FAILS(meta::journalled(meta::PermutationProblem(2, first), file.path), ":4: the row has other items");
  CHECK_FAILS(meta::journalled(meta::SubsetProblem(5, 2, first), file.path), "this one '2 of 5 items'");
}

TEST_CASE("a journal that cannot be written is an error") {
  const testing::ScratchFile file;
  CHECK_FAILS(meta::journalled(CountedSum(), file.path / "inside"), "cannot write");
#if defined(__linux__)
  CHECK_FAILS(meta::journalled(CountedSum(), "/dev/full"), "No space left");
  const CountedSum problem;
  const auto kept = meta::journalled(problem, file.path);
  rlimit limit{};
  getrlimit(RLIMIT_FSIZE, &limit);
  const rlimit tight{journal_opening.size() + 5, limit.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &tight);
  const std::string error = testing::error_of([&] { (void)kept.cost({1, 2, 0}); });
  setrlimit(RLIMIT_FSIZE, &limit);
  (void)std::signal(SIGXFSZ, handler);
  CHECK(error.find("cannot write") != std::string::npos);
  CHECK_FAILS(kept.cost({3, 2, 0}), "cannot write");
  CHECK(problem.calls == 1);
#endif
}
