// The times of a plan as dates and times of day.
#pragma once

#include <chrono>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/input.hpp"
#include "io/jobs/dates.hpp"

namespace flowlag {

class Clock {
 public:
  /// Throws InputError if the input has no unit, or some schedule could end after the year 9999.
  /// The `further` times are a plan's that do not follow from the input.
  Clock(Timeline timeline, const Input& input, std::span<const Time> further = {});

  [[nodiscard]] Moment at(Time time) const;
  /// Date and time of day, with as many parts as any time of this input needs.
  [[nodiscard]] std::string text(Time time) const;
  /// Whether the clocks show its moment twice, so that its `text` has an offset from UTC.
  [[nodiscard]] bool repeats(Time time) const { return timeline_.zone().repeats(at(time)); }
  /// The day that a due date or a deadline ends, if it is at midnight.
  [[nodiscard]] std::optional<Moment> day_ended(Time time) const;
  /// That day, or else its `text`.
  [[nodiscard]] std::string limit_text(Time time) const;
  /// In steps of `Time`, and perhaps between two of them.
  [[nodiscard]] double time_of(Moment moment) const;
  /// It divides every moment of a schedule.
  [[nodiscard]] std::chrono::milliseconds precision() const { return precision_; }
  /// How far a moment may be from its time, in the input's unit. It is 0 unless whole minutes or
  /// seconds had to be rounded to the scale, as 20 minutes are in hours.
  [[nodiscard]] Decimal blur() const { return blur_; }
  /// Of one step of `Time`.
  [[nodiscard]] double milliseconds() const;

 private:
  [[nodiscard]] UnixTime unix_time(Time time) const;

  Timeline timeline_;
  Scale scale_;
  std::int64_t unit_ = 0;  // in milliseconds
  Decimal blur_ = 0;
  std::chrono::milliseconds precision_ = std::chrono::minutes(1);
};

/// Empty unless the input was read with a clock.
[[nodiscard]] std::optional<Clock> clock_of(const Input& input, std::span<const Time> further = {});

}  // namespace flowlag
