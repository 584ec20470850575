// Dates and times, which a cell stores as days since the workbook's epoch or in ISO 8601.
#pragma once

#include <chrono>
#include <optional>

#include "io/containers/workbook/number_format.hpp"

namespace flowlag::xlsx {

using Milliseconds = std::chrono::milliseconds;

/// Day 1 is 1 January 1900, and there is a 29 February 1900; or day 0 is 1 January 1904.
enum class Epoch { year_1900, year_1904 };

struct Instant {
  Milliseconds time{};  ///< since the epoch, if it is `dated`
  bool dated = false;
};

/// Such as 2024-03-01, 2024-03-01T08:30:00Z, 08:30:00.5 or P1DT2H.
[[nodiscard]] std::optional<Instant> parse_iso(std::string_view text, Epoch epoch);

[[nodiscard]] Milliseconds since_1970(Milliseconds time, Epoch epoch);

/// As a cell shows it, with English names.
[[nodiscard]] std::string calendar_text(Milliseconds time, const Section& section, Epoch epoch);

}  // namespace flowlag::xlsx
