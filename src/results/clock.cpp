#include "results/clock.hpp"

#include <algorithm>
#include <numeric>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/text.hpp"
#include "io/time_unit.hpp"
#include "model/validation.hpp"

namespace flowlag {

namespace chrono = std::chrono;

namespace chrono = std::chrono;

Clock::Clock(Timeline timeline, const Input& input, std::span<const Time> further)
    : timeline_(std::move(timeline)), scale_(input.scale) {
  const TimeUnit* const unit = timeline_.unit();
  if (unit == nullptr)
    throw InputError("`--clock` needs the unit of the times; name it, as in `--unit min`",
                     {{"unit", "min"}});
  const Moment zero = timeline_.zone().shown_at(timeline_.zero());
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
        "`--clock`: with times in {}, the plan could end after the year 9999", unit->name));
  const bool whole = scale_.value(common) * unit_ % decimal_one == 0;
  precision_ = chrono::milliseconds(
      whole ? std::gcd(std::gcd(precision_.count(), zero.time_since_epoch().count()),
                       (unix_time(common) - timeline_.zero()).count())
            : 1);
  // Each time is off by less than a step, and no moment is the sum of more than six for each job.
  const Decimal blur = scale_.step() * (6 * std::ssize(input.instance.jobs()) + 2);
  if (precision_ < chrono::minutes(1) && zero == chrono::floor<chrono::minutes>(zero) &&
      off_the_minute < scale_.step() * unit_ && blur * unit_ < 20'000 * decimal_one) {
    precision_ = chrono::minutes(1);
    blur_ = blur;
  }
}

UnixTime Clock::unix_time(Time time) const {
  const UnixTime exact = timeline_.unix_time(scale_.value(time));
  return blur_ > 0 ? chrono::round<chrono::minutes>(exact) : exact;
}

Moment Clock::at(Time time) const {
  return timeline_.zone().shown_at(unix_time(time));
}

std::string Clock::text(Time time) const {
  return timeline_.text(unix_time(time), precision_);
}

std::optional<Moment> Clock::day_ended(Time time) const {
  const Moment moment = at(time);
  return moment == chrono::floor<chrono::days>(moment) ? std::optional(moment - chrono::days(1))
                                                       : std::nullopt;
}

std::string Clock::limit_text(Time time) const {
  const std::optional<Moment> day = day_ended(time);
  return day ? date_text(*day) : text(time);
}

double Clock::time_of(Moment moment) const {
  return static_cast<double>((timeline_.zone().first_time(moment) - timeline_.zero()).count()) /
         milliseconds();
}

double Clock::milliseconds() const {
  return static_cast<double>(unit_) / scale_.steps_per_unit();
}

std::optional<Clock> clock_of(const Input& input, std::span<const Time> further) {
  if (input.asked.clock.empty()) return std::nullopt;
  return Clock(input.timeline(), input, further);
}

}  // namespace flowlag
