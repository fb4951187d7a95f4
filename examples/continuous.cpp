// Rosenbrock's function, whose minimum is 0 at (1, ..., 1), by a particle swarm.
#include <iostream>
#include <meta/particle_swarm.hpp>

int main() try {
  const auto rosenbrock = [](const Eigen::VectorXd& x) {
    const auto head = x.head(x.size() - 1).array();
    return (100 * (x.tail(x.size() - 1).array() - head.square()).square() + (1 - head).square()).sum();
  };
  const meta::VectorProblem problem(Eigen::VectorXd::Constant(3, -5), Eigen::VectorXd::Constant(3, 5),
                                    rosenbrock);
  const auto result =
      meta::ParticleSwarm(problem, {}, meta::VectorMotion{}).run({.iterations = 20'000, .target = 1e-12});
  std::cout << "swarm " << result.cost << " at " << result.best.transpose() << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
