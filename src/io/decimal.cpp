#include "io/decimal.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace flowlag {
namespace {

constexpr Decimal largest = power_of_ten(19) * decimal_one;

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return digits;
}

bool take(std::string_view& text, char wanted) {
  const bool found = text.starts_with(wanted);
  text.remove_prefix(found ? 1 : 0);
  return found;
}

int take_sign(std::string_view& text) {
  return !take(text, '+') && take(text, '-') ? -1 : 1;
}

}  // namespace

std::optional<Decimal> parse_decimal(std::string_view text) {
  const int sign = take_sign(text);
  std::string digits(take_digits(text));
  auto wanted = std::ssize(digits) + decimal_places;  // digits, once the point is moved
  if (take(text, '.')) digits += take_digits(text);
  if (digits.empty()) return std::nullopt;
  if (take(text, 'e') || take(text, 'E')) {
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
  return sign * ((tenths + 5) / 10);
}

std::string to_text(Decimal value) {
  const Decimal size = value < 0 ? -value : value;
  std::string text = fmt::format("{}{}.{:015}", value < 0 ? "-" : "", size / decimal_one,
                                 static_cast<std::int64_t>(size % decimal_one));
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

std::optional<Time> Scale::time(Decimal value) const {
  const Decimal steps = value / step();
  if (steps * step() != value || steps > INT64_MAX || steps < -INT64_MAX) return std::nullopt;
  return static_cast<Time>(steps);
}

}  // namespace flowlag
