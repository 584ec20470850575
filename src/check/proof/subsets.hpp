// The least cost of a book with few free jobs, by dynamic programming over their sets.
#pragma once

#include "check/proof/book.hpp"

namespace flowlag::checker {

/// Empty if no sequence keeps the deadlines and the precedences.
[[nodiscard]] std::optional<Int> least_cost_by_subsets(const Book& book);

}  // namespace flowlag::checker
