#include "results/result_json.hpp"

#include <algorithm>
#include <array>
#include <tuple>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/option_record.hpp"
#include "model/book.hpp"
#include "results/figures.hpp"
#include "results/schedule_columns.hpp"
#include "results/sequence_text.hpp"

namespace flowlag {
namespace {

constexpr std::array<std::string_view, 6> stop_reasons{"proved",     "time_limit",   "gap",
                                                       "node_limit", "memory_limit", "interrupted"};

std::string number_or_null(Scale scale, std::optional<Time> value) {
  return value ? scale.text(*value) : "null";
}

template <typename Value>
std::string member(std::string_view key, const Value& value) {
  return fmt::format("  \"{}\": {},\n", key, value);
}

std::string origin_json(const Input& input) {
  return member("unit", input.unit.empty() ? "null" : json_string(input.unit)) +
         member("warnings", json_strings(in_flags(input.warnings))) +
         member("version", json_string(version())) + member("format_version", format_version);
}

void write_sequence_and_schedule(const Sink& sink, const Input& input, const Solution& solution) {
  const auto name = [&](JobId job) { return json_string(input.instance.jobs()[job].name); };
  sink(R"(  "sequence": [)");
  for (const JobId job : solution.sequence)
    sink((job == solution.sequence.front() ? "" : ", ") + name(job));
  sink("],\n  \"schedule\": [\n");
  const auto columns = schedule_columns(input);
  for (const ScheduledJob& entry : solution.schedule) {
    std::string row = R"(    {"job": )" + name(entry.job);
    for (const ScheduleColumn& column : columns)
      row += fmt::format(R"(, "{}": {})", column.name,
                         number_or_null(column.scale, column.value(entry)));
    sink(row + (&entry == &solution.schedule.back() ? "}\n" : "},\n"));
  }
  sink("  ]");
}

// Members that only some results have.
std::string occasion_json(const Input& input, const Occasion& occasion) {
  std::string text;
  if (const std::string flags = flags_member(input); !flags.empty())
    text += fmt::format("  {},\n", flags);
  if (const std::optional<Past>& past = occasion.past) {
    std::vector<std::string> broken(past->breaches.size());
    std::ranges::transform(past->breaches, broken.begin(), breach_text);
    text += member("replan", past_json(input, *past)) + member("broken", json_strings(broken));
  }
  if (occasion.changes) text += member("changes", changes_json(input, *occasion.changes));
  return text;
}

std::string figures_json(const Input& input, const Solution& solution,
                         const std::optional<Past>& past = {}) {
  constexpr std::string_view members = R"(  "ready": {},
  "makespan": {},
  "mean_completion": {},
  "idle": {},
  "file_order": {},
  "saving_percent": {},
)";
  if (solution.schedule.empty())
    return fmt::format(members, ready_json(input), "null", "null", "null", "null", "null");
  const Scale scale = input.scale;
  const Figures figures = figures_of(input, solution, past);
  return fmt::format(
      members, ready_json(input), scale.text(solution.makespan()), figures.mean_completion,
      fmt::format("[{}, {}]", scale.text(figures.idle[0]), scale.text(figures.idle[1])),
      number_or_null(input.objective_scale(), figures.file_order),
      figures.file_order ? fmt::to_string(figures.saving_percent) : "null");
}

std::string history_json(const std::vector<HistoryPoint>& history, Scale scale) {
  if (history.empty()) return "[]";
  std::vector<std::string> points;
  points.reserve(history.size());
  for (const auto& [seconds, objective, lower_bound] : history) {
    points.push_back(fmt::format(R"(    {{"seconds": {:.6f}, "objective": {}, "lower_bound": {}}})",
                                 seconds, scale.text(objective), scale.text(lower_bound)));
  }
  return fmt::format("[\n{}\n  ]", fmt::join(points, ",\n"));
}

std::string certificate_json(const Certificate& certificate, const Input& input) {
  const Scale scale = input.scale;
  return fmt::format(R"({{
    "bound": {}, "unit": {}, "common_lag": {}, "scale": {}, "cell_width": {}, "top_cell": {},
    "multipliers": [{}],
    "prices": [{}]
  }})",
                     input.objective_scale().text(certificate.bound), scale.text(certificate.unit),
                     scale.text(certificate.common_lag), certificate.scale, certificate.cell_width,
                     certificate.top_cell, fmt::join(certificate.multipliers, ", "),
                     fmt::join(certificate.prices, ", "));
}

std::vector<std::int64_t> whole_numbers(const Json& list) {
  std::vector<std::int64_t> numbers;
  for (const Json& item : list.array()) numbers.push_back(item.whole());
  return numbers;
}

// An order of the user's has neither a status nor bounds.
void write_order_json(const Sink& sink, const Input& input, const Solution& solution,
                      const Occasion& occasion) {
  sink("{\n");
  const auto add = [&](std::string_view key, const auto& value) { sink(member(key, value)); };
  add("lags", json_string(name_of(input.instance.lags())));
  add("objective", input.objective_scale().text(solution.objective));
  if (input.book) add("broken", json_strings(broken_rules_text(input.instance, solution)));
  sink(origin_json(input) + occasion_json(input, occasion) + figures_json(input, solution));
  write_sequence_and_schedule(sink, input, solution);
  sink("\n}\n");
}

// Whether a result that was read back agrees with its own text.
bool is_consistent(const Input& input, const Result& result, const Json& json) {
  const bool proved = result.stop_reason == StopReason::proved;
  if (!result.has_schedule())
    return book_parts(input).deadlines && result.infeasible() == proved && !json.find("objective");
  return json.at("objective").whole(input.objective_scale()) == result.objective &&
         result.lower_bound <= result.objective && result.optimal() == proved &&
         !result.infeasible() && broken_rules_text(input.instance, result).empty() &&
         std::equal(result.first.begin(), result.first.end(), result.sequence.begin()) &&
         std::equal(result.last.rbegin(), result.last.rend(), result.sequence.rbegin());
}

}  // namespace

std::string_view version() {
  return FLOWLAG_VERSION;
}

std::string_view name_of(StopReason reason) {
  return stop_reasons.at(static_cast<std::size_t>(reason));
}

std::string_view status_of(const Result& result, const Occasion& occasion) {
  if (!result.has_schedule()) return result.infeasible() ? "infeasible" : "unknown";
  if (!breaches_text(occasion).empty())
    return result.optimal() ? "optimal_with_breaches" : "feasible_with_breaches";
  return result.optimal() ? "optimal" : "feasible";
}

std::string ready_json(const Input& input) {
  const DecimalReady ready = ready_of(input);
  return fmt::format("[{}, {}]", to_text(ready[0]), to_text(ready[1]));
}

std::optional<DecimalReady> ready_in(const Json& result) {
  const auto list = result.find("ready");
  if (!list) return std::nullopt;
  std::vector<Decimal> times;
  for (const Json& item : list->array()) times.push_back(item.decimal());
  if (times.size() != 2 || times[0] < 0 || times[1] < 0)
    throw InputError(list->line(), "ready must be two times of 0 or more");
  return DecimalReady{times[0], times[1]};
}

void write_result_json(const Sink& sink, const Input& input, const Result& result,
                       const Occasion& occasion, std::string_view more) {
  if (occasion.given) return write_order_json(sink, input, result, occasion);
  sink("{\n");
  const auto add = [&](std::string_view key, const auto& value) { sink(member(key, value)); };
  const Scale scale = input.objective_scale();
  add("status", json_string(status_of(result, occasion)));
  add("stop_reason", json_string(name_of(result.stop_reason)));
  add("lags", json_string(name_of(input.instance.lags())));
  add("first", json_strings(names_of(input.instance, result.first)));
  add("last", json_strings(names_of(input.instance, result.last)));
  add("objective", result.has_schedule() ? scale.text(result.objective) : "null");
  add("lower_bound", result.infeasible() ? "null" : scale.text(result.lower_bound));
  add("gap", result.has_schedule() ? fmt::to_string(result.gap) : "null");
  if (input.book) add("conflict", json_strings(names_of(input.instance, result.conflict)));
  sink(occasion_json(input, occasion) + figures_json(input, result, occasion.past));
  add("h1", number_or_null(scale, result.h1));
  add("lb_pmtn", is_plain(input.instance) ? scale.text(result.lb_pmtn) : "null");
  add("nodes", result.nodes);
  add("seconds", fmt::format("{:.6f}", result.seconds));
  add("threads", result.threads);
  sink(origin_json(input));
  write_sequence_and_schedule(sink, input, result);
  sink(fmt::format(
      ",\n  \"history\": {},\n  \"certificate\": {}{}\n}}\n", history_json(result.history, scale),
      result.certificate ? certificate_json(*result.certificate, input) : "null", more));
}

std::string result_json(const Input& input, const Result& result, const Occasion& occasion) {
  return collected([&](const Sink& sink) { write_result_json(sink, input, result, occasion); });
}

Json parse_result(std::string_view bytes) {
  Json json = parse_json(bytes);
  if (const auto written = json.find("format_version");
      written && written->whole() > format_version) {
    throw LaterFormat(
        fmt::format("format_version {} needs a later flowlag than {}", written->text(), version()));
  }
  return json;
}

Result result_from(const Input& input, const Json& json) {
  const std::vector<std::string> names = names_in(json);
  Result result = result_with(
      names.empty() ? Solution() : evaluate(input.instance, sequence_of(input.instance, names)),
      input, json);
  if (json.find("replan") || !is_consistent(input, result, json))
    throw InputError("the result contradicts itself or the instance");
  return result;
}

Result result_with(Solution solution, const Input& input, const Json& json) {
  const Scale scale = input.objective_scale();
  Result result;
  static_cast<Solution&>(result) = std::move(solution);
  std::tie(result.first, result.last) = fixed_jobs(input.instance, json);
  result.conflict = conflict_in(input.instance, json);
  if (!result.infeasible()) result.lower_bound = json.at("lower_bound").whole(scale);
  const auto reason =
      std::ranges::find(stop_reasons, json.at("stop_reason").string()) - stop_reasons.begin();
  result.stop_reason = static_cast<StopReason>(reason);
  if (reason == std::ssize(stop_reasons)) throw InputError("the stop_reason is unknown");
  if (result.has_schedule()) result.gap = json.at("gap").real();
  if (const auto h1 = json.find("h1")) result.h1 = h1->whole(scale);
  if (is_plain(input.instance)) result.lb_pmtn = json.at("lb_pmtn").whole(scale);
  result.nodes = json.at("nodes").whole();
  result.seconds = json.at("seconds").real();
  result.threads = static_cast<int>(json.at("threads").whole());
  if (const auto certificate = json.find("certificate"))
    result.certificate = certificate_from(*certificate, input);
  if (const auto history = json.find("history")) {
    for (const Json& point : history->array())
      result.history.push_back({point.at("seconds").real(), point.at("objective").whole(scale),
                                point.at("lower_bound").whole(scale)});
  }
  return result;
}

Certificate certificate_from(const Json& json, const Input& input) {
  const Scale scale = input.scale;
  return {json.at("bound").whole(input.objective_scale()),
          json.at("unit").whole(scale),
          json.at("common_lag").whole(scale),
          json.at("scale").whole(),
          json.at("cell_width").whole(),
          json.at("top_cell").whole(),
          whole_numbers(json.at("multipliers")),
          whole_numbers(json.at("prices"))};
}

}  // namespace flowlag
