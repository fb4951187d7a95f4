#include "engine.hpp"

#include "meta/mtsp.hpp"

namespace command {

Solved solve(const meta::Instance& instance, const Options& options) {
  return meta::mtsp::solve(instance, options);
}

std::vector<std::pair<std::string, double>> lower_bounds(const meta::Instance& instance,
                                                         const meta::Shape& shape, double seconds,
                                                         const meta::StopToken& stop) {
  const meta::LowerBounds bounds = meta::lower_bounds(instance, {seconds, shape, stop});
  std::vector<std::pair<std::string, double>> named;
  if (bounds.spanning_tree) named.emplace_back("spanning_tree", *bounds.spanning_tree);
  if (bounds.held_karp) named.emplace_back("held_karp", *bounds.held_karp);
  if (bounds.farthest_city) named.emplace_back("farthest_city", *bounds.farthest_city);
  return named;
}

}  // namespace command
