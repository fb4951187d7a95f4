// Turns an edit that leaves subtours into one that leaves a tour: the smallest subtour is joined to
// another by the cheapest 2-opt exchange, again and again.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "meta/routing/detail/disjoint_sets.hpp"
#include "meta/tsp/detail/eax/eax_joins.hpp"

namespace meta::tsp::detail {

class SubtourJoiner {
 public:
  explicit SubtourJoiner(const Graph& graph) : finder_(graph) {}

  /// Must precede the repairs of a new or changed parent's edits.
  void prepare(const EaxTour& tour) {
    tour_ = &tour;
    copied_ = false;
  }

  /// Follows the parent, to which `edit` has been applied.
  void follow(const TourEdit& edit) {
    if (copied_) finder_.relink(links_, edit.removed, edit.added);
  }

  /// Returns false, leaving the edit unusable, once it gains no more than `needed`.
  bool repair(TourEdit& edit, double needed) {
    const EaxTour& tour = *tour_;
    stretches_.cut(tour, edit.removed);
    const std::uint32_t count = stretches_.count();
    subtours_.reset(count);
    std::uint32_t pieces = count;
    for (const auto [a, b] : edit.added) pieces -= subtours_.unite(stretch_of(a), stretch_of(b)) ? 1U : 0U;
    if (pieces == 1) return edit.gain > needed;
    if (!std::exchange(copied_, true)) finder_.update(links_ = tour.links);
    finder_.relink(links_, edit.removed, edit.added);
    sizes_.assign(count, 0);
    for (std::uint32_t i = 0; i < count; ++i) sizes_[subtours_.find(i)] += stretches_.length(i);
    while (pieces > 1 && edit.gain > needed && join_smallest(edit, needed)) --pieces;
    finder_.relink(links_, edit.added, edit.removed);
    return pieces == 1 && edit.gain > needed;
  }

 private:
  [[nodiscard]] std::uint32_t stretch_of(SmallNode node) const {
    return stretches_.holding(tour_->place[node]);
  }

  bool join_smallest(TourEdit& edit, double needed) {
    std::uint32_t smallest = 0;
    for (std::uint32_t i = 1; i < sizes_.size(); ++i)
      smallest = sizes_[i] - 1 < sizes_[smallest] - 1 ? i : smallest;  // 0 wraps round.
    inside_.clear();
    for (std::uint32_t i = 0; i < sizes_.size(); ++i) {
      if (subtours_.find(i) == smallest) stretches_.append(*tour_, i, inside_);
    }
    const Join join = finder_.cheapest(inside_, edit.gain - needed);
    if (join.a == no_small_node) return false;
    finder_.make(join, links_, edit);
    const std::uint32_t other = subtours_.find(stretch_of(join.c));
    const std::uint32_t size = std::exchange(sizes_[smallest], 0) + std::exchange(sizes_[other], 0);
    subtours_.unite(smallest, other);
    sizes_[subtours_.find(smallest)] = size;
    return true;
  }

  JoinFinder finder_;
  const EaxTour* tour_ = nullptr;
  std::vector<NodePair> links_;  // The parent's, with the edit under repair applied.
  bool copied_ = false;
  Stretches stretches_;
  DisjointSets subtours_;
  std::vector<std::uint32_t> sizes_;  // Of each subtour, at its first stretch.
  std::vector<SmallNode> inside_;
};

}  // namespace meta::tsp::detail
