// The times of a plan as dates and times of day. There are no time zones, and so no summer time.
#pragma once

#include <chrono>
#include <string>
#include <string_view>
#include <vector>

#include "io/input.hpp"

namespace flowlag {

using Moment = std::chrono::sys_time<std::chrono::milliseconds>;

/// Such as 2026-03-02, 2026-03-02 06:00 or 2026-03-02T06:00:30. Throws InputError.
[[nodiscard]] Moment parse_moment(std::string_view text);

/// 2026-03-02
[[nodiscard]] std::string date_text(Moment moment);
/// 06:00, or with seconds and milliseconds where `precision` is no whole number of minutes.
[[nodiscard]] std::string time_of_day_text(Moment moment, std::chrono::milliseconds precision);

/// A value of --ready as a time from `zero`, if it is a date or a time of day such as 11:00, and
/// otherwise as it is. Warns if it could be meant another way. Throws InputError.
[[nodiscard]] std::string ready_since(Moment zero, const std::string& text,
                                      std::vector<std::string>& warnings);

class Clock {
 public:
  /// Throws InputError if the input has no unit, or some schedule could end after the year 9999.
  Clock(Moment zero, const Input& input);

  [[nodiscard]] Moment at(Time time) const;
  /// Date and time of day, with as many parts as any time of this input needs.
  [[nodiscard]] std::string text(Time time) const;
  /// It divides every moment of a schedule.
  [[nodiscard]] std::chrono::milliseconds precision() const { return precision_; }
  /// Of one step of `Time`.
  [[nodiscard]] double milliseconds() const;

 private:
  Moment zero_;
  Scale scale_;
  std::int64_t unit_ = 0;  // in milliseconds
  std::chrono::milliseconds precision_ = std::chrono::minutes(1);
};

}  // namespace flowlag
