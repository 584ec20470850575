#include "io/results/clock.hpp"

#include <algorithm>
#include <numeric>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/text.hpp"
#include "io/time_unit.hpp"
#include "model/validation.hpp"

namespace flowlag {

namespace chrono = std::chrono;

namespace {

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
    const std::vector<int> parts = numbers_between(given, ":");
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

}  // namespace

Input read_by_clock(ReadOptions options, const std::function<Input(const ReadOptions&)>& read) {
  const std::optional<Moment> clock = clock_of(options);
  std::vector<std::string> doubts;
  for (std::string& time : options.ready) {
    if (clock) time = ready_since(*clock, time, doubts);
  }
  Input input = read(options);
  input.warnings.insert(input.warnings.end(), doubts.begin(), doubts.end());
  return input;
}

Clock::Clock(Moment zero, const Input& input, std::span<const Time> further)
    : zero_(zero), scale_(input.scale) {
  const TimeUnit* const unit = time_unit(input.unit);
  if (unit == nullptr)
    throw InputError("--clock needs the unit of the times; name it, as in --unit min");
  unit_ = unit->milliseconds;
  const Ready ready = input.instance.ready();
  const Rules& rules = input.instance.rules();
  Time farthest = horizon(input.instance);
  Time common = 0;
  Decimal off_the_minute = 0;
  const auto add = [&](Time time) {
    constexpr Decimal minute = 60'000 * decimal_one;
    const Decimal rest = magnitude(scale_.value(time) * unit_) % minute;
    off_the_minute = std::max(off_the_minute, std::min(rest, minute - rest));
    common = std::gcd(common, time);
  };
  for (const Time time : {ready.machine1, ready.machine2, rules.period}) add(time);
  for (const Time time : further) add(time);
  for (const Job& job : input.instance.jobs()) {
    const Time due = job.due.value_or(0);
    const Time deadline = job.deadline.value_or(0);
    farthest = std::max({farthest, std::abs(due), std::abs(deadline)});
    for (const Time time : {job.setup1, job.p1, job.lag, job.max_lag.value_or(0), job.setup2,
                            job.p2, job.release, due, deadline})
      add(time);
  }
  for (const Hours* const hours : {&rules.hours1, &rules.hours2}) {
    for (const auto* const closures : {&hours->closed, &hours->recurring}) {
      for (const auto& [from, to] : *closures) add(from), add(to);
    }
  }
  // Under a maximum lag, an operation may end one step after its machine opens.
  if (!rules.hours1.empty() && input.instance.lags() != LagKind::min) common = 1;
  const chrono::duration<double, std::milli> room = chrono::sys_days(last_year / 12 / 31) - zero;
  if (static_cast<double>(farthest) * milliseconds() > room.count())
    throw InputError(fmt::format(
        "--clock: with times in {}, the plan could end after the year 9999", unit->name));
  const bool whole = scale_.value(common) * unit_ % decimal_one == 0;
  precision_ = chrono::milliseconds(
      whole ? std::gcd(std::gcd(precision_.count(), zero.time_since_epoch().count()),
                       (at(common) - zero).count())
            : 1);
  // Each time is off by less than a step, and no moment is the sum of more than six for each job.
  const Decimal blur = scale_.step() * (6 * std::ssize(input.instance.jobs()) + 2);
  if (precision_ < chrono::minutes(1) && zero == chrono::floor<chrono::minutes>(zero) &&
      off_the_minute < scale_.step() * unit_ && blur * unit_ < 20'000 * decimal_one) {
    precision_ = chrono::minutes(1);
    blur_ = blur;
  }
}

Moment Clock::at(Time time) const {
  const Moment moment =
      zero_ +
      chrono::milliseconds(static_cast<std::int64_t>(
          (scale_.value(time) * unit_ + (time < 0 ? -1 : 1) * decimal_one / 2) / decimal_one));
  return blur_ > 0 ? chrono::round<chrono::minutes>(moment) : moment;
}

std::string Clock::text(Time time) const {
  return date_text(at(time)) + ' ' + time_of_day_text(at(time), precision_);
}

double Clock::milliseconds() const {
  return static_cast<double>(unit_) / static_cast<double>(power_of_ten(scale_.places));
}

}  // namespace flowlag
