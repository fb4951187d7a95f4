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
#include "meta/policy/pheromone.hpp"
#include "meta/routing/detail/box_tree.hpp"
#include "meta/routing/detail/greedy.hpp"
#include "meta/tsp/problem.hpp"

namespace meta {
namespace detail {

class TourBuilder {
 public:
  explicit TourBuilder(SharedGraph graph) : graph_(std::move(graph)), entries_(graph_->size()) {
    const Metric& metric = graph_->metric;
    for (City node = 0; node < metric.size(); ++node) {
      entries_[node] = metric.partners(node)[metric.symmetric() ? 1 : 0] == no_city ? 1 : 0;
    }
    if (metric.dimensions() > 0 && metric.size() > 1000) tree_ = std::make_shared<const BoxTree>(metric);
  }

  /// Starts at or after node `first`. `pick(node)` names the next node, or `no_city` for the nearest open
  /// one.
  template <class Pick>
  void build(Permutation& tour, City first, Pick pick) {
    const Metric& metric = graph_->metric;
    open_ = entries_;
    exhausted_.assign(tree_ ? tree_->box_count() : 0, 0);
    unvisited_ = tree_ ? Permutation() : identity_permutation(metric.size());
    tour.clear();
    City node = metric.has_hub() && open_[metric.first_hub()] != 0 ? metric.first_hub() : first;
    while (open_[node] == 0) node = node + 1 == metric.size() ? 0 : node + 1;
    for (City previous = no_city;;) {
      tour.push_back(node);
      open_[node] = 0;
      if (tour.size() == metric.size()) return;
      const auto [one, other] = metric.partners(node);
      City next = metric.symmetric() && one != previous && one != no_city ? one : other;
      if (next == no_city || next == previous) next = pick(node);
      previous = std::exchange(node, next == no_city ? nearest_open(node) : next);
    }
  }

  void build_nearest(Permutation& tour, City first) {
    build(tour, first, [](City /*node*/) { return no_city; });
  }

  /// 1 for each node that the tour may go to next, else 0.
  [[nodiscard]] const std::vector<float>& open() const { return open_; }

 private:
  City nearest_open(City from) {
    const Metric& metric = graph_->metric;
    std::pair best{forbidden, no_city};
    const auto visit = [&](City node) {
      if (open_[node] != 0) best = std::min(best, {metric(from, node), node});
    };
    if (!tree_) {
      std::erase_if(unvisited_, [&](City node) { return open_[node] == 0; });
      for (const City node : unvisited_) visit(node);
      return best.second;
    }
    const auto enter = [&](std::size_t box, double gap) {
      if (exhausted_[box] != 0 || best.first <= std::max(0.0, metric.least_weight(std::sqrt(gap))))
        return false;
      const auto nodes = tree_->nodes_in(box);
      if (tree_->is_leaf(box) &&
          std::all_of(nodes.begin(), nodes.end(), [&](City node) { return open_[node] == 0; })) {
        for (exhausted_[box] = 1; box > 1 && exhausted_[box ^ 1U] != 0;) exhausted_[box /= 2] = 1;
      }
      return true;
    };
    tree_->search(from, enter, visit);
    return best.second;
  }

  SharedGraph graph_;
  std::shared_ptr<const BoxTree> tree_;
  std::vector<float> entries_;  // 0 inside a chain of fixed edges.
  std::vector<float> open_;
  std::vector<std::uint8_t> exhausted_;
  Permutation unvisited_;
};

/// A stepped solver: each iteration builds the nearest-neighbour tour from one more start.
class NearestNeighbourSearch : public Runnable<NearestNeighbourSearch, tsp::TourProblem> {
 public:
  explicit NearestNeighbourSearch(tsp::TourProblem problem)
      : problem_(std::move(problem)), builder_(problem_.graph()) {}

  void start(const Budget& budget, const std::optional<Permutation>& initial) {
    Random random(budget.seed());
    starts_ = random_permutation(problem_.size(), random);
    cost_ = forbidden;
    step(budget);
    if (initial) receive(*initial, budget);
  }

  bool step(const Budget& budget) {
    if (starts_.empty()) return false;
    Permutation tour;
    builder_.build_nearest(tour, starts_.back());
    starts_.pop_back();
    receive(std::move(tour), budget);
    return !starts_.empty();
  }

  void receive(Permutation tour, const Budget& /*budget*/) {
    const double cost = problem_.cost(tour);
    if (cost >= cost_) return;
    cost_ = cost;
    best_ = std::move(tour);
  }

  [[nodiscard]] const tsp::TourProblem& problem() const { return problem_; }
  [[nodiscard]] const Permutation& best() const { return best_; }
  [[nodiscard]] double best_cost() const { return cost_; }
  [[nodiscard]] std::uint64_t evaluations() const { return problem_.size() - starts_.size(); }

 private:
  tsp::TourProblem problem_;
  TourBuilder builder_;
  Permutation starts_;
  Permutation best_;
  double cost_ = forbidden;
};

/// 1 / weight, where a free edge counts as a little lighter than the lightest other.
inline void invert_weights(TrailMatrix& weights) {
  const double lightest = (weights.array() > 0).select(weights, forbidden).minCoeff();
  const double least = lightest == forbidden ? 1 : lightest / 2;
  weights = weights.unaryExpr([least](double weight) { return least / std::max(weight, least); });
}

}  // namespace detail

namespace tsp {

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
      const auto near = graph_->candidates[node];
      for (City column = 0; column < (dense_ ? size : near.size()); ++column) {
        const City other = dense_ ? column : near[column];
        if (other != node) detail::cell(weights, node, column) = graph_->metric(node, other);
      }
    }
    detail::invert_weights(weights);
    return weights;
  }

  void build(Permutation& tour, auto& ant) {
    builder_.build(tour, static_cast<City>(ant.random().below(graph_->size())), [&](City node) {
      if (dense_) return static_cast<City>(ant.choose(node, builder_.open()).value_or(detail::no_city));
      const auto near = graph_->candidates[node];
      for (std::size_t slot = 0; slot < allowed_.size(); ++slot)
        allowed_[slot] = slot < near.size() ? builder_.open()[near[slot]] : 0;
      const auto slot = ant.choose(node, allowed_);
      return slot ? near[*slot] : detail::no_city;
    });
  }

  void for_each_choice(const Permutation& tour, auto&& visit) const {
    const auto edge = [&](City from, City to) {
      const auto near = graph_->candidates[from];
      const auto column =
          dense_ ? to : static_cast<std::size_t>(std::find(near.begin(), near.end(), to) - near.begin());
      if (dense_ || column < near.size()) visit(from, column);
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

}  // namespace tsp
}  // namespace meta
