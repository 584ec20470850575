#pragma once

#include <functional>

namespace flowlag {

/// Whether long work should give up now. Cheap, safe on any thread, and once true, always true.
using StopCheck = std::function<bool()>;

inline constexpr auto never_stop = [] { return false; };

}  // namespace flowlag
