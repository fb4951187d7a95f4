// The working form of a symmetric tour: an order of cities, the weights of each city's two edges,
// a queue of cities worth looking at (the inverse of don't-look bits), and a journal for undo.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "meta/tsp/detail/tour/city_order.hpp"
#include "meta/tsp/problem.hpp"

namespace meta::tsp::detail {

/// Removes the edges (a, b) and (c, d), which run the same way round, and adds (a, c) and (b, d).
struct Exchange {
  City a;
  City b;
  City c;
  City d;
};

template <class Order>
class BasicTour {
 public:
  BasicTour() = default;
  BasicTour(const Graph& graph, const Permutation& order) { assign(graph, order); }

  /// Takes another tour, with no city active.
  void assign(const Graph& graph, const Permutation& order) {
    forget();
    graph_ = &graph;
    order_.assign(order);
    size_ = static_cast<City>(order.size());
    sides_.resize(size_);
    queued_.assign(size_, 0);
    queue_.resize(size_ + 1);
    head_ = tail_ = 0;
    for (City i = 0, before = size_ - 1; i < size_; before = i++) {
      sides_[order[i]].first = order[before];
      sides_[order[i]].weights[0] = sides_[order[before]].weights[1] = graph.shifted(order[before], order[i]);
    }
  }

  [[nodiscard]] const Graph& graph() const { return *graph_; }
  [[nodiscard]] City size() const { return size_; }
  [[nodiscard]] decltype(auto) order() const { return order_.order(); }
  [[nodiscard]] City place(City city) const { return order_.place(city); }
  [[nodiscard]] City next(City city) const { return order_.next(city); }
  [[nodiscard]] City previous(City city) const { return order_.previous(city); }
  [[nodiscard]] City beside(City city, bool forward) const { return forward ? next(city) : previous(city); }

  /// How many steps it takes from `from` to `to`.
  [[nodiscard]] City steps(City from, City to, bool forward) const {
    const City ahead = forward ? place(to) - place(from) : place(from) - place(to);
    return ahead < size_ ? ahead : ahead + size_;
  }

  /// The shifted weight of a tour edge.
  [[nodiscard]] double edge(City city, City neighbour) const {
    return sides_[city].weights[sides_[city].first == neighbour ? 0 : 1];
  }
  [[nodiscard]] double longer_edge(City city) const {
    return std::max(sides_[city].weights[0], sides_[city].weights[1]);
  }
  [[nodiscard]] bool is_fixed(City city, City neighbour) const {
    return edge(city, neighbour) < -graph_->metric.penalty() / 2;
  }

  /// Makes the exchange, activates its cities, and returns the rise in length.
  double exchange(Exchange move) {
    const auto [a, b, c, d] = move;
    if (b == c || a == d) return 0;
    const Entry undo{{a, c, b, d}, edge(a, b), edge(c, d)};
    const Entry made{move, graph_->shifted(a, c), graph_->shifted(b, d)};
    if (recording_) {
      for (const City city : {a, b, c, d}) {
        if (sides_[city].recorded == no_city) sides_[city].recorded = next(city) + previous(city);
      }
      journal_.push_back(undo);
    }
    carry_out(made);
    for (const City city : {a, b, c, d}) activate(city);
    return made.first + made.second - undo.first - undo.second;
  }

  /// Starts a journal, unless one is running.
  void record() { recording_ = true; }

  void forget() {
    for (const Entry& entry : journal_) {
      for (const City city : {entry.move.a, entry.move.b, entry.move.c, entry.move.d})
        sides_[city].recorded = no_city;
    }
    journal_.clear();
    recording_ = false;
  }

  /// Takes back all that the journal holds. The tour may then run the other way round.
  void roll_back() {
    for (auto entry = journal_.rbegin(); entry != journal_.rend(); ++entry) carry_out(*entry);
    forget();
    while (any_active()) take_active();
  }

  /// Whether the city has got back the neighbours that it had when the journal began, as far as their sum
  /// tells.
  [[nodiscard]] bool is_restored(City city) const {
    return sides_[city].recorded == next(city) + previous(city);
  }

  void activate(City city) {
    if (std::exchange(queued_[city], 1) != 0) return;
    queue_[tail_] = city;
    tail_ = tail_ == size_ ? 0 : tail_ + 1;
  }

  void activate_all() {
    for (City city = 0; city < size_; ++city) activate(city);
  }

  /// Activates the ends of the edges that `other` lacks.
  void activate_unlike(const Permutation& other) {
    for (std::size_t i = 0, before = other.size() - 1; i < other.size(); before = i++) {
      if (next(other[before]) == other[i] || previous(other[before]) == other[i]) continue;
      activate(other[before]);
      activate(other[i]);
    }
  }

  [[nodiscard]] bool any_active() const { return head_ != tail_; }

  City take_active() {
    const City city = queue_[head_];
    head_ = head_ == size_ ? 0 : head_ + 1;
    queued_[city] = 0;
    return city;
  }

 private:
  struct Sides {
    std::array<double, 2> weights;
    City first;               // The neighbour that `weights[0]` leads to.
    City recorded = no_city;  // The sum of its neighbours when the journal began, if it has changed since.
  };

  struct Entry {
    Exchange move;
    double first;  // The weights of the edges that it adds.
    double second;
  };

  void relink(City city, City from, City to, double weight) {
    Sides& sides = sides_[city];
    sides.weights[sides.first == from ? 0 : 1] = weight;
    if (sides.first == from) sides.first = to;
  }

  void carry_out(const Entry& entry) {
    const auto [a, b, c, d] = entry.move;
    if (next(a) == b) {
      order_.reverse(b, c);
    } else {
      order_.reverse(c, b);
    }
    relink(a, b, c, entry.first);
    relink(c, d, a, entry.first);
    relink(b, a, d, entry.second);
    relink(d, c, b, entry.second);
  }

  const Graph* graph_ = nullptr;
  City size_ = 0;
  Order order_;
  std::vector<Sides> sides_;
  std::vector<std::uint8_t> queued_;
  std::vector<City> queue_;
  City head_ = 0;
  City tail_ = 0;
  std::vector<Entry> journal_;
  bool recording_ = false;
};

using Tour = BasicTour<ArrayOrder>;
using LargeTour = BasicTour<BlockOrder>;

}  // namespace meta::tsp::detail
