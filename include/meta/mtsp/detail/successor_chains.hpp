// A chain of stops in which each takes the successor of the next, and the last that of the first. No piece is
// turned round, so it suits asymmetric costs and rules that mind order. Three links in one route are the "or"
// kind of 3-opt move.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "meta/mtsp/detail/linked_routes.hpp"

namespace meta::mtsp::detail {

class SuccessorChains {
 public:
  explicit SuccessorChains(const Fleet& fleet) : fleet_(&fleet) {}

  /// Returns whether a chain from `first` was made that adds less than `tolerance` to the total length.
  bool operator()(auto& routes, City first, const std::vector<char>& open, double tolerance, Random& random) {
    const Metric& metric = fleet_->metric;
    const City freed = routes[first].next;
    chain_.assign(1, first);
    double added = -routes[first].out;
    for (int trials = most_trials; chain_.size() < longest_chain && chain_.back() < fleet_->stops;) {
      const City last = chain_.back();
      const auto close = fleet_->neighbours[last];
      std::pair onward{no_city, 0.0};
      int choices = 0;
      for (const City taken : close.first(std::min(close.size(), breadth))) {
        const City loser = routes[taken].previous;
        const double partial = added + metric(last, taken);
        if (partial > tolerance || open[routes[taken].route] == 0 ||
            std::find(chain_.begin(), chain_.end(), loser) != chain_.end())
          continue;
        if (random.below(++choices) == 0) onward = {loser, partial - routes[loser].out};
        if (loser == freed || partial - routes[loser].out + metric(loser, freed) > tolerance) continue;
        chain_.push_back(loser);
        if (may_close(routes) && (make(routes) || --trials == 0)) return trials > 0;
        chain_.pop_back();
      }
      if (choices == 0) break;
      chain_.push_back(onward.first);
      added = onward.second;
    }
    return false;
  }

 private:
  static constexpr std::size_t longest_chain = 10;
  static constexpr std::size_t breadth = 6;
  static constexpr int most_trials = 3;  // Each takes as long as the routes are, and most leave a loop.

  // Within one route, an even number of links always does.
  [[nodiscard]] bool may_close(const auto& routes) const {
    return chain_.size() % 2 == 1 || std::any_of(chain_.begin(), chain_.end(), [&](City node) {
             return routes[node].route != routes[chain_[0]].route;
           });
  }

  bool make(auto& routes) {
    touched_.clear();
    for (const City node : chain_) {
      if (std::find(touched_.begin(), touched_.end(), routes[node].route) == touched_.end())
        touched_.push_back(routes[node].route);
    }
    link_of_.resize(fleet_->metric.size(), no_city);
    for (std::size_t i = 0; i < chain_.size(); ++i) link_of_[chain_[i]] = chain_[(i + 1) % chain_.size()];
    const auto next = [&](City node) {
      return routes[link_of_[node] == no_city ? node : link_of_[node]].next;
    };
    lists_.resize(std::max(lists_.size(), touched_.size()));
    std::size_t before = 0;
    std::size_t after = 0;
    bool idle = false;
    for (std::size_t i = 0; i < touched_.size(); ++i) {
      lists_[i].clear();
      for (City node = next(fleet_->start(touched_[i])); node < fleet_->stops; node = next(node))
        lists_[i].push_back(node);
      before += routes.tally(touched_[i]).stops;
      after += lists_[i].size();
      idle = idle || lists_[i].empty();
    }
    for (const City node : chain_) link_of_[node] = no_city;
    if (after < before || (idle && !fleet_->plan.as_needed)) return false;
    for (std::size_t i = 0; i < touched_.size(); ++i) routes.assign(touched_[i], lists_[i]);
    return true;
  }

  const Fleet* fleet_;
  std::vector<City> chain_;
  std::vector<City> link_of_;  // The node whose successor each takes; `no_city` between calls.
  std::vector<City> touched_;
  Routes lists_;
};

}  // namespace meta::mtsp::detail
