#include "io/summer_time.hpp"

#include <algorithm>
#include <numeric>

#include "flowlag/schedule.hpp"
#include "model/book.hpp"
#include "model/validation.hpp"

namespace flowlag {

Time latest_end(const Instance& instance, Time from) {
  const Rules& rules = instance.rules();
  Time end = horizon(instance) + from;
  Time lag = 0;
  std::array<Time, 2> work{};
  bool flows = rules.pauses && instance.lags() != LagKind::exact;
  from = std::max({from, instance.ready().machine1, instance.ready().machine2});
  for (const Job& job : instance.jobs()) {
    from = std::max(from, job.release);
    lag = std::max(lag, job.lag);
    work = {work[0] + job.setup1 + job.p1, work[1] + job.setup2 + job.p2};
    flows = flows && !job.max_lag;
  }
  // Where no work waits for a window, machine 1 could do all of its work before machine 2 starts.
  if (flows) {
    const Book book(rules);
    end = book.hours2().earliest(work[1], book.hours1().earliest(work[0], from).end + lag).end;
  }
  // Each of the two changes in a year costs a week at most.
  return end + end / 20 + 2 * rules.period;
}

std::optional<DecimalRules> rules_with_summer_time(const Input& input, DecimalRules rules,
                                                   const Timeline& timeline, Time from) {
  if (rules.period == 0 || timeline.zone().is_none()) return std::nullopt;
  const Decimal most =
      std::min(input.scale.value(max_time) - 2 * rules.period, 10'000 * rules.period);
  const Decimal end = std::min(input.scale.value(latest_end(input.instance, from)), most);
  const TimeZone& zone = timeline.zone();
  const UnixTime last = end < most ? timeline.unix_time(end) : UnixTime::max();
  if (!zone.changes_between(timeline.zero(), last)) return std::nullopt;
  Sequence as_listed(input.instance.size());
  std::iota(as_listed.begin(), as_listed.end(), 0);
  if (end == most &&
      4 * input.scale.value(from + evaluate(input.instance, as_listed).makespan()) > most) {
    throw InputError(
        "the plan is too long for its steps of time to follow summer time; round the times with "
        "`--round`, or plan without summer time, with `--time-zone none`",
        {{"time-zone", "none"}});
  }
  const Moment zero = zone.shown_at(timeline.zero());
  const auto passed = [&](Decimal shown) {
    return timeline.length(zone.first_time(zero + (timeline.unix_time(shown) - timeline.zero())) -
                           timeline.zero());
  };
  for (std::size_t machine = 0; machine < 2; ++machine) {
    DecimalSpans& closed = rules.closed.at(machine);
    for (Decimal week = 0; week <= end; week += rules.period) {
      for (const auto& [first, last] : rules.recurring.at(machine))
        closed.emplace_back(std::max<Decimal>(0, passed(week + first)), passed(week + last));
    }
  }
  rules.recurring = {};
  rules.period = 0;
  return rules;
}

}  // namespace flowlag
