#include "meta/core/detail/cores.hpp"

#include <filesystem>
#include <fstream>
#include <random>

#include "meta/core/budget.hpp"
#include "support.hpp"

TEST_CASE("the default thread count obeys the quota of any enclosing control group") {
  const auto root =
      std::filesystem::temp_directory_path() / ("meta-" + std::to_string(std::random_device()()));
  const auto put = [&](const std::string& name, const std::string& text) {
    std::filesystem::create_directories((root / name).parent_path());
    std::ofstream(root / name) << text;
  };
  const auto cores = [&](const std::string& groups) {
    return meta::detail::within_quota(64, root.string(), groups);
  };
  put("a/b/cpu.max", "max 100000\n");
  CHECK(cores("0::/a/b\n") == 64);
  put("a/cpu.max", "250000 100000\n");
  CHECK(cores("0::/a/b\n") == 3);
  CHECK(cores("0::/other\n") == 64);
  put("cpu/cpu.cfs_period_us", "100000\n");
  put("cpu/cpu.cfs_quota_us", "-1\n");
  CHECK(cores("4:cpu,cpuacct:/job\n") == 64);
  put("cpu/cpu.cfs_quota_us", "50000\n");
  for (const char* groups : {"4:cpu,cpuacct:/job\n", "4:cpuacct,cpu:/job\n", "5:cpuset:/x\n4:cpu:/\n"})
    CHECK(cores(groups) == 1);
  CHECK(cores("5:cpuset:/job\n3:cpuacct:/job\nno group\n") == 64);
  put("cpu/cpu.cfs_quota_us", "-1\n");
  put("cpuacct,cpu/job/cpu.cfs_period_us", "100000\n");
  put("cpuacct,cpu/job/cpu.cfs_quota_us", "200000\n");
  CHECK(cores("4:cpuacct,cpu:/job/step\n") == 2);
  std::filesystem::remove_all(root);
}

#if defined(METAHEURISTICS_POSIX) && defined(__linux__)
TEST_CASE("the default thread count obeys CPU affinity") {
  std::thread([] {
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(static_cast<unsigned>(sched_getcpu()), &one);
    if (sched_setaffinity(0, sizeof(one), &one) == 0) CHECK(meta::Budget({.threads = 0}).threads() == 1);
  }).join();
}
#endif
