#include "io/spelling.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

constexpr std::size_t longest_number = 100;

// The whole part without its group marks, if they stand after every third digit.
std::optional<std::string> ungrouped(std::string_view whole, char mark) {
  std::string digits;
  if (whole.starts_with('-') || whole.starts_with('+')) digits = whole.substr(0, 1);
  whole.remove_prefix(digits.size());
  const std::size_t first_group = whole.find_first_not_of("0123456789");
  digits += whole.substr(0, first_group);
  if (first_group == std::string_view::npos) return digits;
  if (first_group == 0 || first_group > 3 || whole[0] == '0') return std::nullopt;
  whole.remove_prefix(first_group);
  for (const std::string_view group_mark :
       {mark == '.' ? "," : ".", " ", "'", "\u00A0", "\u202F", "\u2019"}) {
    while (whole.starts_with(group_mark) && whole.size() >= group_mark.size() + 3) {
      const std::string_view group = whole.substr(group_mark.size(), 3);
      if (!std::all_of(group.begin(), group.end(), is_digit)) return std::nullopt;
      digits += group;
      whole.remove_prefix(group_mark.size() + 3);
    }
  }
  return whole.empty() ? std::optional(digits) : std::nullopt;
}

std::optional<Decimal> parse_plain(std::string_view text, char mark) {
  if (std::ranges::all_of(text, is_digit)) return parse_decimal(text);
  const std::size_t end = std::min(text.find(mark), text.find_first_of("eE"));
  std::optional<std::string> plain = ungrouped(text.substr(0, end), mark);
  if (!plain) return std::nullopt;
  if (end != std::string_view::npos) {
    *plain += text[end] == mark ? '.' : 'e';
    *plain += text.substr(end + 1);
  }
  return parse_decimal(*plain);
}

// A number alone, h:mm or h:mm:ss.
std::optional<Number> parse_without_unit(std::string_view text, char mark) {
  const std::size_t colon = text.rfind(':');
  const auto last = parse_plain(text.substr(colon + 1), mark);
  if (!last) return std::nullopt;
  if (colon == std::string_view::npos) return Number{*last, 0};
  if (*last >= 60 * decimal_one || !is_digit(text[colon + 1])) return std::nullopt;
  // Before the seconds: minutes, or hours and minutes.
  const std::string_view front = text.substr(0, colon);
  const std::size_t first_colon = front.find(':');
  const bool has_hours = first_colon != std::string_view::npos;
  Decimal value = 0;
  for (const std::string_view part :
       {has_hours ? front.substr(0, first_colon) : "0", front.substr(first_colon + 1)}) {
    if (front.size() > 12 || part.empty() || !std::ranges::all_of(part, is_digit))
      return std::nullopt;
    value = 60 * (value + parse_decimal(part).value_or(0));
  }
  return Number{value + *last, has_hours ? 2 : 1};
}

std::optional<Number> parse_with_unit(std::string_view text, char mark) {
  const auto digits = std::find_if(text.rbegin(), text.rend(), is_digit).base() - text.begin();
  std::string_view word = text.substr(digits);
  if (word.size() == 1 && word < "a") return std::nullopt;  // 3D and 5S are names
  if (word.size() > 2 && word.ends_with('.')) word.remove_suffix(1);
  const TimeUnit* const unit = time_unit_spelt(word == "m" ? "min" : lower_case(trim(word)));
  const auto number =
      unit != nullptr ? parse_without_unit(text.substr(0, digits), mark) : std::nullopt;
  if (!number || number->colons == 0)
    return number ? std::optional(Number{number->value, 0, unit}) : number;
  if (unit->name != "h") return std::nullopt;  // 1:30 min may be 90 of either
  return Number{number->value, 0, time_unit_spelt(number->colons == 1 ? "min" : "s"), true};
}

// Adds a part in a smaller unit, in which the sum is then counted.
bool add_part(Number& sum, Decimal value, const TimeUnit* unit) {
  if (unit == nullptr) return false;
  if (sum.unit != nullptr && sum.unit->milliseconds <= unit->milliseconds) return false;
  if (sum.unit != nullptr) sum.value *= sum.unit->milliseconds / unit->milliseconds;
  sum.value += std::min(value, decimal_ceiling);
  sum.unit = unit;
  return true;
}

constexpr auto is_letter = [](unsigned char character) { return character >= 'A'; };
constexpr auto is_numeric = [](char character) {
  return is_digit(character) || character == '.' || character == ',' || character == ':';
};
constexpr auto is_gap = [](char character) {
  return character == ' ' || character == '.' || character == ',' || character == '+';
};

template <typename Test>
std::string_view take_while(std::string_view& text, const Test& fits) {
  const std::string_view front =
      text.substr(0, std::ranges::find_if_not(text, fits) - text.begin());
  text.remove_prefix(front.size());
  return front;
}

// Within a duration, m is no metre. Single letters are most of the work in a large file.
const TimeUnit* unit_of_part(std::string_view word) {
  static const auto by_letter = [] {
    std::array<const TimeUnit*, 256> units{};
    for (const char* const name : {"wk", "d", "h", "min", "s"})
      units.at(name[0]) = units.at(name[0] - 'a' + 'A') = time_unit_spelt(name);
    return units;
  }();
  if (word.size() > 1) word = trim(word);  // of spaces that do not break
  if (word.size() == 1) return by_letter.at(static_cast<unsigned char>(word[0]));
  return time_unit_spelt(lower_case(word));
}

// ISO 8601, from after the P. Years and months have no fixed length, and so must be 0.
std::optional<Number> parse_iso_duration(std::string_view text, char mark) {
  Number sum{.in_parts = true};
  for (bool in_day = false; !text.empty(); text.remove_prefix(1)) {
    if (!in_day && text[0] == 'T') {
      in_day = true;
      continue;
    }
    const std::string_view digits = take_while(text, is_numeric);
    const auto value = text.empty() ? std::nullopt : parse_plain(digits, mark);
    if (!value) return std::nullopt;
    const char letter = text[0];
    if (!in_day && (letter == 'Y' || letter == 'M') && value == 0) continue;
    const bool allowed =
        in_day ? letter == 'H' || letter == 'M' || letter == 'S' : letter == 'W' || letter == 'D';
    if (!allowed || !add_part(sum, *value, unit_of_part(text.substr(0, 1)))) return std::nullopt;
  }
  return sum.unit != nullptr ? std::optional(sum) : std::nullopt;
}

// "1h 7m", "1 hour and 7 minutes", "1h07", or days and h:mm:ss. Of "-1 days +23:59:00", as Python
// writes a minute below 0, only the days have the sign; the caller applies it to the whole.
std::optional<Number> parse_parts(std::string_view text, char mark, bool negative) {
  Number sum{.in_parts = true};
  while (!text.empty()) {
    const std::string_view digits = take_while(text, is_numeric);
    auto number = digits.empty() ? std::nullopt : parse_without_unit(digits, mark);
    if (!number || number->colons == 1) return std::nullopt;
    const bool last = text.empty();
    take_while(text, is_gap);
    std::string_view word = take_while(text, is_letter);
    take_while(text, is_gap);
    if (const auto joiner = take_while(text, is_letter);
        !joiner.empty() && !find_word("and und et y e", joiner))
      return std::nullopt;
    take_while(text, is_gap);
    const std::string_view before = sum.unit != nullptr ? sum.unit->name : "";
    if (number->colons == 2) {
      if (before != "d" || !last) return std::nullopt;
      if (negative) number->value = -number->value;
      word = "s";
    } else if (last && digits.size() == 2 && number->value < 60 * decimal_one) {
      word = before == "h" ? "m" : (before == "min" ? "s" : "");
    }
    if (!add_part(sum, number->value, unit_of_part(word))) return std::nullopt;
    sum.colons = number->colons;
  }
  return sum;
}

}  // namespace

std::optional<Number> parse_number(std::string_view text, char mark) {
  // Nearly every cell is a plain whole number, and is looked at several times.
  Time whole = 0;
  const char* const end = text.data() + text.size();
  if (const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), whole);
      stop == end && error == std::errc()) {
    return Number{whole * decimal_one, 0};
  }
  text = trim(text);
  const bool negative = text.starts_with('-') || text.starts_with("\u2212");
  if (negative) text.remove_prefix(text[0] == '-' ? 1 : 3);
  if (text.empty() || text.size() > longest_number) return std::nullopt;
  std::optional<Number> number;
  if (text[0] == 'P') {
    number = parse_iso_duration(text.substr(1), mark);
  } else if (is_digit(text[0]) || text[0] == mark || (text[0] == '+' && !negative)) {
    const std::string_view::iterator letter = std::ranges::find_if(text, is_letter);
    const bool exponent = letter != text.end() && (*letter == 'e' || *letter == 'E');
    // A space that groups thousands counts as a letter here, and as no unit.
    if (!exponent && std::any_of(letter, text.end(), is_digit))
      number = parse_parts(text, mark, negative);
    if (!number && (is_digit(text.back()) || text.back() == mark))
      number = parse_without_unit(text, mark);
    if (!number && !is_digit(text.back())) number = parse_with_unit(text, mark);
  }
  if (number && negative) number->value = -number->value;
  return number;
}

bool is_number(std::string_view text) {
  const std::string_view rest =
      text.substr(std::ranges::find_if_not(text, is_digit) - text.begin());
  if (rest.size() < text.size() && text.size() <= longest_number &&
      (rest.empty() ||
       ((rest[0] == '.' || rest[0] == ',') && std::ranges::all_of(rest.substr(1), is_digit))))
    return true;
  return parse_number(text, '.') ||
         (text.find_first_of(".,") != std::string_view::npos && parse_number(text, ','));
}

char find_decimal_mark(std::span<const Spelt> numbers, char separator, const ReadOptions& options) {
  const Spelt* with_point = nullptr;
  const Spelt* with_comma = nullptr;
  const Spelt* doubtful = nullptr;
  for (const Spelt& number : numbers) {
    if (number.text.find_first_of(".,") == std::string_view::npos) continue;
    const auto point = parse_number(number.text, '.');
    const auto comma = parse_number(number.text, ',');
    if (point && comma && point->value == comma->value) continue;  // as in "1 day, 2:00:00"
    const Spelt*& example = point && comma ? doubtful : (point ? with_point : with_comma);
    if (example == nullptr && (point || comma)) example = &number;
  }
  if (with_point != nullptr && with_comma != nullptr) {
    throw InputError(
        with_comma->line,
        fmt::format("{} has a decimal comma, but {} on line {} has a decimal point",
                    in_quotes(with_comma->text), in_quotes(with_point->text), with_point->line));
  }
  if (with_comma != nullptr) return ',';
  if (with_point != nullptr || doubtful == nullptr) return '.';

  const char usual = separator == ';' ? ',' : '.';
  const bool has_usual = doubtful->text.find(usual) != std::string_view::npos;
  if (separator == ',' && has_usual) return usual;
  const auto reading = [&](char mark) {
    return to_text(parse_number(doubtful->text, mark).value_or(Number{}).value);
  };
  options.ask(
      doubtful->line,
      fmt::format("{} could be {} or {}; choose with `--decimal point` or `--decimal comma`",
                  in_quotes(doubtful->text), reading('.'), reading(',')),
      {{"decimal", usual == ',' ? "comma" : "point"}});
  return usual;
}

}  // namespace flowlag
