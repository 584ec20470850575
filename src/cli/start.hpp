// The orders that --start, --first and --last give.
#pragma once

#include <utility>

#include "cli/commands.hpp"

namespace flowlag::cli {

/// Shows the warnings, also of a broken rule. Throws InputError if the order holds a job twice,
/// or has them all and not the options' first and last jobs in their places.
[[nodiscard]] Sequence start_of(const Source& source, const SolveArguments& arguments,
                                const Instance& instance);

/// The first jobs and the last. Shows the warnings. Throws InputError unless all are different
/// jobs.
[[nodiscard]] std::pair<Sequence, Sequence> fixed_of(const Source& source,
                                                     const FixedArguments& fixed,
                                                     const Instance& instance);

}  // namespace flowlag::cli
