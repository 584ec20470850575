#include "io/jobs/book.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/jobs/date_cells.hpp"
#include "io/jobs/hours.hpp"
#include "io/jobs/precedences.hpp"
#include "io/scaling.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

void require_no_due_dates(Objective objective) {
  if (objective != Objective::tardiness && objective != Objective::late_jobs) return;
  throw InputError(
      fmt::format("`--objective {}` needs due dates, and no job has one; `--columns due=HEADING` "
                  "names their column",
                  name_of(objective)));
}

bool has_book_values(const DecimalJob& job) {
  return job.weight != decimal_one || job.release != 0 || job.due || job.deadline;
}

}  // namespace

void check_book_flags(const ReadOptions& options) {
  const BookOptions& book = options.book;
  if (!book.objective.empty()) static_cast<void>(objective_named(book.objective));
  static_cast<void>(parse_weights(book.weights));
  static_cast<void>(Timeline(options, nullptr));
  if (!options.ready.empty() && options.ready.size() != 2)
    throw InputError("`--ready` takes a time for each of the two machines, as in `--ready 0,45`");
  if (std::ranges::any_of(book.before, [](const auto& chain) { return chain.size() < 2; }))
    throw InputError("`--before` takes two jobs or more, as in `--before A,B`");
}

Input read_book(std::vector<DecimalJob> jobs, LagKind lags, const BookColumns& columns,
                TimesRead times, char mark, ReadOptions options, Warnings warnings, Faults faults) {
  const BookOptions& asked = options.book;
  const Timeline timeline(options, times.unit, times.converted);
  DecimalBook book{std::move(jobs), lags};
  read_weights(columns, asked.weights, mark, book.jobs, faults);
  read_dates(columns, timeline, options, mark, book.jobs, warnings, faults);
  book.rules.before = read_precedences(columns, options, book.jobs, faults);
  try {
    read_hours(options, timeline, book, warnings);
  } catch (const InputError& fault) {
    faults.add(fault);
  }
  faults.require_none();
  const bool has_due_dates =
      std::ranges::any_of(book.jobs, [](const DecimalJob& job) { return job.due.has_value(); });
  const bool by_default = asked.objective.empty() && has_due_dates && !options.as_first_release();
  if (by_default) book.rules.objective = Objective::tardiness;
  if (!asked.objective.empty()) book.rules.objective = objective_named(asked.objective);
  if (!has_due_dates) require_no_due_dates(book.rules.objective);
  const bool is_book =
      asked != BookOptions() || std::ranges::any_of(book.jobs, has_book_values) ||
      std::ranges::count(columns, job_field, &BookColumn::field) < std::ssize(columns);
  Input input = scaled_input(std::move(book), options, times.unit);
  if (times.unit != nullptr) input.unit = times.unit->name;
  input.warnings.insert(input.warnings.begin(), warnings.begin(), warnings.end());
  input.book = is_book;
  input.converted = times.converted;
  input.objective_by_default = asked.objective.empty() && is_book;
  input.asked = std::move(options);
  if (by_default) input.asked.book.objective = name_of(Objective::tardiness);
  return input;
}

Input input_of(std::vector<DecimalJob> jobs, const BookTexts& texts, const ReadOptions& options,
               TimesRead times) {
  for (std::size_t index = 0; index < jobs.size(); ++index) {
    if (jobs[index].name.empty()) jobs[index].name = std::to_string(index + 1);
  }
  BookColumns columns;
  for (const Field field : book_fields) {
    const auto found = texts.find(field_names[field]);
    if (found == texts.end()) continue;
    const std::vector<std::string>& cells = found->second;
    if (cells.size() != jobs.size()) {
      throw InputError(fmt::format("{} has {} values, but there are {} jobs", found->first,
                                   cells.size(), jobs.size()));
    }
    columns.push_back({field, found->first,
                       [&cells](std::size_t job) { return Cell{0, cells[job]}; },
                       [](std::size_t) { return std::size_t{0}; }});
  }
  find_date_forms(columns, jobs.size(), options, false);
  const Timeline durations({}, times.unit);
  Faults faults;
  for (const BookColumn& column : columns) {
    if (!is_date_field(column.field) || !holds_durations(column)) continue;
    for_each_cell(column, jobs, faults, [&](std::size_t job, const Cell& cell) {
      if (!parse_number(cell.text, '.')) return;
      const std::string about = "is " + in_quotes(cell.text);
      const auto time = naming_file(about, [&] { return durations.number(cell.text); });
      if (!time) throw InputError(about + "; add its date, or write a duration such as 90min");
      time_of(jobs[job], column.field) = *time;
    });
  }
  return read_book(std::move(jobs), options.lags.value_or(LagKind::min), columns, times, '.',
                   options, {}, faults);
}

}  // namespace flowlag
