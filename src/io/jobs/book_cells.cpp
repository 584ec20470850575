#include "io/jobs/book_cells.hpp"

#include <algorithm>
#include <unordered_map>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/containers/delimited.hpp"
#include "io/errors.hpp"
#include "io/escape.hpp"
#include "io/jobs/times.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

// Visits each cell of a column. A fault's cause goes on from "job 3: due ".
template <typename Visitor>
void for_each_cell(const BookColumn& column, const std::vector<DecimalJob>& jobs,
                   const Visitor& visit) {
  for (std::size_t job = 0; job < jobs.size(); ++job) {
    try {
      const Cell cell = column.cell(job);
      if (cell.kind == Cell::Kind::refused) throw InputError(cell.refusal);
      visit(job, cell);
    } catch (const InputError& error) {
      throw InputError(column.line(job), fmt::format("job {}: {} {}", shortened(jobs[job].name, 60),
                                                     field_names[column.field], error.what()));
    }
  }
}

bool says_none(std::string_view text) {
  text = trim(text);
  return text.empty() || (text.size() < 10 && find_word("- \u2013 \u2014 none n/a na nan nat null "
                                                        "inf infinity \u221E",
                                                        lower_case(text)));
}

// A spreadsheet may write the priority 1 as 1.0.
std::string weight_key(std::string_view text) {
  const auto number = parse_decimal(trim(text));
  return number ? to_text(*number) : lower_case(trim(text));
}

Decimal weight_in(const Cell& cell, const std::map<std::string, Decimal>& weights, char mark) {
  if (const auto found = weights.find(weight_key(cell.text)); found != weights.end())
    return found->second;
  if (trim(cell.text).empty())
    throw InputError("is missing; fill it in, or leave all weights out with --columns weight=none");
  if (!weights.empty())
    throw InputError(fmt::format("is {}, which --weights does not list", in_quotes(cell.text)));
  const auto number = number_in(cell, mark);
  if (!number || number->unit != nullptr || number->colons > 0) {
    throw InputError(fmt::format("is not a number: {}; --weights maps words, as in rush=5,normal=1",
                                 in_quotes(cell.text)));
  }
  return number->value;
}

std::optional<Date> date_in(const Cell& cell, bool month_first) {
  namespace chrono = std::chrono;
  if (cell.kind != Cell::Kind::date) return parse_date(cell.text, month_first);
  const Moment moment{chrono::milliseconds(Scale{3}.time(cell.value).value_or(0))};
  Date date{chrono::floor<chrono::days>(moment)};
  if (date.day < chrono::sys_days(first_year / 1 / 1)) return std::nullopt;
  if (moment != date.day || cell.text.find(':') != std::string_view::npos)
    date.time = moment - date.day;
  return date;
}

// One date that only one order fits settles it for all. Otherwise the clock does.
bool dates_have_month_first(const BookColumns& columns, std::size_t jobs,
                            std::optional<Moment> clock, Warnings& warnings) {
  double nearer_by_month = 0;
  std::optional<std::pair<std::size_t, Cell>> doubtful;
  for (const BookColumn& column : columns) {
    for (std::size_t job = 0; job < jobs && clock && is_date_field(column.field); ++job) {
      const Cell cell = column.cell(job);
      const auto by_day = date_in(cell, false);
      const auto by_month = date_in(cell, true);
      if (by_day == by_month) continue;
      if (!by_day || !by_month) return by_month.has_value();
      if (!doubtful) doubtful = {column.line(job), cell};
      nearer_by_month += static_cast<double>(
          (abs(by_day->start() - *clock) - abs(by_month->start() - *clock)).count());
    }
  }
  if (!doubtful) return false;
  const auto& [line, cell] = *doubtful;
  const bool month_first = nearer_by_month > 0;
  const auto read = [&, &cell = cell](bool order) {
    return date_text(date_in(cell, order).value_or(Date{}).day);
  };
  warnings.push_back(InputError::at_line(
      line, fmt::format("{} is read as {} and not {}, since the dates are then nearer to --clock; "
                        "to settle it, write the year first",
                        in_quotes(cell.text), read(month_first), read(!month_first))));
  return month_first;
}

// Whether a number is a date of this century as spreadsheets store it near the clock, or 20260302.
bool could_be_date(Decimal value, std::optional<Moment> clock) {
  constexpr Time days_to_1970 = 25'569;
  const Time number = Scale{}.time(value).value_or(0);
  if (number / 1'000'000 == 20)
    return parse_date(fmt::format("{}-{}-{}", number / 10'000, number / 100 % 100, number % 100))
        .has_value();
  return clock && magnitude(value / decimal_one - days_to_1970 -
                            clock->time_since_epoch() / std::chrono::days(1)) < 1000;
}

// Reads one column's dates, and notes what in it could be meant another way.
class DateColumn {
 public:
  DateColumn(const BookColumn& column, const Timeline& timeline, char mark, bool month_first)
      : column_(column), timeline_(timeline), mark_(mark), month_first_(month_first) {}

  [[nodiscard]] bool has_whole_days() const { return whole_days_; }

  void read(const Cell& cell, DecimalJob& job) {
    if (const auto number = number_in(cell, mark_)) {
      note(cell, *number);
    } else if (!says_none(cell.text)) {
      read_date(cell, job);
    }
    if (dates_ > 0 && bare_numbers_ > 0)
      throw InputError(fmt::format("is {}, but dates and plain numbers cannot share a column",
                                   in_quotes(cell.text)));
  }

  void warn(Warnings& warnings) const {
    if (column_.field != release_field && dates_ > 0 && at_midnight_ == dates_) {
      warnings.push_back(fmt::format(
          "each date in {} is at 00:00, the start of its day; for its end, leave the time out",
          column_.name));
    }
    if (bare_numbers_ > 0 && like_dates_ == bare_numbers_) {
      warnings.push_back(
          fmt::format("the numbers in {} are taken for times from 0; if they are dates, write them "
                      "as 2026-03-02",
                      column_.name));
    }
    if (!like_time_of_day_.empty()) {
      warnings.push_back(
          fmt::format("{} in {} is counted from --clock; for a time of day, add its date",
                      like_time_of_day_, column_.name));
    }
  }

 private:
  void note(const Cell& cell, const Number& number) {
    constexpr Decimal fifty_years = 50 * 365 * 86'400 * decimal_one;
    if (cell.kind == Cell::Kind::duration && cell.value > fifty_years)
      throw InputError("is a date that is formatted as a time; give it a date's format");
    if (timeline_.clock && like_time_of_day_.empty() && parse_time_of_day(cell.text))
      like_time_of_day_ = in_quotes(cell.text);
    if (number.value == 0 || number.unit != nullptr || number.colons > 0) return;
    ++bare_numbers_;
    like_dates_ += could_be_date(number.value, timeline_.clock) ? 1 : 0;
  }

  void read_date(const Cell& cell, DecimalJob& job) {
    std::optional<Date> date = date_in(cell, month_first_);
    if (!date && !timeline_.clock) date = date_in(cell, true);  // to ask for the clock
    if (!date) {
      throw InputError(fmt::format("is {}, {}", in_quotes(cell.text),
                                   date_in(cell, !month_first_)
                                       ? "with day and month in another order than other dates"
                                       : "and neither a number nor a date such as 2026-03-02 "
                                         "14:00, without a time zone"));
    }
    const bool starts = column_.field == release_field;
    // Databases write 9999-12-31 for no limit.
    if (!starts && std::chrono::year_month_day(date->day).year() == last_year) return;
    time_of(job, column_.field) =
        naming_file(fmt::format("is the date {}", in_quotes(cell.text)),
                    [&] { return timeline_.time(starts ? date->start() : date->end()); });
    ++dates_;
    at_midnight_ += date->time == std::chrono::milliseconds(0) ? 1 : 0;
    whole_days_ = whole_days_ || !date->time;
  }

  const BookColumn& column_;
  const Timeline& timeline_;
  char mark_;
  bool month_first_;
  std::size_t dates_ = 0;
  std::size_t at_midnight_ = 0;
  bool whole_days_ = false;
  std::size_t bare_numbers_ = 0;
  std::size_t like_dates_ = 0;
  std::string like_time_of_day_;
};

class JobNames {
 public:
  explicit JobNames(const std::vector<DecimalJob>& jobs) {
    for (JobId id = 0; const DecimalJob& job : jobs) ids_.emplace(job.name, id++);
  }

  // A column with gaps makes a program write 3.0 for job 3.
  [[nodiscard]] std::optional<JobId> find(std::string_view name) const {
    auto found = ids_.find(name);
    if (found == ids_.end() && name.ends_with(".0"))
      found = ids_.find(name.substr(0, name.size() - 2));
    return found == ids_.end() ? std::nullopt : std::optional(found->second);
  }

  // One name, or several between the first separator that gives only names.
  [[nodiscard]] Sequence listed(std::string_view text) const {
    if (const auto job = find(text)) return {*job};
    if (says_none(text)) return {};
    std::optional<std::string> unknown;
    for (const char separator : {';', ',', '|', ' '}) {
      if (separator != ' ' && text.find(separator) == std::string_view::npos) continue;
      std::vector<std::string> names = split_line(text, separator);
      std::erase(names, "");
      Sequence jobs;
      for (const std::string& name : names) {
        if (const auto job = find(name)) {
          jobs.push_back(*job);
        } else if (!unknown && separator != ' ') {
          unknown = name;
        }
      }
      if (!jobs.empty() && jobs.size() == names.size()) return jobs;
    }
    throw InputError(
        fmt::format("names {}, which is no job", in_quotes(unknown ? *unknown : text)));
  }

 private:
  std::unordered_map<std::string_view, JobId> ids_;
};

}  // namespace

std::map<std::string, Decimal> parse_weights(std::string_view text) {
  std::map<std::string, Decimal> weights;
  for (const std::string_view pair : words_of(text, ",")) {
    const std::size_t sign = pair.rfind('=');
    const auto weight = parse_decimal(trim(pair.substr(sign + 1)));
    if (sign == std::string_view::npos || !weight || *weight < 0) {
      throw InputError(fmt::format(
          "--weights: {} is not a value with its weight of 0 or more, as in 1=10,2=3,3=0.5",
          in_quotes(pair)));
    }
    if (!weights.emplace(weight_key(pair.substr(0, sign)), *weight).second)
      throw InputError(
          fmt::format("--weights: {} is given twice", in_quotes(pair.substr(0, sign))));
  }
  return weights;
}

void read_weights(const BookColumns& columns, std::string_view weights, char mark,
                  std::vector<DecimalJob>& jobs) {
  const std::map<std::string, Decimal> mapped = parse_weights(weights);
  for (const BookColumn& column : columns) {
    if (column.field != weight_field) continue;
    for_each_cell(column, jobs, [&](std::size_t job, const Cell& cell) {
      jobs[job].weight = weight_in(cell, mapped, mark);
    });
  }
}

void read_dates(const BookColumns& columns, const Timeline& timeline, char mark,
                std::vector<DecimalJob>& jobs, Warnings& warnings) {
  const bool month_first = dates_have_month_first(columns, jobs.size(), timeline.clock, warnings);
  std::vector<std::string> whole_days;
  for (const BookColumn& column : columns) {
    if (!is_date_field(column.field)) continue;
    DateColumn dates(column, timeline, mark, month_first);
    for_each_cell(column, jobs,
                  [&](std::size_t job, const Cell& cell) { dates.read(cell, jobs[job]); });
    dates.warn(warnings);
    if (dates.has_whole_days()) {
      whole_days.push_back(fmt::format(
          "the {} of its day in {}", column.field == release_field ? "start" : "end", column.name));
    }
  }
  if (!whole_days.empty())
    warnings.push_back(fmt::format("a date without a time is {}", fmt::join(whole_days, ", and ")));
}

std::vector<Precedence> read_precedences(const BookColumns& columns,
                                         const std::vector<std::vector<std::string>>& before,
                                         const std::vector<DecimalJob>& jobs,
                                         const std::vector<std::string>& departed) {
  if (before.empty() && std::ranges::count(columns, after_field, &BookColumn::field) == 0)
    return {};
  std::vector<DecimalJob> all = departed.empty() ? std::vector<DecimalJob>() : jobs;
  for (const std::string& name : departed) {
    if (std::ranges::count(jobs, name, &DecimalJob::name) == 0) all.push_back({name});
  }
  const JobNames names(departed.empty() ? jobs : all);
  std::vector<Precedence> pairs;
  for (const BookColumn& column : columns) {
    if (column.field != after_field) continue;
    for_each_cell(column, jobs, [&](std::size_t job, const Cell& cell) {
      for (const JobId earlier : names.listed(without_formula_guard(cell.text)))
        pairs.push_back({earlier, static_cast<JobId>(job)});
    });
  }
  for (const std::vector<std::string>& chain : before) {
    std::optional<JobId> earlier;
    for (const std::string& name : chain) {
      const auto job = names.find(name);
      if (!job)
        throw InputError(fmt::format("--before: there is no job named {}", in_quotes(name)));
      if (*job >= std::ssize(jobs)) continue;
      if (earlier) pairs.push_back({*earlier, *job});
      earlier = job;
    }
  }
  std::erase_if(pairs, [&](Precedence pair) { return pair.earlier >= std::ssize(jobs); });
  std::ranges::sort(pairs, {}, [](Precedence pair) { return std::pair(pair.later, pair.earlier); });
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
  return pairs;
}

}  // namespace flowlag
