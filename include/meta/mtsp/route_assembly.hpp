// Edge assembly on a population of itineraries, under a falling price for its entropy. It does for routes
// what `tsp::priced_eax` does for one tour, and also moves the borders between them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "meta/mtsp/detail/assembly/route_crossover.hpp"
#include "meta/mtsp/detail/single_tours.hpp"
#include "meta/policy/cooling.hpp"

namespace meta::mtsp {

/// A `BreedingRule` for `Race`. It leaves the members alone unless it `suits` the problem.
class RouteAssembly {
 public:
  /// The price falls to 0 within `generations`: sooner if few members change, or the race's share is spent.
  explicit RouteAssembly(RoutesProblem problem, std::size_t generations = 150)
      : problem_(std::move(problem)), generations_(generations) {
    detail::require(generations > 0, "generations must be at least 1");
  }

  /// Costs must be symmetric, and the stops at most about 65,000.
  static bool suits(const RoutesProblem& problem) {
    const detail::Metric& metric = problem.fleet()->metric;
    return metric.symmetric() && metric.size() <= detail::max_eax_nodes && problem.stops() > 3;
  }

  /// After generation 0, the members must be those that it left.
  bool operator()(std::vector<Itinerary>& members, std::size_t generation, double done, Random& random,
                  const Budget& budget) {
    if (members.size() < 2 || !suits(problem_)) return false;
    if (generation == 0) start(members, budget);
    detail::require(members.size() == costs_.size(), "members may join or leave only at generation 0");
    done = std::max(done, done_);
    const detail::AssemblyTerms terms = next_terms(done);
    const Permutation ring = random_permutation(members.size(), random);
    const std::uint64_t seed = random();
    std::vector<detail::RouteCrossover::Child> children(members.size());
    budget.parallel_for(ring.size(), [&](std::size_t i, std::size_t worker) {
      Random own(seed, i);
      if (!budget.expired())
        children[ring[i]] =
            workers_[worker].value(members[ring[i]], members[ring[(i + 1) % ring.size()]], terms, own);
    });
    double changed = 0;
    for (std::size_t i = 0; i < members.size(); ++i) {
      if (children[i].edits.empty()) continue;
      for (const detail::TourEdit& edit : children[i].edits) {
        for (const auto edge : edit.removed) count(edge.low, edge.high, false);
        for (const auto edge : edit.added) count(edge.low, edge.high, true);
      }
      costs_[i] = problem_.cost(members[i] = std::move(children[i].itinerary));
      ++changed;
    }
    const double haste = std::max(1.0, busy_share * static_cast<double>(members.size()) / (changed + 1));
    done_ = done + std::min(haste, most_haste) / static_cast<double>(generations_);
    return done < 1;
  }

 private:
  // Prices and smoothings are in spacings.
  static constexpr double first_price = 0.06;
  static constexpr double last_price = 0.004;
  static constexpr double first_smoothing = 20;
  static constexpr double most_smoothing = 100;
  static constexpr double least_smoothing = 0.2;
  static constexpr double balanced = 1.003;  // Some longest route is within this of the mean length.
  static constexpr double busy_share = 0.2;  // If fewer members change, the price falls faster.
  static constexpr double most_haste = 10;
  static constexpr double blocks_from = 0.4;  // Until then, single AB-cycles gain more for their time.
  static constexpr std::size_t blocks = 10;

  void start(const std::vector<Itinerary>& members, const Budget& budget) {
    const detail::Fleet& fleet = *problem_.fleet();
    if (!graph_) graph_ = detail::graph_of_stops(fleet, budget);
    workers_.assign(budget.threads(), {detail::RouteCrossover(fleet, *graph_)});
    census_.reset(fleet.stops, members.size());
    costs_.clear();
    for (const Itinerary& member : members) {
      for (const Route& stops : member.stops) {
        for (std::size_t i = 1; i < stops.size(); ++i) count(stops[i - 1], stops[i], true);
      }
      costs_.push_back(problem_.cost(member));
    }
    done_ = 0;
    smoothing_ = first_smoothing;
  }

  void count(City one, City other, bool up) {
    using detail::SmallNode;
    if (std::max(one, other) < problem_.stops())
      census_.count(detail::NodePair::of(static_cast<SmallNode>(one), static_cast<SmallNode>(other)), up);
  }

  // A wide smoothing lets routes trade long pieces. Among clusters it also leads to short totals that cannot
  // be balanced, so it widens only while some member shows that balance is cheap.
  detail::AssemblyTerms next_terms(double done) {
    const GeometricCooling fall;
    double totals = 0;
    for (const MinMaxCost& cost : costs_) totals += cost.total;
    const double mean = totals / static_cast<double>(costs_.size() * problem_.salesmen());
    smoothing_ *= std::min_element(costs_.begin(), costs_.end())->longest <= balanced * mean ? 1.4 : 0.5;
    smoothing_ =
        std::max(least_smoothing,
                 std::min(smoothing_, fall(most_smoothing, least_smoothing, std::min(1.0, done * done))));
    const double price = done < 0.95 ? fall(first_price, last_price, done) : 0;
    return {&census_, price * problem_.spacing() * static_cast<double>(costs_.size()),
            smoothing_ * problem_.spacing(), done > blocks_from ? blocks : 0};
  }

  RoutesProblem problem_;
  std::size_t generations_;
  detail::SharedGraph graph_;
  std::vector<detail::Padded<detail::RouteCrossover>> workers_;
  detail::EdgeCensus census_;
  std::vector<MinMaxCost> costs_;
  double done_ = 0;
  double smoothing_ = 0;
};

}  // namespace meta::mtsp
