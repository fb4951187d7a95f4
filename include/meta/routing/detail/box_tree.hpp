// A k-d tree for the searches that nanoflann cannot prune: within one quadrant, outside one component,
// among unvisited cities. Plain nearest neighbours go through nanoflann.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <limits>
#include <numeric>
#include <span>
#include <vector>

#include "meta/routing/detail/metric.hpp"

namespace meta::detail {

/// Holds every node but the hubs. Box 1 is the root, and box i has the children 2i and 2i + 1.
class BoxTree {
 public:
  struct Box {
    std::array<double, 3> low{};
    std::array<double, 3> high{};
    City first = 0;
    City end = 0;
  };

  explicit BoxTree(const Metric& metric) : metric_(&metric), nodes_(metric.first_hub()) {
    std::iota(nodes_.begin(), nodes_.end(), City{0});
    first_leaf_ = std::bit_ceil((nodes_.size() + 11) / 12);
    boxes_.resize(2 * first_leaf_);
    build(1, 0, static_cast<City>(nodes_.size()));
  }

  [[nodiscard]] std::size_t box_count() const { return boxes_.size(); }
  [[nodiscard]] bool is_leaf(std::size_t box) const { return box >= first_leaf_; }
  [[nodiscard]] const Box& box(std::size_t box) const { return boxes_[box]; }
  [[nodiscard]] std::span<const City> nodes_in(std::size_t box) const {
    return std::span(nodes_).subspan(boxes_[box].first, boxes_[box].end - boxes_[box].first);
  }

  /// Calls `visit(node)` in the boxes for which `enter(box, squared distance from centre)` holds, nearer
  /// first.
  template <class Enter, class Visit>
  void search(City centre, Enter enter, Visit visit) const {
    descend(1, 0, metric_->point(centre), enter, visit);
  }

 private:
  void build(std::size_t index, City first, City end) {
    Box& box = boxes_[index] = {{}, {}, first, end};
    std::size_t widest = 0;
    for (std::size_t axis = 0; axis < metric_->dimensions(); ++axis) {
      double low = std::numeric_limits<double>::max();
      double high = -low;
      for (const City node : nodes_in(index)) {
        low = std::min(low, metric_->point(node)[axis]);
        high = std::max(high, metric_->point(node)[axis]);
      }
      box.low[axis] = low;
      box.high[axis] = high;
      if (high - low > box.high[widest] - box.low[widest]) widest = axis;
    }
    if (is_leaf(index)) return std::sort(nodes_.begin() + first, nodes_.begin() + end);
    const City middle = first + (end - first) / 2;
    std::nth_element(
        nodes_.begin() + first, nodes_.begin() + middle, nodes_.begin() + end, [&](City a, City b) {
          return std::pair(metric_->point(a)[widest], a) < std::pair(metric_->point(b)[widest], b);
        });
    build(2 * index, first, middle);
    build(2 * index + 1, middle, end);
  }

  [[nodiscard]] double squared_gap(std::size_t index, const double* point) const {
    double sum = 0;
    for (std::size_t axis = 0; axis < metric_->dimensions(); ++axis) {
      const double gap =
          std::clamp(point[axis], boxes_[index].low[axis], boxes_[index].high[axis]) - point[axis];
      sum += gap * gap;
    }
    return sum;
  }

  template <class Enter, class Visit>
  void descend(std::size_t index, double gap, const double* point, Enter& enter, Visit& visit) const {
    if (!enter(index, gap)) return;
    if (is_leaf(index)) {
      for (const City node : nodes_in(index)) visit(node);
      return;
    }
    const std::array gaps{squared_gap(2 * index, point), squared_gap(2 * index + 1, point)};
    const std::size_t nearer = gaps[1] < gaps[0] ? 1 : 0;
    descend(2 * index + nearer, gaps[nearer], point, enter, visit);
    descend(2 * index + 1 - nearer, gaps[1 - nearer], point, enter, visit);
  }

  const Metric* metric_;
  std::vector<City> nodes_;
  std::vector<Box> boxes_;
  std::size_t first_leaf_ = 1;
};

}  // namespace meta::detail
