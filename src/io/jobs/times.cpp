#include "io/jobs/times.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

bool means_no_limit(std::string_view cell) {
  const std::string text = lower_case(trim(cell));
  return text.empty() || text == "inf" || text == "infinity" || text == "none" || text == "\u221E";
}

// The last place is cut off, and there is room left for a change of unit.
Decimal product(Decimal time, Decimal quantity) {
  const Decimal fraction = time % decimal_one;
  return std::clamp(time / decimal_one * quantity + fraction * (quantity / decimal_one) +
                        fraction * (quantity % decimal_one) / decimal_one,
                    -decimal_ceiling, decimal_ceiling);
}

// Reads the numbers of one column. Those that name no unit must all be of one form.
class TimeColumn {
 public:
  TimeColumn(const Columns& columns, Field field, std::size_t column, Measure measure,
             const ReadOptions& options, char mark)
      : columns_(columns),
        options_(options),
        field_(field),
        column_(column),
        measure_(measure),
        named_(time_unit(options.unit)),
        mark_(mark) {}

  [[nodiscard]] Field field() const { return field_; }
  [[nodiscard]] std::size_t line(const Row& row) const { return line_of(columns_, row, column_); }
  /// Whether --unit has chosen between two readings.
  [[nodiscard]] bool took_named() const { return took_named_; }

  // Empty for a max_lag that sets no limit, and for a date, which `read_book` sees to.
  std::optional<Number> read(const Row& row, std::string_view job) {
    const Cell cell = as_typed(row.at(column_));
    const auto fault = [&](std::string_view cause) {
      return InputError(
          line(row), fmt::format("job {}: {} {}", shortened(job, 60), field_names[field_], cause));
    };
    if (cell.kind == Cell::Kind::refused) throw fault(cell.refusal);
    std::optional<Number> number = number_in(cell, mark_);
    if (!number && is_date_field(field_)) return std::nullopt;
    if (!number && field_ == max_lag_field && means_no_limit(cell.text)) return std::nullopt;
    if (!number)
      throw fault(trim(cell.text).empty() ? "is missing"
                                          : "is not a number: " + in_quotes(cell.text));
    if (number->value == 0) return Number{};
    if (field_ == quantity_field && (number->unit != nullptr || number->colons > 0 ||
                                     number->value < 0 || number->value > max_time * decimal_one))
      throw fault(fmt::format("must be from 0 to {}, not {}", max_time, in_quotes(cell.text)));
    const bool own_unit = number->unit != nullptr;
    if (!own_unit) {
      if (colons_.value_or(number->colons) != number->colons) {
        throw fault(
            fmt::format("is {}, in another form than that of the jobs before it; write all "
                        "times as numbers, or all as h:mm:ss",
                        in_quotes(cell.text)));
      }
      colons_ = number->colons;
      number->unit = unit_of(number->colons);
    } else if (measure_.unit != nullptr && number->unit != measure_.unit &&
               cell.kind != Cell::Kind::text) {
      throw fault(fmt::format("is in {}, but its heading says {}", number->unit->name,
                              measure_.unit->name));
    }
    require_one_reading(row, cell, *number);
    number->value = std::clamp(number->value, -decimal_ceiling, decimal_ceiling);
    if (measure_.factor != decimal_one && number->colons == 0 && !own_unit)
      number->value = product(number->value, measure_.factor);
    return number;
  }

 private:
  // In 1:30 under "hours" the last part is minutes. Under "min" it is seconds, or as --unit says.
  const TimeUnit* unit_of(int colons) {
    if (colons == 2) return seconds_;
    if (colons == 0) return measure_.unit;
    if (measure_.last_part != nullptr) return measure_.last_part;
    if (measure_.unit == hours_) return minutes_;
    if (measure_.unit != minutes_) return measure_.unit == seconds_ ? seconds_ : nullptr;
    took_named_ = named_ == seconds_ || named_ == minutes_;
    return took_named_ ? named_ : seconds_;
  }

  // A sheet stores a typed 1:30 as hours and minutes, whatever the heading says.
  [[nodiscard]] Cell as_typed(const Cell& cell) const {
    const bool in_minutes =
        measure_.last_part != nullptr ? measure_.last_part == seconds_ : measure_.unit == minutes_;
    if (cell.kind != Cell::Kind::duration || !in_minutes || options_.as_first_release())
      return cell;
    const auto shown = parse_number(cell.text, '.');
    return shown && shown->colons == 1 && 60 * shown->value == cell.value
               ? Cell{cell.column, cell.text}
               : cell;
  }

  void require_one_reading(const Row& row, const Cell& cell, const Number& number) const {
    const auto ask = [&](std::string_view doubt, Flags answer) {
      options_.ask(line(row),
                   fmt::format("{} in {} {}", in_quotes(cell.text), field_names[field_], doubt),
                   std::move(answer));
    };
    const bool bare =
        measure_.unit == nullptr && !options_.column_unit.contains(field_names[field_]);
    const auto own_unit = [&](std::string_view unit) {
      return Flags{{"column-unit", fmt::format("{}={}", field_names[field_], unit)}};
    };
    if (number.colons == 1 && measure_.unit == minutes_ && measure_.last_part == nullptr &&
        !took_named_) {
      ask("could be minutes and seconds, which is `--unit s`, or hours and minutes, which is "
          "`--unit min`",
          {{"unit", "s"}});
    } else if (cell.kind == Cell::Kind::number && cell.text == "0" && bare &&
               named_ != time_unit("d") && field_ != quantity_field) {
      ask(fmt::format(
              "holds {}, which could be days, as pandas writes durations; choose with {} or {}",
              to_text(cell.value), mention(own_unit("d")), mention(own_unit("same"))),
          own_unit("d"));
    } else if (cell.kind == Cell::Kind::text && cell.text.ends_with('m') && !number.in_parts &&
               field_ == lag_field && bare && named_ != minutes_ && !beside_minutes(row)) {
      ask("could be minutes, which is `--column-unit lag=min`, or a distance, which needs "
          "`--columns lag=none`",
          own_unit("min"));
    }
  }

  [[nodiscard]] bool beside_minutes(const Row& row) const {
    for (const Cell& cell : row) {
      if (cell.column != column_ && cell.is_number() && cell.text.ends_with('m')) return true;
    }
    return false;
  }

  const TimeUnit* const seconds_ = time_unit_spelt("s");
  const TimeUnit* const minutes_ = time_unit_spelt("min");
  const TimeUnit* const hours_ = time_unit_spelt("h");
  const Columns& columns_;
  const ReadOptions& options_;
  Field field_;
  std::size_t column_;
  Measure measure_;
  const TimeUnit* named_;
  char mark_;
  std::optional<int> colons_;
  bool took_named_ = false;
};

// The smallest unit of any time. If one has a unit, all need one.
class CommonUnit {
 public:
  void add(const Number& number, Field field, std::size_t line) {
    if (number.value == 0) return;
    const TimeUnit* const unit = number.unit;
    alike_ = alike_ && colons_.value_or(number.colons) == number.colons &&
             (unit == nullptr || smallest_ == nullptr || unit == smallest_);
    colons_ = number.colons;
    in_parts_ = in_parts_ || number.in_parts;
    if (unit == nullptr && !unknown_) unknown_ = {field, line};
    if (unit != nullptr && (smallest_ == nullptr || unit->milliseconds < smallest_->milliseconds))
      smallest_ = unit;
  }

  TimesRead settle(const Columns& columns, const Places& places, const ReadOptions& options,
                   Warnings& warnings) const {
    if (unknown_ && (smallest_ != nullptr || !alike_)) {
      const auto [field, line] = *unknown_;
      const std::string_view heading = columns.header.text(places[field].value_or(0));
      const std::string question = fmt::format(
          "the {}s differ in their units, and that of {} is unknown; name it with `--unit`, or as "
          "in \"{} (min)\"",
          columns.noun, field_names[field],
          heading.empty() ? field_names[field] : shortened(heading, 60));
      const Flags answer{
          {"unit", std::string(smallest_ != nullptr && !in_parts_ ? smallest_->name : "min")}};
      if (!alike_ || in_parts_) throw InputError(line, question, answer);
      options.ask(line, question, answer);
    }
    if (!alike_) {
      warnings.push_back(fmt::format("the {}s differ in their units; all times are converted to {}",
                                     columns.noun, smallest_->name));
    }
    if (smallest_ == nullptr && colons_ == 1)
      warnings.emplace_back("durations are counted in their last part: 1:30 is 90");
    return {smallest_, !alike_ || in_parts_ || colons_ > 0};
  }

 private:
  const TimeUnit* smallest_ = nullptr;
  bool alike_ = true;
  bool in_parts_ = false;
  std::optional<int> colons_;
  std::optional<std::pair<Field, std::size_t>> unknown_;  // the first time without a unit
};

// The word after a number in a sheet's format, as in 2 shifts, unless that is a unit.
std::string_view unknown_word(const Cell& cell) {
  if (cell.kind != Cell::Kind::number || cell.unit != nullptr) return {};
  const std::string_view word = trim(cell.text.substr(cell.text.find_last_of("0123456789") + 1));
  return word.size() > 1 || (word.size() == 1 && word[0] >= 'A') ? word : "";
}

// Times in one unknown unit need no converting, and no others may stand beside them.
void require_one_word(const Columns& columns, const Places& places,
                      const std::vector<const Row*>& rows, const ReadOptions& options) {
  const std::string_view first = unknown_word(rows[0]->at(places[p1_field].value_or(0)));
  for (const Field field : time_fields) {
    if (!places[field] || columns.separator != 0 ||
        options.column_unit.contains(field_names[field]))
      continue;
    for (const Row* const row : rows) {
      const Cell cell = row->at(*places[field]);
      if (unknown_word(cell) == first || cell.value == 0) continue;
      const bool odd = !unknown_word(cell).empty();
      const char* const name = field_names[odd ? field : p1_field];
      if (options.column_unit.contains(name)) continue;
      options.ask(row->line,
                  fmt::format("{} shows {}, which is no known unit of time; say what 1 is there, "
                              "as in `--column-unit {}=8h`",
                              name, in_quotes(odd ? unknown_word(cell) : first), name),
                  {{"column-unit", fmt::format("{}=8h", name)}});
    }
  }
}

// What --unit says of a time that has no unit of its own. 1:30 is 90, which in hours it is not.
const TimeUnit* named_unit(const Number& number, const TimeUnit* named) {
  if (number.colons == 0 || named == time_unit_spelt("s")) return named;
  const TimeUnit* const minutes = time_unit_spelt("min");
  return named == minutes || named == time_unit_spelt("h") ? minutes : nullptr;
}

}  // namespace

Decimal& time_of(DecimalJob& job, Field field) {
  if (field == max_lag_field) return job.max_lag ? *job.max_lag : job.max_lag.emplace();
  if (field == due_field) return job.due ? *job.due : job.due.emplace();
  if (field == deadline_field) return job.deadline ? *job.deadline : job.deadline.emplace();
  if (field == release_field) return job.release;
  if (field == lag_field) return job.lag;
  if (field == setup1_field) return job.setup1;
  if (field == setup2_field) return job.setup2;
  return field == p1_field ? job.p1 : job.p2;
}

std::size_t line_of(const Columns& columns, const Row& row, std::size_t column) {
  return columns.line_of ? columns.line_of(&row - columns.rows.data(), column) : row.line;
}

std::optional<Number> number_in(const Cell& cell, char mark) {
  if (cell.kind == Cell::Kind::text) return parse_number(cell.text, mark);
  if (cell.kind == Cell::Kind::number) return Number{cell.value, 0, cell.unit};
  if (cell.kind == Cell::Kind::duration) return Number{cell.value, 2};
  return std::nullopt;
}

char decimal_mark(const Columns& columns, const Places& places, const ReadOptions& options) {
  if (!options.decimal.empty()) return options.decimal == "comma" ? ',' : '.';
  std::vector<Spelt> numbers;
  for (const Row& row : columns.rows) {
    for (const Field field : all_fields) {
      if (!places[field] || field == job_field || field == after_field) continue;
      const Cell cell = row.at(*places[field]);
      if (cell.kind == Cell::Kind::text && !cell.empty() &&
          (field < weight_field || cell.is_number()))
        numbers.push_back({line_of(columns, row, cell.column), cell.text});
    }
  }
  return find_decimal_mark(numbers, columns.separator, options);
}

TimesRead read_times(const Columns& columns, const Places& places, const Measures& measures,
                     const ReadOptions& options, char mark, const std::vector<const Row*>& rows,
                     std::vector<DecimalJob>& jobs, Warnings& warnings, Faults& faults) {
  const TimeUnit* const named = time_unit(options.unit);
  std::vector<TimeColumn> sources;
  const auto add = [&](Field field) {
    if (places[field])
      sources.emplace_back(columns, field, *places[field], measures[field], options, mark);
  };
  std::ranges::for_each(time_fields, add);
  std::ranges::for_each(date_fields, add);
  TimeColumn quantities(columns, quantity_field, places[quantity_field].value_or(0), {}, options,
                        mark);
  CommonUnit common;
  bool took_named = false;
  const auto read_cell = [&](TimeColumn& source, std::size_t index) -> std::optional<Number> {
    try {
      return source.read(*rows[index], jobs[index].name);
    } catch (const InputError& fault) {
      faults.add(fault);
      return std::nullopt;
    }
  };
  require_one_word(columns, places, rows, options);
  std::vector<std::array<const TimeUnit*, field_names.size()>> own_units(jobs.size());
  for (std::size_t index = 0; index < jobs.size(); ++index) {
    DecimalJob& job = jobs[index];
    const Decimal quantity = places[quantity_field]
                                 ? read_cell(quantities, index).value_or(Number{}).value
                                 : decimal_one;
    for (TimeColumn& source : sources) {
      auto number = read_cell(source, index);
      if (!number) continue;
      if (named != nullptr && number->unit == nullptr && number->value != 0) {
        number->unit = named_unit(*number, named);
        took_named = took_named || number->unit != nullptr;
      }
      if (const int pieces = measures[source.field()].pieces; pieces > 0)
        number->value = product(number->value, quantity) / pieces;
      time_of(job, source.field()) = number->value;
      own_units[index][source.field()] = number->unit;
      const std::size_t line = source.line(*rows[index]);
      common.add(*number, source.field(), line);
      // A job may stand on several lines; the one to name is that of a time which will be refused.
      if (job.line == 0 || number->value < 0 || number->value > max_time * decimal_one)
        job.line = line;
    }
  }
  took_named = took_named || std::ranges::any_of(sources, &TimeColumn::took_named);
  TimesRead read = common.settle(columns, places, options, warnings);
  if (named != nullptr && read.unit == nullptr && !read.converted) read.unit = named;  // all are 0
  const bool for_flags = read.converted && options.has_times();
  if (named != nullptr && !took_named && read.unit != named && !for_flags) {
    throw InputError(fmt::format(
        "`--unit` says {}, but the times are {}; the flag names a unit that the input lacks, and "
        "converts none",
        named->name,
        read.unit != nullptr ? fmt::format("in {}", read.unit->name) : "durations such as 1:30"));
  }
  for (std::size_t index = 0; index < jobs.size(); ++index) {
    for (const Field field : all_fields) {
      if (const TimeUnit* const own = own_units[index][field];
          own != nullptr && read.unit != nullptr)
        time_of(jobs[index], field) *= own->milliseconds / read.unit->milliseconds;
    }
  }
  return read;
}

}  // namespace flowlag
