// Names what a plan asks beyond the shortest longest route, for the methods that must refuse it.
#pragma once

#include <cstddef>
#include <limits>
#include <string>

#include "meta/routing/evaluate.hpp"

namespace meta::detail {

inline std::string beyond_plain(const RoutePlan& plan) {
  std::string names;
  const auto name_if = [&](bool asked, const char* name) {
    if (asked) names += (names.empty() ? "" : ", ") + std::string(name);
  };
  name_if(plan.capacity != forbidden, "a capacity");
  name_if(plan.max_stops != std::numeric_limits<std::size_t>::max(), "a limit on stops");
  name_if(plan.max_length != forbidden, "a limit on length");
  name_if(plan.windows, "time windows");
  name_if(!plan.precedences.empty(), "precedence");
  name_if(!plan.ends.empty(), "an end for each salesman");
  name_if(plan.as_needed, "as many salesmen as needed");
  name_if(plan.objective == Objective::total && plan.routes() > 1, "the total length as the objective");
  return names.empty() ? "fixed edges at a depot or an end" : names;
}

}  // namespace meta::detail
