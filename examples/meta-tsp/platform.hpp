// Where the command runs: in this process alone, or on the ranks of an MPI job, which override this.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "meta/experiment.hpp"
#include "meta/mtsp/solve.hpp"

namespace command {

using Options = meta::mtsp::Options;
using Solved = meta::mtsp::Result;

class Platform {
 public:
  Platform() = default;
  Platform(const Platform&) = delete;
  Platform& operator=(const Platform&) = delete;
  virtual ~Platform() = default;

  /// Only the leader reads files, writes them and prints.
  [[nodiscard]] virtual bool leads() const { return true; }

  /// Runs `task` on the leader alone. Everyone gets its result, or its exception.
  virtual std::string on_leader(const std::function<std::string()>& task) { return task(); }

  /// Runs `task` everywhere. If it throws anywhere, it throws everywhere.
  virtual void everywhere(const std::function<void()>& task) { task(); }

  virtual Solved solve(const meta::Instance& instance, const Options& options) {
    return meta::mtsp::solve(instance, options);
  }

  virtual std::vector<meta::Series> experiment(const std::vector<meta::Contender>& contenders,
                                               const meta::ExperimentOptions& options) {
    return meta::run_experiment(contenders, options);
  }
};

/// Seconds since the first call, which is made as the process starts.
double process_clock();

/// The whole command; returns its exit status.
int run(int count, const char* const* words, Platform& platform);

}  // namespace command
