#pragma once

#include "model/problem.hpp"

namespace flowlag {

/// Cuts both sequences wherever they have placed the same jobs so far, and takes each stretch from
/// the one in which it is cheaper. The result is no worse than either. In a long sequence, two good
/// schedules tend to err in different places, and this keeps the best of both.
[[nodiscard]] Sequence crossover(const Problem& problem, Sequence base, Sequence donor);

}  // namespace flowlag
