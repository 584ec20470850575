#include "replan/old_plan.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/files.hpp"
#include "io/jobs/timeline.hpp"
#include "io/results/book_record.hpp"
#include "io/results/figures.hpp"
#include "io/results/sequence_text.hpp"
#include "io/text.hpp"
#include "system/files.hpp"

namespace flowlag {
namespace {

ReadOptions flags_of(const Plan& plan) {
  const std::string& record = plan.book.empty() ? plan.flags : plan.book;
  return record.empty() ? ReadOptions() : recorded_flags(parse_json(record));
}

// From the plan's unit and time 0 to the input's.
void convert_times(Plan& plan, const Input& input) {
  const Timeline today{time_unit(input.unit), clock_of(input.asked)};
  const TimeUnit* const unit = time_unit(plan.unit);
  const std::optional<Moment> zero = clock_of(flags_of(plan));
  const Decimal shift = zero && today.clock && !plan.dated ? today.time(*zero) : 0;
  for (PlanRow& row : plan.rows) {
    for (std::optional<Decimal>& time : row.times) {
      if (!time) continue;
      if (plan.dated) {
        time = today.time(
            Moment(std::chrono::milliseconds(static_cast<std::int64_t>(*time / decimal_one))));
      } else if (magnitude(*time) > power_of_ten(28)) {
        throw InputError(row.line, fmt::format("job {}: a time is out of range", row.job));
      } else {
        time = shift +
               (unit && today.unit ? *time * unit->milliseconds / today.unit->milliseconds : *time);
      }
    }
  }
  plan.dated = false;
}

// Those outside a longest rising subsequence.
std::vector<bool> out_of_order(const std::vector<std::size_t>& ranks) {
  std::vector<std::size_t> ends;  // per length, where the best run ends
  std::vector<std::size_t> before(ranks.size());
  for (std::size_t index = 0; index < ranks.size(); ++index) {
    const auto place = std::ranges::lower_bound(ends, ranks[index], {},
                                                [&](std::size_t end) { return ranks[end]; });
    before[index] = place == ends.begin() ? SIZE_MAX : place[-1];
    (place == ends.end() ? ends.emplace_back() : *place) = index;
  }
  std::vector<bool> moved(ranks.size(), true);
  for (std::size_t index = ends.empty() ? SIZE_MAX : ends.back(); index != SIZE_MAX;
       index = before[index])
    moved[index] = false;
  return moved;
}

}  // namespace

OldPlan::OldPlan(std::string name) : name_(std::move(name)) {
  if (names_a_file(name_)) bytes_ = naming_file(name_, [&] { return read_bytes(path_of(name_)); });
}

Plan OldPlan::parsed(const Instance& instance, const ReadOptions& flags) const {
  const PlanOptions options{clock_of(flags), flags.decimal};
  return bytes_ ? parse_plan_with_times(*bytes_, instance, options)
                : read_plan(name_, instance, options);
}

Input OldPlan::read_like(ReadOptions flags,
                         const std::function<Input(const ReadOptions&)>& read) const {
  const Plan plan = naming_file(name_, [&] { return parsed(Instance({Job{}}), flags); });
  ReadOptions recorded = naming_file(name_, [&] { return flags_of(plan); });
  recorded.departed.clear();
  const ReadOptions given = flags;
  adopt_flags(flags, recorded);
  std::string adopted = flags_beyond(flags, given);
  if (!flags.lags && plan.lags == LagKind::exact) {
    flags.lags = plan.lags;
    adopted += " --lags";
  }
  if (flags.ready.empty() && plan.ready.value_or(DecimalReady{}) != DecimalReady{} &&
      clock_of(flags) == clock_of(recorded)) {
    for (const Decimal time : plan.ready.value_or(DecimalReady{}))
      flags.ready.push_back(to_text(time) + (time_unit(plan.unit) ? " " + plan.unit : ""));
    adopted += " --ready";
  }
  const auto attempt = [&] {
    try {
      return read(flags);
    } catch (const std::invalid_argument&) {
      flags.departed = names_in(plan);  // the only difference that these make
      return read(flags);
    }
  };
  Input input = adopted.empty() ? attempt()
                                : naming_file("with the flags that " + name_ + " records", attempt);
  if (!adopted.empty()) input.adopted = fmt::format("From {} {}", name_, adopted);
  return input;
}

Plan OldPlan::rows_for(const Input& input) const {
  return naming_file(name_, [&] {
    Plan plan = parsed(input.instance, input.asked);
    if (!plan.unread.empty()) throw InputError(plan.unread);
    std::unordered_set<std::string_view> names;
    for (const PlanRow& row : plan.rows) {
      if (!names.insert(row.job).second)
        throw InputError(row.line, fmt::format("job {} is in the plan twice", in_quotes(row.job)));
    }
    sort_by_time(plan);
    plan.timed =
        plan.timed && std::all_of(plan.rows[0].times.begin(), plan.rows[0].times.begin() + 4,
                                  [](const auto& time) { return time.has_value(); });
    if (plan.timed) convert_times(plan, input);
    for (std::string& warning : plan.warnings) warning.insert(0, name_ + ": ");
    return plan;
  });
}

Plan OldPlan::order_for(const Input& input) const {
  Plan plan = naming_file(name_, [&] {
    const PlanOptions options{clock_of(input.asked), input.asked.decimal};
    return bytes_ ? parse_plan(*bytes_, input.instance, options)
                  : read_plan(name_, input.instance, options);
  });
  Plan sorted = plan;
  sort_by_time(sorted);
  if (names_in(sorted) != names_in(plan))
    plan.warnings.emplace_back("the order is that of the rows, and not of their times");
  for (std::string& warning : plan.warnings) warning.insert(0, name_ + ": ");
  return plan;
}

Sequence jobs_of(const Plan& plan, const Instance& instance) {
  std::unordered_map<std::string_view, JobId> ids;
  for (const Job& job : instance.jobs()) ids.emplace(job.name, static_cast<JobId>(ids.size()));
  Sequence jobs;
  for (const PlanRow& row : plan.rows) jobs.push_back(ids.contains(row.job) ? ids[row.job] : -1);
  return jobs;
}

Changes changes_since(const Plan& old, const Input& input, const Solution& solution,
                      std::size_t done) {
  const Instance& instance = input.instance;
  const Sequence jobs = jobs_of(old, instance);
  Changes changes;
  std::vector<std::size_t> row_of(instance.size(), SIZE_MAX);
  for (std::size_t row = 0; row < jobs.size(); ++row) {
    if (jobs[row] >= 0) row_of[jobs[row]] = row;
    if (jobs[row] < 0 && row >= done) changes.gone.push_back(old.rows[row].job);
  }
  const bool same = jobs.size() == instance.size() && std::ranges::count(jobs, -1) == 0;
  const Solution other = same ? evaluate(instance, jobs) : Solution();
  if (same) changes.other_objective = other.objective;
  std::vector<std::size_t> rows;
  for (const ScheduledJob& entry : solution.schedule) {
    const Job& job = instance.jobs()[entry.job];
    const std::size_t row = row_of[entry.job];
    std::optional<Decimal> end;
    if (row == SIZE_MAX) {
      changes.added.push_back(job.name);
    } else {
      rows.push_back(row);
      if (same) end = input.scale.value(other.schedule[row].end2);
      if (old.timed) end = old.rows[row].times[3];
    }
    // A date that was rounded may be off by a little.
    const Decimal slack =
        input.scale.places > 3 ? input.scale.step() * std::ssize(jobs) : input.scale.step() / 2;
    const Decimal delay = end ? input.scale.value(entry.end2) - *end : 0;
    changes.later += delay > slack ? 1 : 0;
    changes.earlier += delay < -slack ? 1 : 0;
    const bool was_late =
        end && old.rows[row].late.value_or(job.due && *end > input.scale.value(*job.due) + slack);
    if ((end || row == SIZE_MAX) && is_late(job, entry) != was_late)
      (was_late ? changes.no_longer_late : changes.now_late).push_back(job.name);
  }
  const std::vector<bool> moved = out_of_order(rows);
  for (std::size_t index = 0; index < rows.size(); ++index) {
    if (moved[index]) changes.moved.push_back(old.rows[rows[index]].job);
  }
  return changes;
}

}  // namespace flowlag
