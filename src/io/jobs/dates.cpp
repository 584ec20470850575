#include "io/jobs/dates.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "io/decimal.hpp"
#include "io/errors.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

namespace chrono = std::chrono;

// Empty unless the text is up to three short runs of digits between the separator.
std::vector<int> numbers_between(std::string_view text, std::string_view separator) {
  std::vector<int> parts;
  for (const std::string_view part : words_of(text, separator)) {
    if (parts.size() == 3 || part.size() > 4 || !std::ranges::all_of(part, is_digit)) return {};
    parts.push_back(std::stoi(std::string(part)));
  }
  return parts;
}

// In English, German, French and Spanish, by three letters or more that fit one month only.
std::optional<int> month_named(std::string_view word) {
  static const auto names = words_of(
      "january february march april may june july august september october november december "
      "januar februar märz april mai juni juli august september oktober november dezember "
      "janvier février mars avril mai juin juillet août septembre octobre novembre décembre "
      "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre "
      "jänner feber mrz");
  if (word.size() < 3 || is_digit(word[0])) return std::nullopt;
  const std::string lower = lower_case(word);
  std::optional<int> month;
  for (int place = 0; place < std::ssize(names); ++place) {
    if (!names[place].starts_with(lower)) continue;
    if (month.value_or(place % 12 + 1) != place % 12 + 1) return std::nullopt;
    month = place % 12 + 1;
  }
  return month;
}

std::optional<chrono::sys_days> parse_day(std::string text, DateOrder order) {
  for (const std::string_view mark : {"年", "月", "日", "년", "월", "일", " de "}) {
    for (std::size_t at = 0; (at = text.find(mark)) != std::string::npos;)
      text.replace(at, mark.size(), " ");
  }
  std::vector<std::string_view> parts = words_of(text, "-./, ");
  if (parts.size() == 4 && weekday_named(parts[0])) parts.erase(parts.begin());
  if (parts.size() != 3) return std::nullopt;
  if (month_named(parts[1])) order = DateOrder::dmy;
  if (month_named(parts[0])) order = DateOrder::mdy;
  if (parts[0].size() == 4 && is_digit(parts[0][0])) order = DateOrder::ymd;
  if (order == DateOrder::mdy) std::swap(parts[0], parts[1]);
  if (order != DateOrder::ymd) std::swap(parts[0], parts[2]);
  const auto number = [](std::string_view part) {
    const std::vector<int> found = numbers_between(part, " ");
    return found.empty() ? -1 : found[0];
  };
  const int year = number(parts[0]);
  const int month = month_named(parts[1]).value_or(number(parts[1]));
  const int day = number(parts[2]);
  if (parts[0].size() % 2 != 0 || year < 0 || month < 1 || month > 12 || day < 1 || day > 31)
    return std::nullopt;
  const auto date = chrono::year(parts[0].size() == 2 ? 2000 + year : year) / month / day;
  return date.ok() ? std::optional<chrono::sys_days>(date) : std::nullopt;
}

// Such as Z, UTC, +01:00, -0500, GMT+1 or Europe/Berlin.
std::optional<chrono::milliseconds> parse_offset(std::string_view text, Moment moment) {
  if (text.starts_with("UTC") || text.starts_with("GMT")) text.remove_prefix(3);
  if (text.empty() || text == "Z") return chrono::hours(0);
  if (text[0] == '+' || text[0] == '-') {
    std::vector<int> parts = numbers_between(text.substr(1, text.find_first_of(" [") - 1), ":");
    if (parts.size() == 1)
      parts =
          text.size() > 3 ? std::vector{parts[0] / 100, parts[0] % 100} : std::vector{parts[0], 0};
    if (parts.size() != 2 || parts[0] > 14 || parts[1] > 59) return std::nullopt;
    return chrono::minutes((text[0] == '-' ? -1 : 1) * (60 * parts[0] + parts[1]));
  }
  if (const auto hours = find_word("CET CEST", text)) return chrono::hours(1 + *hours);
  if (text.find('/') == std::string_view::npos) return std::nullopt;
  try {
    return moment.time_since_epoch() -
           TimeZone(std::string(words_of(text, "[]")[0])).first_time(moment);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace

std::optional<chrono::milliseconds> parse_time_of_day(std::string_view text) {
  const std::string lower = lower_case(trim(text));
  const bool halved = lower.ends_with("am") || lower.ends_with("pm");
  text = trim(std::string_view(lower).substr(0, lower.size() - (halved ? 2 : 0)));
  const std::size_t point = std::min(text.size(), text.find_first_of(".,"));
  std::vector<int> parts = numbers_between(text.substr(0, point), ":");
  if (halved && parts.size() == 1) parts.push_back(0);
  if (parts.size() < 2 || parts[1] > 59 || parts.back() > 59 || (halved && parts[0] > 12))
    return std::nullopt;
  const int hour = halved ? parts[0] % 12 + (lower.ends_with("pm") ? 12 : 0) : parts[0];
  chrono::milliseconds time =
      chrono::seconds(3600 * hour + 60 * parts[1] + (parts.size() > 2 ? parts[2] : 0));
  if (point < text.size()) {
    const auto fraction = parse_decimal(fmt::format(".{}", text.substr(point + 1)));
    if (parts.size() < 3 || !fraction || *fraction >= decimal_one) return std::nullopt;
    time += chrono::milliseconds(static_cast<std::int64_t>(*fraction * 1000 / decimal_one));
  }
  return time <= chrono::hours(24) ? std::optional(time) : std::nullopt;
}

Date date_at(Moment moment) {
  const auto day = chrono::floor<chrono::days>(moment);
  return {day, moment - day};
}

std::optional<Date> parse_date(std::string_view text, DateOrder order) {
  constexpr std::size_t longest_date = 80;
  text = trim(text);
  if (text.size() > longest_date) return std::nullopt;
  const std::size_t colon = text.find(':');
  const bool timed = colon != std::string_view::npos;
  const std::size_t gap = timed ? text.find_last_of(" T", colon) : text.size();
  const auto day = parse_day(std::string(text.substr(0, gap)), order);
  if (!day || gap == std::string_view::npos) return std::nullopt;
  if (!timed) return Date{*day};
  text.remove_prefix(gap + 1);
  if (const auto time = parse_time_of_day(text)) return Date{*day, time};
  std::size_t end = std::min(text.size(), text.find_first_not_of("0123456789:., "));
  if (find_word("am pm", lower_case(text.substr(end, 2))) &&
      !text.substr(end).starts_with("America"))
    end += 2;
  Date date{*day, parse_time_of_day(text.substr(0, end))};
  if (date.time) date.offset = parse_offset(trim(text.substr(end)), date.start());
  return date.offset ? std::optional(date) : std::nullopt;
}

bool is_date(std::string_view text) {
  return parse_date(text) || parse_date(text, DateOrder::mdy) || parse_date(text, DateOrder::ymd);
}

std::string date_text(Moment moment) {
  const chrono::year_month_day day(chrono::floor<chrono::days>(moment));
  return fmt::format("{:04}-{:02}-{:02}", static_cast<int>(day.year()),
                     static_cast<unsigned>(day.month()), static_cast<unsigned>(day.day()));
}

std::string time_of_day_text(Moment moment, chrono::milliseconds precision) {
  const chrono::hh_mm_ss time(moment - chrono::floor<chrono::days>(moment));
  std::string text = fmt::format("{:02}:{:02}", time.hours().count(), time.minutes().count());
  if (precision.count() % 60'000 != 0) text += fmt::format(":{:02}", time.seconds().count());
  if (precision.count() % 1000 != 0) text += fmt::format(".{:03}", time.subseconds().count());
  return text;
}

std::string moment_text(Moment moment) {
  return date_text(moment) + ' ' + time_of_day_text(moment, moment.time_since_epoch());
}

std::optional<int> weekday_named(std::string_view word) {
  static const auto names = words_of("monday tuesday wednesday thursday friday saturday sunday");
  for (int place = 0; place < std::ssize(names) && word.size() >= 2; ++place) {
    if (names[place].starts_with(lower_case(word))) return place;
  }
  return std::nullopt;
}

}  // namespace flowlag
