// The travelling salesman problem as the generic solvers see it: a solution is a closed tour.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "meta/routing/fixed_edges.hpp"
#include "meta/tsp/detail/graph.hpp"
#include "meta/tsp/detail/reduction.hpp"

namespace meta::tsp {

/// Cheap to copy. Costs are tour lengths without service times, rounded to about 11 digits so that sums
/// are exact; a forbidden edge used, or a fixed one missed, adds more than any tour's length.
class TourProblem : detail::FixedItems {
 public:
  /// Each city gets from `candidates` to about twice as many candidate edges.
  explicit TourProblem(const Instance& instance, std::size_t candidates = 6)
      : TourProblem(instance, detail::RoutePlan{{detail::no_city}}, candidates) {}

  /// One route of any shape, as a tour whose node i is city i. A free end adds a last node at distance 0
  /// from all others, and fixed ends are joined by a fixed edge. `to_route` opens the tour again.
  TourProblem(const Instance& instance, const Shape& shape, std::size_t candidates = 6)
      : TourProblem(instance, detail::make_plan(instance, shape), candidates) {}

  explicit TourProblem(detail::SharedGraph graph) : graph_(std::move(graph)) {}

  /// `problem` on another graph of the same nodes and weights.
  TourProblem(const TourProblem& problem, detail::SharedGraph graph)
      : graph_(std::move(graph)), reduction_(problem.reduction_) {}

  /// The cities of `tour` from the start to the end, in the form that `evaluate` takes.
  [[nodiscard]] Route to_route(const Permutation& tour) const {
    detail::require(tour.size() == size(), "the tour must have as many nodes as the problem");
    validate(tour);
    return reduction_ ? reduction_->to_route(tour) : tour;
  }

  /// The tour of a route, as an initial solution.
  [[nodiscard]] Permutation to_tour(const Route& route) const {
    detail::require_initial_permutation(route, graph_->metric.first_hub());
    return reduction_ ? reduction_->to_tour(route) : route;
  }

  [[nodiscard]] std::size_t size() const { return graph_->size(); }
  [[nodiscard]] bool symmetric() const { return graph_->metric.symmetric(); }

  /// What the edge adds to a tour's cost; negative for a fixed edge.
  [[nodiscard]] double weight(City from, City to) const { return graph_->metric(from, to); }
  [[nodiscard]] std::span<const City> candidates(City city) const { return graph_->candidates[city]; }

  Permutation random_solution(Random& random) const { return random_permutation(size(), random); }
  [[nodiscard]] double cost(const Permutation& tour) const { return graph_->length(tour); }
  void validate(const Permutation& initial) const { detail::require_initial_permutation(initial, size()); }

  [[nodiscard]] double cost_after(const Permutation& tour, double cost, Swap move) const {
    if (move.first == move.second || tour.size() < 3) return cost;
    if (move.first + 1 == move.second) return cost + neighbours_swapped(tour, move.first, move.second);
    if (after(move.second) == move.first) return cost + neighbours_swapped(tour, move.second, move.first);
    const auto replaced = [&](std::size_t place, City city) {
      const City left = tour[before(place)];
      const City right = tour[after(place)];
      return weight(left, city) + weight(city, right) - weight(left, tour[place]) -
             weight(tour[place], right);
    };
    return cost + replaced(move.first, tour[move.second]) + replaced(move.second, tour[move.first]);
  }

  /// Constant time if symmetric, else in proportion to the reversal's length.
  [[nodiscard]] double cost_after(const Permutation& tour, double cost, Reversal move) const {
    for (std::size_t i = move.first; !symmetric() && i < move.last; ++i)
      cost += weight(tour[i + 1], tour[i]) - weight(tour[i], tour[i + 1]);
    const City first = tour[move.first];
    const City last = tour[move.last];
    if (after(move.last) == move.first) return cost + weight(first, last) - weight(last, first);
    const City left = tour[before(move.first)];
    const City right = tour[after(move.last)];
    return cost + weight(left, last) + weight(first, right) - weight(left, first) - weight(last, right);
  }

  [[nodiscard]] const detail::SharedGraph& graph() const { return graph_; }

 private:
  TourProblem(const Instance& instance, const detail::RoutePlan& plan, std::size_t candidates) {
    detail::require(candidates > 0 && candidates <= 100, "candidates must lie between 1 and 100");
    detail::require(plan.routes() == 1,
                    "TourProblem is for one salesman; for several, use mtsp::RoutesProblem");
    reduction_ = std::make_shared<const detail::Reduction>(instance, plan, false);
    graph_ = detail::make_graph(reduction_->metric(), candidates, Budget());
  }

  [[nodiscard]] std::size_t before(std::size_t place) const { return (place == 0 ? size() : place) - 1; }
  [[nodiscard]] std::size_t after(std::size_t place) const { return place + 1 == size() ? 0 : place + 1; }

  [[nodiscard]] double neighbours_swapped(const Permutation& tour, std::size_t first,
                                          std::size_t second) const {
    const City left = tour[before(first)];
    const City a = tour[first];
    const City b = tour[second];
    const City right = tour[after(second)];
    return weight(left, b) + weight(b, a) + weight(a, right) - weight(left, a) - weight(a, b) -
           weight(b, right);
  }

  detail::SharedGraph graph_;
  std::shared_ptr<const detail::Reduction> reduction_;
};

}  // namespace meta::tsp
