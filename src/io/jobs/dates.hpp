// Dates and times of day as text. There are no time zones, and so no summer time.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/read_options.hpp"

namespace flowlag {

using Moment = std::chrono::sys_time<std::chrono::milliseconds>;

// Spreadsheets disagree about the days of 1900, and have none after 9999.
inline constexpr std::chrono::year first_year{1901};
inline constexpr std::chrono::year last_year{9999};

/// Empty unless the text is up to three short runs of digits between the separator.
[[nodiscard]] std::vector<int> numbers_between(std::string_view text, std::string_view separator);

/// Such as 2026-03-02, 2026-03-02 06:00 or 2026-03-02T06:00:30. Throws InputError.
[[nodiscard]] Moment parse_moment(std::string_view text);

/// Time 0, if the options give it. Throws InputError.
[[nodiscard]] inline std::optional<Moment> clock_of(const ReadOptions& options) {
  return options.clock.empty() ? std::nullopt : std::optional(parse_moment(options.clock));
}

/// Such as 6:00, 06:00:30.5 or 6:00 PM, up to 24:00.
[[nodiscard]] std::optional<std::chrono::milliseconds> parse_time_of_day(std::string_view text);

struct Date {
  std::chrono::sys_days day;
  std::optional<std::chrono::milliseconds> time = std::nullopt;

  [[nodiscard]] Moment start() const { return day + time.value_or(std::chrono::hours(0)); }
  [[nodiscard]] Moment end() const { return day + time.value_or(std::chrono::hours(24)); }
  bool operator==(const Date&) const = default;
};

/// As people and spreadsheets write it: 2026-03-02, 02.03.2026, 2/3/26 or Mon 2 March 2026, perhaps
/// with a time of day. `month_first` is for those that have only numbers, the year last, no points.
[[nodiscard]] std::optional<Date> parse_date(std::string_view text, bool month_first = false);

/// 2026-03-02
[[nodiscard]] std::string date_text(Moment moment);
/// 06:00, or with seconds and milliseconds where `precision` is no whole number of minutes.
[[nodiscard]] std::string time_of_day_text(Moment moment, std::chrono::milliseconds precision);

/// From 0 for Monday, if the word is the first two letters or more of a day's English name.
[[nodiscard]] std::optional<int> weekday_named(std::string_view word);

}  // namespace flowlag
