// Tours built one city at a time: nearest neighbour (Bellmore and Nemhauser, 1968) and the ants' walk.
// Both enter a chain of fixed edges at an end and follow it through.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "meta/core/run.hpp"
#include "meta/routing/detail/desirability.hpp"
#include "meta/routing/detail/greedy.hpp"
#include "meta/tsp/detail/tour_builder.hpp"
#include "meta/tsp/problem.hpp"

namespace meta::tsp {

/// From `start`, always to the nearest city not yet visited.
inline Permutation nearest_neighbour_tour(const TourProblem& problem, City start = 0) {
  detail::require(start < problem.size(), "start is not a city of the problem");
  Permutation tour;
  detail::TourBuilder(problem.graph()).build_nearest(tour, start);
  return tour;
}

/// Greedy matching: the shortest edges first, as long as they can still become a tour.
inline Permutation greedy_tour(const TourProblem& problem) {
  const auto graph = detail::symmetric_graph(problem.graph());
  Permutation tour = detail::greedy_tour(graph->metric, graph->candidates);
  return problem.symmetric() ? tour : detail::from_symmetric(*graph, std::move(tour));
}

/// Which edges carry pheromone.
enum class Trails {
  candidates,  ///< Memory in proportion to n. An ant whose candidates are all visited goes to the nearest
               ///< city.
  all_edges    ///< An n by n matrix.
};

/// The construction policy for `AntColony`. Desirability is 1 / distance.
class AntTours {
 public:
  explicit AntTours(const TourProblem& problem, Trails trails = Trails::candidates)
      : graph_(problem.graph()), builder_(graph_), dense_(trails == Trails::all_edges), allowed_(1) {
    if (dense_) detail::require_matrix_size(graph_->size());
    for (City node = 0; node < graph_->size(); ++node)
      allowed_.resize(std::max(allowed_.size(), graph_->candidates[node].size()));
  }

  [[nodiscard]] TrailMatrix desirability() const {
    const std::size_t size = graph_->size();
    TrailMatrix weights =
        TrailMatrix::Constant(static_cast<Eigen::Index>(size),
                              static_cast<Eigen::Index>(dense_ ? size : allowed_.size()), forbidden);
    for (City node = 0; node < size; ++node) {
      const auto candidates = graph_->candidates[node];
      for (City column = 0; column < (dense_ ? size : candidates.size()); ++column) {
        const City other = dense_ ? column : candidates[column];
        if (other != node) detail::cell(weights, node, column) = graph_->metric(node, other);
      }
    }
    detail::invert_weights(weights);
    return weights;
  }

  void build(Permutation& tour, auto& ant) {
    builder_.build(tour, static_cast<City>(ant.random().below(graph_->size())), [&](City node) {
      if (dense_) return static_cast<City>(ant.choose(node, builder_.open()).value_or(detail::no_city));
      const auto candidates = graph_->candidates[node];
      for (std::size_t slot = 0; slot < allowed_.size(); ++slot)
        allowed_[slot] = slot < candidates.size() ? builder_.open()[candidates[slot]] : 0;
      const auto slot = ant.choose(node, allowed_);
      return slot ? candidates[*slot] : detail::no_city;
    });
  }

  void for_each_choice(const Permutation& tour, auto&& visit) const {
    const auto edge = [&](City from, City to) {
      const auto candidates = graph_->candidates[from];
      const auto column = dense_
                              ? to
                              : static_cast<std::size_t>(std::find(candidates.begin(), candidates.end(), to) -
                                                         candidates.begin());
      if (dense_ || column < candidates.size()) visit(from, column);
    };
    for (std::size_t i = 0, before = tour.size() - 1; i < tour.size(); before = i++) {
      edge(tour[before], tour[i]);
      if (graph_->metric.symmetric()) edge(tour[i], tour[before]);
    }
  }

 private:
  detail::SharedGraph graph_;
  detail::TourBuilder builder_;
  bool dense_;
  std::vector<float> allowed_;
};

}  // namespace meta::tsp
