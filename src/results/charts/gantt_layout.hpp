// The two ways to arrange a Gantt chart below its title and legend.
#pragma once

#include <algorithm>

#include "model/book.hpp"
#include "results/charts/gantt.hpp"
#include "results/figures.hpp"

namespace flowlag {

inline constexpr double chart_width = 1100;
inline constexpr double character_width = 6.8;

inline constexpr double legend_height = 18;  ///< of one line

/// Whether the legend has a second line, for the marks of an order book.
inline bool has_book_marks(const Gantt& chart) {
  const BookParts parts = book_parts(chart.input);
  return parts.hours || parts.due_dates || parts.deadlines || parts.releases;
}

inline double chart_top(const Gantt& chart) {
  return 58 + (has_book_marks(chart) ? legend_height : 0);
}

struct GanttLayout {
  double height = 0;
  Content draw;
};

/// These refer to the chart, which must outlive them.
[[nodiscard]] GanttLayout rows_by_machine(const Gantt& chart);
[[nodiscard]] GanttLayout rows_by_job(const Gantt& chart);

/// Whether the rows by machine show each job's whole name.
[[nodiscard]] bool machines_have_room(const Gantt& chart);

/// When the first work for a job begins, on either machine.
inline Time first_setup(const Book& book, const Job& job, const ScheduledJob& entry) {
  return std::min(book.hours1().latest(job.setup1, entry.start1).start,
                  book.hours2().latest(job.setup2, entry.start2).start);
}

/// Where the axis begins: at 0, unless both machines are busy for much of the plan, or an
/// order book's first job comes that late.
inline Time first_shown(const Gantt& chart) {
  const Ready ready = chart.input.instance.ready();
  const ScheduledJob& first = chart.solution.schedule.front();
  const Job& job = chart.input.instance.jobs()[first.job];
  const BookParts parts = book_parts(chart.input);
  const Time free = parts.releases || parts.hours
                        ? first_setup(Book(chart.input.instance.rules()), job, first)
                        : std::min(ready.machine1, ready.machine2);
  const Time end = chart.solution.makespan();
  return free > end / 4 ? std::max<Time>(0, free - (end - free) / 20) : 0;
}

}  // namespace flowlag
