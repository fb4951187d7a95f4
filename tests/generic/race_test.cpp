#include "meta/race.hpp"
#include "meta/annealing.hpp"

#include "meta/hill_climbing.hpp"
#include "meta/policy/bit_string.hpp"
#include "meta/relay.hpp"
#include "support.hpp"

namespace racing {

using meta::BitString;

int zeros(const BitString& bits) { return static_cast<int>(std::count(bits.begin(), bits.end(), 0)); }

// Sets one bit and clears four, so that a variant is nearly always worse than its parent.
struct Spoil {
  BitString operator()(BitString bits, meta::RaceStatus /*status*/, meta::Random& random,
                       const meta::Budget& /*budget*/) const {
    for (int change = 0; change < 5; ++change) bits[random.below(bits.size())] = change == 4 ? 1 : 0;
    return bits;
  }
};

struct Union {
  static double rank(const BitString& bits, double /*done*/) { return zeros(bits); }
  BitString operator()(BitString one, const BitString& other, double /*done*/) const {
    for (std::size_t i = 0; i < one.size(); ++i) one[i] = std::max(one[i], other[i]);
    return one;
  }
};

auto make_race() {
  return meta::Race(
      meta::BitStringProblem(24, zeros), {}, [](meta::Random& /*random*/) { return BitString(24, 0); },
      Spoil{}, Union{});
}

TEST_CASE("threads: a race keeps the gains of variants that are worse as a whole") {
  for (const std::size_t threads : {1U, 3U}) {
    const auto result = make_race().run({.iterations = 200, .threads = threads});
    CHECK(result.cost == 0);
    CHECK(zeros(result.best) == 0);
  }
  int fewest_in_a_member = 24;
  const auto watched = [&](const BitString& member, auto status, meta::Random& random,
                           const meta::Budget& budget) {
    fewest_in_a_member = std::min(fewest_in_a_member, zeros(member));
    return Spoil{}(member, status, random, budget);
  };
  const auto empty = [](meta::Random& /*random*/) { return BitString(24, 0); };
  meta::Race(meta::BitStringProblem(24, zeros), {.mating = 0}, empty, watched, Union{})
      .run({.iterations = 100});
  CHECK(fewest_in_a_member < 6);
  const auto brief = make_race().run({.iterations = 4, .seed = 5});
  CHECK(brief.cost > 0);
  CHECK(brief.best == make_race().run({.iterations = 4, .seed = 5}).best);
}

TEST_CASE("a race breeds its starts before the rounds, and keeps what migrates meanwhile") {
  std::vector<double> dones;
  std::size_t population = 0;
  int fewest_in_a_member = 24;
  // Sets one more bit in each generation.
  const auto breed = [&](std::vector<BitString>& members, std::size_t generation, double done,
                         meta::Random& /*random*/, const meta::Budget& /*budget*/) {
    CHECK(generation == dones.size());
    CHECK(std::exchange(population, members.size()) == (generation == 0 ? 0 : members.size()));
    dones.push_back(done);
    for (BitString& member : members) member[generation] = 1;
    return true;
  };
  const auto watched = [&](const BitString& member, meta::RaceStatus status, meta::Random& /*random*/,
                           const meta::Budget& /*budget*/) {
    CHECK(status.founding == dones.empty());
    if (!status.founding) fewest_in_a_member = std::min(fewest_in_a_member, zeros(member));
    return member;
  };
  const auto start = [](meta::Random& random) {
    BitString bits(24, 0);
    std::fill_n(bits.rbegin(), random.below(8), 1);
    return bits;
  };
  meta::Race race(meta::BitStringProblem(24, zeros), {.breeding = 0.25, .population = 6}, start, watched,
                  Union{}, breed);
  CHECK(race.run({.iterations = 40}).cost == 24 - 7 - 11);
  CHECK(dones.size() == 11);
  CHECK(std::is_sorted(dones.begin(), dones.end()));
  CHECK(dones.back() == 1);
  CHECK(population <= 6);
  CHECK(fewest_in_a_member == 24 - 7 - 11);
  dones.clear(), population = 0;
  meta::Budget budget({.iterations = 40});
  for (race.start(budget); budget.iteration() < 40; budget.advance()) {
    race.step(budget);
    if (dones.size() == 3) race.receive(BitString(24, 1), budget);
  }
  CHECK(fewest_in_a_member == 0);
}

TEST_CASE("a relay gives its first solver a share of each limit, and its second the rest") {
  std::array<std::uint64_t, 2> calls{};
  const auto walker = [&](std::size_t leg) {
    const auto counted = [&calls, leg](const BitString& bits) { return ++calls[leg], zeros(bits); };
    return meta::SimulatedAnnealing(meta::BitStringProblem(24, counted), {.moves_per_step = 10});
  };
  meta::Relay relay(walker(0), walker(1), 0.25);
  relay.run({.iterations = 40});
  CHECK(calls == std::array<std::uint64_t, 2>{1 + 100 + 1, 1 + 300});  // With the starts, and the last check.
  calls = {};
  relay.run({.evaluations = 1001});
  CHECK(calls == std::array<std::uint64_t, 2>{250 + 1, 750});
  meta::HillClimbing climbing(meta::BitStringProblem(24, zeros));
  CHECK(meta::Relay(make_race(), climbing, 0).run({.seconds = 60, .target = 0}).evaluations >= 24);
  calls = {};
  meta::Relay(climbing, walker(1), 1).run({.iterations = 50});
  CHECK(calls[1] > 250);  // The climb takes at most 25 steps.
}

}  // namespace racing
