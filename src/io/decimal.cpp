#include "io/decimal.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

namespace flowlag {
namespace {

constexpr Decimal last_place = decimal_one / power_of_ten(decimal_places);
constexpr Decimal largest = power_of_ten(19 + decimal_places);  // in last places

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return digits;
}

bool take_character(std::string_view& text, char wanted) {
  const bool found = text.starts_with(wanted);
  text.remove_prefix(found ? 1 : 0);
  return found;
}

int take_sign(std::string_view& text) {
  return !take_character(text, '+') && take_character(text, '-') ? -1 : 1;
}

// Nearly every number is a few digits and perhaps a point, and a file can hold millions.
std::optional<Decimal> parse_short(std::string_view text) {
  if (text.empty() || text.size() > decimal_places || text == ".") return std::nullopt;
  std::int64_t digits = 0;
  auto step = static_cast<std::int64_t>(decimal_one);
  bool after_point = false;
  for (const char character : text) {
    if (character >= '0' && character <= '9') {
      digits = 10 * digits + (character - '0');
      if (after_point) step /= 10;
    } else if (character != '.' || std::exchange(after_point, true)) {
      return std::nullopt;
    }
  }
  return Decimal{digits} * step;
}

}  // namespace

std::optional<Decimal> parse_decimal(std::string_view text) {
  if (const auto value = parse_short(text)) return value;
  const int sign = take_sign(text);
  std::string digits(take_digits(text));
  auto wanted = std::ssize(digits) + decimal_places;  // digits, once the point is moved
  if (take_character(text, '.')) digits += take_digits(text);
  if (digits.empty()) return std::nullopt;
  if (take_character(text, 'e') || take_character(text, 'E')) {
    const std::ptrdiff_t exponent_sign = take_sign(text);
    const std::string_view exponent = take_digits(text);
    if (exponent.empty() || exponent.size() > 3) return std::nullopt;
    wanted += exponent_sign * std::stoi(std::string(exponent));
  }
  if (!text.empty()) return std::nullopt;
  if (wanted < 0) return 0;
  digits.resize(wanted + 1, '0');
  Decimal tenths = 0;
  for (const char digit : digits) tenths = std::min(10 * tenths + (digit - '0'), 10 * largest);
  return sign * ((tenths + 5) / 10) * last_place;
}

std::string to_text(Decimal value, int places) {
  if (value % last_place != 0) {
    const double real = static_cast<double>(value) / static_cast<double>(decimal_one);
    const bool enough = std::abs(real) * std::pow(10, places) < 1e15;
    value =
        enough ? parse_decimal(fmt::to_string(real)).value_or(0) : value / last_place * last_place;
  }
  const Decimal size = magnitude(value);
  const Decimal whole = size / decimal_one;
  std::string text =
      whole <= INT64_MAX ? std::to_string(static_cast<std::int64_t>(whole)) : fmt::to_string(whole);
  if (value < 0) text.insert(0, 1, '-');
  constexpr auto one = static_cast<std::int64_t>(decimal_one);
  auto fraction = static_cast<std::int64_t>(size - whole * decimal_one);
  if (fraction > 0) text += '.';
  for (; fraction > 0; fraction = 10 * fraction % one)
    text += static_cast<char>('0' + 10 * fraction / one);
  return text;
}

std::string Scale::text(Time time) const {
  return to_text(value(time), parts == 1 ? 0 : places + 2 + static_cast<int>(std::log10(parts)));
}

Decimal Scale::restored(Decimal value) const {
  if (parts == 1) return value;
  const Decimal nearest = (value + (value < 0 ? -step() : step()) / 2) / step() * step();
  const Decimal noise = magnitude(value) / power_of_ten(15) + last_place;
  return magnitude(value - nearest) <= noise ? nearest : value;
}

std::optional<Time> Scale::time(Decimal value) const {
  value = restored(value);
  const Decimal steps = value / step();
  if (steps * step() != value || steps > INT64_MAX || steps < -INT64_MAX) return std::nullopt;
  return static_cast<Time>(steps);
}

}  // namespace flowlag
