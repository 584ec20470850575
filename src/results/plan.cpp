#include "results/plan.hpp"

#include <algorithm>
#include <span>
#include <unordered_map>

#include <fmt/format.h>

#include "io/charset.hpp"
#include "io/containers/delimited.hpp"
#include "io/containers/splitter.hpp"
#include "io/containers/workbook.hpp"
#include "io/escape.hpp"
#include "io/files.hpp"
#include "io/text.hpp"
#include "results/plan_cells.hpp"
#include "results/result_json.hpp"
#include "results/schedule_columns.hpp"
#include "results/sequence_text.hpp"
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
                    const ReadOptions& given) {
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
  std::string settings;
  for (const Cell& cell : rows[0]) {
    if (cell.text.starts_with(settings_mark)) settings += cell.text.substr(settings_mark.size());
  }
  if (!settings.empty())
    plan.settings = naming_file(InputError::at_line(rows[0].line, "its settings"),
                                [&] { return settings_in(parse_result(settings)); });
  ReadOptions naming{.columns = given.columns};
  naming.columns.insert(plan.settings.flags.columns.begin(), plan.settings.flags.columns.end());
  const FactColumns facts = fact_columns(rows[0], naming);
  plan.facts_missing = facts_missing(rows[0], given);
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
    plan.rows.back().facts = facts_in(row, rows[0], facts);
    body.push_back(&row);
  }
  plan.form = Plan::Form::table;
  try {
    read_plan_times(plan, body, columns, separator, given);
  } catch (const InputError& error) {
    plan.unread = error.what();
  }
}

void read_plan_workbook(Plan& plan, std::string_view bytes, const ReadOptions& given) {
  Table schedule;
  const auto notice = [&](const Table& table) {
    read_plan_summary(plan, table, given);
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
  read_plan_rows(plan, plan_in(schedule, false), 0, given);
}

// Where lines end as ours do, a zero byte or a carriage return in quotes is part of a name.
std::string plan_text(std::string_view bytes, const ReadOptions& given) {
  const std::string_view ours = bytes.substr(bytes.starts_with("\uFEFF") ? 3 : 0);
  const std::size_t odd = ours.find_first_of(std::string_view("\r\0", 2));
  const bool verbatim = ours.starts_with("job,") && odd != std::string_view::npos &&
                        ours.find('\n') < odd &&
                        (ours[odd] == 0 || std::ranges::count(ours.substr(0, odd), '"') % 2 == 1);
  if (verbatim) return std::string(ours);
  try {
    return plain_lines(to_utf8(bytes));
  } catch (const InputError&) {
    if (given.encoding.empty()) throw;
    return plain_lines(to_utf8(bytes, given));  // as the program of the jobs' file saved it
  }
}

// What is left of a name after any spreadsheet program, and after a workbook's cell has cut it.
std::string worn_name(std::string_view name) {
  std::string worn(name);
  std::erase_if(worn, [](char byte) { return byte == '\r' || byte == '\n'; });
  worn = trim(std::string_view(worn).substr(std::min(worn.size(), worn.find_first_not_of("' "))));
  const auto number = parse_decimal(worn);
  return number ? to_text(*number) : worn.substr(0, 15'000);
}

// The members of a row of a result, as if they were cells under their keys.
Facts facts_among(const Json& entry) {
  Row header;
  Row row;
  row.line = entry.line();
  for (const Json& member : entry) {
    const bool may_be_fact = member.key().find_first_of(" _") != std::string_view::npos ||
                             member.key().starts_with("left");
    if (!may_be_fact || member.key().starts_with("setup") || member.kind() == Json::Kind::null)
      continue;
    header.append(member.key());
    row.append(member.string());
  }
  return facts_in(row, header, fact_columns(header, {}));
}

void take_names(Plan& plan, std::vector<std::string> names) {
  for (std::string& name : names) plan.rows.push_back({std::move(name)});
}

void read_plan_text(Plan& plan, std::string_view bytes, const ReadOptions& given) {
  const std::string_view top = trim(bytes.substr(0, 100));
  const bool plain_result = top.starts_with('{') || plan.name.ends_with(".json");
  const std::string text = plain_result ? "" : plan_text(bytes, given);
  if (plain_result || trim(text).starts_with('{')) {
    plan.form = Plan::Form::result;
    plan.result = parse_result(bytes);
    plan.settings = settings_in(*plan.result);
    return take_names(plan, names_in(*plan.result));
  }
  const Table table = split_table(text, heads_plan);
  const auto rows = plan_in(table, false);
  if (rows.empty()) return take_names(plan, split_names(text));
  if (heads_plan(rows[0])) return read_plan_rows(plan, rows, table.separator, given);
  read_plan_rows(plan, split_text(text, {}, 1).rows(), ',', given);
}

}  // namespace

Plan parse_plan(const std::string& name, std::string_view bytes, const ReadOptions& given) {
  Plan plan{name};
  plan.facts_missing = facts_missing({}, given);
  naming_file(name, [&] {
    (bytes.starts_with("PK\x03\x04") ? read_plan_workbook : read_plan_text)(plan, bytes, given);
  });
  return plan;
}

Plan read_plan(const GivenPlan& source, const ReadOptions& given) {
  const std::string& text = source.text;
  if (source.bytes) return parse_plan(text, *source.bytes, given);
  if (!source.names && names_a_file(text))
    return parse_plan(text, naming_file(text, [&] { return read_bytes(path_of(text)); }), given);
  Plan plan{text};
  take_names(plan, source.names ? *source.names : split_names(text));
  return plan;
}

void add_result_times(Plan& plan) {
  const auto schedule = plan.result ? plan.result->find("schedule") : std::nullopt;
  if (!schedule) return;
  plan.rows.clear();
  for (const Json& entry : schedule->array()) {
    PlanRow& row = plan.rows.emplace_back(PlanRow{entry.at("job").string(), entry.line()});
    for (std::size_t index = 0; index < plan_times.size(); ++index) {
      if (const auto time = entry.find(plan_times[index])) row.times[index] = time->decimal();
      if (!row.times[index] && index < 4)
        plan.gap = InputError::at_line(
            row.line, fmt::format("job {}: {} is missing", row.job, plan_times[index]));
    }
    if (const auto lateness = entry.find("lateness")) row.late = lateness->decimal() > 0;
    if (entry.size() > 5) row.facts = facts_among(entry);
  }
  plan.timed = !plan.rows.empty();
}

void restore_names(Plan& plan, const Instance& instance) {
  std::unordered_map<std::string_view, const Job*> named;
  for (const Job& job : instance.jobs()) named[job.name] = &job;
  // In a list, the first line was then no heading.
  if (plan.form == Plan::Form::table && !plan.timed && named.contains("job") &&
      std::ranges::count(plan.rows, "job", &PlanRow::job) == 0)
    plan.rows.insert(plan.rows.begin(), {"job"});
  std::unordered_map<std::string, const Job*> worn;  // null where several jobs fit
  for (PlanRow& row : plan.rows) {
    const auto found = named.find(row.job);
    if (found == named.end()) continue;
    row.has_setup = found->second != nullptr && found->second->setup1 + found->second->setup2 > 0;
    found->second = nullptr;
  }
  for (const auto& [name, job] : named) {
    if (job == nullptr || plan.form != Plan::Form::table) continue;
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
    row.job = job->name;
    row.has_setup = job->setup1 + job->setup2 > 0;
  }
}

void sort_by_time(Plan& plan) {
  if (!plan.timed || !plan.gap.empty()) return;
  // Among jobs that take no time at one moment, only the first has room for a setup.
  const auto key = [](const PlanRow& row) {
    return std::tuple(!row.times[0], row.times[0], !row.times[1], row.times[1], row.times[2],
                      row.times[3], !row.has_setup);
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
