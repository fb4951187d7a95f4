// The travelling salesman problem as the generic solvers see it: a solution is a closed tour.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <mutex>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "meta/policy/permutation.hpp"
#include "meta/routing/detail/candidates.hpp"
#include "meta/routing/detail/metric.hpp"
#include "meta/routing/fixed_edges.hpp"

namespace meta {
namespace detail {

struct Arc {
  double weight;
  City to;
};

/// A metric with candidate lists. Potentials shift the weights in a way that changes every tour's length
/// by the same amount, but makes partial gains a better guide.
class Graph {
 public:
  Graph(Metric metric, Lists<City> candidates, std::vector<double> potential = {})
      : metric(std::move(metric)), candidates(std::move(candidates)), potential(std::move(potential)) {}

  [[nodiscard]] std::size_t size() const { return metric.size(); }

  [[nodiscard, gnu::always_inline]] double shifted(City a, City b) const {
    return potential.empty() ? metric(a, b) : metric(a, b) + potential[a] + potential[b];
  }

  /// The candidates with their shifted weights, lightest first. Made on first use: a search by regions
  /// never needs them for the whole instance.
  [[nodiscard]] const Lists<Arc>& arcs() const {
    std::call_once(arcs_made_, [this] {
      arcs_.reserve(size(), candidates.items());
      std::vector<Arc> own;
      for (City node = 0; node < size(); ++node) {
        own.clear();
        for (const City other : candidates[node]) own.push_back({shifted(node, other), other});
        std::sort(own.begin(), own.end(),
                  [](Arc a, Arc b) { return std::tie(a.weight, a.to) < std::tie(b.weight, b.to); });
        for (const Arc& arc : own) arcs_.add(arc);
        arcs_.end_list();
      }
    });
    return arcs_;
  }

  /// The tour's length, and a penalty for each forbidden edge used or fixed edge missed.
  template <class Node>
  [[nodiscard]] double length(const std::vector<Node>& tour) const {
    double sum = metric.fixed_length();
    auto missed = static_cast<double>(metric.fixed_count());
    for (std::size_t i = 0, before = tour.size() - 1; i < tour.size(); before = i++) {
      const double weight = metric(tour[before], tour[i]);
      sum += std::max(0.0, weight);
      missed -= weight < 0 ? 1 : 0;
    }
    return sum + missed * metric.penalty();
  }

  Metric metric;
  Lists<City> candidates;
  std::vector<double> potential;

 private:
  mutable std::once_flag arcs_made_;
  mutable Lists<Arc> arcs_;
};

using SharedGraph = std::shared_ptr<const Graph>;

inline SharedGraph make_graph(Metric metric, std::size_t candidates, const Budget& budget) {
  Lists<City> lists = nearby_candidates(metric, candidates, budget);
  return std::make_shared<const Graph>(std::move(metric), std::move(lists));
}

}  // namespace detail

namespace tsp {

/// Cheap to copy. Costs are tour lengths without service times, rounded to about 11 digits so that sums
/// are exact; a forbidden edge used, or a fixed one missed, adds more than any tour's length.
class TourProblem {
 public:
  /// Each city gets from `candidates` to about twice as many candidate edges.
  explicit TourProblem(const Instance& instance, std::size_t candidates = 6) {
    detail::require(candidates > 0 && candidates <= 100, "candidates must lie between 1 and 100");
    const std::vector<Edge> fixed =
        detail::checked_fixed_edges(instance, instance.fixed_edges(), instance.size());
    graph_ =
        detail::make_graph({instance, identity_permutation(instance.size()), fixed}, candidates, Budget());
  }

  explicit TourProblem(detail::SharedGraph graph) : graph_(std::move(graph)) {}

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
};

}  // namespace tsp

namespace detail {

/// The graph itself if symmetric, else its doubled form, which the 2-opt family can search.
inline SharedGraph symmetric_graph(const SharedGraph& graph) {
  return graph->metric.symmetric() ? graph : make_graph(graph->metric.doubled(), 6, Budget());
}

inline Permutation to_symmetric(const Graph& symmetric, const Permutation& tour) {
  if (!symmetric.metric.is_doubled() || tour.size() == symmetric.size()) return tour;
  Permutation twice;
  twice.reserve(2 * tour.size());
  for (const City node : tour) twice.insert(twice.end(), {2 * node, 2 * node + 1});
  return twice;
}

inline Permutation from_symmetric(const Graph& symmetric, Permutation tour) {
  if (!symmetric.metric.is_doubled()) return tour;
  const auto way_in = std::find(tour.begin(), tour.end(), 0U);
  if ((way_in + 1 == tour.end() ? tour.front() : way_in[1]) != 1) std::reverse(tour.begin(), tour.end());
  std::erase_if(tour, [](City node) { return node % 2 == 1; });
  for (City& node : tour) node /= 2;
  return tour;
}

}  // namespace detail
}  // namespace meta
