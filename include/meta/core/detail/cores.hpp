// How many threads can really run at once: the machine's cores, less what affinity and quotas withhold.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdio>
#include <string>
#include <thread>

#include "meta/core/detail/portability.hpp"

#if defined(METAHEURISTICS_POSIX) && defined(__linux__)
#include <sched.h>
#endif

namespace meta::detail {

/// The start of a file; empty if it cannot be read.
inline std::string head_of_file(const std::string& path) {
  std::string text(4096, '\0');
  std::FILE* file = std::fopen(path.c_str(), "r");
  text.resize(file == nullptr ? 0 : std::fread(text.data(), 1, text.size(), file));
  if (file != nullptr) std::fclose(file);
  return text;
}

/// `cores`, lowered to the CPU quota, rounded up, of any control group that holds the process.
/// `root` is where the groups are mounted, and `membership` is the text of /proc/self/cgroup.
inline std::size_t within_quota(std::size_t cores, const std::string& root, const std::string& membership) {
  const auto obey = [&](const std::string& quota_and_period) {
    long long quota = 0;
    long long period = 0;
    if (std::sscanf(quota_and_period.c_str(), "%lld %lld", &quota, &period) == 2 && quota > 0 && period > 0)
      cores = std::min(cores, static_cast<std::size_t>((quota - 1) / period + 1));
  };
  // Each line is "number:controllers:group". Version 2 lists no controllers; version 1 lists those that are
  // mounted together, in any order, in a folder that is named after them or linked to as "cpu".
  for (std::size_t at = 0, end = 0; at < membership.size(); at = end + 1) {
    end = std::min(membership.size(), membership.find('\n', at));
    const std::string line = membership.substr(at, end - at);
    const std::size_t first = line.find(':') + 1;
    const std::size_t last = line.find(":/", first);
    if (last == std::string::npos) continue;
    const std::string controllers = line.substr(first, last - first);
    const bool limits_time = ("," + controllers + ",").find(",cpu,") != std::string::npos;
    for (std::string group = line.substr(last + 1) + "/"; !group.empty();) {
      group.erase(group.rfind('/'));
      if (controllers.empty()) obey(head_of_file(root + group + "/cpu.max"));
      if (!limits_time) continue;
      for (const char* folder : {controllers.c_str(), "cpu", "cpu,cpuacct"}) {
        const std::string stem = std::string(root).append("/").append(folder).append(group);
        obey(head_of_file(stem + "/cpu.cfs_quota_us") + head_of_file(stem + "/cpu.cfs_period_us"));
      }
    }
  }
  return cores;
}

inline std::size_t available_cores() {
  std::size_t cores = std::max(1U, std::thread::hardware_concurrency());
#if defined(METAHEURISTICS_POSIX) && defined(__linux__) && defined(CPU_COUNT)
  if (cpu_set_t allowed; sched_getaffinity(0, sizeof(allowed), &allowed) == 0)
    cores = static_cast<std::size_t>(std::max(1, CPU_COUNT(&allowed)));
  cores = within_quota(cores, "/sys/fs/cgroup", head_of_file("/proc/self/cgroup"));
#endif
  return cores;
}

}  // namespace meta::detail
