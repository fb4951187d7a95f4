// AB-cycles: closed walks that alternate between the edges that only parent A has and those that only B has.
// Also the "block2" choice of several cycles that together leave few subtours (Nagata and Kobayashi, 2013).
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <limits>
#include <span>
#include <utility>
#include <vector>

#include "meta/core/random.hpp"
#include "meta/tsp/detail/eax/eax_tour.hpp"

namespace meta::tsp::detail {

/// In each cycle, the edges from even indices are A's and those from odd indices B's.
class AlternatingCycles {
 public:
  /// Traces up to `wanted` cycles from random places; the work grows with them, not with the tour.
  void trace(const EaxTour& a, const EaxTour& b, std::size_t wanted, Random& random) {
    parents_ = {&a, &b};
    visits_.resize(a.links.size());
    ++stamp_;
    nodes_.clear();
    ends_.assign(1, 0);
    listed_ = false;
    while (count() < wanted) {
      const SmallNode start = pick_start(wanted, random);
      if (start == no_small_node) return;
      walk(start, wanted, random);
    }
  }

  [[nodiscard]] std::size_t count() const { return ends_.size() - 1; }
  [[nodiscard]] std::span<const SmallNode> operator[](std::size_t i) const {
    return {nodes_.data() + ends_[i], nodes_.data() + ends_[i + 1]};
  }

 private:
  struct Visit {
    std::uint32_t stamp = 0;
    std::array<std::array<SmallNode, 2>, 2> unused{};  // By parent; `no_small_node` comes last.
    std::array<std::uint32_t, 2> on_path{};            // By parity: the index on the walk, plus 1.
  };

  Visit& visit(SmallNode node) {
    Visit& visit = visits_[node];
    if (visit.stamp == stamp_) return visit;
    visit = {stamp_, {}, {}};
    for (std::size_t parent = 0; parent < 2; ++parent) {
      const NodePair own = parents_[parent]->links[node];
      const NodePair other = parents_[1 - parent]->links[node];
      const NodePair left = NodePair::of(other.has(own.low) ? no_small_node : own.low,
                                         other.has(own.high) ? no_small_node : own.high);
      visit.unused[parent] = {left.low, left.high};
    }
    return visit;
  }

  // Probes at random while the parents differ widely, and lists the differing nodes once that fails.
  SmallNode pick_start(std::size_t wanted, Random& random) {
    const auto& a = parents_[0]->links;
    const auto& b = parents_[1]->links;
    const auto open = [&](SmallNode node) {
      return a[node] != b[node] && visit(node).unused[0][0] != no_small_node;
    };
    for (std::size_t probe = 0; !listed_ && probe < 32 && 32 * wanted < a.size(); ++probe) {
      if (const auto node = static_cast<SmallNode>(random.below(a.size())); open(node)) return node;
    }
    if (!std::exchange(listed_, true)) {
      starts_.resize(a.size());
      std::size_t found = 0;
      for (std::size_t block = 0; block < a.size(); block += 8) {
        if (block + 8 <= a.size() && std::memcmp(&a[block], &b[block], 8 * sizeof(NodePair)) == 0) continue;
        for (std::size_t node = block; node < std::min(block + 8, a.size()); ++node) {
          starts_[found] = static_cast<SmallNode>(node);
          found += a[node] != b[node] ? 1U : 0U;
        }
      }
      starts_.resize(found);
    }
    while (!starts_.empty()) {
      SmallNode& node = starts_[random.below(starts_.size())];
      if (open(node)) return node;
      node = starts_.back();
      starts_.pop_back();
    }
    return no_small_node;
  }

  void walk(SmallNode start, std::size_t wanted, Random& random) {
    path_.assign(1, start);
    visit(start).on_path[0] = 1;
    const auto use = [](std::array<SmallNode, 2>& unused, SmallNode node) {
      unused = {unused[unused[0] == node ? 1 : 0], no_small_node};
    };
    do {
      const SmallNode node = path_.back();
      const std::size_t parent = (path_.size() - 1) % 2;
      auto& unused = visits_[node].unused[parent];
      const SmallNode next = unused[(random() >> 63U) & (unused[1] != no_small_node ? 1U : 0U)];
      Visit& reached = visit(next);
      use(unused, next);
      use(reached.unused[parent], node);
      if (const std::size_t seen = reached.on_path[1 - parent]; seen != 0) {
        // The cycle must begin with one of A's edges.
        nodes_.insert(nodes_.end(), iterator_at(path_, parent == 1 ? seen - 1 : seen), path_.end());
        if (parent == 0) nodes_.push_back(next);
        ends_.push_back(nodes_.size());
        for (; path_.size() > seen; path_.pop_back())
          visits_[path_.back()].on_path[(path_.size() - 1) % 2] = 0;
      } else {
        path_.push_back(next);
        reached.on_path[1 - parent] = static_cast<std::uint32_t>(path_.size());
      }
    } while (path_.size() > 1 && count() < wanted);
    visits_[start].on_path[0] = 0;
  }

  std::array<const EaxTour*, 2> parents_{};
  std::vector<Visit> visits_;
  std::uint32_t stamp_ = 0;
  std::vector<SmallNode> starts_;
  bool listed_ = false;
  std::vector<SmallNode> path_;
  std::vector<SmallNode> nodes_;
  std::vector<std::size_t> ends_;
};

/// Grows a set of cycles round a central one, by a short tabu search on the number of places where a
/// chosen cycle touches one that is not chosen, directly or across a path that the parents share.
class BlockChooser {
 public:
  void prepare(const AlternatingCycles& cycles, const EaxTour& a) {
    const std::size_t count = cycles.count();
    cuts_.clear();
    for (std::uint32_t cycle = 0; cycle < count; ++cycle) {
      const auto nodes = cycles[cycle];
      for (std::size_t i = 0; i < nodes.size(); i += 2) {
        const auto [low, high] = std::minmax(a.place[nodes[i]], a.place[nodes[i + 1]]);
        cuts_.push_back((high - low == 1 ? std::uint32_t{high} : 0U) << 16U | cycle);
      }
    }
    std::sort(cuts_.begin(), cuts_.end());
    touching_.resize(std::max(touching_.size(), count));
    for (std::size_t cycle = 0; cycle < count; ++cycle) touching_[cycle].clear();
    for (std::size_t i = 0, before = cuts_.size() - 1; i < cuts_.size(); before = i++) {
      const std::uint32_t one = cuts_[before] & 0xffffU;
      const std::uint32_t other = cuts_[i] & 0xffffU;
      if (one == other) continue;
      touching_[one].push_back(other);
      touching_[other].push_back(one);
    }
    states_.assign(count, {});
  }

  const std::vector<std::uint32_t>& choose(const AlternatingCycles& cycles, std::uint32_t centre,
                                           Random& random) {
    for (const auto cycle : frontier_) {
      if (cycle < states_.size()) states_[cycle] = {};
    }
    frontier_.clear();
    boundary_ = 0;
    reach(centre);
    toggle(centre);
    for (std::size_t i = 1, near = frontier_.size(); i < near; ++i) {
      if (cycles[frontier_[i]].size() < cycles[centre].size() && random.chance(0.5)) toggle(frontier_[i]);
    }
    int least = boundary_;
    remember();
    for (int iteration = 1, idle = 0; idle < 20 && least > 2; ++iteration, ++idle) {
      std::uint32_t best = centre;
      int best_change = std::numeric_limits<int>::max();
      for (std::size_t i = 1; i < frontier_.size(); ++i) {
        const State& state = states_[frontier_[i]];
        const int change = change_of(frontier_[i]);
        if (change >= best_change || (!state.chosen && state.contacts == 0)) continue;
        if (iteration <= state.tabu_until && boundary_ + change >= least) continue;
        best = frontier_[i];
        best_change = change;
      }
      if (best == centre) break;
      toggle(best);
      states_[best].tabu_until = iteration + random.between(1, 10);
      if (boundary_ >= least) continue;
      least = boundary_;
      idle = -1;
      remember();
    }
    return chosen_;
  }

 private:
  struct State {
    bool reached = false;
    bool chosen = false;
    int contacts = 0;  // With chosen cycles.
    int tabu_until = 0;
  };

  [[nodiscard]] int change_of(std::uint32_t cycle) const {
    const int joining = static_cast<int>(touching_[cycle].size()) - 2 * states_[cycle].contacts;
    return states_[cycle].chosen ? -joining : joining;
  }

  void reach(std::uint32_t cycle) {
    if (!std::exchange(states_[cycle].reached, true)) frontier_.push_back(cycle);
  }

  void toggle(std::uint32_t cycle) {
    boundary_ += change_of(cycle);
    states_[cycle].chosen = !states_[cycle].chosen;
    for (const auto other : touching_[cycle]) {
      reach(other);
      states_[other].contacts += states_[cycle].chosen ? 1 : -1;
    }
  }

  void remember() {
    chosen_ = frontier_;
    std::erase_if(chosen_, [&](std::uint32_t cycle) { return !states_[cycle].chosen; });
  }

  std::vector<std::uint32_t> cuts_;
  std::vector<std::vector<std::uint32_t>> touching_;
  std::vector<State> states_;
  std::vector<std::uint32_t> frontier_;  // The centre first.
  std::vector<std::uint32_t> chosen_;
  int boundary_ = 0;
};

}  // namespace meta::tsp::detail
