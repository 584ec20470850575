// Checks a plan that was replanned, by taking its started jobs away.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "check/past.hpp"
#include "io/option_record.hpp"
#include "io/scaling.hpp"
#include "io/text.hpp"
#include "results/figures.hpp"
#include "results/sequence_text.hpp"

namespace flowlag {
namespace {

constexpr std::string_view breach_mark = "_with_breaches";

Findings findings_on(const Premise& premise) {
  const Input& input = premise.input;
  return {.lags = input.instance.lags(),
          .ready = ready_of(input),
          .first = premise.names,
          .book = input.book ? book_record(input.asked) : "",
          .left_out = input.left_out};
}

// Takes the rows of the started jobs out of the plan, whose times become numbers.
std::vector<PlanRow> take_started(const Premise& premise, Plan& plan, Findings& findings) {
  const Input& input = premise.input;
  const Timeline timeline = input.timeline();
  std::map<std::string_view, std::size_t> places;
  for (const std::string& name : premise.names) places.emplace(name, places.size());
  std::vector<PlanRow> rows(places.size());
  for (PlanRow& row : plan.rows) {
    for (std::optional<Decimal>& time : row.times) {
      if (time && plan.dated)
        time = timeline.length(UnixTime(static_cast<std::int64_t>(*time / decimal_one)) -
                               timeline.zero());
      if (time) time = input.scale.restored(std::clamp(*time, -decimal_ceiling, decimal_ceiling));
    }
    const auto place = places.find(row.job);
    if (place == places.end()) continue;
    if (!rows[place->second].job.empty())
      findings.faults.push_back(fmt::format("job {}: it is in the plan twice", row.job));
    rows[place->second] = row;
  }
  plan.dated = false;
  std::erase_if(plan.rows, [&](const PlanRow& row) { return places.contains(row.job); });
  for (std::size_t place = 0; place < rows.size(); ++place) {
    if (std::any_of(rows[place].times.begin(), rows[place].times.begin() + 4,
                    [](auto time) { return !time; }))
      findings.faults.push_back(fmt::format("job {}: it has started, but the plan lacks its times",
                                            premise.names[place]));
  }
  return rows;
}

// The same claims about the other jobs alone.
Json without_started(const Json& result, std::size_t started, Decimal cost, Scale scale) {
  std::vector<std::string> members;
  for (const Json& member : result) {
    const std::string_view key = member.key();
    if (find_word(
            "replan ready format_version gap history mean_completion file_order saving_percent",
            key))
      continue;
    std::string value = json_text(member);
    if (find_word("objective lower_bound h1 lb_pmtn", key) && member.kind() != Json::Kind::null) {
      value = to_text(scale.restored(member.decimal()) - cost, decimal_places);
    } else if (key == "status") {
      value = json_string(member.string().substr(0, member.string().find(breach_mark)));
    } else if (key == "first" || key == "sequence" || key == "schedule") {
      std::vector<std::string> items;
      for (std::size_t index = 0; const Json& item : member.array()) {
        if (index++ >= started) items.push_back(json_text(item));
      }
      value = fmt::format("[{}]", fmt::join(items, ","));
    }
    members.push_back(json_string(key) + ':' + value);
  }
  return parse_json(fmt::format("{{{}}}", fmt::join(members, ",")));
}

void add_rest(Findings& findings, const Findings& rest, std::size_t left, Decimal cost) {
  for (const auto list : {&Findings::faults, &Findings::verified, &Findings::unverified}) {
    for (const std::string& line : rest.*list)
      (findings.*list).push_back(fmt::format("of the other {}: {}", left, line));
  }
  findings.first.insert(findings.first.end(), rest.first.begin(), rest.first.end());
  findings.last = rest.last;
  findings.infeasible = rest.infeasible;
  findings.warnings = rest.warnings;
  if (rest.certified_bound) findings.certified_bound = *rest.certified_bound + cost;
  if (rest.objective) findings.objective = *rest.objective + cost;
  if (rest.objective && findings.faults.empty() && cost != 0)
    findings.verified.push_back(
        fmt::format("the started jobs add {} to the objective and to its bounds", to_text(cost)));
}

void check_listing(const Premise& premise, const Json& result, Findings& findings) {
  const auto starts_so = [&](const Json& list) {
    auto name = premise.names.begin();
    for (const Json& item : list) {
      const Json own = item.kind() == Json::Kind::object ? item.at("job") : item;
      if (name != premise.names.end() && *name++ != own.string()) return false;
    }
    return name == premise.names.end();
  };
  const bool planned = !names_in(result).empty();
  for (const char* const key : {"first", "sequence", "schedule"}) {
    if ((planned || key == std::string_view("first")) && !starts_so(result.at(key).array()))
      findings.faults.push_back(fmt::format(R"("{}" does not begin with the started jobs)", key));
  }
}

// What the result says of all of its jobs together.
void check_whole(const Premise& premise, const Json& result, const std::vector<PlanRow>& rows,
                 Findings& findings) {
  const auto real = [](Decimal value) {
    return static_cast<double>(value) / static_cast<double>(decimal_one);
  };
  const auto expect = [&](const char* key, double value) {
    const auto given = result.find(key);
    if (given && std::abs(given->real() - value) > 1e-9 * std::max(1.0, value))
      findings.faults.push_back(
          fmt::format("{} is given as {}, but is {}", key, given->text(), value));
  };
  double total = 0;
  double end = 0;
  for (const PlanRow& row : rows) {
    total += real(row.times[3].value_or(0));
    end = std::max(end, real(row.times[3].value_or(0)));
  }
  expect("mean_completion", total / static_cast<double>(rows.size()));
  expect("makespan", end);
  const double objective = result.at("objective").real();
  if (result.find("lower_bound"))
    expect("gap", objective == 0 ? 0 : 1 - result.at("lower_bound").real() / objective);
  if (result.find("file_order") || result.find("saving_percent"))
    findings.unverified.emplace_back("file_order and saving_percent, which a replanning has not");
  const bool says_so = result.find("status") && result.at("status").string().ends_with(breach_mark);
  if (!findings.breaches.empty() && !says_so && premise.record.find("breaches"))
    findings.faults.emplace_back("the past breaks rules, but the status does not say so");
}

}  // namespace

Findings check_replanned(const Input& input, const Json& result,
                         const std::optional<std::filesystem::path>& proof,
                         const CheckLimits& limits, Certifiers certifiers) {
  const Premise premise(input, result.at("replan"));
  const std::size_t started = premise.started.size();
  const std::size_t left = input.instance.size() - started;
  const Scale scale = premise.input.objective_scale();
  Findings findings = findings_on(premise);
  check_listing(premise, result, findings);
  Plan plan{.result = result};
  add_result_times(plan);
  Decimal cost = 0;
  if (plan.timed && findings.faults.empty()) {
    const std::vector<PlanRow> all = plan.rows;
    const std::vector<PlanRow> rows = take_started(premise, plan, findings);
    if (findings.faults.empty()) cost = check_past(premise, rows, findings);
    if (findings.faults.empty()) check_whole(premise, result, all, findings);
  } else {
    findings.unverified.push_back(
        fmt::format("that the started jobs leave the machines free from {} and {}",
                    premise.input.scale.text(premise.free.machine1),
                    premise.input.scale.text(premise.free.machine2)));
  }
  if (!findings.faults.empty()) return findings;
  if (left == 0) {
    if (names_in(result).size() != started ||
        scale.restored(result.at("objective").decimal()) != cost ||
        scale.restored(result.at("lower_bound").decimal()) > cost)
      findings.faults.push_back(fmt::format("all jobs had started, and their {} is {}",
                                            objective_text(input), to_text(cost)));
    findings.objective = findings.certified_bound = cost;
    return findings;
  }
  if (input.instance.rules().objective == Objective::makespan) cost = 0;
  add_rest(findings,
           check_result(rest_of(premise.input, premise.started, premise.free),
                        without_started(result, started, cost, scale), proof, limits, certifiers),
           left, cost);
  return findings;
}

Findings check_replanned(const Input& input, Plan plan) {
  const Premise premise(input, plan.settings.replan.value());
  const std::size_t left = input.instance.size() - premise.started.size();
  Findings findings = findings_on(premise);
  const std::vector<PlanRow> rows = take_started(premise, plan, findings);
  if (!findings.faults.empty()) return findings;
  Decimal cost = check_past(premise, rows, findings);
  if (left == 0 && !plan.rows.empty())
    findings.faults.push_back(
        fmt::format("job {}: the instance has no such job", in_quotes(plan.rows[0].job)));
  if (left == 0) findings.objective = cost;
  if (left == 0 || !findings.faults.empty()) return findings;
  if (input.instance.rules().objective == Objective::makespan) cost = 0;
  plan.settings.replan.reset();
  plan.timed = !plan.rows.empty();
  if (plan.objective) *plan.objective -= cost;
  add_rest(findings,
           check_plan(rest_of(premise.input, premise.started, premise.free), std::move(plan)), left,
           cost);
  return findings;
}

}  // namespace flowlag
