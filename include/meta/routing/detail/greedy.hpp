// Tours built by joining fragments: greedy matching, and its randomised Borůvka form (Applegate, Bixby,
// Chvátal and Cook). Both keep the metric's fixed edges and need a symmetric metric.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <numeric>
#include <span>
#include <tuple>
#include <vector>

#include "meta/core/random.hpp"
#include "meta/routing/detail/nearest.hpp"

namespace meta::detail {

using Links = std::vector<std::array<City, 2>>;

/// Follows `links` from `first`, a path's end or any node of a cycle.
inline std::vector<City> follow_links(const Links& links, City first) {
  std::vector<City> order;
  order.reserve(links.size());
  for (City node = first, previous = links[first][1]; order.size() < links.size() && node != no_city;) {
    order.push_back(node);
    const City next = links[node][links[node][0] == previous ? 1 : 0];
    previous = node;
    node = next;
    if (node == first) break;
  }
  return order;
}

class Fragments {
 public:
  struct Offer {
    float weight;
    City from;
    City to;
  };

  explicit Fragments(const Metric& metric)
      : metric_(metric), links_(metric.size(), {no_city, no_city}), other_end_(metric.size()) {
    std::iota(other_end_.begin(), other_end_.end(), City{0});
    for (City node = 0; node < metric.size(); ++node) {
      for (const City partner : metric.partners(node)) {
        if (partner != no_city && partner > node) join(node, partner);
      }
    }
  }

  [[nodiscard]] bool is_end(City node) const { return links_[node][1] == no_city; }

  bool join(City a, City b) {
    if (!is_end(a) || !is_end(b) || other_end_[a] == b || a == b) return false;
    links_[a][links_[a][0] == no_city ? 0 : 1] = b;
    links_[b][links_[b][0] == no_city ? 0 : 1] = a;
    const City far_a = other_end_[a];
    const City far_b = other_end_[b];
    other_end_[far_a] = far_b;
    other_end_[far_b] = far_a;
    ++joined_;
    return true;
  }

  [[nodiscard]] Offer offer(City a, City b) const {
    return {static_cast<float>(metric_(a, b) / metric_.penalty()), a, b};
  }

  void join_cheapest_first(std::vector<Offer>& offers) {
    std::sort(offers.begin(), offers.end(), [](const Offer& a, const Offer& b) {
      return std::tie(a.weight, a.from, a.to) < std::tie(b.weight, b.from, b.to);
    });
    for (const Offer& offer : offers) join(offer.from, offer.to);
  }

  /// Matches the loose ends greedily, round after round, until one path is left.
  std::vector<City> finish() {
    std::vector<City> ends(links_.size());
    std::iota(ends.begin(), ends.end(), City{0});
    for (;;) {
      std::erase_if(ends, [&](City node) { return !is_end(node); });
      if (joined_ + 1 >= links_.size()) return follow_links(links_, ends.front());
      std::vector<Offer> offers;
      for_each_nearest(metric_, ends, 5, [&](City index, std::span<const Shortlist::Entry> nearest) {
        for (const auto& entry : nearest) {
          if (metric_.is_doubled() && (ends[index] ^ ends[entry.node]) % 2 == 0) continue;
          // Among coincident ends the search gives everyone the same few; pair neighbours in number instead.
          const bool crowded = metric_.dimensions() > 0 && nearest.back().key == 0 && index + 1 < ends.size();
          offers.push_back(
              offer(ends[index], ends[crowded && &entry == &nearest.back() ? index + 1 : entry.node]));
        }
        return true;
      });
      join_cheapest_first(offers);
    }
  }

 private:
  const Metric& metric_;
  Links links_;
  std::vector<City> other_end_;
  std::size_t joined_ = 0;
};

inline std::vector<City> greedy_tour(const Metric& metric, const Lists<City>& candidates) {
  Fragments fragments(metric);
  std::vector<Fragments::Offer> offers;
  std::vector<Fragments::Offer> own;
  for (City node = 0; node < metric.first_hub(); ++node) {
    own.clear();
    for (const City other : candidates[node]) {
      if (other < metric.first_hub()) own.push_back(fragments.offer(node, other));
    }
    // Longer edges are seldom taken, and `finish` finds those that are.
    std::sort(own.begin(), own.end(), [](const auto& a, const auto& b) {
      return std::tie(a.weight, a.to) < std::tie(b.weight, b.to);
    });
    own.resize(std::min<std::size_t>(own.size(), 4));
    for (const auto& offer : own) {
      const auto back = candidates[offer.to];
      if (offer.weight < 1 && (node < offer.to || std::find(back.begin(), back.end(), node) == back.end()))
        offers.push_back(offer);
    }
  }
  fragments.join_cheapest_first(offers);
  offers = {};
  return fragments.finish();
}

}  // namespace meta::detail
