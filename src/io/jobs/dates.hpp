// Dates and times of day as text.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/time_zone.hpp"

namespace flowlag {

// Spreadsheets disagree about the days of 1900, and have none after 9999.
inline constexpr std::chrono::year first_year{1901};
inline constexpr std::chrono::year last_year{9999};

/// Such as 6:00, 06:00:30.5, 6:00 PM or 6pm, up to 24:00.
[[nodiscard]] std::optional<std::chrono::milliseconds> parse_time_of_day(std::string_view text);

struct Date {
  std::chrono::sys_days day;
  std::optional<std::chrono::milliseconds> time = std::nullopt;
  std::optional<std::chrono::milliseconds> offset = std::nullopt;  ///< from UTC

  [[nodiscard]] Moment start() const { return day + time.value_or(std::chrono::hours(0)); }
  [[nodiscard]] Moment end() const { return day + time.value_or(std::chrono::hours(24)); }
  bool operator==(const Date&) const = default;
};

[[nodiscard]] Date date_at(Moment moment);

enum class DateOrder : std::uint8_t { dmy, mdy, ymd };

/// As people and programs write it: 2026-03-02, 02.03.2026, 2/3/26, Mon 2 March 2026 or
/// 2026年3月2日, perhaps with a time of day and its zone. The order is for those that leave it
/// open.
[[nodiscard]] std::optional<Date> parse_date(std::string_view text,
                                             DateOrder order = DateOrder::dmy);
/// In any order.
[[nodiscard]] bool is_date(std::string_view text);

/// 2026-03-02
[[nodiscard]] std::string date_text(Moment moment);
/// 06:00, or with seconds and milliseconds where `precision` is no whole number of minutes.
[[nodiscard]] std::string time_of_day_text(Moment moment, std::chrono::milliseconds precision);
/// Both, with as many parts as it needs.
[[nodiscard]] std::string moment_text(Moment moment);

/// From 0 for Monday, if the word is the first two letters or more of a day's English name.
[[nodiscard]] std::optional<int> weekday_named(std::string_view word);

}  // namespace flowlag
