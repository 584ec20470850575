// Whether 04/03/26 has its day, its month or its year first.
#pragma once

#include <span>

#include "io/jobs/dates.hpp"
#include "io/read_options.hpp"
#include "io/spelling.hpp"

namespace flowlag {

/// What --dates says of it.
[[nodiscard]] std::optional<DateOrder> given_order(const ReadOptions& options);

/// That, or else the one that all the dates allow, with those of the `others`. Points between the
/// parts mean that the day is first. Throws InputError if two orders are left, and differ.
[[nodiscard]] DateOrder order_of_dates(std::span<const Spelt> dates, std::span<const Spelt> others,
                                       std::optional<Moment> clock, const ReadOptions& options);

/// So early that it stands for no date, as 1900 and 1970 do.
[[nodiscard]] inline bool is_long_past(const Date& date, Moment clock) {
  return date.start() < clock - std::chrono::years(5);
}

/// Such as 31.12.9999, which systems write for no date, and in an order of their own.
[[nodiscard]] bool is_end_of_time(std::string_view text);

}  // namespace flowlag
