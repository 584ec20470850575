// The flags of a new plan: what is given, on top of what the old plan records.
#pragma once

#include <functional>

#include "results/plan.hpp"

namespace flowlag {

/// Calls `read` with those flags, and says in the input's `adopted` where they came from. A list
/// adds to the recorded one unless --forget names it, and a single value replaces it. Throws
/// InputError, with an answer that fits the flags that are given.
[[nodiscard]] Input read_like(const Plan& plan, const ReadOptions& given,
                              const std::function<Input(const ReadOptions&)>& read);

[[nodiscard]] bool forgets(const ReadOptions& given, std::string_view name);

}  // namespace flowlag
