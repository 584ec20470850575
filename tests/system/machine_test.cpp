#include "system/machine.hpp"

#include <vector>

#include "support/catch.hpp"
#include "support/folder.hpp"
#include "system/memory.hpp"

namespace flowlag {

TEST_CASE("a container's limits bind, in both versions of control groups") {
  const Folder root;
  root.write("proc/self/cgroup", "0::/outer/inner\n4:memory:/old\n");
  root.write("sys/fs/cgroup/outer/memory.max", "3000000\n");
  root.write("sys/fs/cgroup/outer/inner/memory.max", "max\n");
  root.write("sys/fs/cgroup/outer/inner/cpu.max", "50000 100000\n");
  CHECK(available_memory(root.path()) == 3e6);
  CHECK(available_cores(root.path()) == 1);
  root.write("sys/fs/cgroup/memory/old/memory.limit_in_bytes", "2000000\n");
  CHECK(available_memory(root.path()) == 2e6);
}

TEST_CASE("the peak of memory is in MB, and covers what the process has held") {
  const std::vector<char> held(std::size_t{64} << 20, 1);
  CHECK(peak_memory() >= 64);
  CHECK(peak_memory() <= memory_ceiling() / (1 << 20));
  CHECK(held.back() == 1);
}

}  // namespace flowlag
