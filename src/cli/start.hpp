// The order that --start gives.
#pragma once

#include "cli/commands.hpp"

namespace flowlag::cli {

/// Shows the warnings. Throws InputError unless the order holds each job once.
[[nodiscard]] Sequence start_of(const Source& source, const SolveArguments& arguments,
                                const Instance& instance);

}  // namespace flowlag::cli
