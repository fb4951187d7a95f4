// Random models that use all that a model can say, each with its cost written out again without the library.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "meta/model.hpp"

namespace testing {

class RandomModel {
 public:
  RandomModel(std::uint64_t seed, int rows, int columns)
      : seed_(seed),
        rows_(rows),
        columns_(columns),
        gains_(seed % 2 == 1),
        unit_(std::pow(1000.0, static_cast<int>(seed % 5) - 2)) {
    pick_ = model.choices({rows, columns}, 3);
    model.allow(pick_, [this](int row, int column, int value) { return allowed(row, column, value); });
    const auto load =
        model.totals(pick_, [this](int row, int column, int value) { return weight(row, column, value); });
    amount_ = model.integers(rows, -1, 1);
    line_ = model.order(std::vector{columns, 0, 1, 1});
    if (seed % 3 == 0) model.pin(line_[1], 2);
    stock_ = model.values(rows, [this](const auto& now, int row) -> int {
      return (row > 0 ? now[stock_[row - 1]] : 0) +
             now[amount_[row]] * now[pick_[row][now[line_[row % 2]] % columns_]];
    });
    const auto level =
        model.totals(stock_, 2, [](int /*row*/, int stock, auto add) { add(stock > 0 ? 1 : 0, stock); });
    const auto uneven = model.sum(level, [](int /*side*/, int total) { return total * total; });
    model.require("load", 3,
                  [this, load](const auto& now, int value) { return now[load[value]] - capacity(); });
    model.require("stock", rows, [this](const auto& now, int row) {
      return now[stock_[row]] < -1 && now[amount_[row]] < 0 ? 2 : -1;
    });
    model.minimise(
        "pair", {rows, columns},
        [this](const auto& now, int row, int column) {
          const int value = now[pick_[row][column]];
          return figure(4, row, value, now[pick_[(row + value) % rows_][(column + 1) % columns_]]) -
                 (gains_ ? 5 : 0);
        },
        unit_);
    model.minimise(
        "line", columns + 1,
        [this](const auto& now, int place) {
          return figure(5, place, now[line_[place]], now[line_[place + 1]]);
        },
        unit_);
    model.minimise(
        "uneven", [uneven](const auto& now) { return std::abs(now[uneven] - 4); }, unit_);
  }
  RandomModel(const RandomModel&) = delete;
  RandomModel& operator=(const RandomModel&) = delete;

  /// Whether the plan keeps its domains, its pin and its order's items.
  [[nodiscard]] bool legal(const meta::Plan& plan) const {
    bool good = seed_ % 3 != 0 || plan[line_[1]] == 2;
    for (int row = 0; row < rows_; ++row) {
      good = good && std::abs(plan[amount_[row]]) <= 1;
      for (int column = 0; column < columns_; ++column)
        good = good && allowed(row, column, plan[pick_[row][column]]);
    }
    const auto count = [&](int item) { return std::count(plan.end() - columns_ - 2, plan.end(), item); };
    return good && count(0) == columns_ && count(2) == 1 && count(3) == 1;
  }

  [[nodiscard]] meta::Constrained true_cost(const meta::Plan& plan) const {
    meta::Constrained cost;
    std::vector<double> load(3);
    int stock = 0, above = 0, below = 0, sum = 0;
    for (int row = 0; row < rows_; ++row) {
      for (int column = 0; column < columns_; ++column) {
        const int value = plan[pick_[row][column]];
        load[static_cast<std::size_t>(value)] += weight(row, column, value);
        sum += figure(4, row, value, plan[pick_[(row + value) % rows_][(column + 1) % columns_]]) -
               (gains_ ? 5 : 0);
      }
      stock += plan[amount_[row]] * plan[pick_[row][plan[line_[row % 2]] % columns_]];
      (stock > 0 ? above : below) += stock;
      cost.violation += stock < -1 && plan[amount_[row]] < 0 ? 2 : 0;
    }
    for (const double own : load) cost.violation += std::max(0.0, own - capacity());
    for (int place = 0; place <= columns_; ++place)
      sum += figure(5, place, plan[line_[place]], plan[line_[place + 1]]);
    cost.objective = unit_ * (sum + std::abs(above * above + below * below - 4));
    return cost;
  }

  [[nodiscard]] bool agree(const meta::Constrained& one, const meta::Constrained& other) const {
    return one.feasible() == other.feasible() && std::abs(one.violation - other.violation) < 1e-9 &&
           std::abs(one.objective - other.objective) < 1e-9 * unit_;
  }

  /// By brute force.
  [[nodiscard]] meta::Constrained optimum() const {
    meta::Constrained best{1e300, 0};
    meta::Plan plan(static_cast<std::size_t>(rows_ * columns_ + rows_), 0);
    plan.insert(plan.end(), static_cast<std::size_t>(columns_), 0);
    plan.insert(plan.end(), {2, 3});
    const int others = rows_ * columns_ + rows_;
    for (int code = 0; code < std::lround(std::pow(3, others)); ++code) {
      for (int index = 0, rest = code; index < others; ++index, rest /= 3)
        plan[static_cast<std::size_t>(index)] = rest % 3 - (index < rows_ * columns_ ? 0 : 1);
      do {
        if (legal(plan)) best = std::min(best, true_cost(plan));
      } while (std::next_permutation(plan.begin() + others, plan.end()));
    }
    return best;
  }

  meta::Model model;

 private:
  /// From 0 to 9.
  [[nodiscard]] int figure(int table, int one, int two, int three) const {
    return static_cast<int>(
        meta::detail::mix(seed_ * 1'000'003 +
                          static_cast<std::uint64_t>(((table * 97 + one) * 97 + two) * 97 + three)) %
        10);
  }
  [[nodiscard]] bool allowed(int row, int column, int value) const {
    return value >= 0 && value < 3 && (value == (row + column) % 3 || figure(1, row, column, value) > 1);
  }
  [[nodiscard]] double weight(int row, int column, int value) const {
    return 0.1 * (1 + figure(2, row, column, value));
  }
  [[nodiscard]] double capacity() const { return 0.2 * rows_ * columns_ + 0.05; }

  std::uint64_t seed_;
  int rows_;
  int columns_;
  bool gains_;
  double unit_;
  meta::Cells<meta::Variable, 2> pick_;
  meta::Cells<meta::Variable> amount_;
  meta::Cells<meta::Variable> line_;
  meta::Cells<meta::Derived<int>> stock_;
};

}  // namespace testing
