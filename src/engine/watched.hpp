// A solve that may be ended from outside at any moment. A page from a disk cannot signal to a busy
// worker, but only end it. So each report holds all that a result needs.
#pragma once

#include "cli/commands.hpp"

namespace flowlag::engine {

/// On one thread, with reports as lines of JSON on standard error.
[[nodiscard]] Result solve_watched(const Input& input, Options options, ProofLog* proof);

/// What the same solve had reached at its last report. The text is that report, if there was one.
[[nodiscard]] Result salvage(const Input& input, Options options, std::string_view report,
                             StopReason reason);

}  // namespace flowlag::engine
