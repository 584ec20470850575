// From a caller's options to the resources of one solve.
#pragma once

#include "search/context.hpp"

namespace flowlag {

/// Throws std::invalid_argument, naming the option, if one is out of range.
void check_options(const Options& options);

/// In MB: as asked for, or the default.
[[nodiscard]] double memory_limit(const Options& options);

/// As asked for, or one per core.
[[nodiscard]] int wanted_threads(const Options& options);

/// That many, but no more than TBB lets this process have.
[[nodiscard]] int thread_count(const Options& options);

[[nodiscard]] MemoryShares share_memory(const Problem& problem, const Options& options,
                                        int threads);

}  // namespace flowlag
