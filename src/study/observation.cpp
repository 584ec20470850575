#include "study/observation.hpp"

#include <fmt/format.h>

#include "results/sequence_text.hpp"
#include "search/history.hpp"
#include "search/monitor.hpp"

namespace flowlag {
namespace {

void adopt(Result& result, const Solution& best) {
  static_cast<Solution&>(result) = best;
  result.gap = gap_between(best.objective, result.lower_bound);
  if (result.optimal()) result.stop_reason = StopReason::proved;
  extend_history(result.history, {result.seconds, best.objective, result.lower_bound});
}

bool improves(const Solution& best, const Result& result) {
  return !best.sequence.empty() && !result.infeasible() && best.objective >= result.lower_bound &&
         (!result.has_schedule() || best.objective < result.objective);
}

void raise_alarms(const Observation& seen, const std::vector<Comparison>& comparisons,
                  Notes& notes) {
  for (auto runs = seen.runs.end() - std::ssize(comparisons);
       const Comparison& comparison : comparisons) {
    const auto best = std::ranges::min_element(*runs, {}, &MethodRun::value);
    if (best == (runs++)->end() || (!seen.infeasible && best->value >= seen.lower_bound)) continue;
    notes.alarms.push_back(fmt::format(
        "{} gives {} for {}, {}. One of the two is wrong.", comparison.name, to_text(best->value),
        seen.instance,
        seen.infeasible ? "which is proven to have no plan"
                        : fmt::format("below the proven lower bound of {} under {} lags",
                                      to_text(seen.lower_bound), seen.lags)));
  }
}

}  // namespace

Observation observe(const Item& item, const Input& input, Record record,
                    std::span<const Rule> rules, const std::vector<Comparison>& comparisons,
                    const Known* known, const Store& store, Notes& notes) {
  Result& result = record.result;
  const Scale scale = input.objective_scale();
  Observation seen{item.name, set_of(item, input.instance.size()), input.instance.size(),
                   name_of(input.instance.lags())};
  for (const std::optional<Time>& value : record.heuristics)
    seen.runs.emplace_back(value ? 1 : 0, MethodRun{scale.value(value.value_or(0))});
  Solution best = known ? evaluate(input.instance, known->best.sequence) : Solution();
  for (const Rule rule : rules) {
    const Solution plan = heuristic(input.instance, rule);
    const bool valid = broken_rules(input.instance, plan).empty();
    seen.runs.emplace_back(valid ? 1 : 0, MethodRun{scale.value(plan.objective)});
    if (valid && (best.sequence.empty() || plan.objective < best.objective)) best = plan;
  }
  for (const Comparison& comparison : comparisons)
    seen.runs.push_back(comparison.runs(item, input, best, notes));
  if (improves(best, result)) {
    adopt(result, best);
    // Another run may have changed the stored one meanwhile.
    const Store::Lock lock = store.try_lock(item.name);
    if (auto stored = store.load(item.name, input);
        lock && stored && improves(best, stored->result)) {
      adopt(stored->result, best);
      store.save(item.name, input, *stored);
    }
  }
  if (known && (result.infeasible() || known->lower_bound > result.objective ||
                known->best.objective < result.lower_bound)) {
    notes.alarms.push_back(fmt::format(
        "{} has {} to {} for {}, which this study refutes. Its bound is not used.", known->source,
        scale.text(known->lower_bound), scale.text(known->best.objective), item.name));
  } else if (known && (known->lower_bound > result.lower_bound || !record.time_limit)) {
    result.lower_bound = std::max(result.lower_bound, known->lower_bound);
    seen.table = known->source;
  }
  if (result.has_schedule()) seen.objective = scale.value(result.objective);
  seen.lower_bound = scale.value(result.lower_bound);
  if (record.plain) seen.lb_pmtn = scale.value(result.lb_pmtn);
  seen.seconds = result.seconds;
  seen.sequence = join_names(names_of(input.instance, result.sequence));
  seen.checked = record.checked();
  seen.infeasible = result.infeasible();
  raise_alarms(seen, comparisons, notes);
  return seen;
}

void add_remarks(Summary& summary, std::size_t items, Notes& notes) {
  summary.remarks = notes.alarms;
  if (summary.observations.size() < items) {
    summary.remarks.push_back(fmt::format("Incomplete: {} of {} instances have a result.",
                                          summary.observations.size(), items));
  }
  const auto cut_short = std::ranges::count_if(summary.observations, [](const Observation& seen) {
    return seen.plain() && !seen.best_heuristic();
  });
  if (cut_short > 0) {
    summary.remarks.push_back(
        fmt::format("some of H1 to H6 were cut short on {} of the instances; a run with a longer "
                    "time limit adds them",
                    cut_short));
    notes.warnings.insert(notes.warnings.begin(), summary.remarks.back());
    summary.remarks.back().insert(0, "Incomplete: ");
  }
  if (const auto books = std::ranges::count(summary.observations, false, &Observation::plain)) {
    summary.remarks.push_back(
        fmt::format("H1 to H6 and LB_pmtn are not defined for order books, and so are left out on "
                    "{} of the instances.",
                    books));
  }
  std::map<std::string_view, int> tables;
  for (const Observation& seen : summary.observations) ++tables[seen.table];
  tables.erase("");
  for (const auto& [table, count] : tables) {
    summary.remarks.push_back(fmt::format(
        "The bounds of {} of the {} instances come from {}{}; instances.csv says which.", count,
        summary.observations.size(), table, table == own_table ? "" : ", and are taken on trust"));
  }
  for (const std::string& error : notes.errors) summary.remarks.push_back("Left out: " + error);
}

}  // namespace flowlag
