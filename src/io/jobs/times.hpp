// The numbers in the columns of times, in one unit.
#pragma once

#include "io/input.hpp"
#include "io/jobs/survey.hpp"
#include "io/spelling.hpp"

namespace flowlag {

[[nodiscard]] std::size_t line_of(const Columns& columns, const Row& row, std::size_t column);

/// An optional time is made 0 first.
Decimal& time_of(DecimalJob& job, Field field);

/// Empty unless the cell holds a number. A duration counts as h:mm:ss.
[[nodiscard]] std::optional<Number> number_in(const Cell& cell, char mark);

/// From --decimal, or else from the cells of text. Throws InputError if they leave a doubt.
[[nodiscard]] char decimal_mark(const Columns& columns, const Places& places,
                                const ReadOptions& options);

struct TimesRead {
  const TimeUnit* unit = nullptr;
  bool converted =
      false;  ///< from other units or from durations, so the numbers are not the file's
};

/// Gives each job the times in its row, for its whole quantity and in the smallest unit.
/// The `faults` name line, job and field. Throws InputError.
TimesRead read_times(const Columns& columns, const Places& places, const Measures& measures,
                     const ReadOptions& options, char mark, const std::vector<const Row*>& rows,
                     std::vector<DecimalJob>& jobs, Warnings& warnings, Faults& faults);

}  // namespace flowlag
