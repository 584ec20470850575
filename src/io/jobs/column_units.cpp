#include "io/jobs/column_units.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/spelling.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

using Doubt = Measure::Doubt;

constexpr std::array timed_fields{p1_field,      lag_field,    p2_field,
                                  max_lag_field, setup1_field, setup2_field,
                                  release_field, due_field,    deadline_field};

bool is_work(Field field) {
  return field == p1_field || field == p2_field || field == setup1_field || field == setup2_field;
}

// Such as "8h" or "d". It has no unit for "same".
Number length_named(std::string_view text) {
  if (text == "same") return {decimal_one};
  if (const TimeUnit* const unit = time_unit(text)) return {decimal_one, 0, unit};
  const auto number = parse_number(text, '.');
  if (number && number->unit != nullptr && number->value > 0 &&
      number->value <= 1'000'000 * decimal_one)
    return *number;
  throw InputError(
      fmt::format("`--column-unit`: {} is neither a length such as 8h or d, nor the word same",
                  in_quotes(text)));
}

std::string_view brackets_of(std::string_view heading) {
  return heading.substr(std::min(heading.size(), heading.find_first_of("([")));
}

// What 1 is likely to be under a heading such as "lag (shifts)" or "p1 (1/100 h)".
std::string likely_length(std::string_view heading, const Measure& measure, Field field,
                          std::string_view others) {
  std::string_view inner = brackets_of(heading);
  inner = trim(inner.substr(std::min<std::size_t>(1, inner.size())));
  inner = inner.substr(0, inner.find_first_of(")]"));
  const bool fraction = inner.starts_with("1/");
  const auto number = parse_number(inner.substr(fraction ? 2 : 0),
                                   inner.find(',') == std::string_view::npos ? '.' : ',');
  if (number && number->unit != nullptr && number->value > 0)
    return to_text(fraction ? decimal_one * decimal_one / number->value : number->value) +
           std::string(number->unit->name);
  if (has_word_of("shift shifts schicht schichten смен смены", heading)) return "8h";
  if (has_word_of("cmin centiminutes", heading)) return "0.01min";
  if (has_word_of("industrial industrieminuten", heading)) return "0.01h";
  if (measure.unit == time_unit("d") ||
      has_word_of("workday workdays wd arbeitstag arbeitstage werktage", heading))
    return is_work(field) ? "8h" : "d";
  return std::string(measure.unit != nullptr ? measure.unit->name : others);
}

}  // namespace

void check_column_units(const ReadOptions& options) {
  for (const auto& [key, length] : options.column_unit) {
    if (std::ranges::none_of(timed_fields,
                             [&, &key = key](Field field) { return key == field_names[field]; }))
      throw InputError(fmt::format(
          "`--column-unit` is for fields that hold times, such as lag or due, and not for {}",
          in_quotes(key)));
    length_named(length);
  }
}

void settle_column_units(const Survey& survey, const Places& places, const ReadOptions& options,
                         Measures& measures) {
  const auto heading_of = [&](Field field) {
    const std::size_t column = places[field].value_or(0);
    return survey.measure_below(column) ? survey.columns().rows[0].text(column)
                                        : survey.columns().header.text(column);
  };
  const auto is_open = [&](Field field) {
    return places[field] && survey.has_numbers(*places[field]) &&
           !options.column_unit.contains(field_names[field]);
  };
  const TimeUnit* named = nullptr;  // by any column
  bool alike = true;
  for (const Field field : timed_fields) {
    if (const auto given = options.column_unit.find(field_names[field]);
        given != options.column_unit.end()) {
      const Number length = length_named(given->second);
      measures[field].unit = length.unit != nullptr ? length.unit : measures[p1_field].unit;
      measures[field].factor = length.unit != nullptr ? length.value : measures[p1_field].factor;
      measures[field].doubt = Doubt::none;
    }
    if (!places[field] || !survey.has_numbers(*places[field])) continue;
    if (named == nullptr && measures[field].doubt == Doubt::none) named = measures[field].unit;
    alike = alike && brackets_of(heading_of(field)) == brackets_of(heading_of(p1_field));
  }
  if (options.as_first_release()) return;
  for (const Field field : timed_fields) {
    if (!is_open(field)) continue;
    Measure& measure = measures[field];
    const auto ask = [&](std::string_view doubt, const std::string& length) {
      const Flags answer{{"column-unit", fmt::format("{}={}", field_names[field], length)}};
      options.ask(survey.line(),
                  fmt::format("{} {}; say what 1 is there, as in {}", in_quotes(heading_of(field)),
                              doubt, mention(answer)),
                  answer);
    };
    const std::string likely =
        likely_length(heading_of(field), measure, field, named != nullptr ? named->name : "same");
    const bool is_end = field == due_field || field == deadline_field;
    // One unit for all needs no converting.
    const bool own_unit = alike && !brackets_of(heading_of(field)).empty() &&
                          options.unit.empty() && options.clock.empty();
    if (measure.doubt == Doubt::unknown_unit && own_unit) {
      measure.unit = nullptr;
    } else if (measure.doubt == Doubt::unknown_unit ||
               (measure.doubt == Doubt::remark && named != nullptr)) {
      ask(is_work(field)
              ? "is in no known unit of time"
              : "is in no known unit of time, and runs by the clock, through closed hours too",
          likely);
    } else if (measure.doubt == Doubt::working_time && !is_work(field)) {
      ask("counts working time, but lags and dates run by the clock, through closed hours too",
          likely);
    } else if (is_date_field(field) && measure.unit == time_unit("weeks") &&
               measure.unit != measures[p1_field].unit) {
      ask("could hold weeks from time 0, or weeks of the calendar, which must be written as dates",
          likely);
    } else if (const std::string letter = lower_case(brackets_of(heading_of(field)));
               measure.unit != measures[p1_field].unit && letter.size() == 3 &&
               letter[1] == (is_end ? 'd' : 's') &&
               (is_end || field == setup1_field || field == setup2_field)) {
      ask(fmt::format("could be in {}, or only have that letter for its symbol, which is "
                      "`--column-unit {}=same`",
                      is_end ? "days" : "seconds", field_names[field]),
          measures[p1_field].unit == nullptr || letter != brackets_of(heading_of(field)) ? "same"
                                                                                         : likely);
    }
  }
}

}  // namespace flowlag
