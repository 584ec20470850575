// Checks a result that was replanned, by taking its started jobs away.
#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "check/check.hpp"
#include "check/timing.hpp"
#include "io/results/book_record.hpp"
#include "io/results/figures.hpp"
#include "io/results/result_json.hpp"
#include "io/results/sequence_text.hpp"

namespace flowlag {
namespace {

// What the record says, in the input with the record's steps of time.
struct Premise {
  Premise(const Input& given, const Json& record) : input(given) {
    const Time places = record.at("places").whole();
    if (places < given.scale.places || places > 9)
      throw InputError(record.line(), "its places do not fit the times of the jobs");
    input = with_scale(given, {static_cast<int>(places)});
    now = record.at("now").decimal();
    for (const Json& time : record.at("free").array()) free.push_back(time.whole(input.scale));
    if (free.size() != 2) throw InputError(record.line(), "free must be two times");
    for (const Json& name : record.at("started").array()) names.push_back(name.string());
    started = fixed_jobs(input.instance, names, {}).first;
  }

  Input input;
  Decimal now = 0;
  std::vector<Time> free;
  std::vector<std::string> names;
  Sequence started;
};

// The cost of the started jobs, if there is a plan.
Decimal check_started(const Premise& premise, const Json& result, Findings& findings) {
  const Input& input = premise.input;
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
  const Timing timing(input);
  Decimal cost = 0;
  DecimalReady ends{};
  auto job = premise.started.begin();
  for (const Json& row : result.at("schedule").array()) {
    if (job == premise.started.end() || !findings.faults.empty()) break;
    const Job& own = input.instance.jobs()[*job++];
    const std::array times{row.at("start1").decimal(), row.at("end1").decimal(),
                           row.at("start2").decimal(), row.at("end2").decimal()};
    if (times[0] < ends[0] || times[1] < times[0] || times[2] < ends[1] || times[3] < times[2])
      findings.faults.push_back(fmt::format(
          "job {}: its times overlap those of another job, or run backwards", own.name));
    ends = {times[1], times[3]};
    cost = timing.objective_after(cost, own, times[3]);
  }
  for (std::size_t machine = 0; machine < 2; ++machine) {
    if (input.scale.value(premise.free[machine]) >=
        std::max({premise.now, ends[machine], ready_of(input)[machine]}))
      continue;
    findings.faults.push_back(fmt::format("machine {} cannot be free at {}", machine + 1,
                                          input.scale.text(premise.free[machine])));
  }
  return cost;
}

// The same claims about the other jobs alone.
Json without_started(const Json& result, std::size_t started, Decimal cost) {
  std::vector<std::string> members;
  for (const Json& member : result) {
    const std::string_view key = member.key();
    if (key == "replan" || key == "ready" || key == "format_version" || key == "gap" ||
        key == "history")
      continue;
    std::string value = json_text(member);
    if ((key == "objective" || key == "lower_bound") && member.kind() != Json::Kind::null) {
      value = to_text(member.decimal() - cost);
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

}  // namespace

Findings check_replanned(const Input& input, const Json& result,
                         const std::optional<std::filesystem::path>& proof,
                         const CheckLimits& limits, Certifiers certifiers) {
  const Premise premise(input, result.at("replan"));
  const std::size_t started = premise.started.size();
  const std::size_t left = input.instance.size() - started;
  Findings findings{.lags = input.instance.lags(),
                    .ready = ready_of(input),
                    .first = premise.names,
                    .book = input.book ? book_record(input.asked) : ""};
  Decimal cost = check_started(premise, result, findings);
  if (!findings.faults.empty()) return findings;
  const Scale scale = premise.input.scale;
  findings.unverified.push_back(fmt::format(
      "the times of the {} jobs that had started by {}; all else holds given these, and machines "
      "that are free from {} and {}",
      started, to_text(premise.now), scale.text(premise.free[0]), scale.text(premise.free[1])));
  if (left == 0) {
    if (names_in(result).size() != started || result.at("objective").decimal() != cost ||
        result.at("lower_bound").decimal() > cost)
      findings.faults.push_back(fmt::format("all jobs had started, and their {} is {}",
                                            objective_text(input), to_text(cost)));
    findings.objective = findings.certified_bound = cost;
    return findings;
  }
  if (input.instance.rules().objective == Objective::makespan) cost = 0;
  const Findings rest =
      check_result(rest_of(premise.input, premise.started, {premise.free[0], premise.free[1]}),
                   without_started(result, started, cost), proof, limits, certifiers);
  for (const auto list : {&Findings::faults, &Findings::verified, &Findings::unverified}) {
    for (const std::string& line : rest.*list)
      (findings.*list).push_back(fmt::format("of the other {}: {}", left, line));
  }
  findings.first.insert(findings.first.end(), rest.first.begin(), rest.first.end());
  findings.last = rest.last;
  findings.infeasible = rest.infeasible;
  if (rest.certified_bound) findings.certified_bound = *rest.certified_bound + cost;
  if (rest.objective) findings.objective = *rest.objective + cost;
  if (rest.objective && findings.faults.empty() && cost != 0)
    findings.verified.push_back(
        fmt::format("the started jobs add {} to the objective and to its bounds", to_text(cost)));
  return findings;
}

}  // namespace flowlag
