// An order of cities that keeps their precedences, by Kahn's algorithm (1962).
#pragma once

#include <cstddef>
#include <vector>

#include "meta/routing/instance.hpp"

namespace meta::detail {

/// `later` lists the cities that wait for each. Those on a circle, or waiting for one, are left out.
inline std::vector<City> topological_order(const std::vector<std::vector<City>>& later) {
  std::vector<std::size_t> awaited(later.size());
  for (const auto& cities : later) {
    for (const City city : cities) ++awaited[city];
  }
  std::vector<City> order;
  for (City city = 0; city < later.size(); ++city) {
    if (awaited[city] == 0) order.push_back(city);
  }
  for (std::size_t i = 0; i < order.size(); ++i) {
    for (const City city : later[order[i]]) {
      if (--awaited[city] == 0) order.push_back(city);
    }
  }
  return order;
}

}  // namespace meta::detail
