// Particle swarm optimisation (Kennedy and Eberhart, 1995) over any representation that has a motion.
// An iteration moves every particle, on threads, toward the bests known when it began.
#pragma once

#include <cstddef>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include "meta/core/population.hpp"
#include "meta/policy/motion.hpp"
#include "meta/policy/pivot.hpp"

namespace meta {

struct SwarmOptions {
  std::size_t particles = 50;

  void validate() const { detail::require(particles > 0, "particles must be at least 1"); }
};

/// `move` changes a particle's solution and velocity, and must leave its cost true.
template <class M, class P>
concept MotionFor = requires(const M& motion, const P& problem, MemberOf<P>& particle,
                             typename M::Velocity& velocity, Random& random) {
  { motion.first_velocity(particle.solution, random) } -> std::convertible_to<typename M::Velocity>;
  motion.move(problem, particle, velocity, std::as_const(particle), std::as_const(particle), random);
};

template <Problem P,
          MotionFor<P> Motion =
              std::conditional_t<std::same_as<SolutionOf<P>, Permutation>, SwapMotion, VectorMotion>,
          Improver<P> Improvement = NoImprover>
class ParticleSwarm : public detail::PopulationSearch<ParticleSwarm<P, Motion, Improvement>, P> {
 public:
  explicit ParticleSwarm(P problem, SwarmOptions options = {}, Motion motion = {}, Improvement improver = {})
      : ParticleSwarm::PopulationSearch(std::move(problem)),
        options_(options),
        motion_(std::move(motion)),
        improver_(std::move(improver)) {
    detail::validate_all(options_, motion_, improver_);
  }

  void start(const Budget& budget, const std::optional<SolutionOf<P>>& initial = {}) {
    this->reset(budget, 3);
    improvers_.clear();
    for (std::size_t worker = 0; worker < budget.threads(); ++worker) improvers_.push_back({improver_});
    this->members_.resize(options_.particles);
    const auto place = [&](std::size_t index, std::size_t worker, Random& random) {
      auto& member = this->members_[index];
      member = this->priced(index == 0 && initial ? *initial : this->problem_.random_solution(random));
      detail::improve_member(improvers_[worker].value, member, static_cast<const SolutionOf<P>*>(nullptr),
                             budget);
    };
    this->keep_done(this->for_each_task(options_.particles, budget, place));
    adopt(std::move(this->members_), budget);
  }

  bool step(const Budget& budget) {
    this->for_each_task(particles_.size(), budget,
                        [&](std::size_t index, std::size_t worker, Random& random) {
                          auto& [position, velocity] = particles_[index];
                          auto& own_best = this->members_[index];
                          motion_.move(this->problem_, position, velocity, own_best, this->best_, random);
                          detail::improve_member(improvers_[worker].value, position,
                                                 &std::as_const(own_best).solution, budget);
                          if (detail::better(position.cost, own_best.cost)) own_best = position;
                        });
    this->note_best();
    return true;
  }

  /// `solution` becomes the personal best of the worst particle, if it is better.
  void receive(SolutionOf<P> solution, const Budget& /*budget*/) {
    auto& worst = *std::max_element(this->members_.begin(), this->members_.end(), detail::ByCost{});
    worst = std::min(worst, this->priced(std::move(solution)), detail::ByCost{});
    this->note_best();
  }

  /// Puts one particle on each member. `population()` gives the particles' personal bests.
  void adopt(PopulationOf<P> members, const Budget& /*budget*/) {
    detail::require(!members.empty(), "a swarm cannot adopt an empty population");
    this->members_ = std::move(members);
    Random random = this->next_stream();
    particles_.clear();
    for (const auto& member : this->members_)
      particles_.push_back({member, motion_.first_velocity(member.solution, random)});
    this->note_best();
  }

 private:
  struct Particle {
    MemberOf<P> position;
    typename Motion::Velocity velocity;
  };

  SwarmOptions options_;
  Motion motion_;
  Improvement improver_;
  std::vector<detail::Padded<Improvement>> improvers_;
  std::vector<Particle> particles_;
};

}  // namespace meta
