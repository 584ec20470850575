// A number format's code, such as `0.0 "min"` or `[h]:mm`, taken apart (ECMA-376 part 1, 18.8.31).
//
// The format alone tells whether a stored number is a quantity, a duration or a date.
#pragma once

#include <string>
#include <vector>

#include "io/time_unit.hpp"

namespace flowlag::xlsx {

struct Token {
  enum Kind : char {
    literal,
    general,  ///< the number with as many digits as it needs
    digit,    ///< 0, # or ?
    point,
    // The parts of a date or a time follow. Their text is the code's, such as "mm".
    year,
    month,
    day,
    hour,
    minute,
    second,
    elapsed,  ///< [h], [m] or [s], without the brackets
    half_day,
  };
  Kind kind = literal;
  std::string text;
};

/// A code has up to three of these for numbers, by their sign or by conditions.
struct Section {
  enum class Shows { number, duration, date };

  Shows shows = Shows::number;
  std::vector<Token> tokens;
  std::string comparison;  ///< such as ">=", if there is a condition
  double threshold = 0;

  // For a number.
  int whole_places = 0;  ///< the placeholders before the point
  int decimals = 0;      ///< and those after it
  bool grouped = false;
  int exponent = 0;  ///< the number shown is the stored one times 10^exponent
  const TimeUnit* unit = nullptr;
  std::string word;          ///< after the digits, if it is no known unit
  bool spells_time = false;  ///< its digits are split up, as 130 is by `0":"00`

  [[nodiscard]] int count(Token::Kind kind) const;
};

class NumberFormat {
 public:
  explicit NumberFormat(std::string_view code);

  [[nodiscard]] const Section& section_for(double value) const;

 private:
  std::vector<Section> sections_;
};

}  // namespace flowlag::xlsx
