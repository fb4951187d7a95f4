// Routes under an objective and rules, as the generic solvers see them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

#include "meta/mtsp/detail/depot_edges.hpp"
#include "meta/mtsp/detail/guides.hpp"
#include "meta/mtsp/detail/linked_routes.hpp"
#include "meta/mtsp/precedence.hpp"

namespace meta::mtsp {

/// Ordered by the violation, the objective and then the total length. `energy` is what annealing weighs.
struct FleetCost {
  double violation = 0;  ///< 0 if every rule holds.
  double objective = 0;
  double total = 0;
  double energy = 0;

  [[nodiscard]] bool feasible() const { return violation == 0; }

  friend bool operator<(const FleetCost& a, const FleetCost& b) {
    return std::tie(a.violation, a.objective, a.total) < std::tie(b.violation, b.objective, b.total);
  }
  friend double scalar_cost(const FleetCost& cost) { return cost.energy; }
};

/// The rules of the shape, and any of your own. The shape's `objective` is not read. Cheap to copy.
template <RouteObjective Goal, RouteRule... Own>
class FleetProblem : public detail::ItinerarySpace {
  using List =
      detail::RuleList<Capacity, MaxStops, MaxLength, Precedence, detail::DepotEdges, TimeWindows, Own...>;
  using Trackers =
      detail::RuleSet<Capacity, MaxStops, MaxLength, Precedence, detail::DepotEdges, TimeWindows, Own...>;

 public:
  using State = detail::LinkedRoutes<Goal, Trackers>;

  FleetProblem(const Instance& instance, const Shape& shape, Goal objective, Own... own)
      : FleetProblem(instance, anchored(instance, shape), Budget(), std::move(objective), std::move(own)...) {
  }

  FleetProblem(const Instance& instance, const detail::RoutePlan& plan, const Budget& budget, Goal objective,
               Own... own)
      : ItinerarySpace(std::make_shared<const detail::Fleet>(instance, plan, budget, detail::Fleet::ruled)),
        objective_(std::move(objective)),
        rules_(std::make_shared<const List>(
            std::tuple_cat(stock_rules(*fleet()), std::tuple(std::optional(std::move(own))...)))),
        guides_(std::make_shared<const detail::Guides>(detail::make_guides(*fleet(), *rules_))) {}

  [[nodiscard]] FleetCost cost(const Itinerary& itinerary) const {
    return cost_of(to_state(itinerary, 0), 0);
  }

  /// Whether any rule is in force, and whether any of those minds the order of stops.
  [[nodiscard]] bool has_rules() const {
    return std::apply([](const auto&... rule) { return (rule.has_value() || ...); }, *rules_);
  }
  [[nodiscard]] bool minds_order() const {
    return std::apply(
        []<class... Rule>(const std::optional<Rule>&... rule) {
          return ((rule && detail::TrackerOf<Rule>::ordered) || ...);
        },
        *rules_);
  }

  [[nodiscard]] bool sums_lengths() const { return detail::sums_lengths(objective_); }

  [[nodiscard]] State to_state(const Itinerary& itinerary, double total_weight) const {
    return {*fleet(), itinerary, total_weight, objective_, trackers()};
  }

  static FleetCost cost_of(const State& routes, double penalty) {
    const auto& sums = routes.sums();
    return {sums.violation, routes.objective().value(sums), sums.total,
            routes.energy() + penalty * sums.violation};
  }

  [[nodiscard]] Trackers trackers() const { return {*rules_, *fleet()}; }
  [[nodiscard]] const detail::Guides& guides() const { return *guides_; }

 private:
  // A closed tour has no beginning, but rules need one.
  static detail::RoutePlan anchored(const Instance& instance, const Shape& shape) {
    detail::RoutePlan plan = detail::make_plan(instance, shape);
    if (plan.closed && plan.starts.front() == detail::no_city) plan.starts.front() = instance.default_depot();
    return plan;
  }

  static auto stock_rules(const detail::Fleet& fleet) {
    const Instance& instance = fleet.metric.instance();
    const detail::RoutePlan& plan = fleet.plan;
    const auto only_if = [](bool in_force, auto make) {
      return in_force ? std::optional(make()) : std::nullopt;
    };
    return std::tuple(
        only_if(plan.capacity != forbidden, [&] { return Capacity(instance, plan.capacity); }),
        only_if(plan.max_stops < fleet.stops, [&] { return MaxStops(plan.max_stops); }),
        only_if(plan.max_length != forbidden, [&] { return MaxLength(plan.max_length, fleet.spacing); }),
        only_if(!plan.precedences.empty(), [&] { return Precedence(fleet); }),
        only_if(detail::has_depot_edges(instance, plan), [&] { return detail::DepotEdges(instance, plan); }),
        only_if(plan.windows, [&] { return TimeWindows(instance, plan.pace, fleet.spacing); }));
  }

  Goal objective_;
  std::shared_ptr<const List> rules_;
  std::shared_ptr<const detail::Guides> guides_;
};

}  // namespace meta::mtsp
