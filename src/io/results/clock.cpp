#include "io/results/clock.hpp"

#include <algorithm>
#include <numeric>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/text.hpp"
#include "io/time_unit.hpp"

namespace flowlag {
namespace {

namespace chrono = std::chrono;

// Spreadsheets disagree about the days of 1900, and have none after 9999.
constexpr chrono::year first_year{1901};
constexpr chrono::year last_year{9999};

// Empty unless the text is up to three short runs of digits between the separator.
std::vector<int> parts_of(std::string_view text, std::string_view separator) {
  std::vector<int> parts;
  for (const std::string_view part : words_of(text, separator)) {
    if (parts.size() == 3 || part.size() > 4 || !std::ranges::all_of(part, is_digit)) return {};
    parts.push_back(std::stoi(std::string(part)));
  }
  return parts;
}

}  // namespace

Moment parse_moment(std::string_view text) {
  const std::vector<std::string_view> halves = words_of(text, " T");
  const std::vector<int> date = parts_of(halves.empty() ? "" : halves[0], "-");
  std::vector<int> time = parts_of(halves.size() > 1 ? halves[1] : "0:0", ":");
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

std::string ready_since(Moment zero, const std::string& text, std::vector<std::string>& warnings) {
  const std::string_view given = trim(text);
  const auto warn = [&](const std::string& reading) {
    const std::string warning = fmt::format("--ready {} {}", given, reading);
    if (warnings.empty() || warnings.back() != warning) warnings.push_back(warning);
  };
  const auto spelt = [](Moment moment) {
    return date_text(moment) + ' ' + time_of_day_text(moment, moment.time_since_epoch());
  };
  Moment moment;
  if (std::ranges::count(given, '-') > 1) {
    moment = naming_file("--ready", [&] { return parse_moment(given); });
    if (moment < zero) warn("is before --clock, so the machine is free from the start");
  } else {
    const std::vector<int> parts = parts_of(given, ":");
    if (parts.size() < 2 || parts[0] > 23 || parts[1] > 59 || parts.back() > 59) return text;
    const chrono::seconds time(3600 * parts[0] + 60 * parts[1] + (parts.size() > 2 ? parts[2] : 0));
    moment = chrono::floor<chrono::days>(zero) + time;
    const bool next_day = moment < zero;
    if (next_day) moment += chrono::days(1);
    if (parts.size() > 2) {
      if (time.count() > 0 && moment != zero + time) {
        warn(
            fmt::format("is taken for a duration, which ends at {}; write {}s for that, or \"{}\" "
                        "for the time of day",
                        spelt(zero + time), time.count(), spelt(moment)));
      }
      return text;
    }
    if (next_day) {
      warn(fmt::format("is taken for \"{}\", on the next day; write that, or {}min for a duration",
                       spelt(moment), time.count() / 60));
    }
  }
  return fmt::format("{} s", chrono::floor<chrono::seconds>(std::max(moment, zero) - zero).count());
}

Clock::Clock(Moment zero, const Input& input) : zero_(zero), scale_(input.scale) {
  const TimeUnit* const unit = time_unit(input.unit);
  if (unit == nullptr)
    throw InputError("--clock needs the unit of the times; name it, as in --unit min");
  unit_ = unit->milliseconds;
  const Ready ready = input.instance.ready();
  Time horizon = std::max(ready.machine1, ready.machine2);
  Time common = std::gcd(ready.machine1, ready.machine2);
  for (const Job& job : input.instance.jobs()) {
    horizon += job.setup1 + job.p1 + std::max<Time>(0, job.lag) + job.setup2 + job.p2;
    for (const Time time :
         {job.setup1, job.p1, job.lag, job.max_lag.value_or(0), job.setup2, job.p2})
      common = std::gcd(common, time);
  }
  const chrono::duration<double, std::milli> room = chrono::sys_days(last_year / 12 / 31) - zero;
  if (static_cast<double>(horizon) * milliseconds() > room.count())
    throw InputError(fmt::format(
        "--clock: with times in {}, the plan could end after the year 9999", unit->name));
  const bool whole = scale_.value(common) * unit_ % decimal_one == 0;
  precision_ = chrono::milliseconds(
      whole ? std::gcd(std::gcd(precision_.count(), zero.time_since_epoch().count()),
                       (at(common) - zero).count())
            : 1);
}

Moment Clock::at(Time time) const {
  return zero_ + chrono::milliseconds(static_cast<std::int64_t>(
                     (scale_.value(time) * unit_ + decimal_one / 2) / decimal_one));
}

std::string Clock::text(Time time) const {
  return date_text(at(time)) + ' ' + time_of_day_text(at(time), precision_);
}

double Clock::milliseconds() const {
  return static_cast<double>(unit_) / static_cast<double>(power_of_ten(scale_.places));
}

}  // namespace flowlag
