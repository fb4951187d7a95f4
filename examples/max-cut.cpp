// The maximum cut of a graph by annealing: a problem with a table of gains for its `cost_after`, and sweeps.
//   example-max-cut GSET_FILE [SECONDS [SEED]]
#include <cmath>
#include <fstream>
#include <iostream>
#include <meta/annealing.hpp>

struct Cut {
  struct Edge {
    std::uint32_t end;
    int weight;
  };
  using Gains = std::vector<int>;  // What each vertex would add to the cut by changing sides.

  std::vector<std::vector<Edge>> edges;

  meta::BitString random_solution(meta::Random& random) const {
    return meta::random_bit_string(edges.size(), random);
  }

  [[nodiscard]] long cost(const meta::BitString& side) const {
    long twice = 0;
    for (std::size_t vertex = 0; vertex < side.size(); ++vertex) {
      for (const auto [end, weight] : edges[vertex]) twice += side[end] != side[vertex] ? weight : 0;
    }
    return -twice / 2;
  }

  [[nodiscard]] Gains make_cache(const meta::BitString& side) const {
    Gains gains(side.size());
    for (std::size_t vertex = 0; vertex < side.size(); ++vertex) {
      for (const auto [end, weight] : edges[vertex])
        gains[vertex] += side[end] == side[vertex] ? weight : -weight;
    }
    return gains;
  }

  static long cost_after(const meta::BitString& /*side*/, const Gains& gains, long cost, meta::Flip flip) {
    return cost - gains[flip.position];
  }

  // Called before the flip is made.
  void update_cache(Gains& gains, const meta::BitString& side, meta::Flip flip) const {
    gains[flip.position] *= -1;
    const int own = side[flip.position];
    for (const auto [end, weight] : edges[flip.position]) gains[end] += (4 * (side[end] ^ own) - 2) * weight;
  }
};

// Taking the vertices in turn is quicker than drawing them.
struct Sweeps : meta::FlipMoves {
  std::size_t turn = 0;
  meta::Flip random_move(const meta::BitString& side, meta::Random& /*random*/) {
    return {turn = turn + 1 < side.size() ? turn + 1 : 0};
  }
};

int main(int count, char** words) try {
  std::ifstream file(count > 1 ? words[1] : "");
  std::size_t vertices = 0, edges = 0;
  file >> vertices >> edges;
  Cut cut{std::vector<std::vector<Cut::Edge>>(vertices)};
  std::uint32_t one = 0, other = 0;
  double spread = 0;  // The variance of a vertex's gain, by which the cut freezes.
  for (int weight = 0; edges > 0 && file >> one >> other >> weight; --edges) {
    if (one - 1 >= vertices || other - 1 >= vertices) throw meta::InputError("an end is no vertex");
    if (one == other) continue;
    spread += 2.0 * weight * weight / double(vertices);
    cut.edges[one - 1].push_back({other - 1, weight});
    cut.edges[other - 1].push_back({one - 1, weight});
  }
  if (!file || vertices == 0) throw meta::InputError("expected two counts, then each edge's ends and weight");
  const double hot = 0.4 * std::sqrt(spread), seconds = count > 2 ? std::stod(words[2]) : 1;
  const auto cycles = std::size_t(1 + 1000 * seconds / double(vertices));
  meta::SimulatedAnnealing search(cut, {hot, hot / 8, 1000, cycles}, Sweeps{});
  const auto result = search.run({.seconds = seconds, .seed = count > 3 ? std::stoull(words[3]) : 1});
  std::cout << "cut " << -result.cost << '\n';
  for (const int side : result.best) std::cout << side << ' ';
  std::cout << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
