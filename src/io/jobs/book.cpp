#include "io/jobs/book.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/jobs/hours.hpp"
#include "io/jobs/ready_flag.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

void require_due_dates(const std::vector<DecimalJob>& jobs, Objective objective) {
  if ((objective != Objective::tardiness && objective != Objective::late_jobs) ||
      std::ranges::any_of(jobs, [](const DecimalJob& job) { return job.due.has_value(); }))
    return;
  throw InputError(
      fmt::format("--objective {} needs due dates, and no job has one; --columns due=HEADING names "
                  "their column",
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
  static_cast<void>(naming_file("--clock", [&] { return clock_of(options); }));
  if (std::ranges::any_of(book.before, [](const auto& chain) { return chain.size() < 2; }))
    throw InputError("--before takes two jobs or more, as in --before A,B");
}

Input read_book(std::vector<DecimalJob> jobs, LagKind lags, const BookColumns& columns,
                TimesRead times, char mark, const ReadOptions& options, Warnings warnings) {
  const BookOptions& book = options.book;
  const Timeline timeline{times.unit, clock_of(options)};
  read_weights(columns, book.weights, mark, jobs);
  read_dates(columns, timeline, mark, jobs, warnings);
  DecimalRules rules{.before = read_precedences(columns, book.before, jobs, options.departed)};
  if (!book.objective.empty()) rules.objective = objective_named(book.objective);
  require_due_dates(jobs, rules.objective);
  read_hours(book, timeline, times.converted, rules, warnings);
  const bool asked =
      book != BookOptions() || !columns.empty() || std::ranges::any_of(jobs, has_book_values);

  Input input = scale_jobs(std::move(jobs), lags, {}, rules);
  if (times.unit != nullptr) input.unit = times.unit->name;
  input.warnings.insert(input.warnings.begin(), warnings.begin(), warnings.end());
  input.book = asked;
  input.asked = options;
  return with_ready_flag(std::move(input), options.ready, times.converted);
}

Input input_of(std::vector<DecimalJob> jobs, const BookTexts& texts, const ReadOptions& options,
               bool converted) {
  check_book_flags(options);
  const Timeline timeline{options.unit.empty() ? nullptr : &unit_named(options.unit)};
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
    for (std::size_t job = 0; job < jobs.size() && is_date_field(field); ++job) {
      if (!parse_number(cells[job], '.')) continue;
      const std::string about = fmt::format("job {}: {} is {}", shortened(jobs[job].name, 60),
                                            found->first, in_quotes(cells[job]));
      const auto time = naming_file(about, [&] { return timeline.number(cells[job]); });
      if (!time) throw InputError(about + "; add its date, or write a duration such as 90min");
      time_of(jobs[job], field) = *time;
    }
  }
  return read_book(std::move(jobs), options.lags.value_or(LagKind::min), columns,
                   {timeline.unit, converted}, '.', options, {});
}

}  // namespace flowlag
