#include "io/jobs/job_table.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "io/errors.hpp"
#include "io/escape.hpp"
#include "io/layouts/job_rows.hpp"
#include "io/spelling.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

using Warnings = std::vector<std::string>;

char decimal_mark(const Layout& layout, char separator, const ReadOptions& options,
                  Warnings& warnings) {
  if (!options.decimal.empty()) return options.decimal == "comma" ? ',' : '.';
  std::vector<Spelt> numbers;
  for (const Row& row : layout.body) {
    for (const Field field : time_fields) {
      if (const std::string_view cell = layout.cell(row, field);
          !cell.empty() && row.at(layout.columns[field]->index).kind == Cell::Kind::text)
        numbers.push_back({row.line, cell});
    }
  }
  return find_decimal_mark(numbers, separator, warnings);
}

bool means_no_limit(std::string_view cell) {
  const std::string text = lower_case(trim(cell));
  return text.empty() || text == "inf" || text == "infinity" || text == "none" || text == "\u221E";
}

// Reads the times of one column, which must all be plain numbers or all durations of one form.
class ColumnReader {
 public:
  ColumnReader(const Layout& layout, Field field, char mark)
      : layout_(layout), field_(field), mark_(mark) {}

  std::optional<Decimal> read(const Row& row) {
    ++rows_read_;
    const std::string_view cell = layout_.cell(row, field_);
    if (!layout_.columns[field_]) return std::nullopt;
    const Cell typed = row.at(layout_.columns[field_]->index);
    if (typed.kind == Cell::Kind::refused)
      throw InputError(row.line, fmt::format("{} {}", subject(row), typed.refusal));
    if (field_ == max_lag_field && means_no_limit(cell)) return std::nullopt;
    if (trim(cell).empty()) throw InputError(row.line, fmt::format("{} is missing", subject(row)));
    std::optional<Number> number;
    if (typed.kind == Cell::Kind::text) number = parse_number(cell, mark_);
    if (typed.kind == Cell::Kind::number) number = Number{typed.value, 0};
    if (typed.kind == Cell::Kind::duration) number = Number{typed.value, 2};
    if (typed.unit != nullptr) shown_unit_ = typed.unit;
    if (!number)
      throw InputError(row.line,
                       fmt::format("{} is not a number: {}", subject(row), in_quotes(cell)));
    if (number->value == 0) return 0;
    if (line_ != 0 && number->colons != colons_) {
      throw InputError(row.line, fmt::format("{} is {}, in another form than on line {}; write all "
                                             "times as numbers, or all as h:mm:ss",
                                             name(), in_quotes(cell), line_));
    }
    colons_ = number->colons;
    line_ = row.line;
    return std::clamp(number->value, -power_of_ten(28),
                      power_of_ten(28));  // leaves room for a unit
  }

  // In 1:30 under "hours" the last part is minutes, and under "min" it is seconds.
  [[nodiscard]] const TimeUnit* unit() const {
    const TimeUnit* const named = layout_.columns[field_].value_or(Column{}).unit;
    if (colons_ == 0) return shown_unit_ != nullptr ? shown_unit_ : named;
    if (colons_ == 2 || named == time_unit("min")) return time_unit("s");
    return named == time_unit("h") ? time_unit("min") : nullptr;
  }

  [[nodiscard]] const char* name() const { return field_names[field_]; }
  [[nodiscard]] int colons() const { return colons_; }
  /// Of the last time other than 0, or 0 if there is none.
  [[nodiscard]] std::size_t line() const { return line_; }

 private:
  [[nodiscard]] std::string subject(const Row& row) const {
    const std::string job = layout_.columns[job_field] ? shortened(layout_.cell(row, job_field), 60)
                                                       : std::to_string(rows_read_);
    return job.empty() ? name() : fmt::format("job {}: {}", job, name());
  }

  const Layout& layout_;
  Field field_;
  char mark_;
  int colons_ = 0;
  const TimeUnit* shown_unit_ = nullptr;
  std::size_t rows_read_ = 0;
  std::size_t line_ = 0;
};

// The smallest unit of any column. One without a unit is taken to be like the others, if those
// agree.
const TimeUnit* common_unit(std::span<const ColumnReader> columns, Warnings& warnings) {
  const TimeUnit* smallest = nullptr;
  bool alike = true;
  const ColumnReader* previous = nullptr;
  const ColumnReader* without_unit = nullptr;
  for (const ColumnReader& column : columns) {
    if (column.line() == 0) continue;
    const TimeUnit* const unit = column.unit();
    alike = alike && (previous == nullptr || previous->colons() == column.colons()) &&
            (!unit || !smallest || unit == smallest);
    if (!unit) without_unit = &column;
    if (unit && (!smallest || unit->milliseconds < smallest->milliseconds)) smallest = unit;
    previous = &column;
  }
  if (!alike && without_unit != nullptr) {
    throw InputError(without_unit->line(),
                     fmt::format("the columns differ in their units, and that of {0} is unknown; "
                                 "name it, as in \"{0} (min)\"",
                                 without_unit->name()));
  }
  if (!alike && smallest)
    warnings.push_back(fmt::format(
        "the columns differ in their units; all times are converted to {}", smallest->name));
  if (!smallest && previous != nullptr && previous->colons() == 1) {
    warnings.emplace_back("durations are counted in their last part: 1:30 is 90");
  }
  return smallest;
}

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

}  // namespace

Input read_job_table(const Table& table, const ReadOptions& options, Warnings warnings) {
  Layout layout = find_layout(table, warnings);
  const LagKind lags =
      options.lags.value_or(layout.columns[max_lag_field] ? LagKind::window : LagKind::min);
  if (lags != LagKind::window && layout.columns[max_lag_field]) {
    warnings.push_back(
        fmt::format("column max_lag is not used, since {} lags were asked for", name_of(lags)));
    layout.columns[max_lag_field].reset();
  }
  const char mark = decimal_mark(layout, table.separator, options, warnings);
  std::vector<ColumnReader> columns;
  columns.reserve(time_fields.size());
  for (const Field field : time_fields) columns.emplace_back(layout, field, mark);

  std::vector<DecimalJob> jobs;
  for (const Row* row : job_rows(layout, table.separator, mark, warnings)) {
    const std::string_view name = without_formula_guard(layout.cell(*row, job_field));
    jobs.push_back({std::string(name), columns[p1_field].read(*row).value_or(0),
                    columns[lag_field].read(*row).value_or(0),
                    columns[p2_field].read(*row).value_or(0), columns[max_lag_field].read(*row),
                    row->line});
    if (name.empty() && layout.columns[job_field])
      throw InputError(row->line, "the job's name is missing");
  }
  if (jobs.empty())
    throw InputError(table.rows().back().line, "there are no jobs below the header");
  restore_job_numbers(jobs);

  const TimeUnit* const unit = common_unit(columns, warnings);
  std::array<std::int64_t, time_fields.size()> factors{1, 1, 1, 1};
  for (const Field field : time_fields) {
    if (const auto* own = columns[field].unit(); own && unit)
      factors[field] = own->milliseconds / unit->milliseconds;
  }
  for (DecimalJob& job : jobs) {
    job.p1 *= factors[p1_field];
    job.lag *= factors[lag_field];
    job.p2 *= factors[p2_field];
    if (job.max_lag) *job.max_lag *= factors[max_lag_field];
  }
  Input input = scale_jobs(std::move(jobs), lags);
  if (unit) input.unit = unit->name;
  input.warnings.insert(input.warnings.begin(), warnings.begin(), warnings.end());
  return input;
}

}  // namespace flowlag
