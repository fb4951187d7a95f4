// The Delaunay triangulation of a plane, by insertion and flips (Lawson, 1977). Its edges hold nearly all of
// a good tour, those between clusters too. It is quickest when nodes are numbered along a curve.
// Boost.Polygon's Voronoi diagram gives the same edges, but takes longer than a whole first descent.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "meta/routing/detail/nearest.hpp"

namespace meta::detail {

/// Points are rounded to a grid on which turns are exact, and an edge is flipped only if rounding cannot be
/// the reason. So rows, lattices and circles give a valid triangulation, and flips end.
class Triangulation {
 public:
  /// Each node's neighbours, without the hubs. A node at the place of another gets only that one. Gives
  /// nothing if the budget expires or the grid is too coarse for the points.
  static std::optional<Lists<City>> neighbours(const Metric& metric, const Budget& budget) {
    Triangulation mesh(metric);
    // Ever denser samples keep both the walks and the flips few (Amenta, Choi and Rote, 2003).
    constexpr City thinning = 8;
    City coarsest = 1;
    while (coarsest < mesh.size_ / thinning) coarsest *= thinning;
    std::size_t inserted = 0;
    for (City stride = coarsest; stride > 0; stride /= thinning) {
      for (City node = 0; node < mesh.size_; node += stride) {
        if (stride < coarsest && node / stride % thinning == 0) continue;
        mesh.insert(node);
        if (++inserted % 1024 == 0 && budget.expired()) return std::nullopt;
      }
    }
    if (mesh.twins_.size() > mesh.size_ / 16) return std::nullopt;
    return mesh.lists();
  }

 private:
  using Side = std::uint32_t;  // Triangle t has the sides 3t to 3t + 2, anticlockwise.
  static constexpr Side no_side = ~Side{0};
  static constexpr double grid = 0x1p24;  // Small enough that products of differences fit 64 bits.

  struct Spot {
    std::int32_t x;
    std::int32_t y;
  };

  struct HalfEdge {
    City from;
    Side opposite;
  };

  explicit Triangulation(const Metric& metric) : size_(metric.first_hub()) {
    std::array low{forbidden, forbidden};
    std::array high{-forbidden, -forbidden};
    for (City node = 0; node < size_; ++node) {
      for (std::size_t axis = 0; axis < 2; ++axis) {
        low[axis] = std::min(low[axis], metric.point(node)[axis]);
        high[axis] = std::max(high[axis], metric.point(node)[axis]);
      }
    }
    // A power of two keeps a lattice of whole numbers regular.
    const double extent = std::max({high[0] - low[0], high[1] - low[1], 0x1p-900});
    const double scale = std::ldexp(grid, -1 - std::ilogb(extent));
    spots_.reserve(size_ + 3);
    for (City node = 0; node < size_; ++node) {
      spots_.push_back({static_cast<std::int32_t>((metric.point(node)[0] - low[0]) * scale),
                        static_cast<std::int32_t>((metric.point(node)[1] - low[1]) * scale)});
    }
    constexpr auto unit = static_cast<std::int32_t>(grid);
    spots_.insert(spots_.end(), {{-8 * unit, -4 * unit}, {9 * unit, -4 * unit}, {unit / 2, 10 * unit}});
    sides_.reserve(6 * std::size_t{size_} + 3);
    sides_.insert(sides_.end(), {{size_, no_side}, {size_ + 1, no_side}, {size_ + 2, no_side}});
  }

  static Side next(Side side) { return side % 3 == 2 ? side - 2 : side + 1; }
  static Side previous(Side side) { return side % 3 == 0 ? side + 2 : side - 1; }

  /// Positive if the way from `a` over `b` to `c` turns left.
  [[nodiscard]] std::int64_t turn(City a, City b, City c) const {
    return std::int64_t{spots_[b].x - spots_[a].x} * (spots_[c].y - spots_[a].y) -
           std::int64_t{spots_[b].y - spots_[a].y} * (spots_[c].x - spots_[a].x);
  }

  /// Whether `d` is surely inside the circle through the anticlockwise `a`, `b` and `c`.
  [[nodiscard]] bool in_circle(City a, City b, City c, City d) const {
    const auto term = [&](City lifted, City one, City other) {
      const std::int64_t x = spots_[lifted].x - spots_[d].x;
      const std::int64_t y = spots_[lifted].y - spots_[d].y;
      return product(static_cast<double>(x * x + y * y), static_cast<double>(turn(d, one, other)));
    };
    const std::array terms{term(a, b, c), term(b, c, a), term(c, a, b)};
    return terms[0] + terms[1] + terms[2] >
           0x1p-48 * (std::abs(terms[0]) + std::abs(terms[1]) + std::abs(terms[2]));
  }

  void set(Side side, City from, Side opposite) {
    sides_[side] = {from, opposite};
    if (opposite != no_side) sides_[opposite].opposite = side;
  }

  /// Walks to a triangle that holds `node`, and returns its first side.
  Side locate(City node) {
    const auto is_beyond = [&](Side side) {
      return turn(sides_[side].from, sides_[next(side)].from, node) < 0;
    };
    Side side = last_;
    if (is_beyond(side)) side = sides_[side].opposite;
    for (;;) {
      // With a fixed order of the two ways on, the walk could go round in circles.
      const bool left_first = (mix(++steps_) & 1U) != 0;
      const Side one = left_first ? previous(side) : next(side);
      const Side other = left_first ? next(side) : previous(side);
      if (is_beyond(one)) {
        side = sides_[one].opposite;
      } else if (is_beyond(other)) {
        side = sides_[other].opposite;
      } else {
        return side - side % 3;
      }
    }
  }

  // A node on a side makes one flat triangle, which the first flip removes.
  void insert(City node) {
    const Side first = last_ = locate(node);
    const std::array old{sides_[first], sides_[first + 1], sides_[first + 2]};
    for (const HalfEdge& corner : old) {
      if (spots_[corner.from].x == spots_[node].x && spots_[corner.from].y == spots_[node].y)
        return twins_.push_back({node, corner.from});
    }
    const auto added = static_cast<Side>(sides_.size());
    sides_.resize(added + 6);
    const std::array outer{first, added, added + 3};
    for (std::size_t i = 0; i < 3; ++i) {
      set(outer[i], old[i].from, old[i].opposite);
      sides_[outer[i] + 1] = {old[(i + 1) % 3].from, outer[(i + 1) % 3] + 2};
      sides_[outer[i] + 2] = {node, outer[(i + 2) % 3] + 1};
      doubtful_.push_back(outer[i]);
    }
    while (!doubtful_.empty()) {
      const Side side = doubtful_.back();
      doubtful_.pop_back();
      flip_if_due(side);
    }
  }

  // `side` is the first of a triangle (a, b, new node), and the triangle beyond it is (b, a, d).
  void flip_if_due(Side side) {
    const Side across = sides_[side].opposite;
    if (across == no_side) return;
    const City a = sides_[side].from;
    const HalfEdge b = sides_[side + 1];
    const City node = sides_[side + 2].from;
    const HalfEdge d = sides_[previous(across)];
    if (!in_circle(a, b.from, node, d.from) && turn(a, b.from, node) != 0) return;
    const Side other = across - across % 3;
    set(side, a, sides_[next(across)].opposite);
    set(other, d.from, d.opposite);
    set(other + 1, b.from, b.opposite);
    sides_[side + 1] = {d.from, other + 2};
    sides_[other + 2] = {node, side + 1};
    doubtful_.push_back(side);
    doubtful_.push_back(other);
  }

  [[nodiscard]] Lists<City> lists() const {
    return Lists<City>::gathered(size_, [&](auto add) {
      for (Side first = 0; first < sides_.size(); first += 3) {
        for (Side i = 0, before = 2; i < 3; before = i++) {
          const City from = sides_[first + before].from;
          const City to = sides_[first + i].from;
          if (from < size_ && to < size_) add(from, to);
        }
      }
      for (const auto [twin, original] : twins_) {
        add(twin, original);
        add(original, twin);
      }
    });
  }

  City size_;
  std::vector<Spot> spots_;  // The corners of the outer triangle come last.
  std::vector<HalfEdge> sides_;
  std::vector<Side> doubtful_;
  std::vector<Edge> twins_;
  Side last_ = 0;
  std::uint64_t steps_ = 0;
};

}  // namespace meta::detail
