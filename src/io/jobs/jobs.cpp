#include "io/jobs/jobs.hpp"

#include <set>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/escape.hpp"
#include "io/jobs/book.hpp"
#include "io/jobs/column_units.hpp"
#include "io/jobs/date_cells.hpp"
#include "io/jobs/extras.hpp"
#include "io/jobs/fields.hpp"
#include "io/jobs/job_rows.hpp"
#include "io/jobs/times.hpp"
#include "io/jobs/unused.hpp"

namespace flowlag {
namespace {

// A program that took job numbers for decimals wrote 1.0 or 1.00E+00 where the user has 1.
void restore_job_numbers(std::vector<DecimalJob>& jobs) {
  std::set<Decimal> numbers;
  for (const DecimalJob& job : jobs) {
    const auto number = parse_decimal(job.name);
    const bool as_float = job.name.ends_with(".0") || job.name.find('+', 1) != std::string::npos;
    if (!number || *number % decimal_one != 0 || (!as_float && to_text(*number) != job.name) ||
        !numbers.insert(*number).second)
      return;
  }
  for (DecimalJob& job : jobs) job.name = to_text(parse_decimal(job.name).value_or(0));
}

std::vector<DecimalJob> named_jobs(const std::vector<const Row*>& rows, const Places& places,
                                   Faults& faults) {
  if (rows.size() > max_jobs)
    throw InputError(rows[max_jobs]->line, fmt::format("more than the limit of {} jobs", max_jobs));
  std::vector<DecimalJob> jobs(rows.size());
  for (std::size_t index = 0; index < rows.size(); ++index) {
    jobs[index].name = std::to_string(index + 1);
    if (!places[job_field]) continue;
    const Cell cell = rows[index]->at(*places[job_field]);
    if (cell.kind == Cell::Kind::refused || cell.text.empty()) {
      faults.add({rows[index]->line,
                  fmt::format("the name of job {} {}", index + 1,
                              cell.kind == Cell::Kind::refused ? cell.refusal : "is missing")});
      continue;
    }
    jobs[index].name = without_formula_guard(cell.text);
  }
  restore_job_numbers(jobs);
  return jobs;
}

std::vector<BookColumn> book_cells(const Survey& survey, const Fields& fields,
                                   const std::vector<const Row*>& rows) {
  std::vector<BookColumn> book;
  const auto add = [&](Field field, std::size_t column) {
    book.push_back({field, survey.name(column),
                    [&rows, column](std::size_t job) { return rows[job]->at(column); },
                    [&rows, &survey, column](std::size_t job) {
                      return line_of(survey.columns(), *rows[job], column);
                    }});
  };
  for (const Field field : book_fields) {
    if (const auto column = fields.places[field]) add(field, *column);
  }
  for (const std::size_t column : fields.further_after) add(after_field, column);
  for (const auto* const columns : {&survey.present(), &survey.ignored()}) {
    for (const std::size_t column : *columns) {
      constexpr std::size_t most_columns = 30;
      if (book.empty() || book.size() == most_columns) return book;
      const bool other = !is_used(fields.places, column) || column == fields.places[job_field];
      if (other && (survey.heading(column).field == job_field || survey.has_dates(column)))
        add(job_field, column);
    }
  }
  return book;
}

}  // namespace

Input read_jobs(const Columns& columns, const ReadOptions& options, Warnings warnings) {
  if (columns.rows.empty())
    throw InputError(columns.header.line, "there are no jobs below the header");
  const Survey survey(columns, options);
  Fields fields = find_fields(survey, options, warnings);
  std::vector<std::string> left_out = see_to_unused(survey, fields, options, warnings);
  Places& places = fields.places;
  Measures& measures = fields.measures;
  Rows body = columns.rows;
  if (survey.measure_below(places[p1_field].value_or(0)) &&
      survey.measure_below(places[p2_field].value_or(0))) {
    body = body.subspan(1);  // a row of units
  } else if (measures[lag_field].unit == time_unit("min") && places[max_lag_field] &&
             measures[max_lag_field].unit == nullptr) {
    measures[lag_field].unit = nullptr;  // beside "lag (max)", "lag (min)" is the minimum
  }
  const LagKind lags =
      options.lags.value_or(places[max_lag_field] ? LagKind::window : LagKind::min);
  if (lags != LagKind::window && places[max_lag_field]) {
    warnings.push_back(fmt::format("{} max_lag is not used, since {} lags were asked for",
                                   columns.noun, name_of(lags)));
    places[max_lag_field].reset();
  }
  const char mark = decimal_mark(columns, places, options);
  const std::vector<const Row*> rows = job_rows(columns, body, places, mark, options, warnings);
  if (rows.empty())
    throw InputError(columns.rows.back().line, "there are no jobs below the header");
  Faults faults;
  std::vector<DecimalJob> jobs = named_jobs(rows, places, faults);
  BookColumns book = book_cells(survey, fields, rows);
  const Cell first_time = rows[0]->at(places[p1_field].value_or(0));
  find_date_forms(book, jobs.size(), options, first_time.text.find(':') != std::string_view::npos);
  Places timed = places;
  for (const BookColumn& column : book) {
    if (!holds_durations(column)) timed[column.field].reset();
  }
  settle_column_units(survey, timed, options, measures);
  const TimesRead times =
      read_times(columns, timed, measures, options, mark, rows, jobs, warnings, faults);
  if (places[job_field]) name_lines(survey, rows, options, jobs);
  Input input =
      read_book(std::move(jobs), lags, book, times, mark, options, std::move(warnings), faults);
  input.left_out = std::move(left_out);
  add_extras(survey, places, rows, options, input);
  input.instances_in_file = columns.instances_in_file;
  input.columns = std::move(fields.summary);
  return input;
}

}  // namespace flowlag
