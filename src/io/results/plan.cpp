#include "io/results/plan.hpp"

#include <algorithm>
#include <span>
#include <unordered_map>

#include <fmt/format.h>

#include "io/containers/delimited.hpp"
#include "io/containers/splitter.hpp"
#include "io/containers/workbook.hpp"
#include "io/escape.hpp"
#include "io/files.hpp"
#include "io/results/plan_cells.hpp"
#include "io/results/result_json.hpp"
#include "io/results/schedule_columns.hpp"
#include "io/results/sequence_text.hpp"
#include "io/text.hpp"
#include "system/files.hpp"

namespace flowlag {
namespace {

std::vector<std::size_t> columns_headed(const Row& row, std::string_view heading) {
  std::vector<std::size_t> columns;
  for (const Cell& cell : row) {
    if (cell.text.size() < 40 && tokens_of(cell.text) == tokens_of(heading))
      columns.push_back(cell.column);
  }
  return columns;
}

bool heads_plan(const Row& row) {
  return !columns_headed(row, "job").empty() &&
         std::ranges::any_of(std::span(plan_times).first(4),
                             [&](const char* name) { return !columns_headed(row, name).empty(); });
}

// The rows from the header on, or none. Without times, the header must be the first row.
std::span<const Row> plan_in(const Table& table, bool needs_times) {
  const std::span rows = table.rows();
  for (std::size_t index = 0; index < std::min(rows.size(), header_search_rows); ++index) {
    if (heads_plan(rows[index])) return rows.subspan(index);
  }
  const bool names = !rows.empty() && rows[0].size() == 1 && rows[0][0].text == "job";
  return rows.first(names && !needs_times ? rows.size() : 0);
}

void read_plan_rows(Plan& plan, std::span<const Row> rows, char separator,
                    const PlanOptions& options) {
  const auto column_of = [&](std::string_view heading) {
    const std::vector<std::size_t> found = columns_headed(rows[0], heading);
    if (found.size() > 1)
      throw InputError(rows[0].line, fmt::format("two columns are headed {}", heading));
    return found.empty() ? SIZE_MAX : found[0];
  };
  const std::size_t names = column_of("job");
  TimeColumns columns{};
  std::ranges::transform(plan_times, columns.begin(), column_of);
  const std::vector<std::size_t> lateness = columns_headed(rows[0], "lateness");
  std::vector<const Row*> body;
  for (const Row& row : rows.subspan(1)) {
    const std::string_view name = row.text(names);
    if (name.empty() && std::ranges::all_of(columns, [&](auto at) { return row.at(at).empty(); }))
      continue;
    if (name.empty()) throw InputError(row.line, "the row has times, but names no job");
    // Only text has guards against formulas.
    plan.rows.push_back(
        {std::string(separator != 0 ? without_formula_guard(name) : name), row.line});
    if (!lateness.empty())
      plan.rows.back().late =
          row.text(lateness[0]).find_first_of("123456789") < row.text(lateness[0]).find('-');
    body.push_back(&row);
  }
  plan.form = Plan::Form::table;
  try {
    read_plan_times(plan, body, columns, separator, options.decimal);
  } catch (const InputError& error) {
    plan.unread = error.what();
  }
}

void read_plan_workbook(Plan& plan, std::string_view bytes, const PlanOptions& options) {
  Table schedule;
  const auto notice = [&](const Table& table) {
    read_plan_summary(plan, table);
    if (plan_in(table, !plan_in(schedule, true).empty()).empty()) return false;
    if (plan_in(schedule, true).empty()) {
      schedule = table;
    } else {
      plan.warnings.emplace_back("a further sheet holds a plan too, and is not read");
    }
    return false;
  };
  std::ignore = read_sheet(bytes, "", notice, "read", true);
  if (schedule.rows().empty()) throw InputError("no sheet holds a schedule, headed job, start1");
  read_plan_rows(plan, plan_in(schedule, false), 0, options);
}

// Where lines end as ours do, a carriage return or a zero byte is part of a name.
std::string plan_text(std::string_view bytes, const Instance& instance) {
  const std::string_view ours = bytes.substr(bytes.starts_with("\uFEFF") ? 3 : 0);
  const auto needs_it = [](const Job& job) {
    return job.name.find_first_of(std::string_view("\r\0", 2)) != std::string::npos;
  };
  const bool verbatim = ours.starts_with("job,") && ours.find('\n') < ours.find('\r') &&
                        std::ranges::any_of(instance.jobs(), needs_it);
  return verbatim ? std::string(ours) : decode(bytes);
}

// What is left of a name after any spreadsheet program, and after a workbook's cell has cut it.
std::string worn_name(std::string_view name) {
  std::string worn(name);
  std::erase_if(worn, [](char byte) { return byte == '\r' || byte == '\n'; });
  worn = trim(std::string_view(worn).substr(std::min(worn.size(), worn.find_first_not_of("' "))));
  const auto number = parse_decimal(worn);
  return number ? to_text(*number) : worn.substr(0, 15'000);
}

void restore_names(Plan& plan, const Instance& instance) {
  std::unordered_map<std::string_view, const Job*> named;
  for (const Job& job : instance.jobs()) named[job.name] = &job;
  std::unordered_map<std::string, const Job*> worn;  // null where several jobs fit
  for (PlanRow& row : plan.rows) {
    const auto found = named.find(row.job);
    if (found == named.end()) continue;
    row.has_setup = found->second != nullptr && found->second->setup1 + found->second->setup2 > 0;
    found->second = nullptr;
  }
  for (const auto& [name, job] : named) {
    if (job == nullptr) continue;
    const auto [entry, fresh] = worn.emplace(worn_name(name), job);
    if (!fresh) entry->second = nullptr;
  }
  std::size_t count = 0;
  for (PlanRow& row : plan.rows) {
    const Job* const job = named.contains(row.job) ? nullptr : worn[worn_name(row.job)];
    if (job == nullptr) continue;
    if (++count <= 3) {
      plan.warnings.push_back(InputError::at_line(
          row.line, fmt::format("{} is taken for job {}{}", in_quotes(row.job),
                                in_quotes(job->name), count == 3 ? ", and so on" : "")));
    }
    row = {job->name, row.line, row.times, job->setup1 + job->setup2 > 0, row.late};
  }
}

Plan plan_of(std::vector<std::string> names, Plan::Form form) {
  Plan plan;
  plan.form = form;
  for (std::string& name : names) plan.rows.push_back({std::move(name)});
  return plan;
}

}  // namespace

bool holds_result(std::string_view bytes) {
  if (bytes.starts_with("PK\x03\x04") || trim(bytes).starts_with("job,")) return false;
  return trim(to_utf8(bytes)).starts_with('{');
}

std::string book_of_plan(std::string_view bytes) {
  Plan plan;
  const auto notice = [&](const Table& table) {
    read_plan_summary(plan, table);
    return false;
  };
  if (bytes.starts_with("PK\x03\x04")) std::ignore = read_sheet(bytes, "", notice, "read", true);
  return plan.book;
}

Plan parse_plan(std::string_view bytes, const Instance& instance, const PlanOptions& options) {
  if (holds_result(bytes)) return plan_of(names_in(parse_result(bytes)), Plan::Form::result);
  Plan plan;
  plan.zero = options.clock;
  if (bytes.starts_with("PK\x03\x04")) {
    read_plan_workbook(plan, bytes, options);
  } else {
    const std::string text = plan_text(bytes, instance);
    const Table table = split_table(text, heads_plan);
    const auto rows = plan_in(table, std::ranges::count(instance.jobs(), "job", &Job::name) > 0);
    if (rows.empty()) return plan_of(split_names(text), Plan::Form::list);
    if (!heads_plan(rows[0])) {
      read_plan_rows(plan, split_text(text, {}, 1).rows(), ',', options);
    } else {
      read_plan_rows(plan, rows, table.separator, options);
    }
  }
  restore_names(plan, instance);
  return plan;
}

Plan parse_plan_with_times(std::string_view bytes, const Instance& instance,
                           const PlanOptions& options) {
  Plan plan = parse_plan(bytes, instance, options);
  if (plan.form != Plan::Form::result) return plan;
  const Json result = parse_result(bytes);
  if (const auto lags = result.find("lags")) plan.lags = lag_kind(lags->string());
  if (const auto unit = result.find("unit")) plan.unit = unit->string();
  if (const auto book = result.find("book")) plan.book = json_text(*book);
  if (const auto flags = result.find("flags")) plan.flags = json_text(*flags);
  plan.ready = ready_in(result);
  const auto schedule = result.find("schedule");
  if (!schedule) return plan;
  plan.rows.clear();
  for (const Json& entry : schedule->array()) {
    PlanRow& row = plan.rows.emplace_back(PlanRow{entry.at("job").string(), entry.line()});
    for (std::size_t index = 0; index < plan_times.size(); ++index) {
      if (index < 4 || entry.find(plan_times[index]))
        row.times[index] = entry.at(plan_times[index]).decimal();
    }
    if (const auto lateness = entry.find("lateness")) row.late = lateness->decimal() > 0;
  }
  plan.timed = !plan.rows.empty();
  return plan;
}

Plan read_plan(const std::string& argument, const Instance& instance, const PlanOptions& options) {
  if (!names_a_file(argument)) return plan_of(split_names(argument), Plan::Form::list);
  return naming_file(argument,
                     [&] { return parse_plan(read_bytes(path_of(argument)), instance, options); });
}

void sort_by_time(Plan& plan) {
  if (!plan.timed) return;
  // Among jobs that take no time at one moment, only the first has room for a setup.
  const auto key = [](const PlanRow& row) {
    return std::tuple(row.times[0], row.times[1], row.times[2], row.times[3], !row.has_setup);
  };
  if (std::ranges::is_sorted(plan.rows, {}, key)) return;
  std::ranges::stable_sort(plan.rows, {}, key);
  plan.warnings.emplace_back(
      "the order is that of the times, not of the rows; to go by the rows, keep only the column "
      "job");
}

std::vector<std::string> names_in(const Plan& plan) {
  std::vector<std::string> names;
  names.reserve(plan.rows.size());
  for (const PlanRow& row : plan.rows) names.push_back(row.job);
  return names;
}

}  // namespace flowlag
