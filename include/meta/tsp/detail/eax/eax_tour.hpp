// A tour as edge assembly crossover keeps it, the edits that it makes, and the count of each edge in a
// population. Nodes take 16 bits, which halves the memory traffic that bounds the method's speed.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <utility>
#include <vector>

#include "meta/core/detail/portability.hpp"
#include "meta/tsp/problem.hpp"

namespace meta::tsp::detail {

using SmallNode = std::uint16_t;
inline constexpr SmallNode no_small_node = 0xffff;
inline constexpr std::size_t max_eax_nodes = no_small_node;

/// Two nodes with the smaller first: an edge, or a node's neighbours.
struct alignas(4) NodePair {
  SmallNode low = 0;
  SmallNode high = 0;

  static NodePair of(SmallNode a, SmallNode b) { return {std::min(a, b), std::max(a, b)}; }
  [[nodiscard]] bool has(SmallNode node) const { return low == node || high == node; }
  [[nodiscard]] SmallNode other(SmallNode node) const { return static_cast<SmallNode>(low ^ high ^ node); }
  [[nodiscard]] std::uint32_t bits() const { return std::bit_cast<std::uint32_t>(*this); }
  void replace(SmallNode from, SmallNode to) { *this = of(other(from), to); }
  bool operator==(const NodePair& pair) const { return bits() == pair.bits(); }
};

struct TourEdit {
  static constexpr bool edits_parent = true;

  std::vector<NodePair> removed;
  std::vector<NodePair> added;
  double gain = 0;
  bool parents_differ = false;

  void clear() {
    removed.clear();
    added.clear();
    gain = 0;
  }

  /// Whether a tour still has all the edges that the edit removes, and none that it adds.
  [[nodiscard]] bool fits(const std::vector<NodePair>& links) const {
    const auto held = [&](NodePair edge) { return links[edge.low].has(edge.high); };
    return std::all_of(removed.begin(), removed.end(), held) &&
           std::none_of(added.begin(), added.end(), held);
  }
};

inline void relink(std::vector<NodePair>& links, const std::vector<NodePair>& removed,
                   const std::vector<NodePair>& added) {
  for (const auto [a, b] : removed) {
    links[a].replace(b, no_small_node);
    links[b].replace(a, no_small_node);
  }
  for (const auto [a, b] : added) {
    links[a].replace(no_small_node, b);
    links[b].replace(no_small_node, a);
  }
}

/// Calls `visit(node)` for the nodes whose neighbours differ, in rising order.
inline void for_each_difference(const std::vector<NodePair>& one, const std::vector<NodePair>& other,
                                auto visit) {
  constexpr std::size_t block = 32;  // Is compared at once.
  std::array<SmallNode, block> found{};
  for (std::size_t first = 0; first < one.size(); first += block) {
    const std::size_t end = std::min(first + block, one.size());
    if (std::memcmp(&one[first], &other[first], (end - first) * sizeof(NodePair)) == 0) continue;
    std::size_t count = 0;
    for (std::size_t node = first; node < end; ++node) {
      found[count] = static_cast<SmallNode>(node);
      count += one[node] != other[node] ? 1U : 0U;
    }
    for (std::size_t i = 0; i < count; ++i) visit(found[i]);
  }
}

struct EaxTour {
  std::vector<SmallNode> order;
  std::vector<SmallNode> place;
  std::vector<NodePair> links;

  EaxTour() = default;
  explicit EaxTour(const Permutation& tour) : order(tour.size()), place(tour.size()), links(tour.size()) {
    const std::size_t size = tour.size();
    for (std::size_t i = 0; i < size; ++i) {
      order[i] = static_cast<SmallNode>(tour[i]);
      place[tour[i]] = static_cast<SmallNode>(i);
    }
    for (std::size_t i = 0; i < size; ++i)
      links[order[i]] = NodePair::of(order[(i == 0 ? size : i) - 1], order[i + 1 == size ? 0 : i + 1]);
  }

  bool operator==(const EaxTour& other) const { return links == other.links; }
  [[nodiscard]] Permutation permutation() const { return {order.begin(), order.end()}; }
};

/// The stretches into which some removed edges cut a tour. Stretch i runs from `start(i)` for `length(i)`
/// places, wrapping round.
class Stretches {
 public:
  void cut(const EaxTour& tour, const std::vector<NodePair>& removed) {
    size_ = static_cast<std::uint32_t>(tour.order.size());
    starts_.clear();
    for (const auto [a, b] : removed) {
      const auto [low, high] = std::minmax(tour.place[a], tour.place[b]);
      starts_.push_back(high - low == 1 ? high : 0);
    }
    std::sort(starts_.begin(), starts_.end());
  }

  [[nodiscard]] std::uint32_t count() const { return static_cast<std::uint32_t>(starts_.size()); }
  [[nodiscard]] std::uint32_t start(std::uint32_t i) const { return starts_[i]; }
  [[nodiscard]] std::uint32_t length(std::uint32_t i) const {
    return (i + 1 == count() ? starts_[0] + size_ : starts_[i + 1]) - starts_[i];
  }

  [[nodiscard]] std::uint32_t holding(std::uint32_t place) const {
    std::uint32_t found = 0;
    for (std::uint32_t left = count(); left > 1; left -= left / 2)
      found += starts_[found + left / 2] <= place ? left / 2 : 0;
    return place < starts_[0] ? count() - 1 : found;
  }

  void append(const EaxTour& tour, std::uint32_t i, std::vector<SmallNode>& nodes) const {
    const std::uint32_t end = start(i) + length(i);
    nodes.insert(nodes.end(), tour.order.begin() + start(i), tour.order.begin() + std::min(end, size_));
    if (end > size_) nodes.insert(nodes.end(), tour.order.begin(), tour.order.begin() + (end - size_));
  }

 private:
  std::vector<std::uint32_t> starts_;
  std::uint32_t size_ = 0;
};

/// Applies edits. The longest stretch stays where it is, and the others are laid after it.
class TourEditor {
 public:
  void apply(EaxTour& tour, const TourEdit& edit) {
    const auto size = static_cast<std::uint32_t>(tour.order.size());
    relink(tour.links, edit.removed, edit.added);
    stretches_.cut(tour, edit.removed);
    std::uint32_t kept = 0;
    for (std::uint32_t i = 1; i < stretches_.count(); ++i)
      kept = stretches_.length(i) > stretches_.length(kept) ? i : kept;
    const std::uint32_t end = stretches_.start(kept) + stretches_.length(kept);
    SmallNode last = tour.order[(end - 1) % size];
    SmallNode previous = stretches_.length(kept) > 1 ? tour.order[(end - 2) % size] : tour.links[last].low;
    laid_.clear();
    for (std::uint32_t done = 1; done < stretches_.count(); ++done) {
      const std::uint32_t place = tour.place[tour.links[last].other(previous)];
      const std::uint32_t i = stretches_.holding(place);
      const std::size_t written = laid_.size();
      stretches_.append(tour, i, laid_);
      if (place != stretches_.start(i)) std::reverse(iterator_at(laid_, written), laid_.end());
      previous = stretches_.length(i) > 1 ? laid_[laid_.size() - 2] : last;
      last = laid_.back();
    }
    const std::size_t before_wrap = std::min<std::size_t>(laid_.size(), size - end % size);
    lay(tour, 0, before_wrap, end % size);
    lay(tour, before_wrap, laid_.size(), 0);
  }

 private:
  void lay(EaxTour& tour, std::size_t first, std::size_t end, std::size_t place) const {
    std::copy(iterator_at(laid_, first), iterator_at(laid_, end), iterator_at(tour.order, place));
    SmallNode* const places = tour.place.data();
    const SmallNode* const laid = laid_.data();
    METAHEURISTICS_UNROLL_FOUR
    for (std::size_t i = first; i < end; ++i) places[laid[i]] = static_cast<SmallNode>(place + i - first);
  }

  Stretches stretches_;
  std::vector<SmallNode> laid_;
};

/// How many tours hold each edge, and from that the population's edge entropy.
class EdgeCensus {
 public:
  void reset(std::size_t nodes, std::size_t population) {
    nodes_ = nodes;
    width_ = 8;
    slots_.assign(nodes * width_, {});
    used_ = 0;
    terms_.assign(population + 2, 0);
    for (std::size_t count = 1; count < terms_.size(); ++count) {
      const double share = static_cast<double>(count) / static_cast<double>(population);
      terms_[count] = -share * std::log(share);
    }
    entropy_ = 0;
  }

  void count(NodePair edge, bool up) {
    if (2 * used_ > slots_.size()) rebuild();
    Slot& slot = slots_[find(edge)];
    used_ += slot.edge.bits() == 0 ? 1U : 0U;
    slot.edge = edge;
    entropy_ -= terms_[slot.count];
    slot.count = up ? slot.count + 1 : slot.count - 1;
    entropy_ += terms_[slot.count];
  }

  void count(const TourEdit& edit) {
    for (const auto edge : edit.removed) count(edge, false);
    for (const auto edge : edit.added) count(edge, true);
  }

  void count(const EaxTour& tour, bool up) {
    for (SmallNode node = 0; node != static_cast<SmallNode>(tour.links.size()); ++node) {
      const auto [low, high] = tour.links[node];
      if (node < low) count({node, low}, up);
      if (node < high && high != low) count({node, high}, up);  // A tour of two has one edge twice.
    }
  }

  /// Of the `tours` that are counted now, which may be fewer than at the reset; 0 if they are all the same.
  [[nodiscard]] double entropy(std::size_t tours) const {
    return (entropy_ - static_cast<double>(nodes_) * terms_[tours]) * static_cast<double>(terms_.size() - 2) /
           static_cast<double>(tours);
  }

  /// The entropy lost if one tour took in, or gave up, the edge.
  [[nodiscard]] double loss(NodePair edge, bool up) const {
    const std::uint32_t count = slots_[find(edge)].count;
    return terms_[count] - terms_[up ? count + 1 : std::max(count, 1U) - 1];
  }

  [[nodiscard]] double loss(const TourEdit& edit) const {
    double sum = 0;
    for (const auto edge : edit.removed) sum += loss(edge, false);
    for (const auto edge : edit.added) sum += loss(edge, true);
    return sum;
  }

 private:
  struct Slot {
    NodePair edge;
    std::uint32_t count = 0;
  };

  // A node's edges share a cache line, unless they overflow into the next.
  [[nodiscard]] std::size_t find(NodePair edge) const {
    std::size_t place = edge.low * width_ + (edge.high * 0x9e37U >> 8U & (width_ - 1));
    while (slots_[place].edge != edge && slots_[place].edge.bits() != 0)
      place = place + 1 == slots_.size() ? 0 : place + 1;
    return place;
  }

  void rebuild() {
    std::vector<Slot> kept = slots_;
    std::erase_if(kept, [](const Slot& slot) { return slot.count == 0; });
    used_ = kept.size();
    while (3 * used_ > nodes_ * width_) width_ *= 2;
    slots_.assign(nodes_ * width_, {});
    for (const Slot& slot : kept) slots_[find(slot.edge)] = slot;
  }

  std::vector<Slot> slots_;
  std::vector<double> terms_;  // -p log p for each count.
  std::size_t nodes_ = 0;
  std::size_t width_ = 8;
  std::size_t used_ = 0;
  double entropy_ = 0;
};

}  // namespace meta::tsp::detail
