// Shares jobs among machines so that the last finishes soonest: annealing over moves that are tried and
// then kept or undone, with a cost that is not a number.
#include <algorithm>
#include <array>
#include <iostream>
#include <meta/annealing.hpp>
#include <numeric>
#include <vector>

namespace {

constexpr std::size_t machines = 7;

struct Makespan {
  long last = 0;
  long squares = 0;  // Breaks ties, and gives annealing a slope where the maximum is flat.

  auto operator<=>(const Makespan&) const = default;  // NOLINT(modernize-use-nullptr): a false report.
  friend double scalar_cost(const Makespan& cost) { return static_cast<double>(cost.squares); }
};

using Plan = std::vector<std::size_t>;  // Each job's machine.

struct Workloads {
  std::vector<long> durations;

  Plan random_solution(meta::Random& random) const {
    Plan plan(durations.size());
    for (auto& machine : plan) machine = random.below(machines);
    return plan;
  }

  [[nodiscard]] Makespan cost(const Plan& plan) const {
    std::array<long, machines> loads{};
    for (std::size_t job = 0; job < plan.size(); ++job) loads[plan[job]] += durations[job];
    return {*std::max_element(loads.begin(), loads.end()),
            std::inner_product(loads.begin(), loads.end(), loads.begin(), 0L)};
  }
};

// Passes the machines of up to three jobs round.
struct Rotation {
  Workloads problem;
  std::vector<std::pair<std::size_t, std::size_t>> journal{};

  Makespan try_move(Plan& plan, const Makespan& /*cost*/, meta::Random& random) {
    journal.clear();
    std::size_t carried = random.below(machines);
    for (int left = random.between(1, 3); left > 0; --left) {
      const std::size_t job = random.below(plan.size());
      journal.emplace_back(job, plan[job]);
      std::swap(plan[job], carried);
    }
    return problem.cost(plan);
  }

  void undo(Plan& plan) const {
    for (auto entry = journal.rbegin(); entry != journal.rend(); ++entry) plan[entry->first] = entry->second;
  }
};

}  // namespace

int main() try {
  meta::Random random;
  Workloads problem;
  while (problem.durations.size() < 50) problem.durations.push_back(random.between(10, 200));
  const long total = std::accumulate(problem.durations.begin(), problem.durations.end(), 0L);
  const auto result = meta::SimulatedAnnealing(problem, {.end_temperature = 1}, Rotation{problem})
                          .run({.iterations = 10'000});
  std::cout << "bound " << (total + long{machines} - 1) / long{machines} << "\nannealing " << result.cost.last
            << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
