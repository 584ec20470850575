#include "results/machine_sheet.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include <fmt/format.h>

#include "io/text.hpp"
#include "results/figures.hpp"
#include "results/schedule_columns.hpp"

namespace flowlag {
namespace {

constexpr std::size_t widest_column = 60;

std::chrono::sys_days day_of(Moment moment) {
  return std::chrono::floor<std::chrono::days>(moment);
}

std::string day_title(std::chrono::sys_days day) {
  constexpr std::array names{"Sunday",   "Monday", "Tuesday", "Wednesday",
                             "Thursday", "Friday", "Saturday"};
  return fmt::format("{} {}", names.at(std::chrono::weekday(day).c_encoding()), date_text(day));
}

}  // namespace

void add_time(SheetWriter& sheet, const Clock& clock, Time time, SheetWriter::Day shown,
              bool limit) {
  if (const std::optional<Moment> day = limit ? clock.day_ended(time) : std::nullopt) {
    sheet.date(*day, clock.precision(), SheetWriter::Day::whole);
  } else if (clock.repeats(time)) {
    sheet.text(clock.text(time));
  } else {
    sheet.date(clock.at(time), clock.precision(), shown);
  }
}

void add_kept(SheetWriter& sheet, const Input& input, JobId job) {
  for (const KeptColumn& column : input.kept) {
    const std::string& cell = column.cells[job];
    if (cell.empty()) {
      sheet.blank();
    } else {
      is_plain_number(cell) ? sheet.number(cell) : sheet.text(cell);
    }
  }
}

std::size_t name_width(const Input& input) {
  std::size_t width = 6;
  for (const Job& job : input.instance.jobs())
    width = std::clamp(character_count(job.name), width, widest_column);
  return width;
}

std::size_t width_of(const KeptColumn& column) {
  std::size_t width = std::min(character_count(column.heading), widest_column);
  for (const std::string& cell : column.cells)
    width = std::clamp(character_count(cell), width, widest_column);
  return width;
}

void add_machine_sheet(WorkbookWriter& book, const Input& input, const Solution& solution,
                       const std::optional<Clock>& clock, std::size_t machine,
                       std::optional<Time> now) {
  const std::vector<ScheduleColumn> all = schedule_columns(input);
  std::vector<std::pair<const char*, const ScheduleColumn*>> times{{"Start", &all[2 * machine]},
                                                                   {"End", &all[2 * machine + 1]}};
  if (input.instance.has_setups()) times.insert(times.begin(), {"Set up from", &all[4 + machine]});
  const bool dates = book_parts(input).due_dates;
  const std::size_t date_width = clock ? clock->text(0).size() : 10;
  std::vector<std::size_t> widths(times.size(), date_width);
  // The first time of a row is on the day of its band, and so has no date.
  if (date_width == 16) widths[0] = 10;
  widths.push_back(name_width(input));
  for (const KeptColumn& column : input.kept) widths.push_back(width_of(column));
  if (dates) widths.insert(widths.end(), {date_width, 13});

  SheetWriter sheet(book, input.machine_name(machine), widths, 2, true);
  sheet.row().text(fmt::format("Work list: {}", input.machine_name(machine))).row();
  for (const auto& [heading, column] : times) sheet.text(heading);
  sheet.text("Order");
  for (const KeptColumn& column : input.kept) sheet.text(heading_of(column));
  if (dates)
    sheet.text("Due").text(input.unit.empty() ? "Late by"
                                              : fmt::format("Late by ({})", input.unit));

  std::chrono::sys_days day;
  using Day = SheetWriter::Day;
  // With more of its date than `shown` if it is on another day.
  const auto add = [&](Time time, Day shown, bool limit = false) {
    if (!clock) return static_cast<void>(sheet.number(input.scale.text(time)));
    const Moment moment = clock->at(time);
    if (shown == Day::none && day_of(moment) != day) shown = Day::weekday;
    if (day_of(moment) >= day + std::chrono::weeks(1)) shown = Day::date;
    add_time(sheet, *clock, time, shown, limit);
  };
  for (const ScheduledJob& entry : solution.schedule) {
    const Job& job = input.instance.jobs()[entry.job];
    if (now && (machine == 0 ? entry.end1 : entry.end2) <= *now &&
        (machine == 0 ? entry.start1 : entry.start2) < *now)
      continue;
    const Time first = times[0].second->value(entry).value_or(0);
    if (clock && std::exchange(day, day_of(clock->at(first))) != day_of(clock->at(first)))
      sheet.band(day_title(day));
    sheet.row();
    add(first, Day::weekday);  // a page may begin within a day
    for (const auto& [heading, column] : std::span(times).subspan(1))
      add(column->value(entry).value_or(0), Day::none);
    sheet.text(job.name);
    add_kept(sheet, input, entry.job);
    if (!dates) continue;
    job.due ? add(*job.due, Day::date, true) : static_cast<void>(sheet.blank());
    is_late(job, entry) ? sheet.number(input.scale.text(entry.end2 - job.due.value_or(0)))
                        : sheet.blank();
  }
}

}  // namespace flowlag
