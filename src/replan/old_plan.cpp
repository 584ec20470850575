#include "replan/old_plan.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/files.hpp"
#include "io/jobs/timeline.hpp"
#include "io/option_record.hpp"
#include "io/text.hpp"
#include "results/figures.hpp"
#include "results/sequence_text.hpp"
#include "system/files.hpp"

namespace flowlag {
namespace {

// From the plan's unit and time 0 to the input's.
void convert_times(Plan& plan, const Input& input) {
  const Timeline today = input.timeline();
  const Decimal shift = plan.dated ? 0 : time_today(0, plan.settings, input);
  const TimeUnit* const unit = time_unit(plan.settings.unit);
  for (PlanRow& row : plan.rows) {
    for (std::optional<Decimal>& time : row.times) {
      if (!time) continue;
      if (plan.dated) {
        time =
            today.length(UnixTime(static_cast<std::int64_t>(*time / decimal_one)) - today.zero());
      } else if (magnitude(*time) > decimal_ceiling) {
        throw InputError(row.line, fmt::format("job {}: a time is out of range", row.job));
      } else {
        time =
            shift + (unit && today.unit() ? *time * unit->milliseconds / today.unit()->milliseconds
                                          : *time);
      }
    }
  }
  plan.dated = false;
}

}  // namespace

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

Decimal time_today(Decimal time, const Settings& settings, const Input& input) {
  const Timeline today = input.timeline();
  const TimeUnit* const unit = time_unit(settings.unit);
  time = std::clamp(time, -decimal_ceiling, decimal_ceiling);
  if (unit != nullptr && today.unit() != nullptr)
    time = time * unit->milliseconds / today.unit()->milliseconds;
  if (settings.flags.clock.empty() || !today.clock()) return time;
  // A plan without a zone is in today's.
  ReadOptions then{.clock = settings.flags.clock,
                   .time_zone = settings.flags.time_zone,
                   .dates = settings.flags.dates};
  if (then.time_zone == "none" || today.zone().is_none()) then.time_zone = input.asked.time_zone;
  return time + today.length(Timeline(then, nullptr).zero() - today.zero());
}

Plan rows_for(Plan plan, const Input& input) {
  naming_file(plan.name, [&] {
    add_result_times(plan);
    if (!plan.unread.empty()) throw InputError(plan.unread);
    restore_names(plan, input.instance);
    std::unordered_set<std::string_view> names;
    for (const PlanRow& row : plan.rows) {
      if (!names.insert(row.job).second)
        throw InputError(row.line, fmt::format("job {} is in the plan twice", in_quotes(row.job)));
    }
    plan.gap.clear();  // a start alone says that work is under way
    sort_by_time(plan);
    if (plan.timed) convert_times(plan, input);
  });
  for (std::string& warning : plan.warnings) warning.insert(0, plan.name + ": ");
  return plan;
}

Plan order_for(Plan plan, const Input& input) {
  restore_names(plan, input.instance);
  Plan sorted = plan;
  sort_by_time(sorted);
  if (names_in(sorted) != names_in(plan))
    plan.warnings.emplace_back("the order is that of the rows, and not of their times");
  for (std::string& warning : plan.warnings) warning.insert(0, plan.name + ": ");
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
                      const std::vector<std::string>& done) {
  const std::unordered_set<std::string_view> finished(done.begin(), done.end());
  const Instance& instance = input.instance;
  const Sequence jobs = jobs_of(old, instance);
  Changes changes;
  std::vector<std::size_t> row_of(instance.size(), SIZE_MAX);
  for (std::size_t row = 0; row < jobs.size(); ++row) {
    if (jobs[row] >= 0) row_of[jobs[row]] = row;
    if (jobs[row] < 0 && !finished.contains(old.rows[row].job))
      changes.gone.push_back(old.rows[row].job);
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
      if (old.rows[row].times[3]) end = old.rows[row].times[3];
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
