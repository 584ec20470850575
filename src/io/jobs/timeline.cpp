#include "io/jobs/timeline.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/jobs/date_order.hpp"
#include "io/spelling.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

const TimeUnit& known(const TimeUnit* unit) {
  if (unit != nullptr) return *unit;
  throw InputError("the unit of the jobs' times is unknown; name it, as in `--unit min`",
                   {{"unit", "min"}});
}

}  // namespace

ReadOptions with_time_zone(ReadOptions options) {
  if (!options.clock.empty() && options.time_zone.empty())
    options.time_zone = options.as_first_release() ? "none" : name_of_local_zone();
  return options;
}

Timeline::Timeline(const ReadOptions& options, const TimeUnit* unit, bool converted)
    : unit_(unit),
      unit_of_flags_(converted && !options.as_first_release() ? time_unit(options.unit) : unit),
      order_(given_order(options)),
      first_release_(options.as_first_release()),
      durations_(first_release_ || std::ranges::count(options.dates, "durations") > 0) {
  if (!options.time_zone.empty())
    zone_ = naming_file("`--time-zone`", [&] { return TimeZone(options.time_zone); });
  if (options.clock.empty()) return;
  zero_ = naming_file("`--clock`", [&] {
    const std::optional<Date> start = date(options.clock);
    if (!start || start->day < std::chrono::sys_days(first_year / 1 / 1)) {
      throw InputError(
          fmt::format("{} is not a date and time such as \"2026-03-02 06:00\", from 1901 on",
                      in_quotes(options.clock)));
    }
    return std::chrono::floor<std::chrono::seconds>(unix_time(*start));
  });
}

std::optional<Moment> Timeline::clock() const {
  return zero_ ? std::optional(zone_.shown_at(*zero_)) : std::nullopt;
}

UnixTime Timeline::zero() const {
  if (zero_) return *zero_;
  const auto today = std::chrono::floor<std::chrono::days>(std::chrono::system_clock::now());
  throw InputError(R"(say when time 0 is, as in `--clock "2026-03-02 06:00"`)",
                   {{"clock", date_text(today) + " 06:00"}});
}

Decimal Timeline::length(std::chrono::milliseconds duration) const {
  return duration.count() * decimal_one / known(unit_).milliseconds;
}

Decimal Timeline::start(const Date& date) const {
  const UnixTime from = zero();
  return length(unix_time(date) - from);
}

Decimal Timeline::end(Date date) const {
  if (!date.time) date.time = std::chrono::hours(24);
  return start(date);
}

UnixTime Timeline::unix_time(Decimal time) const {
  const Decimal half = (time < 0 ? -decimal_one : decimal_one) / 2;
  return zero() + UnixTime(static_cast<std::int64_t>((time * known(unit_).milliseconds + half) /
                                                     decimal_one));
}

UnixTime Timeline::unix_time(const Date& date) const {
  if (date.offset && zone_.is_none()) {
    throw InputError(
        "it has a time zone; give the shop's too, as in `--time-zone Europe/Berlin`, in place of "
        "none");
  }
  if (date.offset) return date.start().time_since_epoch() - *date.offset;
  const UnixTime first = zone_.first_time(date.start());
  if (!date.time || *date.time == std::chrono::hours(24) || !zone_.repeats(date.start()))
    return first;
  throw InputError(
      fmt::format("the clocks show {} twice; add its offset, as in \"{}\" for the first time",
                  moment_text(date.start()), text(first, first)));
}

std::string Timeline::text(UnixTime time, std::chrono::milliseconds precision) const {
  const Moment moment = zone_.shown_at(time);
  std::string shown = date_text(moment) + ' ' + time_of_day_text(moment, precision);
  if (!zone_.repeats(moment)) return shown;
  const auto minutes = (moment.time_since_epoch() - time) / std::chrono::minutes(1);
  return fmt::format("{}{}{:02}:{:02}", shown, minutes < 0 ? '-' : '+', std::abs(minutes) / 60,
                     std::abs(minutes) % 60);
}

std::optional<Date> Timeline::next(std::chrono::milliseconds time_of_day) const {
  const Moment now = zone_.shown_at(zero());
  Date date{date_at(now).day, time_of_day};
  if (date.start() >= now) return date;
  date.day += std::chrono::days(1);
  return first_release_ || date.start() - now <= std::chrono::hours(12) ? std::optional(date)
                                                                        : std::nullopt;
}

std::optional<Date> Timeline::date(std::string_view text) const {
  const Spelt spelt{0, trim(text)};
  ReadOptions options;
  if (first_release_) options.read_as = "0.1";
  std::optional<Date> date =
      parse_date(text, order_ ? *order_ : order_of_dates({&spelt, 1}, {}, clock(), options));
  // As from a program's "now", whose fraction would only make the steps of time tiny.
  if (date && date->time && !first_release_)
    date->time = std::chrono::floor<std::chrono::seconds>(*date->time);
  return date;
}

std::optional<Decimal> Timeline::number(std::string_view text) const {
  const std::optional<Number> read = parse_number(text, '.');
  if (!read || read->colons == 1 || (zero_ && !durations_ && parse_time_of_day(text)))
    return std::nullopt;
  const Decimal value = std::clamp(read->value, -decimal_ceiling, decimal_ceiling);
  const TimeUnit* own = read->colons == 2 ? time_unit_spelt("s") : read->unit;
  if (value == 0 || (own == nullptr && unit_ == nullptr)) return value;
  if (own == nullptr) own = unit_of_flags_;
  if (own == nullptr) {
    throw InputError(fmt::format("{} has no unit, and the jobs' times have several; name it with "
                                 "`--unit`, or write one, as in 90min",
                                 in_quotes(text)),
                     {{"unit", std::string(unit_->name)}});
  }
  return value * own->milliseconds / known(unit_).milliseconds;
}

}  // namespace flowlag
