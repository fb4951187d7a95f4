// What a fleet minimises. Each route adds a term to a sum, and the objective makes of that sum the energy
// that annealing weighs.
#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>

namespace meta::mtsp {

/// The figures of all routes from which an objective is made.
struct FleetFigures {
  double longest = 0;  ///< Only kept for an objective that has `soften`; in `energy` it may be too low.
  double total = 0;
  double terms = 0;  ///< The sum of the routes' terms.
};

/// How smooth an objective may be at the present temperature.
struct Smoothing {
  double softness;  ///< Differences in length below this need hardly count.
  double tidiness;  ///< A weight for the total length.
  double longest;
  std::size_t routes;
};

/// Another name of `Smoothing`.
using Softening = Smoothing;

/// `term(length)` is a route's term, `value(figures)` what is minimised, and `energy(figures)` what annealing
/// weighs in its place. An objective that is not a plain sum also has `soften(Smoothing)`; a move then takes
/// time in proportion to the number of routes. The total length breaks ties.
template <class O>
concept RouteObjective = std::copyable<O> && requires(const O& objective, FleetFigures figures) {
  { objective.term(1.0) } -> std::convertible_to<double>;
  { objective.value(figures) } -> std::convertible_to<double>;
  { objective.energy(figures) } -> std::convertible_to<double>;
};

/// The sum of the routes' lengths.
struct TotalLength {
  static double term(double length) { return length; }
  static double value(const FleetFigures& figures) { return figures.terms; }
  static double energy(const FleetFigures& figures) { return figures.terms; }
};

/// The longest route. The energy is m * s * log(sum of exp(length / s)) + w * total, for the smoothing s
/// and the weight w.
/// Unlike the maximum it rewards shortening any long route, and it tends to m times the maximum as the
/// smoothing falls.
class LongestRoute {
 public:
  void soften(const Smoothing& smoothing) {
    smoothing_ = smoothing;
    sharpness_ = 1 / smoothing.softness;
  }

  [[nodiscard]] double term(double length) const {
    return std::exp(std::clamp((length - smoothing_.longest) * sharpness_, -reach, reach));
  }

  static double value(const FleetFigures& figures) { return figures.longest; }

  [[nodiscard]] double energy(const FleetFigures& figures) const {
    const double smooth =
        smoothing_.longest + smoothing_.softness * std::log(std::max(figures.terms, least_sum));
    return static_cast<double>(smoothing_.routes) * std::max(figures.longest, smooth) +
           smoothing_.tidiness * figures.total;
  }

 private:
  static constexpr double reach = 60;         // Exponents are clamped to this, either way.
  static constexpr double least_sum = 1e-30;  // A sum less one of its terms may have rounded to nothing.

  Smoothing smoothing_{1, 0, 0, 1};
  double sharpness_ = 1;
};

}  // namespace meta::mtsp
