// Builds a tour one node at a time. It enters a chain of fixed edges at an end and follows it through.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "meta/routing/detail/box_tree.hpp"
#include "meta/tsp/detail/graph.hpp"

namespace meta::tsp::detail {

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

}  // namespace meta::tsp::detail
