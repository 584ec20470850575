// The times of a schedule against the jobs, the machines, the hours and the dates.
#include <algorithm>
#include <span>
#include <tuple>

#include <fmt/ranges.h>

#include "check/inspection.hpp"
#include "io/text.hpp"
#include "results/schedule_columns.hpp"

namespace flowlag {

void Inspection::check_schedule(const Json& rows) {
  if (rows.size() != order_.size())
    return fault("the schedule has {} entries for {} jobs", rows.size(), order_.size());
  Timetable table;
  for (const Json& row : rows) {
    const Job& job = *order_[table.plan.rows.size()];
    if (row.at("job").string() != job.name) {
      return fault("job {}: the sequence has it at position {}, but the schedule has {} there",
                   job.name, table.plan.rows.size() + 1, in_quotes(row.at("job").string()));
    }
    auto& times = table.plan.rows.emplace_back().times;
    for (std::size_t index = 0; index < times.size(); ++index) {
      const char* const key = plan_times[index];
      if (index < 4 || row.find(key)) times[index] = time(row.at(key).decimal());
    }
    if (input_.book) check_repeated(row, job, times[3].value_or(0));
  }
  check_times(table);
  // Times between the steps can gain a little after a closure, and no bound may ignore that.
  if (sound()) earliest_ = std::min(earliest_, findings_.objective.value_or(0));
}

void Inspection::check_times(const Timetable& table) {
  Times previous{0, findings_.ready[0], 0, findings_.ready[1]};
  Decimal total = 0;
  for (std::size_t position = 0; position < order_.size(); ++position) {
    const PlanRow& row = table.plan.rows[position];
    const std::size_t known = findings_.faults.size();
    const Times times = {row.times[0].value_or(0), row.times[1].value_or(0),
                         row.times[2].value_or(0), row.times[3].value_or(0)};
    check_job(table, position, times, previous);
    check_setups(table, position, times, previous);
    check_dates(table, *order_[position], times);
    for (std::string& text : std::span(findings_.faults).subspan(known))
      text = InputError::at_line(row.line, text);
    total = timing_.objective_after(total, *order_[position], times.end2);
    previous = times;
  }
  findings_.objective = total;
  if (sound())
    verified(
        "the schedule keeps every processing time, {}{}every {} lag, and one order on both "
        "machines",
        input_.instance.has_setups() ? "every setup, " : "",
        findings_.ready == DecimalReady{} ? "" : "the ready times, ",
        name_of(input_.instance.lags()));
  std::vector<std::string_view> rules;
  if (parts_.releases) rules.emplace_back("every release date");
  if (parts_.deadlines) rules.emplace_back("every deadline");
  if (parts_.hours)
    rules.emplace_back(input_.instance.rules().pauses ? "the working hours"
                                                      : "the working hours, without pauses");
  if (sound() && !rules.empty()) verified("it keeps {}", fmt::join(rules, " and "));
}

void Inspection::check_total(const Timetable& table) {
  findings_.unverified = table.assumed;
  const Decimal blur = table.blur * std::ssize(order_);
  Decimal total = findings_.objective.value_or(0);
  if (2 * table.blur >= input_.scale.step()) {
    findings_.unverified.emplace_back(fmt::format(
        "the dates are rounded, so differences of up to {:.3g} ms are not checked",
        static_cast<double>(2 * table.blur * table.unit) / static_cast<double>(decimal_one)));
    if (magnitude(total - earliest_) <= 2 * blur) findings_.objective = total = earliest_;
  }
  if (!sound()) return;
  if (total > earliest_)
    verified("with every job as early as it can be, this order would total {}", to_text(earliest_));
  if (const auto claimed = table.plan.objective) {
    const bool same = magnitude(*claimed - total) <= blur + total / power_of_ten(14);
    findings_.unverified.push_back(
        same ? "the summary's status, bound and other figures; the result's JSON can be checked"
             : fmt::format("the summary, whose total of {} is not this plan's", to_text(*claimed)));
  }
}

// What a row of a result says of its job, beside the times.
void Inspection::check_repeated(const Json& row, const Job& job, Decimal end) {
  const auto expect = [&](std::string_view key, Scale scale, std::optional<Time> value) {
    const auto given = row.find(key);
    if (!given) return;
    const Decimal wanted = scale.value(value.value_or(0));
    const Decimal shown = key == "lateness" ? end - wanted : wanted;
    if (!value || scale.restored(given->decimal()) != shown)
      fault("job {}: its {} is given as {}, but {}", job.name, key, to_text(given->decimal()),
            value ? "is " + to_text(shown) : "it has none");
  };
  expect("weight", input_.weight_scale, job.weight);
  expect("release", input_.scale, job.release);
  expect("due", input_.scale, job.due);
  expect("deadline", input_.scale, job.deadline);
  expect("lateness", input_.scale, job.due);
}

void Inspection::check_dates(const Timetable& table, const Job& job, const Times& times) {
  const Decimal release = input_.scale.value(job.release);
  if (release > 0 && times.start1 + 2 * table.blur < release) {
    fault("job {}: it starts at {}, before its release at {}", job.name, table.text(times.start1),
          table.text(release));
  }
  if (misses_deadline(job, times.end2 - 2 * table.blur)) {
    fault("job {}: it ends at {}, after its deadline of {}", job.name, table.text(times.end2),
          table.text(input_.scale.value(job.deadline.value_or(0))));
  }
}

// Between closures a setup may have several places, and a plan may name any of them.
void Inspection::check_setups(const Timetable& table, std::size_t position, const Times& times,
                              const Times& previous) {
  const Job& job = *order_[position];
  const Decimal slack = 2 * table.blur;
  for (const auto& [machine, free, setup, start] :
       {std::tuple{0, previous.end1, input_.scale.value(job.setup1), times.start1},
        std::tuple{1, previous.end2, input_.scale.value(job.setup2), times.start2}}) {
    const char* const name = plan_times[4 + machine];
    const auto given = table.plan.rows[position].times[4 + machine];
    const OpenHours& hours = timing_.hours.at(machine);
    if (!given) continue;
    if (hours.always_open() || setup == 0) {
      if (magnitude(*given - start + setup) > slack)
        fault("job {}: {} is given as {}, but that setup starts at {}", job.name, name,
              table.text(*given), table.text(start - setup));
      continue;
    }
    const Stint stint = hours.starting(*given - slack, setup);
    if (*given + slack < free || stint.start > *given + slack || stint.end > start + slack) {
      fault(
          "job {}: {} is given as {}, but from then the setup does not fit the working hours "
          "between {} and {}",
          job.name, name, table.text(*given), table.text(free), table.text(start));
    }
  }
}

// The lag runs between real work, so an operation neither starts nor ends in a closure.
void Inspection::check_hours(const Timetable& table, const Job& job, int machine, Stint stint,
                             Decimal length) {
  const OpenHours& hours = timing_.hours.at(machine - 1);
  const Decimal slack = 2 * table.blur;
  const Decimal doubt = slack < input_.scale.step() ? 0 : slack;  // else times were rounded
  const Decimal work = hours.open_between(stint.start, stint.end);
  if (hours.open_between(stint.start - doubt, stint.start + doubt + 1) == 0) {
    fault("job {}: it starts on machine {} at {}, when that is closed", job.name, machine,
          table.text(stint.start));
  } else if (hours.open_between(stint.end - doubt - 1, stint.end + doubt) == 0) {
    fault("job {}: it ends on machine {} at {}, when that is closed", job.name, machine,
          table.text(stint.end));
  } else if (!input_.instance.rules().pauses && stint.end - stint.start - work > slack) {
    fault("job {}: machine {} closes between {} and {}, but work may not pause", job.name, machine,
          table.text(stint.start), table.text(stint.end));
  } else if (magnitude(work - length) > slack) {
    fault("job {}: it runs for {} in the working hours of machine {}, but p{} is {}", job.name,
          to_text(work), machine, machine, to_text(length));
  }
}

void Inspection::check_job(const Timetable& table, std::size_t position, const Times& times,
                           const Times& previous) {
  const Job& job = *order_[position];
  const Scale scale = input_.scale;
  const Decimal slack = 2 * table.blur;
  for (const auto& [machine, start, end, free, setup, length] :
       {std::tuple{1, times.start1, times.end1, previous.end1, job.setup1, job.p1},
        std::tuple{2, times.start2, times.end2, previous.end2, job.setup2, job.p2}}) {
    const OpenHours& hours = timing_.hours.at(machine - 1);
    const bool early = hours.starting(free - slack, scale.value(setup)).end > start;
    if (early && machine == 2 && position > 0 && start < previous.start2) {
      fault("job {}: it overtakes job {}, but both machines must take the jobs in one order",
            job.name, order_[position - 1]->name);
    } else if (early && setup > 0 && !hours.always_open()) {
      fault("job {}: it starts on machine {} at {}, but its setup cannot end before {}", job.name,
            machine, table.text(start), table.text(hours.starting(free, scale.value(setup)).end));
    } else if (early) {
      fault("job {}: {} starts on machine {} at {}, before that is free at {}", job.name,
            setup > 0 ? "its setup" : "it", machine, table.text(start - scale.value(setup)),
            table.text(free));
    }
    if (length > 0 && !hours.always_open()) {
      check_hours(table, job, machine, {start, end}, scale.value(length));
    } else if (magnitude(end - start - scale.value(length)) > slack) {
      fault("job {}: it runs for {} on machine {}, but p{} is {}", job.name, to_text(end - start),
            machine, machine, scale.text(length));
    }
  }
  const Decimal wait = times.start2 - times.end1;
  if (wait + slack < scale.value(job.lag))
    fault("job {}: it waits {}, less than its lag of {}", job.name, to_text(wait),
          scale.text(job.lag));
  if (const auto longest = timing_.order(job).max_lag; longest && wait - slack > *longest) {
    fault("job {}: it waits {}, more than its {} of {}", job.name, to_text(wait),
          job.max_lag ? "max_lag" : "exact lag", to_text(*longest));
  }
}

}  // namespace flowlag
