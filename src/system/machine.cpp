#include "system/machine.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <string>
#include <vector>

#include <tbb/info.h>

#include "system/binding.hpp"
#include "system/launcher.hpp"
#include "system/memory.hpp"

namespace flowlag {
namespace {

namespace fs = std::filesystem;

// The folders of this process's control group and of all above it, in version 2 and, for the
// controller, in version 1. A limit in any of them binds.
std::vector<fs::path> control_groups(const fs::path& root, const std::string& controller) {
  std::vector<fs::path> folders;
  std::ifstream memberships(root / "proc/self/cgroup");
  for (std::string id, controllers, group; std::getline(memberships, id, ':') &&
                                           std::getline(memberships, controllers, ':') &&
                                           std::getline(memberships, group);) {
    const bool unified = controllers.empty();
    if (!unified && (',' + controllers + ',').find(',' + controller + ',') == std::string::npos) {
      continue;
    }
    folders.push_back(root / "sys/fs/cgroup" / (unified ? "" : controller));
    for (const fs::path& name : fs::path(group).relative_path()) {
      folders.push_back(folders.back() / name);
    }
  }
  return folders;
}

int within_quota(double cores, const fs::path& root) {
  for (const fs::path& folder : control_groups(root, "cpu")) {
    double quota = 0;
    double period = 0;
    const bool read = std::ifstream(folder / "cpu.max") >> quota >> period ||
                      (std::ifstream(folder / "cpu.cfs_quota_us") >> quota &&
                       std::ifstream(folder / "cpu.cfs_period_us") >> period);
    if (read && quota > 0 && period > 0) cores = std::min(cores, std::ceil(quota / period));
  }
  return static_cast<int>(cores);
}

}  // namespace

double available_memory(const fs::path& root) {
  double bytes = memory_ceiling();
  for (const fs::path& folder : control_groups(root, "memory")) {
    for (const char* name : {"memory.max", "memory.limit_in_bytes"}) {
      if (double limit = 0; std::ifstream(folder / name) >> limit) bytes = std::min(bytes, limit);
    }
  }
  return bytes;
}

int available_cores(const fs::path& root) {
  return within_quota(tbb::info::default_concurrency(), root);
}

int cores_of_rank(const fs::path& root) {
  const int own = available_cores(root);
  if (const auto granted = cores_per_rank()) return std::min(*granted, own);
  const int ranks = ranks_on_node();
  if (ranks == 1) return own;
  // The cores of a rank that is bound are a share already, and must not be divided again.
  const int pool = within_quota(static_cast<double>(find_binding(root).pool.size()), root);
  return std::clamp(std::max(pool, own) / ranks, 1, own);
}

}  // namespace flowlag
