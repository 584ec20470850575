#include "results/plan_cells.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "io/jobs/date_order.hpp"
#include "io/option_record.hpp"
#include "io/spelling.hpp"
#include "io/text.hpp"
#include "results/result_json.hpp"
#include "results/schedule_columns.hpp"

namespace flowlag {
namespace {

std::optional<Decimal> plain_number(const Cell& cell, char mark) {
  if (cell.kind == Cell::Kind::number && cell.unit == nullptr) return cell.value;
  const auto number = cell.kind == Cell::Kind::text ? parse_number(cell.text, mark) : std::nullopt;
  if (!number || number->colons > 0 || number->unit != nullptr) return std::nullopt;
  return number->value;
}

// With the clock and the zone in which the plan's dates are read.
ReadOptions dating_of(const Plan& plan, const ReadOptions& given) {
  const ReadOptions& recorded = plan.settings.flags;
  ReadOptions options{.clock = given.clock.empty() ? recorded.clock : given.clock,
                      .time_zone = given.time_zone.empty() ? recorded.time_zone : given.time_zone,
                      .dates = given.dates.empty() ? recorded.dates : given.dates};
  if (options.time_zone.empty())
    options.time_zone = plan.settings.first_release ? "none" : name_of_local_zone();
  return options;
}

// A spreadsheet may have saved them in its own way. A plan starts near its time 0, so the order is
// known if only one puts a date within a week of that.
DateOrder order_in_plan(const std::vector<Spelt>& dates, std::optional<Moment> clock,
                        const ReadOptions& options) {
  try {
    return order_of_dates(dates, {}, clock, {});
  } catch (const InputError&) {
    std::vector<DateOrder> near;
    for (const DateOrder order : {DateOrder::dmy, DateOrder::mdy, DateOrder::ymd}) {
      const auto is_near = [&](const Spelt& text) {
        const auto date = parse_date(text.text, order);
        return clock && date && date->start() >= *clock &&
               date->start() < *clock + std::chrono::weeks(1);
      };
      if (std::ranges::any_of(dates, is_near)) near.push_back(order);
    }
    if (near.size() == 1) return near[0];
    return order_of_dates(dates, {}, clock, options);
  }
}

}  // namespace

void read_plan_times(Plan& plan, const std::vector<const Row*>& body, const TimeColumns& columns,
                     char separator, const ReadOptions& given) {
  std::array<bool, 6> used{};
  std::vector<Spelt> texts;
  for (const Row* row : body) {
    for (std::size_t index = 0; index < columns.size(); ++index) {
      const Cell cell = row->at(columns[index]);
      if (cell.empty()) continue;
      if (used == decltype(used){}) plan.dated = is_date(cell.text);
      used[index] = true;
      if (cell.kind != Cell::Kind::number) texts.push_back({row->line, cell.text});
    }
  }
  const ReadOptions dating = plan.dated ? dating_of(plan, given) : ReadOptions();
  const Timeline timeline(dating, nullptr);
  plan.time_zone = dating.time_zone;
  if (timeline.clock() && (!given.clock.empty() || !plan.zero)) plan.zero = timeline.zero();
  const DateOrder order =
      plan.dated ? order_in_plan(texts, timeline.clock(), dating) : DateOrder::dmy;
  // Between commas the numbers are likely ours, whatever mark the file of jobs has.
  char mark = given.decimal == "comma" ? ',' : '.';
  if (!plan.dated && (given.decimal.empty() || separator == ','))
    mark = find_decimal_mark(texts, separator);
  const auto time_in = [&](const Cell& cell) -> std::optional<Decimal> {
    if (!plan.dated) return plain_number(cell, mark);
    const std::optional<Date> date = parse_date(cell.text, order);
    return date ? std::optional(timeline.unix_time(*date).count() * decimal_one) : std::nullopt;
  };
  for (std::size_t at = 0; at < body.size(); ++at) {
    for (std::size_t index = 0; index < columns.size(); ++index) {
      if (!used[index]) continue;
      const Cell cell = body[at]->at(columns[index]);
      const auto about = [&](std::string_view cause) {
        return InputError::at_line(body[at]->line,
                                   fmt::format("job {}: {} {}", shortened(plan.rows[at].job, 60),
                                               plan_times[index], cause));
      };
      if (cell.empty() && plan.gap.empty()) plan.gap = about("is missing");
      if (cell.empty()) continue;
      try {
        plan.rows[at].times[index] = time_in(cell);
      } catch (const InputError& error) {
        throw error.after(about("is a date, but "));
      }
      if (plan.rows[at].times[index]) continue;
      if (cell.kind == Cell::Kind::refused) throw InputError(about(cell.refusal));
      throw InputError(about(
          fmt::format("is {}, but must be {}", in_quotes(cell.text),
                      plan.dated ? "a date like the others"
                                 : "a plain number, or all times dates such as 2026-03-02 06:00")));
    }
  }
  plan.timed = used != decltype(used){};
}

void read_plan_summary(Plan& plan, const Table& table, const ReadOptions& given) {
  if (table.rows().empty() || table.rows()[0].text(0) != "Status" || plan.objective) return;
  std::map<std::string_view, std::string> texts;  // a long one takes several rows
  DecimalReady ready{};
  for (const Row& row : table.rows()) {
    const std::string_view label = row.text(0);
    const Cell cell = row.at(1);
    texts[label] += cell.text;
    if (label == "Total completion time" || label == "Objective")
      plan.objective = plain_number(cell, '.');
    if (!label.starts_with("Ready time of machine ")) continue;
    const auto time = plain_number(cell, '.');
    if (!time || *time < 0)
      throw InputError(row.line, fmt::format("the summary's {} is no time", in_quotes(label)));
    ready[label.ends_with('2') ? 1 : 0] = *time;
  }
  Settings& settings = plan.settings;
  if (texts.contains("Record"))
    settings = naming_file("the summary's record",
                           [&] { return settings_in(parse_result(texts["Record"])); });
  settings.first_release = !texts.contains("Record");
  settings.proved = texts["Status"].starts_with("proved");
  settings.book = texts.contains("Order book");
  if (const std::string& flags = texts[settings.book ? "Order book" : "Flags"]; !flags.empty()) {
    try {
      settings.flags = recorded_flags(parse_json(flags));
    } catch (const InputError&) {
      if (given.book == BookOptions{})
        throw InputError("the summary's flags cannot be read; give the flags of solve");
    }
  }
  if (!settings.flags.clock.empty() && settings.flags.time_zone.empty())
    settings.flags.time_zone = "none";
  settings.unit = trim(texts["Unit"]);
  if (texts.contains("Lags")) settings.set_lags(lag_kind(trim(texts["Lags"])));
  settings.set_ready(ready);
  if (const auto zero = parse_date(texts["Time 0"]))
    plan.zero = Timeline(dating_of(plan, given), nullptr).unix_time(*zero);
}

}  // namespace flowlag
