// The threads and the memory that a process may take under a caller's options, and what it needs.
#pragma once

#include "flowlag/solve.hpp"

namespace flowlag {

/// In MB: as asked for, or the default, which the ranks on a node share.
[[nodiscard]] double memory_limit(const Options& options);

/// As asked for, or one for each of this rank's cores.
[[nodiscard]] int wanted_threads(const Options& options);

/// That many, but no more than TBB lets this process have, and no more than fit in memory.
[[nodiscard]] int thread_count(std::size_t jobs, const Options& options);

/// The memory that a task takes however small the solver's tables are, in MB.
struct MemoryNeed {
  double least = 0;    ///< for certain enough, and the same in every run
  double reading = 0;  ///< by how much the process was seen to grow while it read the input

  /// The least limit that is sure to do.
  [[nodiscard]] double total() const;

  /// Throws std::invalid_argument, naming that limit, unless `limit` does for so many such tasks.
  void require(double limit, int tasks = 1) const;
};

/// For a solve on one thread, in MB, without the jobs' names.
[[nodiscard]] double least_memory(std::size_t jobs);

/// For one copy of the names, in MB.
[[nodiscard]] double name_memory(const Instance& instance);

/// What is left for the solver's tables, in bytes. Throws std::invalid_argument if a limit is given
/// that cannot be kept.
[[nodiscard]] double table_memory(std::size_t jobs, const Options& options, int threads);

}  // namespace flowlag
