// Takes regions out of a large tour and puts them back. A region is a small problem of its own, in which each
// path through the outside is one fixed edge: its flips are short, it fits the cache, and threads can each
// take one.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "meta/routing/detail/greedy.hpp"
#include "meta/tsp/partition_crossover.hpp"
#include "meta/tsp/problem.hpp"

namespace meta::tsp::detail {

struct Region {
  std::vector<City> nodes;   // Rising; a node's index here is its number in the region.
  std::vector<City> places;  // Of each node in the whole tour.
  SharedGraph graph;
  Permutation tour;
};

/// Cuts `nodes` into cells of at most `size` nodes, along random directions.
inline void cut_into_cells(const Metric& metric, std::span<std::pair<double, City>> nodes, std::size_t size,
                           Random& random, std::vector<std::vector<City>>& cells) {
  if (nodes.size() <= size) {
    auto& cell = cells.emplace_back();
    for (const auto& node : nodes) cell.push_back(node.second);
    return std::sort(cell.begin(), cell.end());
  }
  // The line through the farthest of a few pairs lies roughly along the cell, so cells stay compact.
  std::array<double, 3> direction{};
  double longest = -1;
  const auto sample = [&] {
    const City from = static_cast<City>(random.below(metric.first_hub()));
    const auto nearer = [&](const auto& a, const auto& b) {
      return mix(a.second ^ from) < mix(b.second ^ from);
    };
    return metric.point(std::min_element(nodes.begin(), nodes.end(), nearer)->second);
  };
  const std::array corners{sample(), sample(), sample(), sample()};
  for (std::size_t i = 0; i < 6; ++i) {
    std::array<double, 3> line{};
    for (std::size_t axis = 0; axis < metric.dimensions(); ++axis)
      line[axis] = corners[i % 4][axis] - corners[(i + 1 + i / 4) % 4][axis];
    const double length = line[0] * line[0] + line[1] * line[1] + line[2] * line[2];
    if (length > longest) direction = line;
    longest = std::max(longest, length);
  }
  for (auto& [key, node] : nodes) {
    key = 0;
    for (std::size_t axis = 0; axis < metric.dimensions(); ++axis)
      key += direction[axis] * metric.point(node)[axis];
  }
  const std::size_t parts = (nodes.size() + size - 1) / size;
  const std::size_t first_parts = parts < 4 ? 1 : random.between(parts / 3, parts / 2);
  const std::size_t middle = nodes.size() * first_parts / parts;
  std::nth_element(nodes.begin(), iterator_at(nodes, middle), nodes.end());
  cut_into_cells(metric, nodes.first(middle), size, random, cells);
  cut_into_cells(metric, nodes.subspan(middle), size, random, cells);
}

/// A tour from which regions are taken and put back.
class RegionTour {
 public:
  RegionTour(SharedGraph graph, Permutation order)
      : graph_(std::move(graph)), order_(std::move(order)), place_(inverse_of(order_)) {}

  [[nodiscard]] const Permutation& order() const { return order_; }

  /// Adds the nodes within `steps` candidate or tour edges of `nodes`, up to a quarter more.
  void widen(std::vector<City>& nodes, std::size_t steps) const {
    if (steps == 0) return;
    const std::size_t most = nodes.size() + nodes.size() / 4;
    std::vector<bool> inside(order_.size());
    for (const City node : nodes) inside[node] = true;
    const auto reach = [&](City node) {
      if (inside[node] || node >= graph_->metric.first_hub() || nodes.size() >= most) return;
      inside[node] = true;
      nodes.push_back(node);
    };
    for (std::size_t step = 0, done = 0; step < steps; ++step) {
      for (const std::size_t end = nodes.size(); done < end; ++done) {
        const City node = nodes[done];
        reach(order_[after(place_[node])]);
        reach(order_[(place_[node] == 0 ? order_.size() : place_[node]) - 1]);
        for (const City other : graph_->candidates[node]) reach(other);
      }
    }
    std::sort(nodes.begin(), nodes.end());
  }

  /// `local` is scratch space with `no_city` for every node, and is left so.
  [[nodiscard]] Region take(std::vector<City> nodes, std::vector<City>& local) const {
    Region region{std::move(nodes), {}, {}, {}};
    const auto size = static_cast<City>(region.nodes.size());
    for (City i = 0; i < size; ++i) local[region.nodes[i]] = i;
    region.tour = in_tour_order(region);
    std::vector<Edge> fixed;
    for (City i = 0, before = size - 1; i < size; before = i++) {
      const City a = region.tour[before];
      const City b = region.tour[i];
      if (after(region.places[a]) != region.places[b] || graph_->metric(region.nodes[a], region.nodes[b]) < 0)
        fixed.push_back({a, b});
    }
    Metric metric = graph_->metric.subset(region.nodes, fixed);
    Lists<City> candidates;
    std::vector<double> potential;
    for (City i = 0; i < size; ++i) {
      const auto partners = metric.partners(i);
      for (const City other : graph_->candidates[region.nodes[i]]) {
        if (local[other] != no_city && local[other] != partners[0] && local[other] != partners[1])
          candidates.add(local[other]);
      }
      candidates.end_list();
      if (!graph_->potential.empty()) potential.push_back(graph_->potential[region.nodes[i]]);
    }
    for (const City node : region.nodes) local[node] = no_city;
    region.graph =
        std::make_shared<const Graph>(std::move(metric), std::move(candidates), std::move(potential));
    return region;
  }

  /// Gives the region's nodes the edges of `tour`, and returns the gain. Another region may have changed
  /// how the outside paths connect since this one was taken; then only what still makes one tour is kept.
  double put_back(Region& region, const Permutation& tour) {
    const Graph& graph = *region.graph;
    const Permutation present = in_tour_order(region);
    const auto size = static_cast<City>(present.size());
    // `present` with the free edges of `tour`; a link to the outside is named by the present path's far end.
    Links now(size);
    Links wanted(size);
    std::vector<std::array<City, 2>> outside(size, {no_city, no_city});
    for (City i = 0, before = size - 1; i < size; before = i++) {
      const City a = present[before];
      const City b = present[i];
      now[a][1] = b;
      now[b][0] = a;
      if (after(region.places[a]) == region.places[b] && graph.metric(a, b) >= 0) continue;
      outside[a][1] = b;
      outside[b][0] = a;
    }
    wanted = outside;
    for (City i = 0, before = size - 1; i < size; before = i++) {
      const City a = tour[before];
      const City b = tour[i];
      if (graph.metric(a, b) < 0) continue;
      wanted[a][wanted[a][0] == no_city ? 0 : 1] = b;
      wanted[b][wanted[b][0] == no_city ? 0 : 1] = a;
    }
    constexpr std::size_t effort = 2'000'000;  // Some milliseconds; mostly the whole of `tour` fits.
    const double gain = take_differences(graph.metric, now, wanted, effort);
    if (gain >= 0) rewrite(region, follow_links(now, present.front()), outside);
    return std::max(0.0, gain);
  }

 private:
  [[nodiscard]] City after(City place) const { return place + 1 == order_.size() ? 0 : place + 1; }

  Permutation in_tour_order(Region& region) const {
    region.places.clear();
    for (const City node : region.nodes) region.places.push_back(place_[node]);
    Permutation tour = identity_permutation(region.nodes.size());
    std::sort(tour.begin(), tour.end(), [&](City a, City b) { return region.places[a] < region.places[b]; });
    return tour;
  }

  void rewrite(const Region& region, const Permutation& tour, const Links& outside) {
    spare_.clear();
    const auto size = static_cast<City>(order_.size());
    for (std::size_t i = 0; i < tour.size(); ++i) {
      const City a = tour[i];
      const City b = tour[(i + 1) % tour.size()];
      spare_.push_back(region.nodes[a]);
      if (outside[a][0] != b && outside[a][1] != b) continue;
      const bool forward = outside[a][1] == b;
      const City from = after(region.places[forward ? a : b]);
      const City to = region.places[forward ? b : a];
      const std::size_t written = spare_.size();
      spare_.insert(spare_.end(), order_.begin() + from, order_.begin() + (from <= to ? to : size));
      if (from > to) spare_.insert(spare_.end(), order_.begin(), order_.begin() + to);
      if (!forward) std::reverse(iterator_at(spare_, written), spare_.end());
    }
    order_.swap(spare_);
    for (City i = 0; i < size; ++i) place_[order_[i]] = i;
  }

  SharedGraph graph_;
  Permutation order_;
  std::vector<City> place_;
  Permutation spare_;
};

}  // namespace meta::tsp::detail
