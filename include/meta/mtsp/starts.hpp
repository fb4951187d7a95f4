// Start policies for several salesmen: `start(random, budget)` gives an itinerary, or several.
#pragma once

#include <utility>
#include <vector>

#include "meta/mtsp/detail/catchments.hpp"
#include "meta/mtsp/detail/sectors.hpp"
#include "meta/mtsp/detail/split_tour.hpp"

namespace meta::mtsp {

/// A good tour of all stops, cut into a run for each salesman.
class SplitTour {
 public:
  explicit SplitTour(RoutesProblem problem) : problem_(std::move(problem)) {}

  Itinerary operator()(Random& /*random*/, const Budget& budget) const {
    return detail::split_tour(*problem_.fleet(), detail::giant_tour(*problem_.fleet(), budget));
  }

 private:
  RoutesProblem problem_;
};

/// For `StagedAnnealing`: a split tour and, where they can be made, sectors round the depot or the catchment
/// areas of several, the more promising first. Restarts take new sectors or areas.
class SplitTourOrSectors {
 public:
  explicit SplitTourOrSectors(RoutesProblem problem) : problem_(std::move(problem)) {}

  std::vector<Itinerary> operator()(Random& random, const Budget& budget) const {
    std::vector starts{SplitTour(problem_)(random, budget)};
    if (!can_restart() || budget.expired()) return starts;
    starts.push_back(restart(random, budget));
    const MinMaxCost sectors = problem_.cost(starts[1]);
    const double half_balanced =
        (sectors.total / static_cast<double>(problem_.salesmen()) + sectors.longest) / 2;
    if (half_balanced < credit * problem_.cost(starts[0]).longest) std::swap(starts[0], starts[1]);
    return starts;
  }

  [[nodiscard]] bool can_restart() const {
    return !problem_.fleet()->has_one_depot() || detail::can_sweep(*problem_.fleet());
  }
  Itinerary restart(Random& random, const Budget& budget) const {
    if (!problem_.fleet()->has_one_depot())
      return detail::catchments(*problem_.fleet(), unevenness, random, budget);
    return detail::sweep_sectors(*problem_.fleet(), random, budget);
  }

 private:
  static constexpr double credit =
      1.03;  // Sectors are rougher than pieces of a tour, but often the better shape.

  static constexpr double unevenness = 0.5;

  RoutesProblem problem_;
};

}  // namespace meta::mtsp
