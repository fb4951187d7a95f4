// Partition crossover (Whitley, Hains and Howe, 2009) on whole routes. Where some routes of one parent serve
// the same stops as some of the other's, either group can stand in the child, and the rules keep holding.
#pragma once

#include <algorithm>
#include <cstddef>
#include <tuple>
#include <utility>
#include <vector>

#include "meta/mtsp/fleet_problem.hpp"
#include "meta/routing/detail/disjoint_sets.hpp"

namespace meta::mtsp {

/// The child has the better of each two such groups. A route may go to another salesman with the same depots,
/// so only a rule that tells salesmen apart can make the child worse than `parent`.
template <class P>
class FleetCrossover {
 public:
  explicit FleetCrossover(P problem) : problem_(std::move(problem)) {}

  void operator()(const Itinerary& parent, const Itinerary& mate, Itinerary& child,
                  Random& /*random*/) const {
    const std::vector<City> group_of = groups(parent, mate);
    const std::vector<Figures> own = figures(parent, group_of);
    const std::vector<Figures> other = figures(mate, group_of);
    const auto is_replaced = [&](const Route& stops) {
      return !stops.empty() && is_better(other[group_of[stops.front()]], own[group_of[stops.front()]]);
    };
    child = parent;
    for (Route& stops : child.stops) {
      if (is_replaced(stops)) stops.clear();
    }
    std::vector<std::size_t> displaced;
    std::vector<std::size_t> idle;
    for (std::size_t route = 0; route < child.stops.size(); ++route) {
      if (!is_replaced(mate.stops[route])) {
        if (child.stops[route].empty()) idle.push_back(route);
      } else if (child.stops[route].empty()) {
        child.stops[route] = mate.stops[route];
      } else {
        displaced.push_back(route);
      }
    }
    const detail::RoutePlan& plan = problem_.fleet()->plan;
    for (const std::size_t route : displaced) {
      const auto taker = std::find_if(idle.rbegin(), idle.rend(), [&](std::size_t free) {
        return plan.starts[free] == plan.starts[route] && plan.end_of(free) == plan.end_of(route);
      });
      if (taker == idle.rend()) {
        child = parent;
        return;
      }
      child.stops[*taker] = mate.stops[route];
      *taker = idle.back();
      idle.pop_back();
    }
  }

 private:
  struct Figures {
    double violation = 0;
    double longest = 0;  // Unless lengths are summed.
    double total = 0;
    std::size_t routes = 0;
  };

  // Each stop's group, named by one of the parent's routes.
  [[nodiscard]] std::vector<City> groups(const Itinerary& parent, const Itinerary& mate) const {
    std::vector<City> group_of(problem_.stops());
    for (City route = 0; route < parent.stops.size(); ++route) {
      for (const City stop : parent.stops[route]) group_of[stop] = route;
    }
    meta::detail::DisjointSets linked(parent.stops.size());
    for (const Route& stops : mate.stops) {
      for (const City stop : stops) linked.unite(group_of[stops.front()], group_of[stop]);
    }
    for (City& group : group_of) group = linked.find(group);
    return group_of;
  }

  [[nodiscard]] std::vector<Figures> figures(const Itinerary& itinerary,
                                             const std::vector<City>& group_of) const {
    const auto routes = problem_.to_state(itinerary, 0);
    std::vector<Figures> sums(itinerary.stops.size());
    for (City route = 0; route < sums.size(); ++route) {
      if (itinerary.stops[route].empty()) continue;
      const auto& tally = routes.tally(route);
      Figures& sum = sums[group_of[itinerary.stops[route].front()]];
      sum.violation += detail::gravity(tally.violation);
      if (!problem_.sums_lengths()) sum.longest = std::max(sum.longest, tally.length);
      sum.total += tally.length;
      ++sum.routes;
    }
    return sums;
  }

  // If every salesman must drive, a group has to keep its number of routes.
  [[nodiscard]] bool is_better(const Figures& one, const Figures& other) const {
    return (problem_.fleet()->plan.as_needed || one.routes == other.routes) &&
           std::tie(one.violation, one.longest, one.total) <
               std::tie(other.violation, other.longest, other.total);
  }

  P problem_;
};

}  // namespace meta::mtsp
