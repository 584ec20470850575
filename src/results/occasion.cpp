#include "results/occasion.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "results/figures.hpp"
#include "results/schedule_columns.hpp"
#include "results/sequence_text.hpp"

namespace flowlag {

std::string breach_text(const Breach& breach) {
  return fmt::format("job {}: {}", breach.job, breach.text);
}

std::string breaches_text(const Occasion& occasion) {
  const std::size_t count = occasion.past ? occasion.past->breaches.size() : 0;
  return count == 0 ? ""
                    : fmt::format(", but the past breaks {}",
                                  count == 1 ? "a rule" : fmt::format("{} rules", count));
}

std::string past_json(const Input& input, const Past& past) {
  const Scale scale = input.scale;
  std::vector<std::string> left;
  std::vector<std::string> cancelled;
  std::vector<std::string> breaches;
  left.reserve(past.left.size());
  breaches.reserve(past.breaches.size());
  for (const WorkLeft& work : past.left)
    left.push_back(fmt::format(R"({{"job": {}, "work": "{}", "left": {}}})", json_string(work.job),
                               work.work, scale.text(work.left)));
  for (const Cancelled& order : past.cancelled) {
    std::string row = R"({"job": )" + json_string(order.job);
    for (std::size_t index = 0; index < plan_times.size(); ++index) {
      if (const auto time = order.times.at(index))
        row += fmt::format(R"(, "{}": {})", plan_times.at(index), scale.text(*time));
    }
    if (order.setup2) row += R"(, "setup2": )" + scale.text(*order.setup2);
    cancelled.push_back(row + '}');
  }
  for (const Breach& breach : past.breaches)
    breaches.push_back(
        fmt::format(R"({{"job": {}, "rule": "{}"}})", json_string(breach.job), breach.rule));
  return fmt::format(
      R"({{"now": {}, "free": [{}, {}], "places": {}, "parts": {}, "started": {}, "jobs_done": {}, "jobs_under_way": {}, "under_way": [{}], "cancelled": [{}], "breaches": [{}], "best": {}}})",
      scale.text(past.now), scale.text(past.free.machine1), scale.text(past.free.machine2),
      scale.places, scale.parts, json_strings(names_of(input.instance, past.started)), past.done,
      past.under_way, fmt::join(left, ", "), fmt::join(cancelled, ", "), fmt::join(breaches, ", "),
      past.best ? input.objective_scale().text(*past.best) : "null");
}

std::string changes_json(const Input& input, const Changes& changes) {
  return fmt::format(
      R"({{"new": {}, "gone": {}, "moved": {}, "now_late": {}, "no_longer_late": {}, "later": {}, "earlier": {}, "other_objective": {}}})",
      json_strings(changes.added), json_strings(changes.gone), json_strings(changes.moved),
      json_strings(changes.now_late), json_strings(changes.no_longer_late), changes.later,
      changes.earlier,
      changes.other_objective ? input.objective_scale().text(*changes.other_objective) : "null");
}

Past past_from(const Input& input, const Json& replan, const Json& broken) {
  const auto time = [&](const Json& value) { return value.whole(input.scale); };
  std::vector<Time> free;
  for (const Json& value : replan.at("free").array()) free.push_back(time(value));
  Past past{.now = time(replan.at("now")),
            .free = {free.at(0), free.at(1)},
            .started = fixed_jobs(input.instance, strings_in(replan.at("started")), {}).first,
            .done = static_cast<int>(replan.at("jobs_done").whole()),
            .under_way = static_cast<int>(replan.at("jobs_under_way").whole())};
  for (const Json& work : replan.at("under_way").array())
    past.left.push_back({work.at("job").string(), work.at("work").string(), time(work.at("left"))});
  for (const Json& row : replan.at("cancelled").array()) {
    Cancelled& order = past.cancelled.emplace_back(Cancelled{row.at("job").string(), {}});
    for (std::size_t index = 0; index < plan_times.size(); ++index) {
      if (const auto value = row.find(plan_times.at(index))) order.times.at(index) = time(*value);
    }
    if (const auto setup = row.find("setup2")) order.setup2 = time(*setup);
  }
  const std::vector<std::string> sentences = strings_in(broken);
  for (const Json& row : replan.at("breaches").array()) {
    Breach breach{row.at("job").string(), row.at("rule").string(), ""};
    breach.text = sentences.at(past.breaches.size()).substr(breach_text(breach).size());
    past.breaches.push_back(std::move(breach));
  }
  if (const auto best = replan.find("best")) past.best = best->whole(input.objective_scale());
  return past;
}

Changes changes_from(const Input& input, const Json& changes) {
  const auto names = [&](const char* key) { return strings_in(changes.at(key)); };
  const auto count = [&](const char* key) { return static_cast<int>(changes.at(key).whole()); };
  const auto other = changes.find("other_objective");
  return {names("new"),
          names("gone"),
          names("moved"),
          names("now_late"),
          names("no_longer_late"),
          count("later"),
          count("earlier"),
          other ? std::optional(other->whole(input.objective_scale())) : std::nullopt};
}

std::vector<std::pair<std::string, std::string>> occasion_lines(const Input& input,
                                                                const Solution& solution,
                                                                const Occasion& occasion,
                                                                std::size_t most) {
  std::vector<std::pair<std::string, std::string>> lines;
  if (occasion.given) {
    for (const std::string& rule : broken_rules_text(input.instance, solution))
      lines.emplace_back("Breaks", rule);
  }
  if (const std::optional<Past>& past = occasion.past) {
    lines.emplace_back("Replanned at", fmt::format("{}, with {} done and {} under way",
                                                   occasion.clock ? occasion.clock->text(past->now)
                                                                  : input.scale.text(past->now),
                                                   past->done, past->under_way));
    for (const Breach& breach : past->breaches) lines.emplace_back("Breach", breach_text(breach));
    if (const std::optional<Time> best = past->best) {
      const Time saving = solution.objective - *best;
      lines.emplace_back(
          "Held still",
          fmt::format("moving more orders would save {} ({:.2g}%); --worth 0 takes that plan",
                      input.objective_scale().text(saving),
                      100 * static_cast<double>(saving) / static_cast<double>(solution.objective)));
    }
  }
  if (!occasion.changes) return lines;
  const Changes& changes = *occasion.changes;
  if (const std::optional<Time> other = changes.other_objective) {
    const Scale scale = input.objective_scale();
    const Time more = solution.objective - *other;
    std::string text =
        more == 0 ? "the same" : scale.text(std::abs(more)) + (more > 0 ? " more" : " less");
    if (more != 0 && *other > 0)
      text +=
          fmt::format(" ({:+.1f}%)", 100 * static_cast<double>(more) / static_cast<double>(*other));
    lines.emplace_back("Other plan",
                       fmt::format("{}; this one costs {}", scale.text(*other), text));
  }
  const std::size_t before = lines.size();
  const auto list = [&](const char* label, std::vector<std::string> names) {
    const std::size_t count = names.size();
    names.resize(std::min(count, most));
    if (count > 0)
      lines.emplace_back(
          label, fmt::format("{}: {}{}", count, join_names(names), count > most ? " ..." : ""));
  };
  list("New", changes.added);
  list("Gone", changes.gone);
  list("Moved", changes.moved);
  if (changes.later + changes.earlier > 0)
    lines.emplace_back("Ends", fmt::format("{} later, {} earlier", changes.later, changes.earlier));
  list("Now late", changes.now_late);
  list("No longer late", changes.no_longer_late);
  if (lines.size() == before) lines.emplace_back("Changes", "none");
  return lines;
}

}  // namespace flowlag
