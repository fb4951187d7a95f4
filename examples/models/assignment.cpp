// Generalised assignment: each job goes to one agent, within the agents' hours, at the least price.
// The file has the numbers of agents and of jobs, a table of prices, a table of hours, and the capacities.
#include <meta/model.hpp>

#include "input.hpp"

Answer solve(Input& input) {
  const int agents = input.number(1), jobs = input.number(1);
  const Table price = input.table(agents, jobs), hours = input.table(agents, jobs);
  const Ints capacity = input.numbers(agents);
  input.end();

  meta::Model model;
  const auto agent = model.choices(jobs, agents);
  const auto load = model.totals(agent, [&](int job, int to) { return hours[to][job]; });
  model.require("capacity", agents, [&](const auto& now, int a) { return now[load[a]] - capacity[a]; });
  model.minimise("price", jobs, [&](const auto& now, int job) { return price[now[agent[job]]][job]; });
  const auto result = meta::minimise(model, {.seconds = input.seconds, .seed = input.seed});

  const auto explanation = model.explain(result.best);
  for (int a = 0; a < agents; ++a) {
    std::cout << "agent " << a << ", " << explanation[load[a]] << " of " << capacity[a] << " hours, has jobs";
    for (int job = 0; job < jobs; ++job) {
      if (result.best[agent[job]] == a) std::cout << ' ' << job;
    }
    std::cout << '\n';
  }
  std::cout << explanation;
  return {result.best, result.feasible};
}

int main(int count, char** words) { return run_example(count, words, solve); }
