// The trackers of all the rules of a problem as one. A rule that is not in force costs one branch.
#pragma once

#include <cstddef>
#include <optional>
#include <tuple>
#include <utility>

#include "meta/core/detail/portability.hpp"
#include "meta/mtsp/detail/trackers.hpp"

namespace meta::mtsp::detail {

template <RouteRule... Rules>
using RuleList = std::tuple<std::optional<Rules>...>;

template <RouteRule... Rules>
class RuleSet {
 public:
  using Summary = std::tuple<typename TrackerOf<Rules>::Summary...>;
  static constexpr bool exists = sizeof...(Rules) > 0;

  RuleSet() = default;

  /// `rules` and `fleet` must outlive it.
  RuleSet(const RuleList<Rules...>& rules, const Fleet& fleet) {
    for_each_index([&](auto index) {
      if (const auto& rule = std::get<index()>(rules)) std::get<index()>(trackers_).emplace(*rule, fleet);
    });
  }

  /// Calls `action(tracker)` for each rule in force.
  [[METAHEURISTICS_ALWAYS_INLINE]] void each(auto action) {
    for_each_index([&](auto index) {
      if (auto& tracker = std::get<index()>(trackers_)) action(*tracker);
    });
  }

  /// Calls `action(tracker, its_summary)` likewise.
  [[METAHEURISTICS_ALWAYS_INLINE]] void each(auto& summary, auto action) {
    for_each_index([&](auto index) {
      if (auto& tracker = std::get<index()>(trackers_)) action(*tracker, std::get<index()>(summary));
    });
  }

  /// The first rule, which must be `Capacity`, if it is in force.
  [[nodiscard]] const Capacity* capacity() const {
    const auto& tracker = std::get<0>(trackers_);
    return tracker ? &tracker->rule() : nullptr;
  }

  /// What a route carries of that.
  static double load(const Summary& summary) { return std::get<0>(summary); }

  [[nodiscard]] bool minds_order() const {
    return std::apply([](const auto&... tracker) { return ((tracker && tracker->ordered) || ...); },
                      trackers_);
  }

 private:
  [[METAHEURISTICS_ALWAYS_INLINE]] static void for_each_index(auto action) {
    [&]<std::size_t... Index>(std::index_sequence<Index...>) {
      (action(std::integral_constant<std::size_t, Index>()), ...);
    }(std::index_sequence_for<Rules...>());
  }

  std::tuple<std::optional<TrackerOf<Rules>>...> trackers_;
};

}  // namespace meta::mtsp::detail
