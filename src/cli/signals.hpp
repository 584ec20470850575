// The signals that ask the program to stop: SIGINT and SIGTERM, and those of a closed terminal or
// a batch system, unless the program was started with these ignored, as by nohup.
#pragma once

#include <atomic>

namespace flowlag::cli {

/// For as long as there is nothing to lose: such a signal ends the process, with status 130.
void exit_on_signals();

/// From now on it only sets this flag, and a closed pipe is an error like any other.
const std::atomic<bool>* catch_signals();

/// How many have been caught.
[[nodiscard]] int signals_caught();

}  // namespace flowlag::cli
