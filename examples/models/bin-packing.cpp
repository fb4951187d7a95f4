// Bin packing: all items in the fewest bins.
// The file has the number of items, the capacity of a bin, and the items' weights.
#include <meta/model.hpp>

#include "input.hpp"

Answer solve(Input& input) {
  const int items = input.number(1), capacity = input.number(1);
  const Ints weight = input.numbers(items, 1);
  input.end();

  meta::Model model;
  const int bins = items;
  const auto bin = model.choices(items, bins);
  const auto load = model.totals(bin, [&](int item, int /*bin*/) { return std::int64_t{weight[item]}; });
  model.require("capacity", bins, [&](const auto& now, int b) { return now[load[b]] - capacity; });
  model.minimise("bins", bins, [&](const auto& now, int b) { return now[load[b]] > 0; });
  const auto result = meta::minimise(model, {.seconds = input.seconds, .seed = input.seed});

  const auto explanation = model.explain(result.best);
  List<std::string> contents(bins);
  for (int item = 0; item < items; ++item) contents[result.best[bin[item]]] += ' ' + std::to_string(item);
  for (int b = 0; b < bins; ++b) {
    if (!contents[b].empty())
      std::cout << "bin " << b << ", weight " << explanation[load[b]] << ", has items" << contents[b] << '\n';
  }
  std::cout << explanation;
  return {result.best, result.feasible};
}

int main(int count, char** words) { return run_example(count, words, solve); }
