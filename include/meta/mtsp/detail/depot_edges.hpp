// Fixed edges that touch a depot or an end. Several routes may share those, so they are a rule, not a weight.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "meta/mtsp/detail/fleet.hpp"
#include "meta/mtsp/rules.hpp"

namespace meta::mtsp::detail {

inline bool has_depot_edges(const Instance& instance, const RoutePlan& plan) {
  if (instance.fixed_edges().empty()) return false;
  const auto terminals = plan.terminals(instance.size());
  return std::any_of(instance.fixed_edges().begin(), instance.fixed_edges().end(),
                     [&](Edge edge) { return terminals[edge.from] != 0 || terminals[edge.to] != 0; });
}

class DepotEdges {
 public:
  struct Piece {
    City first = no_city;
    City last = no_city;
    int lacking = 0;  // Edges that the piece's stops must have, and do not have within it.
  };

  DepotEdges(const Instance& instance, const RoutePlan& plan)
      : symmetric_(instance.symmetric()),
        terminals_(plan.terminals(instance.size())),
        edges_(instance.size()) {
    for (const Edge edge : instance.fixed_edges()) {
      if (terminals_[edge.from] != 0 && terminals_[edge.to] != 0)
        throw Infeasible("no route can use the fixed edge from '" + instance.label(edge.from) + "' to '" +
                         instance.label(edge.to) + "', since it must visit a city between them");
      if (terminals_[edge.from] == terminals_[edge.to]) continue;
      auto& own = edges_[terminals_[edge.from] != 0 ? edge.to : edge.from];
      if (std::none_of(own.begin(), own.end(), [&](Edge known) { return matches(known, edge); }))
        own.push_back(edge);
    }
  }

  [[nodiscard]] Piece piece(Placement placement) const {
    return {placement.city, placement.city, static_cast<int>(edges_[placement.city].size())};
  }

  [[nodiscard]] Piece join(const Piece& first, double /*distance*/, const Piece& second) const {
    if (first.first == no_city || second.first == no_city) return first.first == no_city ? second : first;
    return {first.first, second.last, first.lacking + second.lacking - uses({first.last, second.first})};
  }

  // A route of one stop passes the same edge out and back.
  [[nodiscard]] static double violation(const Piece& whole, RouteFigures /*route*/) {
    return std::max(0, whole.lacking);
  }

 private:
  [[nodiscard]] bool matches(Edge fixed, Edge edge) const {
    return fixed == edge || (symmetric_ && fixed == Edge{edge.to, edge.from});
  }

  [[nodiscard]] int uses(Edge edge) const {
    const auto& own = edges_[terminals_[edge.from] != 0 ? edge.to : edge.from];
    return std::any_of(own.begin(), own.end(), [&](Edge fixed) { return matches(fixed, edge); }) ? 1 : 0;
  }

  bool symmetric_;
  std::vector<char> terminals_;
  std::vector<std::vector<Edge>> edges_;  // By their stop.
};

}  // namespace meta::mtsp::detail
