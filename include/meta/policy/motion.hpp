// How a particle moves: by swaps or blocks among permutations, by crossover, or through a box of real
// vectors.
#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include "meta/core/population.hpp"
#include "meta/policy/acceptance.hpp"
#include "meta/policy/bit_string.hpp"
#include "meta/policy/detail/boxed.hpp"
#include "meta/policy/mutation.hpp"
#include "meta/policy/permutation.hpp"
#include "meta/policy/real_vector.hpp"

namespace meta {

/// The motion of Barros Neto and others. Velocity is a scalar over costs, and sets how many items are
/// swapped to the place that they have in the particle's own best and in the swarm's.
struct SwapMotion {
  double inertia = 0.6;
  double own_pull = 2;
  double swarm_pull = 2;
  std::size_t max_swaps = 20;  ///< Toward each guide.

  /// What a particle keeps between its moves.
  struct Velocity {
    double speed = 1;
    Permutation places;  ///< Where each item stands; rebuilt when found stale.
  };

  void validate() const {
    detail::require_non_negative(inertia, "inertia");
    detail::require_non_negative(own_pull, "own_pull");
    detail::require_non_negative(swarm_pull, "swarm_pull");
  }

  static Velocity first_velocity(const Permutation& items, Random& /*random*/) {
    std::vector<std::uint8_t> seen;
    detail::require_permutation(items, items.size(), "SwapMotion is for permutations", seen);
    return {1, detail::inverse_of(items)};
  }

  template <Problem P, ScalarCost Cost>
  void move(const P& problem, Member<Permutation, Cost>& particle, Velocity& velocity,
            const Member<Permutation, Cost>& own_best, const Member<Permutation, Cost>& swarm_best,
            Random& random) const {
    auto& items = particle.solution;
    constexpr bool evaluated = requires { problem.cost_after(items, particle.cost, Swap{}); };
    const auto exchange = [&](std::size_t one, std::size_t other) {
      if (one == other) return;
      if constexpr (evaluated)
        particle.cost =
            problem.cost_after(items, particle.cost, Swap{std::min(one, other), std::max(one, other)});
      std::swap(velocity.places[items[one]], velocity.places[items[other]]);
      std::swap(items[one], items[other]);
    };
    const auto approach = [&](const Permutation& guide, double pull) {
      const double wanted = std::abs(100 * pull / velocity.speed);
      for (auto left = wanted < static_cast<double>(max_swaps) ? static_cast<std::size_t>(wanted) : max_swaps;
           left > 0; --left) {
        const std::size_t place = random.below(items.size());
        if (items[velocity.places[guide[place]]] != guide[place]) velocity.places = detail::inverse_of(items);
        exchange(place, velocity.places[guide[place]]);
      }
    };
    const double own = own_pull * random.real() * cost_gap(own_best.cost, particle.cost);
    const double swarm = swarm_pull * random.real() * cost_gap(swarm_best.cost, particle.cost);
    velocity.speed = inertia * velocity.speed + own + swarm;
    if (std::abs(velocity.speed) >= 0.0001) {
      approach(own_best.solution, own);
      approach(swarm_best.solution, swarm);
    } else {
      const auto [one, other] = random.two_below(items.size());
      exchange(one, other);
      velocity.speed = 1;
    }
    if constexpr (!evaluated) particle.cost = problem.cost(items);
  }
};

/// For problems where adjacency matters rather than position. A particle leaves from its own best, takes
/// over runs of the swarm's best, and exchanges two short blocks at random. Meant for use with an improver.
struct BlockMotion {
  std::size_t runs = 1;       ///< Copied from the swarm's best.
  std::size_t exchanges = 2;  ///< Random block exchanges.
  std::size_t length = 50;    ///< The longest run or block.

  /// A particle keeps nothing between its moves.
  struct Velocity {};

  void validate() const { detail::require(length > 0, "length must be at least 1"); }

  static Velocity first_velocity(const Permutation& /*items*/, Random& /*random*/) { return {}; }

  template <Problem P>
  void move(const P& problem, MemberOf<P>& particle, Velocity& /*velocity*/, const MemberOf<P>& own_best,
            const MemberOf<P>& swarm_best, Random& random) const {
    Permutation& items = particle.solution = own_best.solution;
    const std::size_t size = items.size();
    const auto reach = [&](std::size_t from) {
      return std::min(size, from + 1 + random.below(std::min(length, size)));
    };
    for (std::size_t run = 0; run < runs; ++run) {
      const std::size_t first = random.below(size);
      const Permutation block(detail::iterator_at(swarm_best.solution, first),
                              detail::iterator_at(swarm_best.solution, reach(first)));
      BitString moved(size);
      for (std::size_t i = 1; i < block.size(); ++i) moved[block[i]] = 1;
      std::erase_if(items, [&](std::uint32_t item) { return moved[item] != 0; });
      items.insert(std::find(items.begin(), items.end(), block.front()) + 1, block.begin() + 1, block.end());
    }
    for (std::size_t made = 0; made < exchanges; ++made) BlockExchangeMutation{length}(items, random);
    particle.cost = problem.cost(items);
  }
};

/// For any representation with a crossover and a mutation (after Moraglio and others, 2007): a particle is
/// crossed with its own best, now and then with the swarm's, and mutated.
template <class Crossover, class Mutation>
struct CrossoverMotion {
  Crossover crossover{};
  Mutation mutation{};
  double swarm_pull = 0.1;  ///< The chance of crossing with the swarm's best.

  /// A particle keeps nothing between its moves.
  struct Velocity {};

  void validate() const { detail::require_share(swarm_pull, "swarm_pull"); }
  void fit_to(const auto& problem) { detail::fit_all(problem, crossover, mutation); }

  static Velocity first_velocity(const auto& /*solution*/, Random& /*random*/) { return {}; }

  template <Problem P>
  void move(const P& problem, MemberOf<P>& particle, Velocity& /*velocity*/, const MemberOf<P>& own_best,
            const MemberOf<P>& swarm_best, Random& random) {
    const SolutionOf<P> guide = random.chance(swarm_pull) ? swarm_best.solution : particle.solution;
    crossover(own_best.solution, guide, particle.solution, random);
    mutation(particle.solution, random);
    particle.cost = problem.cost(particle.solution);
  }
};

/// The standard motion with Clerc and Kennedy's constants, inside the problem's `lower()` and `upper()`.
/// A particle that hits a wall bounces back at half its speed.
struct VectorMotion {
  double inertia = 0.7298;
  double own_pull = 1.49618;
  double swarm_pull = 1.49618;

  using Velocity = Eigen::VectorXd;

  void validate() const { SwapMotion{inertia, own_pull, swarm_pull}.validate(); }

  static Velocity first_velocity(const Eigen::VectorXd& point, Random& /*random*/) {
    return Velocity::Zero(point.size());
  }

  template <Problem P>
    requires requires(const P& problem) {
      detail::original(problem).lower()[0] < detail::original(problem).upper()[0];
    }
  void move(const P& problem, MemberOf<P>& particle, Velocity& velocity, const MemberOf<P>& own_best,
            const MemberOf<P>& swarm_best, Random& random) const {
    const auto& box = detail::original(problem);
    auto& point = particle.solution;
    for (Eigen::Index i = 0; i < point.size(); ++i) {
      velocity[i] = inertia * velocity[i] + own_pull * random.real() * (own_best.solution[i] - point[i]);
      velocity[i] += swarm_pull * random.real() * (swarm_best.solution[i] - point[i]);
      const double free = point[i] + velocity[i];
      point[i] = std::clamp(free, box.lower()[i], box.upper()[i]);
      if (point[i] != free) velocity[i] *= -0.5;
      if (detail::is_whole(box, i)) point[i] = std::round(point[i]);
    }
    particle.cost = problem.cost(point);
  }
};

}  // namespace meta
