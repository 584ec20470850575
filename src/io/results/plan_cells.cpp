#include "io/results/plan_cells.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/results/schedule_columns.hpp"
#include "io/spelling.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

// As we write it, or as a spreadsheet program saves it: 02.03.2026 06:00 or 3/2/2026 6:00.
std::optional<Moment> moment_in(std::string_view text, bool month_first) {
  text = trim(text);
  const std::string_view date = text.substr(0, text.find_first_of(" T"));
  const std::string_view time = text.substr(date.size());
  const std::size_t point = std::min(time.size(), time.find_first_of(".,"));
  const auto fraction =
      point < time.size() ? parse_number(time.substr(point), time[point]) : Number();
  std::vector<std::string_view> parts = words_of(date, "-./");
  if (parts.size() != 3 || !fraction || !is_digit(text.back())) return std::nullopt;
  if (parts[0].size() < 4) {
    std::swap(parts[0], parts[2]);
    if (month_first && date.find('.') == std::string_view::npos) std::swap(parts[1], parts[2]);
  }
  try {
    return parse_moment(
               fmt::format("{}-{}-{}{}", parts[0], parts[1], parts[2], time.substr(0, point))) +
           std::chrono::milliseconds(
               static_cast<std::int64_t>(fraction->value % decimal_one * 1000 / decimal_one));
  } catch (const InputError&) {
    return std::nullopt;
  }
}

bool has_month_first(const std::vector<Spelt>& dates, std::optional<Moment> zero) {
  const Spelt* doubtful = nullptr;
  for (const Spelt& date : dates) {
    if (date.text.find_first_of("-./") == 4) return false;  // the year is first
    const auto by_day = moment_in(date.text, false);
    const auto by_month = moment_in(date.text, true);
    if (!by_day || !by_month) return by_month.has_value();
    if (doubtful == nullptr && by_day != by_month) doubtful = &date;
  }
  if (doubtful == nullptr) return false;
  const Moment by_day = moment_in(doubtful->text, false).value_or(Moment());
  const Moment by_month = moment_in(doubtful->text, true).value_or(Moment());
  if (zero) return abs(by_month - *zero) < abs(by_day - *zero);
  throw InputError(doubtful->line,
                   fmt::format("{} could be on {} or on {}; say when time 0 is, with --clock",
                               in_quotes(doubtful->text), date_text(by_day), date_text(by_month)));
}

std::optional<Decimal> plain_number(const Cell& cell, char mark) {
  if (cell.kind == Cell::Kind::number && cell.unit == nullptr) return cell.value;
  const auto number = cell.kind == Cell::Kind::text ? parse_number(cell.text, mark) : std::nullopt;
  if (!number || number->colons > 0 || number->unit != nullptr) return std::nullopt;
  return number->value;
}

std::optional<Decimal> since_1970(const Cell& cell, bool month_first) {
  const auto moment = moment_in(cell.text, month_first);
  if (!moment) return std::nullopt;
  return moment->time_since_epoch().count() * decimal_one;
}

}  // namespace

void read_plan_times(Plan& plan, const std::vector<const Row*>& body, const TimeColumns& columns,
                     char separator, std::string_view decimal) {
  std::array<bool, 6> used{};
  std::vector<Spelt> texts;
  for (const Row* row : body) {
    for (std::size_t index = 0; index < columns.size(); ++index) {
      const Cell cell = row->at(columns[index]);
      if (cell.empty()) continue;
      if (used == decltype(used){})
        plan.dated = moment_in(cell.text, false) || moment_in(cell.text, true);
      used[index] = true;
      if (cell.kind != Cell::Kind::number) texts.push_back({row->line, cell.text});
    }
  }
  const bool month_first = plan.dated && has_month_first(texts, plan.zero);
  // Between commas the numbers are likely ours, whatever mark the file of jobs has.
  char mark = decimal == "comma" ? ',' : '.';
  if (!plan.dated && (decimal.empty() || separator == ','))
    mark = find_decimal_mark(texts, separator, plan.warnings);
  for (std::size_t at = 0; at < body.size(); ++at) {
    for (std::size_t index = 0; index < columns.size(); ++index) {
      const Cell cell = body[at]->at(columns[index]);
      auto& time = plan.rows[at].times[index];
      time = plan.dated ? since_1970(cell, month_first) : plain_number(cell, mark);
      if (time || !used[index]) continue;
      std::string cause = fmt::format("is {}, but must be {}", in_quotes(cell.text),
                                      plan.dated ? "a date like the others"
                                                 : "a plain number, or all times dates such as "
                                                   "2026-03-02 06:00");
      if (cell.empty()) cause = "is missing";
      if (cell.kind == Cell::Kind::refused) cause = cell.refusal;
      throw InputError(
          body[at]->line,
          fmt::format("job {}: {} {}", shortened(plan.rows[at].job, 60), plan_times[index], cause));
    }
  }
  plan.timed = used != decltype(used){};
}

void read_plan_summary(Plan& plan, const Table& table) {
  if (table.rows().empty() || table.rows()[0].text(0) != "Status" || plan.lags) return;
  for (const Row& row : table.rows()) {
    const std::string_view label = row.text(0);
    const Cell cell = row.at(1);
    const auto time = [&] {
      if (const auto value = plain_number(cell, '.'); value && *value >= 0) return *value;
      throw InputError(row.line, fmt::format("the summary's {} is no time", in_quotes(label)));
    };
    if (label == "Lags") plan.lags = lag_kind(trim(cell.text));
    if (label == "Unit") plan.unit = trim(cell.text);
    if (label == "Time 0" && !plan.zero) plan.zero = moment_in(cell.text, false);
    if (label == "Total completion time" || label == "Objective")
      plan.objective = plain_number(cell, '.');
    if (label == "Order book") plan.book = cell.text;
    if (label == "Flags") plan.flags = cell.text;
    if (label.starts_with("Ready time of machine ")) {
      DecimalReady ready = plan.ready.value_or(DecimalReady{});
      ready[label.ends_with('2') ? 1 : 0] = time();
      plan.ready = ready;
    }
  }
}

}  // namespace flowlag
