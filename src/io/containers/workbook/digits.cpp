#include "io/containers/workbook/digits.hpp"

#include <algorithm>

namespace flowlag::xlsx {
namespace {

constexpr int kept_digits = 15;

// Of a value that is not negative, with halves going up.
Decimal rounded(Decimal value, Decimal step) {
  return (value + step / 2) / step * step;
}

Decimal without_noise(Decimal size) {
  if (size % decimal_one == 0) return size;
  Decimal step = 1;
  while (step < decimal_one && size >= step * power_of_ten(kept_digits)) step *= 10;
  return rounded(size, step);
}

// Hands out a number's digits to the placeholders of a format, from left to right.
class Digits {
 public:
  Digits(Decimal size, const Section& section) : grouped_(section.grouped) {
    const auto point = std::ranges::find(section.tokens, Token::point, &Token::kind);
    places_left_ = std::ranges::count(section.tokens.begin(), point, Token::digit, &Token::kind);
    const auto decimals = std::min<int>(section.count(Token::digit) - places_left_, decimal_places);
    const std::string text = to_text(rounded(size, Scale{decimals}.step()));
    const std::size_t end = std::min(text.size(), text.find('.'));
    whole_ = text.starts_with('0') ? "" : text.substr(0, end);
    fraction_ = text.substr(std::min(text.size(), end + 1));
  }

  void add_digit(std::string& text, bool padded) {
    if (places_left_ == 0) {
      if (!fraction_.empty() || padded) text += fraction_.empty() ? '0' : fraction_[0];
      fraction_.erase(0, 1);
      return;
    }
    if (padded && std::ssize(whole_) < places_left_)
      whole_.insert(0, places_left_ - whole_.size(), '0');
    add_whole_digits(text, --places_left_);
  }

  void add_point(std::string& text) {
    add_whole_digits(text, 0);
    text += '.';
  }

 private:
  // The first placeholder takes all digits for which there is no other.
  void add_whole_digits(std::string& text, std::ptrdiff_t kept) {
    while (std::ssize(whole_) > kept) {
      text += whole_[0];
      whole_.erase(0, 1);
      if (grouped_ && !whole_.empty() && whole_.size() % 3 == 0) text += ',';
    }
  }

  bool grouped_;
  std::ptrdiff_t places_left_ = 0;  // before the point
  std::string whole_;
  std::string fraction_;
};

}  // namespace

std::string general_text(Decimal value) {
  return to_text(value < 0 ? -without_noise(-value) : without_noise(value));
}

Decimal scaled(Decimal value, const Section& section) {
  const int exponent = std::clamp(section.exponent, -30, 2);  // so that nothing overflows
  return exponent < 0 ? value / power_of_ten(-exponent) : value * power_of_ten(exponent);
}

std::string number_text(Decimal value, const Section& section) {
  const Decimal size = without_noise(scaled(value < 0 ? -value : value, section));
  const bool has_own_sign =
      !section.tokens.empty() && section.tokens[0].text.find_first_of("-(") != std::string::npos;
  std::string text = value < 0 && !has_own_sign ? "-" : "";
  std::optional<Digits> digits;
  if (section.count(Token::digit) > 0) digits.emplace(size, section);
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
