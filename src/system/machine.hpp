// What the machine, or the container around this process, allows.
#pragma once

#include <filesystem>

namespace flowlag {

/// In bytes. `root` is where /proc and /sys are found.
[[nodiscard]] double available_memory(const std::filesystem::path& root = "/");

[[nodiscard]] int available_cores(const std::filesystem::path& root = "/");

/// Those that fall to this process, if a launcher has started others beside it.
[[nodiscard]] int cores_of_rank(const std::filesystem::path& root = "/");

}  // namespace flowlag
