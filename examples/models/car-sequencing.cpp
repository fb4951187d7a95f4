// Car sequencing (CSPLib's problem 1): each option's station can fit at most p of any q cars in a row.
// The file has the numbers of cars, options and classes; each p; each q; and for each class its number, its
// count of cars, and 0 or 1 for each option.
#include <meta/model.hpp>
#include <numeric>

#include "input.hpp"

Answer solve(Input& input) {
  const int cars = input.number(1), options = input.number(), classes = input.number(1);
  const Ints most = input.numbers(options), among = input.numbers(options, 1);
  Ints ordered;
  Table has;
  for (int kind = 0; kind < classes; ++kind) {
    input.number(kind, kind);
    ordered.push_back(input.number(0, cars));
    has.push_back(input.numbers(options, 0, 1));
  }
  if (std::reduce(ordered.begin(), ordered.end()) != cars)
    input.fail("the classes do not add up to the cars");
  input.end();

  meta::Model model;
  const auto line = model.order(ordered);
  for (int option = 0; option < options; ++option) {
    const int windows = std::max(0, cars - among[option] + 1);
    model.minimise("option " + std::to_string(option), windows, [&, option](const auto& now, int first) {
      int count = 0;
      for (int place = first; place < first + among[option]; ++place) count += has[now[line[place]]][option];
      return std::max(0, count - most[option]);
    });
  }
  const auto result =
      meta::minimise(model, {.seconds = input.seconds, .target = meta::Constrained{}, .seed = input.seed});

  for (int option = 0; option < options; ++option) {
    std::cout << most[option] << " in " << among[option] << "  ";
    for (const int kind : result.best) std::cout << (has[kind][option] ? '#' : '.');
    std::cout << '\n';
  }
  std::cout << model.explain(result.best);
  return {result.best, result.feasible};
}

int main(int count, char** words) { return run_example(count, words, solve); }
