// An MPI launcher may bind each rank to a core or a socket. Only Linux is asked, through the /proc
// and /sys that are found at `root`.
#pragma once

#include <filesystem>
#include <vector>

namespace flowlag {

struct Binding {
  /// The cores from which the launcher has served all ranks on this node. Empty if unknown.
  std::vector<int> pool;
  /// Whether it is certain that nobody asked for it. Open MPI binds unasked, as it expects one
  /// thread for each rank.
  bool by_default = false;
};

[[nodiscard]] Binding find_binding(const std::filesystem::path& root = "/");

/// Undoes a binding by default. It must come before the first thread, and before TBB counts cores.
void leave_default_binding();

}  // namespace flowlag
