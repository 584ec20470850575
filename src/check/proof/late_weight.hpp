// The bound on the weight of the late jobs from one machine alone.
#pragma once

#include "check/proof/book.hpp"

namespace flowlag::checker {

/// Whether it is at least the `claim`.
[[nodiscard]] bool is_late_by(const Book& book, int machine, Int claim);

}  // namespace flowlag::checker
