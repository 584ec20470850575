#include "io/containers/workbook/calendar.hpp"

#include <array>
#include <charconv>
#include <cmath>

#include "io/containers/workbook/real.hpp"
#include "io/text.hpp"

namespace flowlag::xlsx {
namespace {

using namespace std::chrono;

constexpr sys_days start_1900 = 1899y / December / 30;  // as seen from after the false leap day
constexpr sys_days start_1904 = 1904y / January / 1;
constexpr days false_leap_day{60};

constexpr std::array<std::string_view, 12> month_names{
    "January", "February", "March",     "April",   "May",      "June",
    "July",    "August",   "September", "October", "November", "December"};
constexpr std::array<std::string_view, 7> day_names{"Sunday",   "Monday", "Tuesday", "Wednesday",
                                                    "Thursday", "Friday", "Saturday"};

sys_days date_of(days serial, Epoch epoch) {
  if (epoch == Epoch::year_1904) return start_1904 + serial;
  return start_1900 + serial + days(serial >= days(0) && serial < false_leap_day ? 1 : 0);
}

// Programs differ in whether day 0 is 30 or 31 December 1899.
days serial_of(sys_days date, Epoch epoch) {
  const days serial = date - start_1900;
  if (serial == days(0) || serial == days(1)) return days(0);
  if (epoch == Epoch::year_1904) return date - start_1904;
  return serial - days(serial > days(0) && serial <= false_leap_day ? 1 : 0);
}

bool take(std::string_view& text, char wanted) {
  const bool found = text.starts_with(wanted);
  text.remove_prefix(found ? 1 : 0);
  return found;
}

// Not a number if the text does not start with one.
double take_number(std::string_view& text) {
  constexpr double largest = 1e9;
  double number = NAN;
  if (text.empty() || !is_digit(text[0])) return number;
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789."));
  text.remove_prefix(digits.size() - read_real(digits, number).size());
  return number <= largest ? number : NAN;
}

// In seconds, from what follows the P. Years and months have no fixed length.
double parse_period(std::string_view text) {
  double total = 0;
  const auto add = [&](char letter, double length) {
    std::string_view rest = text;
    const double count = take_number(rest);
    if (!take(rest, letter)) return;
    total += count == 0 ? 0 : count * length;
    text = rest;
  };
  for (const auto& [letter, length] :
       {std::pair<char, double>{'Y', NAN}, {'M', NAN}, {'W', 604'800}, {'D', 86'400}}) {
    add(letter, length);
  }
  if (take(text, 'T')) {
    for (const auto& [letter, length] : {std::pair{'H', 3600}, {'M', 60}, {'S', 1}})
      add(letter, length);
  }
  return text.empty() ? total : NAN;
}

// In seconds. A cell shows no time zone.
double parse_clock(std::string_view text) {
  double total = 3600 * take_number(text);
  total += take(text, ':') ? 60 * take_number(text) : NAN;
  if (take(text, ':')) total += take_number(text);
  return text.empty() || text.find_first_of("Z+-") == 0 ? total : NAN;
}

std::optional<sys_days> take_date(std::string_view& text) {
  if (text.size() < 10 || text[4] != '-' || text[7] != '-') return std::nullopt;
  const auto field = [&](std::size_t start, std::size_t size) {
    unsigned number = 0;
    std::from_chars(text.data() + start, text.data() + start + size, number);
    return number;
  };
  const year_month_day date{year(static_cast<int>(field(0, 4))), month(field(5, 2)),
                            day(field(8, 2))};
  if (!date.ok()) return std::nullopt;
  text.remove_prefix(10);
  return date;
}

std::string named(std::string_view name, std::size_t letters) {
  return std::string(name.substr(0, letters == 3 ? 3 : (letters == 4 ? name.size() : 1)));
}

std::string padded(std::int64_t number, std::size_t letters) {
  return letters > 1 && number < 10 ? '0' + std::to_string(number) : std::to_string(number);
}

std::string date_part(const Token& token, sys_days day) {
  const year_month_day date(day);
  const std::size_t letters = token.text.size();
  if (token.kind == Token::year) {
    const int year = static_cast<int>(date.year());
    return token.text[0] == 'y' && letters <= 2 ? padded(year % 100, 2) : std::to_string(year);
  }
  const bool is_month = token.kind == Token::month;
  const unsigned number = is_month ? unsigned(date.month()) : unsigned(date.day());
  if (letters <= 2) return padded(number, letters);
  return named(is_month ? month_names.at(number - 1) : day_names.at(weekday(day).c_encoding()),
               letters);
}

std::string time_part(const Token& token, Milliseconds time, bool twelve_hours) {
  const std::int64_t hour = time / 1h % 24;
  if (token.kind == Token::half_day) return hour < 12 ? "AM" : "PM";
  const char letter = token.text[0];
  std::int64_t number = time / (letter == 'h' ? 3600s : (letter == 'm' ? 60s : 1s));
  if (token.kind == Token::hour) number = twelve_hours ? (hour + 11) % 12 + 1 : hour;
  if (token.kind == Token::minute || token.kind == Token::second) number %= 60;
  return padded(number, token.text.size());
}

}  // namespace

std::optional<Instant> parse_iso(std::string_view text, Epoch epoch) {
  const int sign = take(text, '-') ? -1 : 1;
  const std::optional<sys_days> date = take_date(text);
  double seconds = 0;
  if (!date && take(text, 'P')) {
    seconds = parse_period(text);
  } else if (!date || !text.empty()) {
    if (!take(text, 'T')) take(text, ' ');
    seconds = parse_clock(text);
  }
  if (std::isnan(seconds)) return std::nullopt;
  const days serial = date ? serial_of(*date, epoch) : days(0);
  return Instant{serial + sign * Milliseconds(std::llround(1000 * seconds)), date.has_value()};
}

Milliseconds since_1970(Milliseconds time, Epoch epoch) {
  const days serial = floor<days>(time);
  return date_of(serial, epoch).time_since_epoch() + (time - serial);
}

std::string calendar_text(Milliseconds time, const Section& section, Epoch epoch) {
  const bool is_date = section.shows == Section::Shows::date;
  std::string text = time < 0ms && !is_date ? "-" : "";
  const days serial = floor<days>(is_date ? time : abs(time));
  time = is_date ? time - serial : abs(time);
  if (section.count(Token::digit) == 0) time += 500ms;  // to the nearest second
  const bool twelve_hours = section.count(Token::half_day) > 0;
  Milliseconds place = 100ms;
  for (const Token& token : section.tokens) {
    if (token.kind == Token::digit) {
      text += std::to_string(place == 0ms ? 0 : time / place % 10);
      place /= 10;
    } else if (token.kind >= Token::hour) {
      text += time_part(token, time, twelve_hours);
    } else if (token.kind == Token::day && !is_date) {
      text += std::to_string(serial.count());
    } else if (token.kind >= Token::year) {
      text += date_part(token, date_of(serial, epoch));
    } else {
      text += token.text;
    }
  }
  return text;
}

}  // namespace flowlag::xlsx
