// Test functions of real variables with known minima. Those whose minimum would lie in the middle of the box
// are moved away from it.
#pragma once

#include <cmath>
#include <cstddef>
#include <functional>
#include <numbers>
#include <numeric>
#include <string>
#include <vector>

#include "meta/core/random.hpp"

namespace benchmarks {

using Reals = std::vector<double>;

struct TestFunction {
  std::string name;
  std::string kind;
  Reals lower;
  Reals upper;
  double minimum = 0;
  std::function<double(const Reals&)> objective;
  /// Each must be at most 0. An equality is two of them, 1e-4 to either side.
  std::function<Reals(const Reals&)> constraints = [](const Reals& /*x*/) { return Reals(); };
};

inline double square(double value) { return value * value; }

inline double sum_over(const Reals& x, auto term) {
  double sum = 0;
  for (std::size_t i = 0; i < x.size(); ++i)
    sum += term(x[i], static_cast<double>(i) / static_cast<double>(x.size() - 1));
  return sum;
}

/// `function` in [-5, 5], with its origin at a random place and, if `turned`, with random axes.
inline TestFunction moved(const std::string& name, const std::string& kind, std::size_t size, bool turned,
                          const std::function<double(const Reals&)>& function) {
  meta::Random random(size, name.size());
  Reals origin(size);
  for (double& value : origin) value = 6 * random.real() - 3;
  std::vector<Reals> mirrors(turned ? size : 0, Reals(size));
  for (Reals& mirror : mirrors) {
    for (double& value : mirror) value = random.real() - 0.5;
  }
  const auto objective = [=](Reals x) {
    for (std::size_t i = 0; i < size; ++i) x[i] -= origin[i];
    for (const Reals& mirror : mirrors) {
      const double along = std::inner_product(x.begin(), x.end(), mirror.begin(), 0.0) /
                           std::inner_product(mirror.begin(), mirror.end(), mirror.begin(), 0.0);
      for (std::size_t i = 0; i < size; ++i) x[i] -= 2 * along * mirror[i];
    }
    return function(x);
  };
  return {name + " " + std::to_string(size), kind, Reals(size, -5), Reals(size, 5), 0, objective};
}

inline double rosenbrock(const Reals& x) {
  double sum = 0;
  for (std::size_t i = 1; i < x.size(); ++i)
    sum += 100 * square(x[i] + 1 - square(x[i - 1] + 1)) + square(x[i - 1]);
  return sum;
}

inline double sphere(const Reals& x) {
  return sum_over(x, [](double value, double /*place*/) { return square(value); });
}

inline double mean_wave(const Reals& x) {
  return sum_over(x, [](double value, double /*place*/) { return std::cos(2 * std::numbers::pi * value); }) /
         static_cast<double>(x.size());
}

inline double rastrigin(const Reals& x) {
  return sphere(x) + 10 * static_cast<double>(x.size()) * (1 - mean_wave(x));
}

inline std::vector<TestFunction> smooth_functions() {
  const auto ellipsoid = [](const Reals& x) {
    return sum_over(x, [](double value, double place) { return std::pow(1e4, place) * square(value); });
  };
  const auto powers = [](const Reals& x) {
    return sum_over(x, [](double value, double place) { return std::pow(std::abs(value), 2 + 4 * place); });
  };
  const auto branin = [](const Reals& x) {
    constexpr double pi = std::numbers::pi;
    return square(x[1] - 5.1 / (4 * pi * pi) * square(x[0]) + 5 / pi * x[0] - 6) +
           10 * (1 - 1 / (8 * pi)) * std::cos(x[0]) + 10;
  };
  const auto hartmann = [](const Reals& x) {
    const double widths[4][6]{{10, 3, 17, 3.5, 1.7, 8},
                              {0.05, 10, 17, 0.1, 8, 14},
                              {3, 3.5, 1.7, 10, 17, 8},
                              {17, 8, 0.05, 10, 0.1, 14}};
    const double places[4][6]{{1312, 1696, 5569, 124, 8283, 5886},
                              {2329, 4135, 8307, 3736, 1004, 9991},
                              {2348, 1451, 3522, 2883, 3047, 6650},
                              {4047, 8828, 8732, 5743, 1091, 381}};
    const double depths[4]{1, 1.2, 3, 3.2};
    double sum = 0;
    for (std::size_t well = 0; well < 4; ++well) {
      double distance = 0;
      for (std::size_t i = 0; i < 6; ++i) distance += widths[well][i] * square(x[i] - places[well][i] / 1e4);
      sum -= depths[well] * std::exp(-distance);
    }
    return sum;
  };
  // The rates and sizes of two decays, from twenty readings.
  const auto decays = [](const Reals& x) {
    double sum = 0;
    for (int reading = 0; reading < 20; ++reading) {
      const double time = reading / 4.0;
      sum += square(x[0] * std::exp(-x[1] * time) + x[2] * std::exp(-x[3] * time) -
                    3 * std::exp(-0.4 * time) - 7 * std::exp(-2.5 * time));
    }
    return sum;
  };
  return {{"Branin 2", "smooth", {-5, 0}, {10, 15}, 5 / (4 * std::numbers::pi), branin},
          {"Hartmann 6", "smooth", Reals(6, 0), Reals(6, 1), -3.32236801141551, hartmann},
          {"two decays 4", "smooth", Reals(4, 0), {20, 5, 20, 5}, 0, decays},
          moved("Rosenbrock", "smooth", 3, false, rosenbrock),
          moved("Rosenbrock", "smooth", 10, false, rosenbrock),
          moved("ellipsoid", "smooth", 20, true, ellipsoid),
          moved("powers", "smooth", 8, true, powers)};
}

inline std::vector<TestFunction> rough_functions() {
  const auto ackley = [](const Reals& x) {
    return 20 - 20 * std::exp(-0.2 * std::sqrt(sphere(x) / static_cast<double>(x.size()))) + std::numbers::e -
           std::exp(mean_wave(x));
  };
  const auto ridges = [](const Reals& x) {
    return sum_over(x, [](double value, double place) { return std::pow(10, place) * std::abs(value); });
  };
  const auto terraces = [](const Reals& x) {
    return sum_over(x, [](double value, double place) {
      return std::pow(10, place) * square(std::round(4 * value) / 4);
    });
  };
  // Stands for a simulation whose result is a hundredth off, in the same way whenever it is asked.
  const auto jittery = [](const Reals& x) {
    const double exact =
        sum_over(x, [](double value, double place) { return std::pow(100, place) * square(value); });
    return exact * (1 + 0.01 * std::sin(1e9 * std::sqrt(sphere(x))));
  };
  return {moved("Rastrigin", "rough", 3, false, rastrigin), moved("Rastrigin", "rough", 10, true, rastrigin),
          moved("Ackley", "rough", 10, true, ackley),       moved("ridges", "rough", 6, true, ridges),
          moved("terraces", "rough", 6, true, terraces),    moved("jitter", "rough", 8, true, jittery)};
}

/// The problems named g are from the CEC 2006 set (Liang and others).
inline std::vector<TestFunction> constrained_functions() {
  const auto within = [](const Reals& equalities) {
    Reals sides;
    for (const double value : equalities) sides.push_back(value - 1e-4), sides.push_back(-value - 1e-4);
    return sides;
  };
  return {
      {"spring 3",
       "constrained",
       {0.05, 0.25, 2},
       {2, 1.3, 15},
       0.012665232788,
       [](const Reals& x) { return (x[2] + 2) * x[1] * square(x[0]); },
       [](const Reals& x) {
         return Reals{1 - std::pow(x[1], 3) * x[2] / (71785 * std::pow(x[0], 4)),
                      (4 * square(x[1]) - x[0] * x[1]) / (12566 * std::pow(x[0], 3) * (x[1] - x[0])) +
                          1 / (5108 * square(x[0])) - 1,
                      1 - 140.45 * x[0] / (square(x[1]) * x[2]), (x[0] + x[1]) / 1.5 - 1};
       }},
      {"vessel 4",
       "constrained",
       {0.0625, 0.0625, 10, 10},
       {6.1875, 6.1875, 200, 200},
       5885.3327736,
       [](const Reals& x) {
         return 0.6224 * x[0] * x[2] * x[3] + 1.7781 * x[1] * square(x[2]) +
                square(x[0]) * (3.1661 * x[3] + 19.84 * x[2]);
       },
       [](const Reals& x) {
         return Reals{0.0193 * x[2] - x[0], 0.00954 * x[2] - x[1],
                      1296000 - std::numbers::pi * square(x[2]) * (x[3] + 4 * x[2] / 3)};
       }},
      {"g06 2",
       "constrained",
       {13, 0},
       {100, 100},
       -6961.81387558,
       [](const Reals& x) { return std::pow(x[0] - 10, 3) + std::pow(x[1] - 20, 3); },
       [](const Reals& x) {
         return Reals{100 - square(x[0] - 5) - square(x[1] - 5), square(x[0] - 6) + square(x[1] - 5) - 82.81};
       }},
      {"g07 10", "constrained", Reals(10, -10), Reals(10, 10), 24.30620906818,
       [](const Reals& x) {
         return square(x[0]) + square(x[1]) + x[0] * x[1] - 14 * x[0] - 16 * x[1] + square(x[2] - 10) +
                4 * square(x[3] - 5) + square(x[4] - 3) + 2 * square(x[5] - 1) + 5 * square(x[6]) +
                7 * square(x[7] - 11) + 2 * square(x[8] - 10) + square(x[9] - 7) + 45;
       },
       [](const Reals& x) {
         return Reals{4 * x[0] + 5 * x[1] - 3 * x[6] + 9 * x[7] - 105,
                      10 * x[0] - 8 * x[1] - 17 * x[6] + 2 * x[7],
                      -8 * x[0] + 2 * x[1] + 5 * x[8] - 2 * x[9] - 12,
                      3 * square(x[0] - 2) + 4 * square(x[1] - 3) + 2 * square(x[2]) - 7 * x[3] - 120,
                      5 * square(x[0]) + 8 * x[1] + square(x[2] - 6) - 2 * x[3] - 40,
                      square(x[0]) + 2 * square(x[1] - 2) - 2 * x[0] * x[1] + 14 * x[4] - 6 * x[5],
                      0.5 * square(x[0] - 8) + 2 * square(x[1] - 4) + 3 * square(x[4]) - x[5] - 30,
                      -3 * x[0] + 6 * x[1] + 12 * square(x[8] - 8) - 7 * x[9]};
       }},
      {"g09 7", "constrained", Reals(7, -10), Reals(7, 10), 680.630057374402,
       [](const Reals& x) {
         return square(x[0] - 10) + 5 * square(x[1] - 12) + std::pow(x[2], 4) + 3 * square(x[3] - 11) +
                10 * std::pow(x[4], 6) + 7 * square(x[5]) + std::pow(x[6], 4) - 4 * x[5] * x[6] - 10 * x[5] -
                8 * x[6];
       },
       [](const Reals& x) {
         return Reals{
             2 * square(x[0]) + 3 * std::pow(x[1], 4) + x[2] + 4 * square(x[3]) + 5 * x[4] - 127,
             7 * x[0] + 3 * x[1] + 10 * square(x[2]) + x[3] - x[4] - 282,
             23 * x[0] + square(x[1]) + 6 * square(x[5]) - 8 * x[6] - 196,
             4 * square(x[0]) + square(x[1]) - 3 * x[0] * x[1] + 2 * square(x[2]) + 5 * x[5] - 11 * x[6]};
       }},
      {"g11 2", "constrained", Reals(2, -1), Reals(2, 1), 0.7499,
       [](const Reals& x) { return square(x[0]) + square(x[1] - 1); },
       [=](const Reals& x) { return within({x[1] - square(x[0])}); }},
      {"g15 3", "constrained", Reals(3, 0), Reals(3, 10), 961.715022289961,
       [](const Reals& x) {
         return 1000 - square(x[0]) - 2 * square(x[1]) - square(x[2]) - x[0] * (x[1] + x[2]);
       },
       [=](const Reals& x) {
         return within({sphere(x) - 25, 8 * x[0] + 14 * x[1] + 7 * x[2] - 56});
       }}};
}

}  // namespace benchmarks
