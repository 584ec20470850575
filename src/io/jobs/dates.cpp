#include "io/jobs/dates.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/decimal.hpp"
#include "io/errors.hpp"
#include "io/text.hpp"

namespace flowlag {

namespace chrono = std::chrono;

namespace {

std::optional<int> place_by_prefix(const std::vector<std::string_view>& names,
                                   std::string_view word, std::size_t least) {
  const std::string lower = lower_case(word);
  for (int place = 0; place < std::ssize(names) && word.size() >= least; ++place) {
    if (names[place].starts_with(lower)) return place;
  }
  return std::nullopt;
}

std::optional<int> month_named(std::string_view word) {
  static const auto names = words_of(
      "january february march april may june july august september october november december");
  const auto place = place_by_prefix(names, word, 3);
  return place ? std::optional(*place + 1) : std::nullopt;
}

std::optional<chrono::sys_days> parse_day(std::string_view text, bool month_first) {
  std::vector<std::string_view> parts = words_of(text, "-./, ");
  if (parts.size() == 4 && weekday_named(parts[0])) parts.erase(parts.begin());
  if (parts.size() != 3) return std::nullopt;
  const auto has = [&](char mark) { return text.find(mark) != std::string_view::npos; };
  const bool worded = month_named(parts[0]) || month_named(parts[1]);
  if (parts[0].size() != 4 || !is_digit(parts[0][0])) {
    // 26-03-02 may have its year at either end.
    if (parts[2].size() != 4 && (parts[2].size() != 2 || !(worded || has('.') || has('/'))))
      return std::nullopt;
    if (worded ? !is_digit(parts[0][0]) : month_first && !has('.')) std::swap(parts[0], parts[1]);
    std::swap(parts[0], parts[2]);
  }
  const auto number = [](std::string_view part) {
    const std::vector<int> found = numbers_between(part, " ");
    return found.empty() ? -1 : found[0];
  };
  const int year = number(parts[0]);
  const int month = month_named(parts[1]).value_or(number(parts[1]));
  const int day = number(parts[2]);
  if (year < 0 || month < 1 || month > 12 || day < 1 || day > 31) return std::nullopt;
  const auto date = chrono::year(parts[0].size() == 2 ? 2000 + year : year) / month / day;
  if (!date.ok() || date.year() < first_year) return std::nullopt;
  return date;
}

}  // namespace

std::vector<int> numbers_between(std::string_view text, std::string_view separator) {
  std::vector<int> parts;
  for (const std::string_view part : words_of(text, separator)) {
    if (parts.size() == 3 || part.size() > 4 || !std::ranges::all_of(part, is_digit)) return {};
    parts.push_back(std::stoi(std::string(part)));
  }
  return parts;
}

Moment parse_moment(std::string_view text) {
  const std::vector<std::string_view> halves = words_of(text, " T");
  const std::vector<int> date = numbers_between(halves.empty() ? "" : halves[0], "-");
  std::vector<int> time = numbers_between(halves.size() > 1 ? halves[1] : "0:0", ":");
  if (time.size() == 2) time.push_back(0);
  if (halves.size() <= 2 && date.size() == 3 && date[1] <= 12 && date[2] <= 31 &&
      time.size() == 3 && time[0] < 24 && time[1] < 60 && time[2] < 60) {
    const chrono::year_month_day day = chrono::year(date[0]) / date[1] / date[2];
    if (day.ok() && day.year() >= first_year)
      return chrono::sys_days(day) + chrono::hours(time[0]) + chrono::minutes(time[1]) +
             chrono::seconds(time[2]);
  }
  throw InputError(
      fmt::format("{} is not a date and time such as \"2026-03-02 06:00\", from 1901 on and "
                  "without a time zone",
                  in_quotes(text)));
}

std::optional<chrono::milliseconds> parse_time_of_day(std::string_view text) {
  const std::string lower = lower_case(trim(text));
  const bool halved = lower.ends_with("am") || lower.ends_with("pm");
  text = trim(std::string_view(lower).substr(0, lower.size() - (halved ? 2 : 0)));
  const std::size_t point = std::min(text.size(), text.find('.'));
  const std::vector<int> parts = numbers_between(text.substr(0, point), ":");
  if (parts.size() < 2 || parts[1] > 59 || parts.back() > 59 || (halved && parts[0] > 12))
    return std::nullopt;
  const int hour = halved ? parts[0] % 12 + (lower.ends_with("pm") ? 12 : 0) : parts[0];
  chrono::milliseconds time =
      chrono::seconds(3600 * hour + 60 * parts[1] + (parts.size() > 2 ? parts[2] : 0));
  if (point < text.size()) {
    const auto fraction = parse_decimal(text.substr(point));
    if (parts.size() < 3 || !fraction || *fraction >= decimal_one) return std::nullopt;
    time += chrono::milliseconds(static_cast<std::int64_t>(*fraction * 1000 / decimal_one));
  }
  return time <= chrono::hours(24) ? std::optional(time) : std::nullopt;
}

std::optional<Date> parse_date(std::string_view text, bool month_first) {
  constexpr std::size_t longest_date = 60;
  text = trim(text);
  if (text.size() > longest_date) return std::nullopt;
  const std::size_t colon = text.find(':');
  const bool timed = colon != std::string_view::npos;
  const std::size_t gap = timed ? text.find_last_of(" T", colon) : text.size();
  const auto day = parse_day(text.substr(0, gap), month_first);
  if (!day || gap == std::string_view::npos) return std::nullopt;
  if (!timed) return Date{*day};
  const auto time = parse_time_of_day(text.substr(gap + 1));
  return time ? std::optional(Date{*day, time}) : std::nullopt;
}

std::string date_text(Moment moment) {
  const chrono::year_month_day day(chrono::floor<chrono::days>(moment));
  return fmt::format("{}-{:02}-{:02}", static_cast<int>(day.year()),
                     static_cast<unsigned>(day.month()), static_cast<unsigned>(day.day()));
}

std::string time_of_day_text(Moment moment, chrono::milliseconds precision) {
  const chrono::hh_mm_ss time(moment - chrono::floor<chrono::days>(moment));
  std::string text = fmt::format("{:02}:{:02}", time.hours().count(), time.minutes().count());
  if (precision.count() % 60'000 != 0) text += fmt::format(":{:02}", time.seconds().count());
  if (precision.count() % 1000 != 0) text += fmt::format(".{:03}", time.subseconds().count());
  return text;
}

std::optional<int> weekday_named(std::string_view word) {
  static const auto names = words_of("monday tuesday wednesday thursday friday saturday sunday");
  return place_by_prefix(names, word, 2);
}

}  // namespace flowlag
