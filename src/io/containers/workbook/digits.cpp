#include "io/containers/workbook/digits.hpp"

#include <algorithm>

namespace flowlag::xlsx {
namespace {

constexpr Decimal too_many_digits = power_of_ten(15);

// Of a value that is not negative, with halves going up.
Decimal rounded(Decimal value, Decimal step) {
  return (value + step / 2) / step * step;
}

Decimal without_noise(Decimal size) {
  Decimal step = Scale{decimal_places}.step();
  while (step < decimal_one && size >= step * too_many_digits) step *= 10;
  return rounded(size, step);
}

// Hands out a number's digits to the placeholders of a format, from left to right.
class Digits {
 public:
  Digits(Decimal size, const Section& section)
      : grouped_(section.grouped),
        digits_(to_text(rounded(size, Scale{std::min(section.decimals, decimal_places)}.step()))),
        places_left_(section.whole_places),
        point_(std::ranges::find(digits_, '.') - digits_.begin()),
        next_(digits_[0] == '0' ? 1 : 0) {}

  void add_digit(std::string& text, bool padded) {
    if (places_left_ == 0) {
      if (++next_ < std::ssize(digits_)) {
        text += digits_[next_];
      } else if (padded) {
        text += '0';
      }
      return;
    }
    --places_left_;
    if (padded && point_ - next_ <= places_left_) add_whole_digit(text, '0', places_left_);
    add_whole_digits(text);
  }

  void add_point(std::string& text) {
    add_whole_digits(text);
    text += '.';
  }

 private:
  // The first placeholder takes all digits for which there is no other.
  void add_whole_digits(std::string& text) {
    for (; point_ - next_ > places_left_; ++next_)
      add_whole_digit(text, digits_[next_], point_ - next_ - 1);
  }

  void add_whole_digit(std::string& text, char digit, std::ptrdiff_t following) const {
    text += digit;
    if (grouped_ && following > 0 && following % 3 == 0) text += ',';
  }

  bool grouped_;
  std::string digits_;
  std::ptrdiff_t places_left_;  // before the point
  std::ptrdiff_t point_;
  std::ptrdiff_t next_;
};

}  // namespace

std::string general_text(Decimal value) {
  return to_text(value < 0 ? -without_noise(-value) : without_noise(value));
}

Decimal scaled(Decimal value, const Section& section) {
  if (section.exponent == 0) return value;
  const int exponent = std::clamp(section.exponent, -30, 2);  // so that nothing overflows
  return exponent < 0 ? value / power_of_ten(-exponent) : value * power_of_ten(exponent);
}

std::string number_text(Decimal value, const Section& section) {
  const Decimal size = without_noise(scaled(value < 0 ? -value : value, section));
  const bool has_own_sign = value < 0 && !section.tokens.empty() &&
                            section.tokens[0].text.find_first_of("-(") != std::string::npos;
  std::string text = value < 0 && !has_own_sign ? "-" : "";
  std::optional<Digits> digits;
  if (section.whole_places + section.decimals > 0) digits.emplace(size, section);
  for (const Token& token : section.tokens) {
    if (token.kind == Token::general) {
      text += to_text(size);
    } else if (token.kind == Token::digit) {
      digits->add_digit(text, token.text[0] == '0');
    } else if (token.kind == Token::point && digits) {
      digits->add_point(text);
    } else {
      text += token.text;
    }
  }
  return text;
}

}  // namespace flowlag::xlsx
