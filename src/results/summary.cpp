#include "results/summary.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/escape.hpp"
#include "model/book.hpp"
#include "results/figures.hpp"
#include "results/result_json.hpp"
#include "results/sequence_text.hpp"

namespace flowlag {
namespace {

constexpr std::size_t most_late_shown = 20;

std::string reason_of(const Result& result) {
  std::string reason(name_of(result.stop_reason));
  std::replace(reason.begin(), reason.end(), '_', ' ');
  return reason;
}

std::string verdict_of(const Result& result, Scale scale, const Occasion& occasion) {
  const std::string condition = condition_text(result.first.size(), result.last.size());
  if (result.optimal()) return "proved optimal" + condition + breaches_text(occasion);
  const bool held = occasion.past && occasion.past->best && result.stop_reason == StopReason::gap;
  return fmt::format("not proved optimal ({}){}\nLower bound  {}{}, a gap of {:.3g}%",
                     held ? "held still" : "stopped: " + reason_of(result), breaches_text(occasion),
                     scale.text(result.lower_bound), condition, 100 * result.gap);
}

std::string absence_of_plan(const Input& input, const Result& result) {
  const std::string condition = condition_text(result.first.size(), result.last.size());
  if (result.infeasible()) {
    const bool one = result.conflict.size() == 1;
    return fmt::format("Infeasible: no plan{} meets every deadline\nConflict  {}: {}\n", condition,
                       printable(join_names(names_of(input.instance, result.conflict))),
                       one ? "its deadline cannot be met" : "their deadlines cannot all be met");
  }
  return fmt::format(
      "No plan found (stopped: {}); one that meets every deadline may still exist\n"
      "Lower bound  {}{}, on the {}\n",
      reason_of(result), input.objective_scale().text(result.lower_bound), condition,
      objective_text(input));
}

std::string late_line(const Instance& instance, Sequence late) {
  const std::size_t count = late.size();
  if (count == 0) return "Late  none\n";
  late.resize(std::min(count, most_late_shown));
  return fmt::format("Late  {} of {}: {}{}\n", count, instance.size(),
                     printable(join_names(names_of(instance, late))),
                     count > late.size() ? " ..." : "");
}

void write_plan_text(const Sink& sink, const Input& input, const Result& result,
                     const Occasion& occasion) {
  const std::optional<Clock>& clock = occasion.clock;
  const Scale scale = input.scale;
  const Scale costs = input.objective_scale();
  std::string objective = objective_text(input);
  objective[0] += 'A' - 'a';
  sink(fmt::format("{}  {}, {}\nSequence ", objective, costs.text(result.objective),
                   occasion.given ? "in the given order" : verdict_of(result, costs, occasion)));
  for (const JobId job : result.sequence)
    sink(' ' + printable(join_names({input.instance.jobs()[job].name})));
  sink("\n");
  const Figures figures = figures_of(input, result, occasion.past);
  if (book_parts(input).due_dates) sink(late_line(input.instance, figures.late));
  for (const auto& [label, text] : occasion_lines(input, result, occasion, most_late_shown))
    sink(fmt::format("{}  {}\n", label, printable(text)));
  if (figures.file_order) {
    sink(fmt::format("File order  {}; the plan saves {:.1f}%\n", costs.text(*figures.file_order),
                     figures.saving_percent));
  } else if (!occasion.past) {
    sink("File order  breaks a deadline or a precedence\n");
  }
  sink(fmt::format("Makespan  {}{}; mean completion time {:.{}f}\n", scale.text(result.makespan()),
                   clock ? ", at " + clock->text(result.makespan()) : "", figures.mean_completion,
                   scale.places + 1));
  sink(fmt::format("Idle  {} on machine 1, {} on machine 2\n", scale.text(figures.idle[0]),
                   scale.text(figures.idle[1])));
}

std::string book_line(const Input& input) {
  const BookParts parts = book_parts(input);
  std::vector<std::string_view> words;
  if (parts.weights) words.emplace_back("weights");
  if (parts.releases) words.emplace_back("release dates");
  if (parts.due_dates) words.emplace_back("due dates");
  if (parts.deadlines) words.emplace_back("deadlines");
  if (parts.precedences) words.emplace_back("precedences");
  if (parts.hours)
    words.emplace_back(input.instance.rules().pauses ? "working hours" : "hours without pauses");
  if (words.empty()) words.emplace_back("no weights, dates or rules");
  std::string lines = fmt::format("Order book  {}\n", fmt::join(words, ", "));
  if (input.objective_by_default) {
    lines += fmt::format("Objective  {}, since {}; --objective chooses another\n",
                         name_of(input.instance.rules().objective),
                         input.instance.rules().objective == Objective::tardiness
                             ? "there are due dates"
                             : "no due dates are used");
  }
  return lines;
}

}  // namespace

std::string heading(const std::string& file, const Input& input) {
  const std::size_t jobs = input.instance.size();
  const DecimalReady ready = ready_of(input);
  std::string adopted;
  for (const std::string& line : input.adopted) adopted += printable(line) + '\n';
  return fmt::format(
      "{}: {} job{}{}, {} lags{}{}\n{}{}{}", printable(file), jobs, jobs == 1 ? "" : "s",
      input.instance.has_setups() ? " with setups" : "", name_of(input.instance.lags()),
      ready == DecimalReady{}
          ? ""
          : fmt::format(", machines ready at {} and {}", to_text(ready[0]), to_text(ready[1])),
      input.unit.empty() ? "" : ", times in " + input.unit, adopted,
      input.columns.empty() ? "" : fmt::format("Columns  {}\n", printable(input.columns)),
      input.book ? book_line(input) : "");
}

void write_summary(const Sink& sink, const std::string& file, const Planned& planned) {
  const Input& input = *planned.input;
  const Result& result = planned.result;
  const Occasion& occasion = planned.occasion;
  sink(heading(file, input));
  if (result.has_schedule()) {
    write_plan_text(sink, input, result, occasion);
  } else {
    sink(absence_of_plan(input, result));
    for (const auto& [label, text] : occasion_lines(input, result, occasion, most_late_shown))
      sink(fmt::format("{}  {}\n", label, printable(text)));
  }
  if (occasion.given || result.threads == 0) return;  // nothing was solved
  if (is_plain(input.instance)) {
    const Scale costs = input.objective_scale();
    sink(fmt::format("H1 {}, LB_pmtn {}; ", result.h1 ? costs.text(*result.h1) : "cut short",
                     costs.text(result.lb_pmtn)));
  }
  sink(fmt::format("{} nodes in {:.2f} s on {} thread{}\n", result.nodes, result.seconds,
                   result.threads, result.threads == 1 ? "" : "s"));
}

}  // namespace flowlag
