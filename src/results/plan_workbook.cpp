#include "results/plan_workbook.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/option_record.hpp"
#include "io/text.hpp"
#include "results/figures.hpp"
#include "results/machine_sheet.hpp"
#include "results/schedule_columns.hpp"
#include "results/sequence_text.hpp"
#include "results/settings.hpp"
#include "results/sheets.hpp"

namespace flowlag {
namespace {

void add_schedule_sheet(WorkbookWriter& book, const Input& input, const Solution& solution,
                        const std::optional<Clock>& clock) {
  const auto columns = schedule_columns(input);
  std::vector<std::size_t> widths(columns.size() + 1, clock ? clock->text(0).size() + 1 : 13);
  widths[0] = name_width(input);
  for (std::size_t index = 0; index < columns.size(); ++index) {
    if (columns[index].kind == ScheduleColumn::number) widths[index + 1] = 9;
  }
  for (const KeptColumn& column : input.kept) widths.push_back(width_of(column));
  std::vector<const char*> facts;  // empty, for what the floor reports
  for (std::size_t fact = 0; fact < fact_names.size(); ++fact) {
    const std::size_t kind = fact % facts_per_machine;
    if (kind == pieces_fact || (kind == setup_fact && !input.instance.has_setups())) continue;
    facts.push_back(fact_names.at(fact));
    widths.push_back(kind == left_fact ? 9 : widths[1]);
  }
  SheetWriter sheet(book, "Schedule", widths);
  sheet.row().text("job");
  for (const ScheduleColumn& column : columns) sheet.text(column.name);
  for (const KeptColumn& column : input.kept) sheet.text(heading_of(column));
  for (const char* const heading : facts) sheet.text(heading);
  for (const ScheduledJob& entry : solution.schedule) {
    const Job& job = input.instance.jobs()[entry.job];
    sheet.row().text(job.name);
    for (const ScheduleColumn& column : columns) {
      const std::optional<Time> value = column.value(entry);
      if (!value) {
        sheet.blank();
      } else if (clock && column.kind != ScheduleColumn::number) {
        add_time(sheet, *clock, *value, SheetWriter::Day::date,
                 column.kind == ScheduleColumn::limit);
      } else {
        sheet.number(column.scale.text(*value));
      }
    }
    add_kept(sheet, input, entry.job);
  }
}

// The latest first.
void add_late_jobs(SheetWriter& sheet, const Input& input, std::vector<ScheduledJob> schedule,
                   const std::optional<Clock>& clock) {
  const std::vector<Job>& jobs = input.instance.jobs();
  const auto lateness = [&](const ScheduledJob& entry) {
    return entry.end2 - jobs[entry.job].due.value_or(entry.end2);
  };
  std::ranges::stable_sort(schedule, std::greater(), lateness);
  for (const ScheduledJob& entry : schedule) {
    if (lateness(entry) <= 0) break;
    const auto when = [&](Time time) { return clock ? clock->text(time) : input.scale.text(time); };
    const Time due = jobs[entry.job].due.value_or(0);
    sheet.row().text("Late: " + jobs[entry.job].name);
    sheet.text(fmt::format("by {}{}{}: due {}, ends {}", input.scale.text(lateness(entry)),
                           input.unit.empty() ? "" : " ", input.unit,
                           clock ? clock->limit_text(due) : when(due), when(entry.end2)));
  }
}

void add_summary_sheet(WorkbookWriter& book, const Input& input, const Result& result,
                       const Occasion& occasion) {
  const std::optional<Clock>& clock = occasion.clock;
  const Figures figures = figures_of(input, result, occasion.past);
  const Ready ready = input.instance.ready();
  SheetWriter sheet(book, "Summary", {28, 62}, 1, true);
  const auto time = [&](std::string_view label, Time value) {
    sheet.row().text(label).number(input.scale.text(value));
  };
  const auto cost = [&](std::string_view label, Time value) {
    sheet.row().text(label).number(input.objective_scale().text(value));
  };
  const std::string status = result.optimal() ? "proved optimal" : "not proved optimal";
  sheet.row().text("Status").text(
      occasion.given ? "in the given order"
                     : status + condition_text(result.first.size(), result.last.size()) +
                           breaches_text(occasion));
  if (input.book) sheet.row().text("Minimised").text(objective_text(input));
  cost(input.book ? "Objective" : "Total completion time", result.objective);
  if (!occasion.given) {
    cost("Lower bound", result.lower_bound);
    sheet.row().text("Gap in percent").number(fmt::to_string(100 * result.gap));
  }
  if (figures.file_order) {
    cost("Total in the file's order", *figures.file_order);
    sheet.row().text("Saving in percent").number(fmt::to_string(figures.saving_percent));
  }
  if (book_parts(input).due_dates)
    sheet.row().text("Late jobs").number(fmt::to_string(figures.late.size()));
  add_late_jobs(sheet, input, result.schedule, clock);
  for (const auto& [label, text] : occasion_lines(input, result, occasion, 1000))
    sheet.row().text(label).text(text);
  time("Makespan", result.makespan());
  sheet.row().text("Mean completion time").number(fmt::to_string(figures.mean_completion));
  time("Idle time of machine 1", figures.idle[0]);
  time("Idle time of machine 2", figures.idle[1]);
  time("Ready time of machine 1", ready.machine1);
  time("Ready time of machine 2", ready.machine2);
  sheet.row().text("Lags").text(name_of(input.instance.lags()));
  if (!input.unit.empty()) sheet.row().text("Unit").text(input.unit);
  if (clock) add_time(sheet.row().text("Time 0"), *clock, 0, SheetWriter::Day::date);
  const auto long_text = [&](std::string_view label, const std::string& text) {
    for (const std::string_view piece : cell_sized(text)) sheet.row().text(label).text(piece);
  };
  if (!flags_member(input).empty())
    long_text(input.book ? "Order book" : "Flags", book_record(input.asked));
  long_text("Record", settings_json(input, result, occasion, false));
  for (const std::string& warning : in_flags(input.warnings))
    sheet.row().text("Warning").text(warning);
}

}  // namespace

std::string plan_workbook(const Input& input, const Result& result, const Occasion& occasion) {
  constexpr std::size_t most_printed =
      10'000;  // jobs; with more, it might be too large to read back
  WorkbookWriter book;
  add_schedule_sheet(book, input, result, occasion.clock);
  add_summary_sheet(book, input, result, occasion);
  for (std::size_t machine = 0; machine < 2 && input.instance.size() <= most_printed; ++machine) {
    add_machine_sheet(book, input, result, occasion.clock, machine,
                      occasion.past ? std::optional(occasion.past->now) : std::nullopt);
  }
  return book.finish();
}

}  // namespace flowlag
