// The names and keys of the fastest methods for one salesman.
#pragma once

#include <cstddef>
#include <optional>

#include "meta/tsp/detail/named/groups.hpp"
#include "meta/tsp/detail/portfolio/auto.hpp"

namespace meta::detail {

inline void bind_keys(Keys& keys, tsp::ChainedLkOptions& options) {
  keys.number("depth", options.search.depth, {1, 50}, "most steps in a move");
  keys.number("or_depth", options.search.or_depth, {0, 50}, "first steps that may be 3-opt");
  keys.number("breadth", options.search.breadth[0], {1, 8}, "alternatives for the first step");
  keys.number("walk", options.walk, {1, 1e6}, "fewest random steps between the cuts of a kick");
}

/// `eax` by name runs as many populations as the time allows.
struct RepeatedEaxOptions {
  std::optional<std::size_t> population{};
  std::size_t children = tsp::EaxOptions().children;
};

inline void bind_keys(Keys& keys, RepeatedEaxOptions& options) {
  keys.number("population", options.population, {2, 1e4},
              "members of each population; auto fits the time limit, or is 100");
  keys.number("children", options.children, {1, 1e4}, "tried for each pair");
}

}  // namespace meta::detail

namespace meta::tsp::detail {

// NOLINTNEXTLINE(misc-definitions-in-headers): inline unless only one source file includes this.
METAHEURISTICS_INLINE TourMethods fastest_methods() {
  return {
      row<NoOptions>({"auto",
                      "exact search, edge assembly or chained Lin-Kernighan, by size and time",
                      "a kick: with an iteration limit, auto is lk",
                      {},
                      {}},
                     [](TourSearch& search, const NoOptions& /*options*/) { run_auto(search); }),
      row<ChainedLkOptions>({"lk", "chained Lin-Kernighan with 2-opt and Or-opt steps", "a kick", {}, {}},
                            run_lk),
      row<RepeatedEaxOptions>({"eax",
                               "genetic algorithm with edge assembly crossover (Nagata and Kobayashi)",
                               "a generation",
                               {},
                               {}},
                              [](TourSearch& search, const RepeatedEaxOptions& options) {
                                run_eax(search, options.population, options.children);
                              }),
  };
}

}  // namespace meta::tsp::detail
