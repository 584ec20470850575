// What is said of a scheduled job, as JSON, CSV and workbooks all name and order it.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <vector>

#include "flowlag/schedule.hpp"
#include "io/input.hpp"
#include "model/book.hpp"

namespace flowlag {

/// The columns that say when work is done. A plan is read back from these.
inline constexpr std::array<const char*, 6> plan_times{"start1", "end1",         "start2",
                                                       "end2",   "setup1_start", "setup2_start"};

struct ScheduleColumn {
  const char* name;
  Scale scale;
  /// A clock shows a moment as a date, and a limit at midnight as the day that it ends.
  enum Kind : std::uint8_t { number, moment, limit } kind;
  std::function<std::optional<Time>(const ScheduledJob&)> value;
};

/// Of a kept column, which must not be taken for one of the plan's own.
[[nodiscard]] std::string heading_of(const KeptColumn& column);
/// Whether a kept cell shows the same as a number. 007 and 1.50 do not.
[[nodiscard]] bool is_plain_number(std::string_view text);

/// On machine 0 or 1: as late as the hours of the input's `book` allow, unless it has begun.
[[nodiscard]] Run setup_run(const Input& input, const Book& book, const ScheduledJob& entry,
                            std::size_t machine);

/// The operations, and after them setups, weight, dates and lateness, each only if some job has it.
/// They refer to the input, which must outlive them.
[[nodiscard]] std::vector<ScheduleColumn> schedule_columns(const Input& input);

}  // namespace flowlag
