#include "replan/replan.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/jobs/timeline.hpp"
#include "io/text.hpp"
#include "model/book.hpp"
#include "model/validation.hpp"
#include "replan/orders.hpp"
#include "search/monitor.hpp"

namespace flowlag {
namespace {

Decimal now_from(const std::string& text, const Timeline& timeline) {
  if (const std::optional<Decimal> number = timeline.number(text)) return *number;
  if (parse_time_of_day(text))
    throw InputError(fmt::format("{} needs its date, as in \"2026-03-05 11:00\"", in_quotes(text)));
  return timeline.time(parse_moment(text));
}

Time nearest_step(Decimal value, Scale scale) {
  const Decimal steps = (magnitude(value) + scale.step() / 2) / scale.step();
  if (steps > max_time)
    throw InputError(fmt::format("the time {} is out of range", to_text(value)));
  return static_cast<Time>(value < 0 ? -steps : steps);
}

// The coarsest that holds `now` and all that began before, or else the finest that fits the range.
Scale scale_for(const Input& input, const Plan& old, Decimal now) {
  std::vector<Decimal> times{now};
  Decimal largest = input.scale.value(horizon(input.instance)) + now;
  for (const PlanRow& row : old.rows) {
    for (const std::optional<Decimal>& time : row.times) {
      if (time && row.times[0] < now) times.push_back(*time);
      largest = std::max(largest, magnitude(time.value_or(0)));
    }
  }
  for (const Job& job : input.instance.jobs()) {
    for (const Time date : {job.due.value_or(0), job.deadline.value_or(0)})
      largest = std::max(largest, magnitude(input.scale.value(date)));
  }
  Scale scale = input.scale;
  const auto fits = [&](Decimal time) {
    const Decimal rest = magnitude(time) % scale.step();
    return std::min(rest, scale.step() - rest) <= magnitude(time) / power_of_ten(12) + 2;
  };
  while (!std::ranges::all_of(times, fits) && scale.places < 6 &&
         largest <= Scale{scale.places + 1}.value(max_time))
    ++scale.places;
  return scale;
}

Time open_time(const Calendar& hours, Time from, Time to) {
  return hours.work_until(std::max<Time>(0, to)) - hours.work_until(std::max<Time>(0, from));
}

}  // namespace

Replan::Replan(Input today, const OldPlan& old, const std::string& now, const std::string& freeze)
    : whole_(std::move(today)), name_(old.name()), old_(old.rows_for(whole_)) {
  if (!old_.timed)
    throw InputError(name_ +
                     ": to replan, it needs the columns job, start1, end1, start2 and end2");
  const Timeline timeline{time_unit(whole_.unit), clock_of(whole_.asked)};
  const Decimal moment = naming_file("--now", [&] { return now_from(now, timeline); });
  if (moment < 0) throw InputError("--now is before time 0");
  whole_ = with_scale(whole_, scale_for(whole_, old_, moment));
  whole_.warnings.insert(whole_.warnings.end(), old_.warnings.begin(), old_.warnings.end());
  past_.now = naming_file("--now", [&] { return nearest_step(moment, whole_.scale); });
  naming_file(name_, [&] { keep_started(); });
  if (started_.size() == whole_.instance.size()) return;
  rest_ = rest_of(whole_, past_.started, past_.free);

  const bool counted = freeze.size() < 10 && std::ranges::all_of(freeze, is_digit);
  const std::optional<Decimal> amount =
      freeze.empty() ? 0 : naming_file("--freeze", [&] { return timeline.number(freeze); });
  if (!amount || *amount < 0 || (!counted && parse_decimal(freeze)))
    throw InputError("--freeze takes a number of jobs, such as 3, or a duration, such as 2h");
  const Sequence jobs = jobs_of(old_, rest_->instance);
  for (std::size_t row = 0; row < jobs.size(); ++row) {
    if (jobs[row] < 0) continue;
    old_order_.push_back(jobs[row]);
    if (counted ? std::ssize(frozen_) < *amount / decimal_one
                : old_.rows[row].times[0] < moment + *amount)
      frozen_.push_back(jobs[row]);
  }
}

std::string Replan::time_text(Time time) const {
  const std::optional<Moment> zero = clock_of(whole_.asked);
  return zero ? Clock(*zero, whole_, {&time, 1}).text(time) : whole_.scale.text(time);
}

void Replan::warn(const PlanRow& row, const std::string& text) {
  whole_.warnings.push_back(fmt::format(
      "{}: {}", name_, InputError::at_line(row.line, fmt::format("job {}: {}", row.job, text))));
}

void Replan::keep_started() {
  const Instance& instance = whole_.instance;
  const Sequence jobs = jobs_of(old_, instance);
  const auto has_begun = [&](const PlanRow& row) {
    return std::ranges::any_of(row.times, [&](const std::optional<Decimal>& time) {
      return time && nearest_step(*time, whole_.scale) < past_.now;
    });
  };
  const auto begun =
      old_.rows.rend() - std::find_if(old_.rows.rbegin(), old_.rows.rend(), has_begun);
  Ready free{-unbounded, -unbounded};
  for (std::ptrdiff_t index = 0; index < begun; ++index) {
    const PlanRow& row = old_.rows[index];
    const std::optional<ScheduledJob> kept = kept_times(row, jobs[index], free);
    if (!kept) break;
    free = {kept->end1, kept->end2};
    ++(kept->end2 <= past_.now ? past_.done : past_.under_way);
    if (kept->job >= 0) {
      compare_with_today(row, *kept);
      started_.push_back(*kept);
      past_.started.push_back(kept->job);
    } else if (kept->end2 > past_.now) {
      warn(row, fmt::format("it has started, but is gone from the file; the machines stay reserved "
                            "for it until {} and {}, unless you delete its row from the old plan",
                            time_text(kept->end1), time_text(kept->end2)));
    }
  }
  past_.free = {std::max({free.machine1, past_.now, instance.ready().machine1}),
                std::max({free.machine2, past_.now, instance.ready().machine2})};
}

// Typed times stand. What they make impossible moves later, and the job may then not have started.
std::optional<ScheduledJob> Replan::kept_times(const PlanRow& row, JobId id, Ready free) {
  const auto time = [&](std::size_t index) {
    return nearest_step(row.times[index].value_or(0), whole_.scale);
  };
  const ScheduledJob planned{id, time(0), time(1), time(2), time(3)};
  if (planned.end1 < planned.start1 || planned.end2 < planned.start2)
    throw InputError(row.line,
                     fmt::format("job {}: it ends before it starts; type its end too", row.job));
  if (id < 0 && planned.end2 <= std::min<Time>(0, past_.now)) return planned;
  const Book book(whole_.instance.rules());
  const Job job = id < 0 ? Job{.lag = std::min<Time>(0, planned.start2 - planned.end1)}
                         : whole_.instance.jobs()[id];
  const auto run_after = [](const Calendar& hours, Time setup, Time length, Time ready,
                            Time start) {
    const Run run = hours.earliest(
        length, std::max(start, hours.earliest(setup, std::max<Time>(0, ready)).end));
    if (run.end >= unbounded) throw InputError("a started job no longer fits the working hours");
    return run;
  };
  ScheduledJob kept = planned;
  const Time slack = whole_.scale.places > 3 ? 1 : 0;  // of dates that were rounded
  if (kept.start1 + slack < free.machine1) {
    const Run run = run_after(book.hours1(), job.setup1,
                              open_time(book.hours1(), kept.start1, kept.end1), free.machine1, 0);
    if (free.machine1 >= past_.now) return std::nullopt;
    kept.start1 = run.start, kept.end1 = run.end;
  }
  if (kept.start2 >= past_.now ||
      kept.start2 + slack < std::max(free.machine2, kept.end1 + std::min<Time>(0, job.lag))) {
    const Time length = id < 0 ? open_time(book.hours2(), kept.start2, kept.end2) : job.p2;
    const Time ready = std::max(free.machine2, whole_.instance.ready().machine2);
    const Run run = run_after(book.hours2(), job.setup2, length, ready,
                              std::max(kept.start2, kept.end1 + job.lag));
    kept.start2 = run.start, kept.end2 = run.end;
  }
  kept.start1 = std::max(kept.start1, free.machine1);
  kept.start2 = std::max(kept.start2, free.machine2);
  for (const auto& [machine, was, is] :
       {std::tuple{0, Run{planned.start1, planned.end1}, Run{kept.start1, kept.end1}},
        std::tuple{1, Run{planned.start2, planned.end2}, Run{kept.start2, kept.end2}}}) {
    if (std::abs(was.start - is.start) + std::abs(was.end - is.end) <= 4 * slack) continue;
    warn(row, fmt::format("it cannot keep its times on {}, and is taken to run there from {} to {}",
                          whole_.machine_name(machine), time_text(is.start), time_text(is.end)));
  }
  return kept;
}

void Replan::compare_with_today(const PlanRow& row, const ScheduledJob& kept) {
  const Instance& instance = whole_.instance;
  const Book book(instance.rules());
  const Order job = order_of(instance.jobs()[kept.job], instance.lags());
  const Scale scale = whole_.scale;
  if (kept.start1 < 0 || book.hours1().work_until(kept.start1) < job.setup1 ||
      book.hours2().work_until(std::max<Time>(0, kept.start2)) < job.setup2) {
    throw InputError(row.line, fmt::format("job {}: it or its setup starts before time 0; give an "
                                           "earlier --clock",
                                           row.job));
  }
  const Time slack = scale.places > 3 ? 2 : 0;
  for (const auto& [machine, length, wanted] :
       {std::tuple{0, open_time(book.hours1(), kept.start1, kept.end1), job.p1},
        std::tuple{1, open_time(book.hours2(), kept.start2, kept.end2), job.p2}}) {
    if (std::abs(length - wanted) <= slack) continue;
    warn(row,
         fmt::format(
             "it has {} of working time on {}, but the file says {}; the plan's times are kept",
             scale.text(length), whole_.machine_name(machine), scale.text(wanted)));
  }
  if (const Time wait = kept.start2 - kept.end1;
      wait + slack < job.lag || wait - slack > job.max_lag)
    warn(row, fmt::format("it waits {} between the machines, which its lag does not allow",
                          scale.text(wait)));
  if (kept.start1 + slack < job.release) warn(row, "it has started before its release");
  if (kept.end2 > job.deadline) warn(row, "it has started, and misses its deadline");
  for (const auto& [earlier, later] : instance.rules().before) {
    if (later == kept.job && std::ranges::count(past_.started, earlier) == 0)
      warn(row, fmt::format("it has started, but should come after job {}",
                            instance.jobs()[earlier].name));
  }
}

void Replan::prepare(Options& options) const {
  if (!rest_) return;
  if (!frozen_.empty()) options.first = frozen_;
  Sequence order = old_order_;
  for (const Sequence* const fixed : {&options.first, &options.last}) {
    for (const JobId job : *fixed) std::erase(order, job);
  }
  options.start = completed(rest_->instance, order, options);
}

Result Replan::joined(Result rest) const {
  const Instance& instance = whole_.instance;
  if (rest_) stay_near(rest_->instance, old_order_, rest);
  const Sequence ids = jobs_left_out(instance, past_.started, "");
  for (Sequence* const jobs : {&rest.sequence, &rest.first, &rest.last, &rest.conflict}) {
    for (JobId& job : *jobs) job = ids[job];
  }
  for (ScheduledJob& entry : rest.schedule) entry.job = ids[entry.job];
  rest.first.insert(rest.first.begin(), past_.started.begin(), past_.started.end());
  if (rest_ && !rest.has_schedule()) return rest;
  rest.sequence.insert(rest.sequence.begin(), past_.started.begin(), past_.started.end());
  rest.schedule.insert(rest.schedule.begin(), started_.begin(), started_.end());
  const Book book(instance.rules());
  Time cost = 0;
  for (const ScheduledJob& entry : started_) {
    cost += book.cost(order_of(instance.jobs()[entry.job], instance.lags()), entry.end2,
                      entry.job == rest.sequence.back());
  }
  for (Time* const value : {&rest.objective, &rest.lower_bound, &rest.lb_pmtn}) *value += cost;
  if (rest.h1) *rest.h1 += cost;
  for (HistoryPoint& point : rest.history) point.objective += cost, point.lower_bound += cost;
  rest.gap = gap_between(rest.objective, rest.lower_bound);
  return rest;
}

Occasion Replan::occasion(const Result& whole) const {
  Occasion occasion{.past = past_};
  if (const std::optional<Moment> zero = clock_of(whole_.asked)) {
    std::vector<Time> times{past_.now, past_.free.machine1, past_.free.machine2};
    for (const auto& [job, start1, end1, start2, end2] : started_)
      times.insert(times.end(), {start1, end1, start2, end2});
    occasion.clock.emplace(*zero, whole_, times);
  }
  if (!whole.has_schedule()) return occasion;
  occasion.changes = changes_since(old_, whole_, whole, past_.done);
  occasion.changes->other_objective.reset();
  return occasion;
}

}  // namespace flowlag
