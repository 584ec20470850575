// The numbers and words that options take. Each function throws InputError.
#pragma once

#include <limits>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/decimal.hpp"
#include "io/errors.hpp"
#include "io/text.hpp"

namespace flowlag {

template <typename Whole>
Whole whole(std::string_view text, Whole low, Whole high = std::numeric_limits<Whole>::max()) {
  const auto value = parse_decimal(text);
  if (value && *value % decimal_one == 0 && *value >= low * decimal_one &&
      *value / decimal_one <= high) {
    return static_cast<Whole>(*value / decimal_one);
  }
  throw InputError(
      fmt::format("{} is not a whole number from {} to {}", in_quotes(text), low, high));
}

inline double amount(std::string_view text) {
  const auto value = lower_case(text) == "inf" ? parse_decimal("1e18") : parse_decimal(text);
  if (!value || *value < 0)
    throw InputError(fmt::format("{} is not a number of 0 or more", in_quotes(text)));
  return static_cast<double>(*value) / static_cast<double>(decimal_one);
}

/// Such as 0.01 or 1%, below 1.
inline double share(std::string_view text) {
  const double value =
      text.ends_with('%') ? amount(text.substr(0, text.size() - 1)) / 100 : amount(text);
  if (value >= 1)
    throw InputError(fmt::format("{} is not a share below 1, such as 0.01 or 1%", in_quotes(text)));
  return value;
}

/// The position of `text` among the words of `choices`, in any letter case.
inline int choice(std::string_view text, std::string_view choices) {
  const std::vector<std::string_view> words = words_of(choices);
  for (int index = 0; index < std::ssize(words); ++index) {
    if (lower_case(words[index]) == lower_case(text)) return index;
  }
  throw InputError(fmt::format("{} is none of {}", in_quotes(text), fmt::join(words, ", ")));
}

}  // namespace flowlag
