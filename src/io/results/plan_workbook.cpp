#include "io/results/plan_workbook.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/results/book_record.hpp"
#include "io/results/figures.hpp"
#include "io/results/schedule_columns.hpp"
#include "io/results/sequence_text.hpp"
#include "io/results/xlsx_writer.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

SheetWriter schedule_sheet(const Input& input, const Solution& solution,
                           const std::optional<Clock>& clock) {
  const auto columns = schedule_columns(input);
  std::vector<std::size_t> widths(columns.size() + 1, clock ? clock->text(0).size() + 1 : 13);
  widths[0] = 6;
  for (const Job& job : input.instance.jobs())
    widths[0] = std::clamp<std::size_t>(character_count(job.name), widths[0], 60);
  SheetWriter sheet("Schedule", widths);
  sheet.row().text("job");
  for (const ScheduleColumn& column : columns) sheet.text(column.name);
  for (const ScheduledJob& entry : solution.schedule) {
    const Job& job = input.instance.jobs()[entry.job];
    sheet.row().text(job.name);
    for (const ScheduleColumn& column : columns) {
      const std::optional<Time> value = column.value(entry);
      if (!value) {
        sheet.blank();
      } else if (clock && column.is_moment) {
        sheet.date(clock->at(*value), clock->precision());
      } else {
        sheet.number(column.scale.text(*value));
      }
    }
  }
  return sheet;
}

SheetWriter summary_sheet(const Input& input, const Result& result,
                          const std::optional<Clock>& clock) {
  const Figures figures = figures_of(input, result);
  const Ready ready = input.instance.ready();
  SheetWriter sheet("Summary", {28, 24});
  const auto time = [&](std::string_view label, Time value) {
    sheet.row().text(label).number(input.scale.text(value));
  };
  const auto cost = [&](std::string_view label, Time value) {
    sheet.row().text(label).number(input.objective_scale().text(value));
  };
  sheet.row().text("Status").text((result.optimal() ? "proved optimal" : "not proved optimal") +
                                  condition_text(result.first.size(), result.last.size()));
  if (input.book) sheet.row().text("Minimised").text(objective_text(input));
  cost(input.book ? "Objective" : "Total completion time", result.objective);
  cost("Lower bound", result.lower_bound);
  sheet.row().text("Gap in percent").number(fmt::to_string(100 * result.gap));
  if (figures.file_order) {
    cost("Total in the file's order", *figures.file_order);
    sheet.row().text("Saving in percent").number(fmt::to_string(figures.saving_percent));
  }
  if (book_parts(input).due_dates)
    sheet.row().text("Late jobs").number(fmt::to_string(figures.late.size()));
  time("Makespan", result.makespan());
  sheet.row().text("Mean completion time").number(fmt::to_string(figures.mean_completion));
  time("Idle time of machine 1", figures.idle[0]);
  time("Idle time of machine 2", figures.idle[1]);
  time("Ready time of machine 1", ready.machine1);
  time("Ready time of machine 2", ready.machine2);
  sheet.row().text("Lags").text(name_of(input.instance.lags()));
  if (!input.unit.empty()) sheet.row().text("Unit").text(input.unit);
  if (clock) sheet.row().text("Time 0").date(clock->at(0), clock->precision());
  if (input.book) sheet.row().text("Order book").text(book_record(input.asked));
  for (const std::string& warning : input.warnings) sheet.row().text("Warning").text(warning);
  return sheet;
}

}  // namespace

std::string plan_workbook(const Input& input, const Result& result,
                          const std::optional<Clock>& clock) {
  std::vector<SheetWriter> sheets;
  sheets.push_back(schedule_sheet(input, result, clock));
  sheets.push_back(summary_sheet(input, result, clock));
  return packed_workbook(std::move(sheets));
}

}  // namespace flowlag
