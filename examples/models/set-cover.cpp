// Set cover: the cheapest columns that leave no row bare.
// The file has the numbers of rows and of columns, the prices, and for each row a count and its columns
// from 1.
#include <meta/model.hpp>

#include "input.hpp"

Answer solve(Input& input) {
  const int rows = input.number(), columns = input.number(1);
  const Ints price = input.numbers(columns);
  Table rows_of(columns);
  for (int row = 0; row < rows; ++row) {
    for (const int column : input.numbers(input.number(), 1, columns)) rows_of[column - 1].push_back(row);
  }
  input.end();

  meta::Model model;
  const auto chosen = model.booleans(columns);
  const auto covers = model.totals(chosen, rows, [&](int column, int yes, auto add) {
    if (!yes) return;
    for (const int row : rows_of[column]) add(row);
  });
  model.require("covered", rows, [&](const auto& now, int row) { return 1 - now[covers[row]]; });
  model.minimise("price", columns,
                 [&](const auto& now, int column) { return price[column] * now[chosen[column]]; });
  const auto result = meta::minimise(model, {.seconds = input.seconds, .seed = input.seed});

  Ints taken;
  for (int column = 0; column < columns; ++column) {
    if (!result.best[chosen[column]]) continue;
    taken.push_back(column);
    std::cout << "column " << column << " covers " << rows_of[column].size() << " rows for " << price[column]
              << '\n';
  }
  std::cout << model.explain(result.best);
  return {taken, result.feasible};
}

int main(int count, char** words) { return run_example(count, words, solve); }
