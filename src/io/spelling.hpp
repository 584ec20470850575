// Numbers as people and spreadsheets write them: 1,234.5 or 1.234,5 or 1:30:00 or 7 min,
// and durations in parts: 1h 7min or PT1H7M or 2 days 01:07:00.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/decimal.hpp"
#include "io/read_options.hpp"
#include "io/time_unit.hpp"

namespace flowlag {

struct Number {
  Decimal value = 0;  ///< a duration is counted in its last part
  int colons = 0;
  const TimeUnit* unit = nullptr;  ///< as in "7 min"
  bool in_parts = false;           ///< as "1h 7min" is
};

/// `mark` is the decimal mark; the other of point and comma may group thousands, as may a space.
[[nodiscard]] std::optional<Number> parse_number(std::string_view text, char mark);

/// With either decimal mark.
[[nodiscard]] bool is_number(std::string_view text);

struct Spelt {
  std::size_t line = 0;
  std::string_view text;
};

/// The decimal mark of a file with these numbers. Throws InputError if they leave a doubt.
[[nodiscard]] char find_decimal_mark(std::span<const Spelt> numbers, char separator,
                                     const ReadOptions& options = {});

}  // namespace flowlag
