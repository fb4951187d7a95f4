// meta-tsp-mpi: the same command, with one island on each rank.
#include <iostream>

#include "job.hpp"
#include "meta/mpi.hpp"
#include "platform.hpp"

namespace {

class Cluster : public command::Platform {
 public:
  Cluster() { MPI_Comm_rank(MPI_COMM_WORLD, &rank_); }

  [[nodiscard]] bool leads() const override { return rank_ == 0; }

  std::string on_leader(const std::function<std::string()>& task) override {
    return meta::mpi::run_on_first(MPI_COMM_WORLD, task);
  }

  void everywhere(const std::function<void()>& task) override { meta::mpi::run_on_all(MPI_COMM_WORLD, task); }

  command::Solved solve(const meta::Instance& instance, const command::Options& options) override {
    command::Options own = options;
    own.threads = threads(options.threads);
    return meta::mpi::run_islands(
        MPI_COMM_WORLD, [&](const command::Options& island) { return meta::mtsp::solve(instance, island); },
        own);
  }

  std::vector<meta::Series> experiment(const std::vector<meta::Contender>& contenders,
                                       const meta::ExperimentOptions& options) override {
    meta::ExperimentOptions own = options;
    own.threads = threads(options.threads);
    return meta::mpi::run_experiment(MPI_COMM_WORLD, contenders, own);
  }

 private:
  // Launchers give each rank one core unless told otherwise.
  static std::size_t threads(std::size_t given) { return given == 0 ? 1 : given; }

  int rank_ = 0;
};

}  // namespace

int main(int count, char** words) {
  command::process_clock();
  int provided = 0;
  MPI_Init_thread(&count, &words, MPI_THREAD_FUNNELED, &provided);
  Cluster cluster;
  // Even with --threads 1, other threads watch the clock and the signals.
  const bool threaded = provided >= MPI_THREAD_FUNNELED;
  if (!threaded && cluster.leads())
    std::cerr
        << "meta-tsp: this MPI library does not provide MPI_THREAD_FUNNELED; use one built for threads\n";
  const int status = threaded ? command::run(count, words, cluster) : command::bad_input;
  MPI_Finalize();
  return cluster.leads() ? status : 0;
}
