// The search for one improving Lin-Kernighan (1973) move, as a chain of 2-opt and Or-opt (3-opt) steps.
// Steps are not made on the tour. Each is a reversal of a range of indices along the open path, and a
// city's index is found by passing it through those reversals; only an improving chain touches the array.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "meta/core/detail/portability.hpp"
#include "meta/tsp/detail/tour/tour.hpp"

namespace meta::tsp::detail {

struct ChainShape {
  static constexpr std::size_t deepest = 50;
  static constexpr std::size_t widest = 8;

  std::size_t depth;
  std::size_t or_depth;                // The levels that try 3-opt steps as well.
  std::array<std::size_t, 4> breadth;  // Steps followed at the first levels; one after that.
};

template <class Tour>
class ChainSearch {
 public:
  ChainSearch(const Graph& graph, ChainShape shape)
      : graph_(&graph), arcs_(&graph.arcs()), shape_(shape), removed_(graph.size()) {}

  /// Searches from the active cities until none is left, and returns the gain.
  double descend(Tour& tour, const Budget& budget) {
    double gain = 0;
    for (unsigned searches = 1; tour.size() > 3 && tour.any_active(); ++searches) {
      // Most kicks are simply taken back, and the cities that they touched are then as settled as before.
      if (const City city = tour.take_active(); !tour.is_restored(city)) gain += improve(tour, city);
      if (searches % 256 == 0 && budget.expired()) break;
    }
    return gain;
  }

 private:
  // Looks for an improving chain that starts by removing an edge at `first`, makes it, and returns its gain.
  double improve(Tour& tour, City first) {
    tour_ = &tour;
    first_ = first;
    for (const bool forward : {true, false}) {
      // The path runs from `first` (index 0) in the direction `forward` to the loose end (index n - 1).
      forward_ = forward;
      const City end = tour.beside(first, !forward);
      best_gain_ = 0;
      count_ = 0;
      const City cut = forward ? end : first;
      removed_[cut] = 1;
      extend(0, end, tour.edge(first, end));
      removed_[cut] = 0;
      if (best_gain_ > 0) {
        for (std::size_t i = 0; i < best_count_; ++i) tour.exchange(exchanges_[i]);
        return best_gain_;
      }
    }
    return 0;
  }

  enum class Kind : std::uint8_t { reversal, two_reversals, block_swap };

  struct Range {
    City low;
    City span;  // high - low
  };

  struct Spot {
    City index;
    bool forward;  // Whether the path passes the city in the array's direction.
  };

  // Adds (end, c) and removes (c, d); a 3-opt step goes on to add (d, e) and remove (e, f).
  struct Step {
    double gain;  // With the path left open.
    City c, d, e, f;
    City index_c, index_e;
    City cut_c, cut_e;
    Kind kind;
  };

  class Steps {
   public:
    explicit Steps(std::size_t capacity) : capacity_(capacity) {}

    [[nodiscard]] bool wants(double gain) const {
      return count_ < capacity_ || gain > steps_[count_ - 1].gain;
    }

    void insert(const Step& step) {
      std::size_t place = count_ < capacity_ ? count_++ : count_ - 1;
      for (; place > 0 && steps_[place - 1].gain < step.gain; --place) steps_[place] = steps_[place - 1];
      steps_[place] = step;
    }

    [[nodiscard]] const Step* begin() const { return steps_.data(); }
    [[nodiscard]] const Step* end() const { return steps_.data() + count_; }

   private:
    std::array<Step, ChainShape::widest> steps_;  // NOLINT(*-member-init): only the first `count_` are read.
    std::size_t capacity_;
    std::size_t count_ = 0;
  };

  [[nodiscard]] Spot locate(City city) const {
    City index = tour_->steps(first_, city, forward_);
    City turns = forward_ ? 1 : 0;
    for (std::size_t i = 0; i < count_; ++i) {
      const City offset = index - ranges_[i].low;
      const City inside = offset <= ranges_[i].span ? 1 : 0;
      index += (ranges_[i].span - 2 * offset) & (0 - inside);
      turns ^= inside;
    }
    return {index, turns != 0};
  }

  [[METAHEURISTICS_ALWAYS_INLINE]] void consider(Steps& steps, const Step& step) const {
    if (step.gain > best_gain_ && steps.wants(step.gain)) steps.insert(step);
  }

  // With (c, d) removed on the near side, the path from c to the end has become a loop; (d, e) opens it.
  void list_or_steps(Steps& steps, City c, City d, City index_c, City cut_c, double gain) const {
    const Tour& tour = *tour_;
    for (const auto& [weight, e] : (*arcs_)[d]) {
      const double open = gain - weight;
      if (open <= best_gain_) break;
      if (!steps.wants(open + tour.longer_edge(e))) continue;
      const Spot spot = locate(e);
      if (spot.index <= index_c) continue;
      const City next = tour.next(e);
      const City previous = tour.previous(e);
      if (next == d || previous == d) continue;
      if (removed_[e] == 0) {
        consider(steps, {open + tour.edge(e, next), c, d, e, next, index_c, spot.index, cut_c, e,
                         spot.forward ? Kind::two_reversals : Kind::block_swap});
      }
      if (removed_[previous] == 0) {
        consider(steps, {open + tour.edge(e, previous), c, d, e, previous, index_c, spot.index, cut_c,
                         previous, spot.forward ? Kind::block_swap : Kind::two_reversals});
      }
    }
  }

  void list_steps(Steps& steps, std::size_t depth, City end, double gain) const {
    const Tour& tour = *tour_;
    for (const auto& [weight, c] : (*arcs_)[end]) {
      const double open = gain - weight;
      if (open <= best_gain_) break;
      if (depth >= shape_.or_depth && !steps.wants(open + tour.longer_edge(c))) continue;
      const City next = tour.next(c);
      const City previous = tour.previous(c);
      if (c == first_ || next == end || previous == end) continue;
      const Spot spot = locate(c);
      // An edge of the array that is gone leaves an added edge in its place, and those must stay.
      if (const City cut = spot.forward ? c : previous; removed_[cut] == 0) {
        const City d = spot.forward ? next : previous;
        consider(steps, {open + tour.edge(c, d), c, d, c, d, spot.index, 0, cut, cut, Kind::reversal});
      }
      if (const City cut = spot.forward ? previous : c; depth < shape_.or_depth && removed_[cut] == 0) {
        const City d = spot.forward ? previous : next;
        list_or_steps(steps, c, d, spot.index, cut, open + tour.edge(c, d));
      }
    }
  }

  void push(City low, City high, Exchange exchange) {
    ranges_[count_] = {low, high - low};
    exchanges_[count_++] = exchange;
  }

  void push(const Step& step, City end) {
    const City last = tour_->size() - 1;
    if (step.kind == Kind::reversal) {
      push(step.index_c + 1, last, {step.c, step.d, end, first_});
    } else if (step.kind == Kind::two_reversals) {
      push(step.index_c, step.index_e, {step.d, step.c, step.e, step.f});
      push(step.index_e + 1, last, {step.c, step.f, end, first_});
    } else {
      const City seam = step.index_c + last - step.index_e;
      push(step.index_c, last, {step.d, step.c, end, first_});
      push(step.index_c, seam, {step.d, end, step.e, step.f});
      push(seam + 1, last, {end, step.f, step.c, first_});
    }
  }

  void extend(std::size_t depth, City end, double gain) {
    Steps steps(depth < shape_.breadth.size() ? shape_.breadth[depth] : 1);
    list_steps(steps, depth, end, gain);
    const std::size_t count = count_;
    for (const Step& step : steps) {
      push(step, end);
      if (const double closed = step.gain - graph_->shifted(step.f, first_); closed > best_gain_) {
        best_gain_ = closed;
        best_count_ = count_;
      }
      if (depth + 1 < shape_.depth) {
        removed_[step.cut_c] = removed_[step.cut_e] = 1;
        extend(depth + 1, step.f, step.gain);
        removed_[step.cut_c] = removed_[step.cut_e] = 0;
      }
      if (best_gain_ > 0) return;
      count_ = count;
    }
  }

  const Graph* graph_;
  const Lists<Arc>* arcs_;
  ChainShape shape_;
  std::vector<std::uint8_t> removed_;  // Whether the array's edge from a city to its next is removed.
  const Tour* tour_ = nullptr;
  City first_ = 0;
  bool forward_ = true;
  std::array<Range, 3 * ChainShape::deepest> ranges_{};
  std::array<Exchange, 3 * ChainShape::deepest> exchanges_{};
  std::size_t count_ = 0;
  std::size_t best_count_ = 0;
  double best_gain_ = 0;
};

}  // namespace meta::tsp::detail
