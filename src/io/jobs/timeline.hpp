// From dates and durations to times in the unit of the jobs.
#pragma once

#include "io/decimal.hpp"
#include "io/jobs/dates.hpp"
#include "io/time_unit.hpp"

namespace flowlag {

/// Each function throws InputError if it needs a unit or a clock that is not given.
struct Timeline {
  const TimeUnit* unit = nullptr;
  std::optional<Moment> clock = std::nullopt;

  [[nodiscard]] Moment zero() const;
  [[nodiscard]] Decimal length(std::chrono::milliseconds duration) const;
  [[nodiscard]] Decimal time(Moment moment) const { return length(moment - zero()); }
  /// Of such as 90, 1.5h or 1:30:00. Empty for other text, and for 8:30, which may be a time of
  /// day.
  [[nodiscard]] std::optional<Decimal> number(std::string_view text) const;
};

}  // namespace flowlag
