#include "io/jobs/date_cells.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/containers/delimited.hpp"
#include "io/jobs/date_order.hpp"
#include "io/jobs/times.hpp"
#include "io/option_table.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

namespace chrono = std::chrono;

constexpr chrono::sys_days first_serial_day = chrono::year(1899) / 12 / 30;

bool gives(const ReadOptions& options, std::string_view form) {
  return std::ranges::count(options.dates, form) > 0;
}

// Without unit or colon.
std::optional<Decimal> plain_number_in(const Cell& cell, char mark) {
  const auto number = number_in(cell, mark);
  return number && number->unit == nullptr && number->colons == 0 ? std::optional(number->value)
                                                                  : std::nullopt;
}

// 20260302, perhaps with 0600 or 060000 after it.
std::optional<Date> date_of_digits(Decimal number) {
  const std::string text = to_text(number);
  if (!std::ranges::all_of(text, is_digit) ||
      (text.size() != 8 && text.size() != 12 && text.size() != 14))
    return std::nullopt;
  std::string spelt =
      fmt::format("{}-{}-{}", text.substr(0, 4), text.substr(4, 2), text.substr(6, 2));
  for (std::size_t at = 8; at < text.size(); at += 2)
    spelt += (at == 8 ? " " : ":") + text.substr(at, 2);
  return parse_date(spelt);
}

// Unix times count seconds, or thousandths, millionths or billionths of one.
std::optional<Date> date_of_number(Decimal number, std::string_view form) {
  if (form == "digits") return date_of_digits(number);
  Decimal seconds = form == "serial" ? std::min(number, 3'000'000 * decimal_one) * 86'400 : number;
  while (form != "serial" && seconds > 300'000'000'000 * decimal_one) seconds /= 1000;
  if (seconds < 0) return std::nullopt;
  const chrono::seconds since(static_cast<std::int64_t>((seconds + decimal_one / 2) / decimal_one));
  Date date = date_at((form == "serial" ? Moment(first_serial_day) : Moment()) + since);
  if (form == "serial" && number % decimal_one == 0) date.time.reset();
  if (form == "unix") date.offset = chrono::hours(0);
  return date;
}

// The form of which all numbers are dates of our time. Dates that stand for none may be among them.
std::string_view likely_form(const std::vector<Decimal>& numbers, std::optional<Moment> clock) {
  for (const std::string_view form : {"digits", "pandas", "serial"}) {
    const auto year_of = [&](Decimal number) {
      const auto date = date_of_number(number, form);
      return date ? static_cast<int>(chrono::year_month_day(date->day).year()) : 0;
    };
    const int now =
        clock ? static_cast<int>(chrono::year_month_day(date_at(*clock).day).year()) : 2030;
    const auto is_near = [&](Decimal number) {
      return std::abs(year_of(number) - now) <= (clock ? 3 : 15);
    };
    const auto is_date = [&](Decimal number) {
      return year_of(number) >= (form == "digits" ? 1 : now - 15);
    };
    if (std::ranges::any_of(numbers, is_near) && std::ranges::all_of(numbers, is_date)) return form;
  }
  return "durations";
}

void find_date_form(BookColumn& column, std::size_t jobs, std::optional<Moment> clock,
                    const ReadOptions& options, bool beside_colons) {
  std::vector<Decimal> numbers;
  std::optional<Spelt> first;
  bool only_times = true;
  for (std::size_t job = 0; job < jobs; ++job) {
    const Cell cell = column.cell(job);
    if (!cell.is_number() && !parse_time_of_day(cell.text)) continue;
    const auto number =
        plain_number_in(cell, cell.text.find(',') == std::string_view::npos ? '.' : ',');
    if (number == 0) continue;
    if (number) numbers.push_back(*number);
    if (!first) first = {column.line(job), cell.text};
    only_times = only_times && parse_time_of_day(cell.text);
  }
  if (!first) return;
  const auto ask = [&](std::string_view doubt, std::string form) {
    options.ask(first->line,
                fmt::format("{} in {} {}; for times from 0, use `--dates durations`",
                            in_quotes(first->text), column.name, doubt),
                {{"dates", std::move(form)}});
  };
  column.times_of_day = only_times && (clock || !beside_colons || gives(options, "times"));
  for (const std::string_view form : {"serial", "unix", "pandas"}) {
    if (gives(options, form) && !numbers.empty()) column.numbers = form;
  }
  if (column.numbers != "durations" || numbers.empty()) return;
  const std::string_view form = likely_form(numbers, clock);
  if (form == "digits") column.numbers = form;
  if (form == "pandas")
    ask("looks like a Unix time: in UTC that is `--dates unix`, and as pandas writes dates without "
        "a zone `--dates pandas`",
        "pandas");
  // Without a clock it takes the jobs' times to tell.
  if (form == "serial" && clock)
    ask("looks like a date as spreadsheets store it, which is `--dates serial`", "serial");
}

// Reads one column's moments.
class DateColumn {
 public:
  DateColumn(const BookColumn& column, const Timeline& timeline, const ReadOptions& options,
             char mark, DateOrder order)
      : column_(column),
        timeline_(timeline),
        options_(options),
        mark_(mark),
        order_(order),
        starts_(column.field == release_field) {}

  [[nodiscard]] bool has_whole_days() const { return whole_days_; }
  /// All of its plain numbers, but for 0.
  [[nodiscard]] const std::vector<Decimal>& numbers() const { return numbers_; }
  [[nodiscard]] bool has_zero_among_dates() const { return has_zero_ && has_dates_; }

  void read(const Cell& cell, DecimalJob& job) {
    if (says_none(cell.text) || is_marked_empty(cell)) {
      if (column_.field == due_field) job.due.reset();
      if (column_.field == deadline_field) job.deadline.reset();
      if (starts_) job.release = 0;
      return;
    }
    const std::optional<Decimal> number = plain_number_in(cell, mark_);
    has_zero_ = has_zero_ || number == 0;
    if (number == 0) return;
    if (holds_durations(column_) && number_in(cell, mark_)) {
      if (number) numbers_.push_back(*number);
      if (cell.kind == Cell::Kind::duration && cell.value > 50 * 365 * 86'400 * decimal_one)
        throw InputError("is a date that is formatted as a time; give it a date's format");
    } else {
      take(cell, date_in(cell, number), job);
    }
    if (has_dates_ && !numbers_.empty())
      throw InputError(fmt::format("is {}, but dates and plain numbers cannot share a column",
                                   in_quotes(cell.text)));
  }

 private:
  [[nodiscard]] bool is_marked_empty(const Cell& cell) const {
    return std::ranges::any_of(options_.empty, [&](const std::string& text) {
      const auto day = parse_date(text, order_);
      const auto own =
          cell.kind == Cell::Kind::date ? stored_date(cell) : parse_date(cell.text, order_);
      return lower_case(text) == lower_case(trim(cell.text)) ||
             (day && own && day->day == own->day);
    });
  }

  static Date stored_date(const Cell& cell) {
    Date date = date_at(Moment(chrono::milliseconds(Scale{3}.time(cell.value).value_or(0))));
    if (date.time == chrono::hours(0) && cell.text.find(':') == std::string_view::npos)
      date.time.reset();
    return date;
  }

  [[nodiscard]] Date date_in(const Cell& cell, std::optional<Decimal> number) const {
    if (cell.kind == Cell::Kind::date) return stored_date(cell);
    if (const auto time = parse_time_of_day(cell.text); time && column_.times_of_day)
      return next(cell, *time);
    if (const auto date =
            number ? date_of_number(*number, column_.numbers) : parse_date(cell.text, order_))
      return *date;
    if (is_end_of_time(cell.text)) return {chrono::sys_days(chrono::year(9999) / 12 / 31)};
    if (is_date(cell.text))
      throw InputError(fmt::format("is {}, with day and month in another order than other dates",
                                   in_quotes(cell.text)));
    throw InputError(
        fmt::format("is {}, and neither a number nor a date such as 2026-03-02 14:00; if it stands "
                    "for none, use `--empty {}`",
                    in_quotes(cell.text), shell_word(shortened(cell.text, 60))));
  }

  [[nodiscard]] Date next(const Cell& cell, chrono::milliseconds time) const {
    const auto about = fmt::format(
        "is the time of day {} (for a duration, use `--dates durations`)", in_quotes(cell.text));
    if (const auto date = naming_file(about, [&] { return timeline_.next(time); })) return *date;
    if (!gives(options_, "times")) {
      throw InputError(
          fmt::format(
              "is {}, which could be a time of day that has passed, and needs its date; one of the "
              "next day, which is `--dates times`; or a duration, which is `--dates durations`",
              in_quotes(cell.text)),
          {{"dates", "times"}});
    }
    return {date_at(timeline_.clock().value_or(Moment())).day + chrono::days(1), time};
  }

  void take(const Cell& cell, Date date, DecimalJob& job) {
    // Databases write 9999-12-31 for no limit.
    if (!starts_ && chrono::year_month_day(date.day).year() >= last_year) return;
    const std::string about = fmt::format("is the date {}", in_quotes(cell.text));
    const Moment clock =
        naming_file(about, [&] { return timeline_.zone().shown_at(timeline_.zero()); });
    has_dates_ = true;
    if (is_long_past(date, clock) && starts_) return;
    if (is_long_past(date, clock)) {
      const Flags answer{{"empty", cell.kind == Cell::Kind::date ? date_text(date.day)
                                                                 : list_item(trim(cell.text))}};
      options_.ask(0,
                   fmt::format("{}, so long ago that it may stand for none; if it does, use {}",
                               about, mention(answer)),
                   answer);
    }
    if (!starts_ && date.time == chrono::hours(0) && !column_.times_of_day) {
      if (options_.midnight.empty()) {
        options_.ask(
            0,
            about +
                ", at 00:00; that makes an order late on its own day, which is `--midnight start`, "
                "unless the whole day is meant, which is `--midnight end`",
            {{"midnight", "end"}});
      }
      if (options_.midnight == "end") date.time.reset();
    }
    const bool coarse = timeline_.unit() != nullptr && timeline_.unit()->milliseconds > 1000 &&
                        !options_.as_first_release();
    if (date.time && coarse) date.time = chrono::floor<chrono::seconds>(*date.time);
    time_of(job, column_.field) =
        naming_file(about, [&] { return starts_ ? timeline_.start(date) : timeline_.end(date); });
    whole_days_ = whole_days_ || !date.time;
  }

  const BookColumn& column_;
  const Timeline& timeline_;
  const ReadOptions& options_;
  char mark_;
  DateOrder order_;
  bool starts_;
  bool has_dates_ = false;
  bool has_zero_ = false;
  bool whole_days_ = false;
  std::vector<Decimal> numbers_;
};

DateOrder order_in(const BookColumns& columns, std::size_t jobs, const Timeline& timeline,
                   const ReadOptions& options) {
  std::array<std::vector<Spelt>, 2> dates;  // of the fields, and of the other columns
  for (const BookColumn& column : columns) {
    for (std::size_t job = 0;
         job < jobs && (is_date_field(column.field) || column.field == job_field); ++job) {
      const Cell cell = column.cell(job);
      if (cell.kind == Cell::Kind::date || cell.empty() || cell.is_number()) continue;
      if (column.field != job_field || read_heading(column.name).field != job_field)
        dates.at(column.field == job_field ? 1 : 0).push_back({column.line(job), cell.text});
    }
  }
  if (!dates[0].empty() && !timeline.clock())
    return parse_date(dates[0][0].text) ? DateOrder::dmy : DateOrder::mdy;
  return order_of_dates(dates[0], dates[1], timeline.clock(), options);
}

// Such numbers could be times from 0, unless the work is over long before any of them.
void require_no_serials(const BookColumn& column, const std::vector<Decimal>& numbers,
                        const std::vector<DecimalJob>& jobs, const ReadOptions& options) {
  if (numbers.empty() || gives(options, "durations") ||
      likely_form(numbers, std::nullopt) != "serial")
    return;
  Decimal work = 0;
  for (const DecimalJob& job : jobs) work += job.setup1 + job.p1 + job.lag + job.setup2 + job.p2;
  if (work >= std::ranges::min(numbers) ||
      std::ranges::max(numbers) - std::ranges::min(numbers) > 1000 * decimal_one)
    return;
  options.ask(0,
              fmt::format("{} in {} looks like a date as spreadsheets store it, which is `--dates "
                          "serial`; for times from 0, use `--dates durations`",
                          to_text(numbers[0]), column.name),
              {{"dates", "serial"}});
}

}  // namespace

void find_date_forms(BookColumns& columns, std::size_t jobs, const ReadOptions& options,
                     bool beside_colons) {
  if (options.as_first_release() || gives(options, "durations")) return;
  const std::optional<Moment> clock = Timeline(options, nullptr).clock();
  for (BookColumn& column : columns) {
    if (is_date_field(column.field)) find_date_form(column, jobs, clock, options, beside_colons);
  }
}

void read_dates(const BookColumns& columns, const Timeline& timeline, const ReadOptions& options,
                char mark, std::vector<DecimalJob>& jobs, Warnings& warnings, Faults& faults) {
  const DateOrder order = order_in(columns, jobs.size(), timeline, options);
  std::vector<std::string> whole_days;
  for (const BookColumn& column : columns) {
    if (!is_date_field(column.field)) continue;
    const bool starts = column.field == release_field;
    DateColumn dates(column, timeline, options, mark, order);
    for_each_cell(column, jobs, faults,
                  [&](std::size_t job, const Cell& cell) { dates.read(cell, jobs[job]); });
    if (!timeline.clock()) require_no_serials(column, dates.numbers(), jobs, options);
    if (dates.has_zero_among_dates() && !starts)
      options.ask(
          0,
          fmt::format("the 0 among the dates in {} may stand for none; if it does, use `--empty 0`",
                      column.name),
          {{"empty", "0"}});
    if (dates.has_whole_days())
      whole_days.push_back(
          fmt::format("the {} of its day in {}", starts ? "start" : "end", column.name));
  }
  if (!whole_days.empty())
    warnings.push_back(fmt::format("a date without a time is {}", fmt::join(whole_days, ", and ")));
}

}  // namespace flowlag
