// The `Constrained` cost: how it is stated, ordered, printed and aimed at.
#include <sstream>

#include "meta/minimise.hpp"
#include "support.hpp"

namespace {

using Switches = meta::BitStringProblem<std::function<meta::Constrained(const meta::BitString&)>>;

double ones(const meta::BitString& bits) { return static_cast<double>(std::ranges::count(bits, 1)); }

}  // namespace

TEST_CASE("constraints add up, and a NaN in one is not lost") {
  meta::Constrained cost{.violation = -4, .objective = 2.5};
  cost.require_at_most(3, 3);
  cost.require_equal(1.25, 1, 0.25);
  std::ostringstream text;
  text << cost << ", ";
  cost.require_at_most(5, 3);
  cost.require_equal(0, 1, 0.25);
  text << cost;
  CHECK(text.str() == "2.5, 2.5 (violation 2.75)");
  cost.require_equal(std::nan(""), 1, 0.25);
  CHECK(std::isnan(cost.violation));
}

TEST_CASE("a violation orders solutions, and guides annealing, where the objective is NaN") {
  const double nan = std::nan("");
  const std::vector<meta::Constrained> rising{{0, 7}, {1, 9}, {1, nan}, {2, nan}, {3, 0}, {0, nan}};
  for (std::size_t i = 0; i < rising.size(); ++i) {
    for (std::size_t j = 0; j < rising.size(); ++j) CHECK((rising[i] < rising[j]) == (i < j));
  }
  for (const double undefined : {nan, HUGE_VAL, -HUGE_VAL}) {
    const Switches problem(60, [=](const meta::BitString& bits) {
      return ones(bits) < 55 ? meta::Constrained{55 - ones(bits), undefined}
                             : meta::Constrained{0, ones(bits)};
    });
    CHECK(meta::minimise(problem, {.evaluations = 2000}).cost == meta::Constrained{0, 55});
    CHECK(meta::minimise(problem, {.iterations = 30}).cost == meta::Constrained{0, 55});
  }
}

TEST_CASE("annealing leaves a violation that no weight mends") {
  // Each group of eight is feasible with few ones. The objective lures it over a wall, onto a level
  // violation.
  const Switches problem(64, [](const meta::BitString& bits) {
    meta::Constrained cost;
    for (auto group = bits.begin(); group != bits.end(); group += 8) {
      const auto count = static_cast<double>(std::count(group, group + 8, 1));
      cost.violation += count <= 5 ? 0 : count == 8 ? 1 : 2;
      cost.objective -= count * count * (1 + static_cast<double>(group - bits.begin()) / 8);
    }
    return cost;
  });
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    const auto result = meta::SimulatedAnnealing(problem, {.start_acceptance = 0.5})
                            .run({.iterations = 300, .seed = seed, .initial = meta::BitString(64)});
    CHECK(result.cost == meta::Constrained{0, -25 * 36});
  }
}

TEST_CASE("a number as a target is the objective of a feasible solution") {
  const Switches problem(60, [](const meta::BitString& bits) {
    return meta::Constrained{.violation = 45 - ones(bits), .objective = ones(bits)};
  });
  const auto result = meta::minimise(problem, {.target = 46, .evaluations = 2000});
  CHECK((result.stop_reason == meta::StopReason::target && result.feasible && result.cost.objective <= 46));
  meta::RunOptions<meta::BitString, meta::Constrained> options{.target = {{1, 2}}};
  CHECK(*options.target == meta::Constrained{1, 2});
  options.target = {.violation = 3, .objective = 4};
  CHECK(*options.target == meta::Constrained{3, 4});
  options.target = std::optional(meta::Constrained{5, 6});
  CHECK(*options.target == meta::Constrained{5, 6});
  options.target = {};
  CHECK((options.target == std::nullopt && options.target == std::optional<meta::Constrained>()));
}
