// From dates and durations to times in the unit of the jobs, and back.
#pragma once

#include <optional>

#include "io/decimal.hpp"
#include "io/jobs/dates.hpp"
#include "io/read_options.hpp"
#include "io/time_unit.hpp"

namespace flowlag {

/// With the computer's time zone if they have a clock and no zone, so that a result records it.
[[nodiscard]] ReadOptions with_time_zone(ReadOptions options);

/// Each function throws InputError if it needs a unit or a clock that is not given.
class Timeline {
 public:
  /// If the jobs' times were `converted` to the unit, a flag's plain number needs --unit. The
  /// options are those of `with_time_zone`.
  Timeline(const ReadOptions& options, const TimeUnit* unit, bool converted = false);

  [[nodiscard]] const TimeUnit* unit() const { return unit_; }
  [[nodiscard]] const TimeZone& zone() const { return zone_; }
  /// What clocks show at time 0, if that is given.
  [[nodiscard]] std::optional<Moment> clock() const;
  [[nodiscard]] UnixTime zero() const;

  [[nodiscard]] Decimal length(std::chrono::milliseconds duration) const;
  /// Of the date's moment, or of the start of its day.
  [[nodiscard]] Decimal start(const Date& date) const;
  /// Of the date's moment, or of the end of its day.
  [[nodiscard]] Decimal end(Date date) const;
  /// To the millisecond.
  [[nodiscard]] UnixTime unix_time(Decimal time) const;
  /// Throws InputError for a moment that the clocks show twice, unless it has its offset.
  [[nodiscard]] UnixTime unix_time(const Date& date) const;
  /// With its offset from UTC where the clocks show it twice.
  [[nodiscard]] std::string text(UnixTime time, std::chrono::milliseconds precision) const;
  /// When it is next that time of day. Empty if that is over 12 hours away on the next day, and so
  /// may have passed or be a duration.
  [[nodiscard]] std::optional<Date> next(std::chrono::milliseconds time_of_day) const;

  /// A flag's date, if it is one. Throws InputError if day and month could be either way.
  [[nodiscard]] std::optional<Date> date(std::string_view text) const;
  /// A flag's 90, 1.5h or 1:30:00. Empty for other text, and for what may be a time of day.
  [[nodiscard]] std::optional<Decimal> number(std::string_view text) const;

 private:
  const TimeUnit* unit_;
  const TimeUnit* unit_of_flags_;  // null if it is in doubt, or the jobs have none
  std::optional<DateOrder> order_;
  bool first_release_;
  bool durations_;
  TimeZone zone_;
  std::optional<UnixTime> zero_;
};

}  // namespace flowlag
