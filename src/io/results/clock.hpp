// The times of a plan as dates and times of day. There are no time zones, and so no summer time.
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

/// Calls `read` with ready times from the options' clock, where they are dates or times of day such
/// as 11:00. Warns of those that could be meant another way. Throws InputError.
[[nodiscard]] Input read_by_clock(ReadOptions options,
                                  const std::function<Input(const ReadOptions&)>& read);

class Clock {
 public:
  /// Throws InputError if the input has no unit, or some schedule could end after the year 9999.
  /// The `further` times are a plan's that do not follow from the input.
  Clock(Moment zero, const Input& input, std::span<const Time> further = {});

  [[nodiscard]] Moment at(Time time) const;
  /// Date and time of day, with as many parts as any time of this input needs.
  [[nodiscard]] std::string text(Time time) const;
  /// It divides every moment of a schedule.
  [[nodiscard]] std::chrono::milliseconds precision() const { return precision_; }
  /// How far a moment may be from its time, in the input's unit. It is 0 unless whole minutes or
  /// seconds had to be rounded to the scale, as 20 minutes are in hours.
  [[nodiscard]] Decimal blur() const { return blur_; }
  /// Of one step of `Time`.
  [[nodiscard]] double milliseconds() const;

 private:
  Moment zero_;
  Scale scale_;
  std::int64_t unit_ = 0;  // in milliseconds
  Decimal blur_ = 0;
  std::chrono::milliseconds precision_ = std::chrono::minutes(1);
};

}  // namespace flowlag
