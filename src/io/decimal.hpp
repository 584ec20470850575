// Decimal numbers without floating point, so that what users write is what the solver gets.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "flowlag/instance.hpp"

namespace flowlag {

/// A number times `decimal_one`, which makes whole both 15 decimal places and a second as a part of
/// an hour, a day or a week. Magnitudes stop at 10^19.
using Decimal = __int128;

inline constexpr int decimal_places = 15;

constexpr Decimal power_of_ten(int exponent) {
  Decimal power = 1;
  for (; exponent > 0; --exponent) power *= 10;
  return power;
}

inline constexpr Decimal decimal_one = power_of_ten(decimal_places) * 27 * 7;
/// Far above any time, and leaves room for a change of unit.
inline constexpr Decimal decimal_ceiling = power_of_ten(11) * decimal_one;

constexpr Decimal magnitude(Decimal value) {
  return value < 0 ? -value : value;
}

/// A number as programs write it, such as -12, 0.5 or 1e3.
[[nodiscard]] std::optional<Decimal> parse_decimal(std::string_view text);

/// The shortest exact text, without an exponent. A third has the digits of a double, or more where
/// `places` asks for them.
[[nodiscard]] std::string to_text(Decimal value, int places = 0);

/// How the solver's whole times relate to the input's: they are parts * 10^places times as large.
struct Scale {
  int places = 0;
  Time parts = 1;  ///< such as 3 where 20 minutes are counted in hours

  [[nodiscard]] Decimal step() const { return decimal_one / power_of_ten(places) / parts; }
  [[nodiscard]] Decimal value(Time time) const { return time * step(); }
  [[nodiscard]] double steps_per_unit() const {
    return static_cast<double>(power_of_ten(places) * parts);
  }
  [[nodiscard]] std::string text(Time time) const;
  /// The whole number of steps that the value is the `text` of, or else the value itself.
  [[nodiscard]] Decimal restored(Decimal value) const;
  /// Empty unless the `restored` value is a whole number of steps.
  [[nodiscard]] std::optional<Time> time(Decimal value) const;

  bool operator==(const Scale&) const = default;
};

}  // namespace flowlag
