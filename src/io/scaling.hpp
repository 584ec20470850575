// From the input's numbers to the solver's, in steps of time that hold them all exactly.
#pragma once

#include "io/input.hpp"

namespace flowlag {

/// The input has the instance, its scales and `weekly`, and notes of any rounding. The noise of
/// floating point is dropped. Throws std::invalid_argument, naming line, job and field; also if
/// rounding could change a plan, unless the options allow it.
[[nodiscard]] Input scaled_input(DecimalBook book, const ReadOptions& options = {},
                                 const TimeUnit* unit = nullptr);

/// The input with another book in the same unit. With a `scale`, times are rounded to that.
[[nodiscard]] Input with_book(Input input, DecimalBook book,
                              std::optional<Scale> scale = std::nullopt);

/// The jobs that are not `started`, in their order, on machines that are free from then. At least
/// one must be left.
[[nodiscard]] Input rest_of(const Input& input, const Sequence& started, Ready free);

}  // namespace flowlag
