#include "study/csv_tables.hpp"

#include <fmt/format.h>

#include "io/escape.hpp"

namespace flowlag {
namespace {

std::string_view status_in(const Observation& seen) {
  if (!seen.objective) return seen.infeasible ? "infeasible" : "unknown";
  return seen.proved() ? "optimal" : "feasible";
}

std::string cell_text(const std::optional<Decimal>& value) {
  return value ? to_text(*value) : "";
}

std::string figure(int instances, double value) {
  return instances == 0 ? "" : fmt::format("{:.6f}", value);
}

}  // namespace

void write_instances_csv(const Sink& sink, const Summary& summary) {
  sink("instance,set,jobs,lags,status,objective,lower_bound,lb_pmtn,");
  for (const std::string& name : summary.heuristics) sink(csv_field(name) + ',');
  const bool tables = summary.has_tables();
  sink(fmt::format("seconds,sequence{}{}\n", summary.proofs ? ",checked" : "",
                   tables ? ",known_from" : ""));
  for (const Observation& seen : summary.observations) {
    sink(fmt::format("{},{},{},{},{},{},{},{},", csv_field(seen.instance), csv_field(seen.set),
                     seen.jobs, seen.lags, status_in(seen), cell_text(seen.objective),
                     seen.infeasible ? "" : to_text(seen.lower_bound), cell_text(seen.lb_pmtn)));
    for (std::size_t index = 0; index < seen.runs.size(); ++index)
      sink(cell_text(seen.mean(index)) + ',');
    if (seen.table.empty()) sink(fmt::format("{:.4f}", seen.seconds));
    sink(',' + csv_field(seen.sequence));
    if (summary.proofs) sink(seen.checked ? ",yes" : ",no");
    if (tables) sink(',' + csv_field(seen.table));
    sink("\n");
  }
}

void write_summary_csv(const Sink& sink, const Summary& summary) {
  sink(
      "set,jobs,lags,instances,proved,mean_seconds,max_seconds,method,compared,"
      "gap_to_best_heuristic,mean_gap_low,mean_gap_high,worst_gap_low,worst_gap_high,"
      "optimal_low,optimal_high");
  const bool runs = summary.has_runs();
  const bool tables = summary.has_tables();
  if (summary.books()) sink(",with_gap,infeasible,unknown");
  if (runs) sink(",runs,best_gap_low,best_gap_high,gap_deviation,hits_low,hits_high,run_seconds");
  if (tables) sink(",known");
  sink(summary.books() ? ",gap_to_best_known,with_best_known,deviation_index\n" : "\n");
  for (const Group& group : summary.groups) {
    const auto add_row = [&](std::string_view method, const Gaps& gaps) {
      const auto seconds = [&](double value) {
        return group.from_tables < group.instances ? fmt::format("{:.4f}", value) : "";
      };
      sink(fmt::format(
          "{},{},{},{},{},{},{},{},{},{},{},{},{},{},{},{}", csv_field(group.set), group.jobs,
          group.lags, group.instances, group.proved, seconds(group.mean_seconds),
          seconds(group.max_seconds), csv_field(method), gaps.instances,
          figure(gaps.ranked, gaps.to_best_heuristic), figure(gaps.measured, gaps.mean.low),
          figure(gaps.measured, gaps.mean.high), figure(gaps.measured, gaps.worst.low),
          figure(gaps.measured, gaps.worst.high), gaps.optimal.low, gaps.optimal.high));
      if (summary.books())
        sink(fmt::format(",{},{},{}", gaps.measured, group.infeasible, group.unknown));
      if (runs) {
        sink(fmt::format(",{},{},{},{},{},{},{}", gaps.runs, figure(gaps.measured, gaps.best.low),
                         figure(gaps.measured, gaps.best.high),
                         figure(gaps.deviation.count, gaps.deviation.value), gaps.hits.low,
                         gaps.hits.high, figure(gaps.seconds.count, gaps.seconds.value)));
      }
      if (tables) sink(fmt::format(",{}", group.from_tables));
      if (summary.books()) {
        sink(fmt::format(",{},{},{}", figure(gaps.to_best_known.count, gaps.to_best_known.value),
                         gaps.to_best_known.count,
                         figure(gaps.deviation_index.count, gaps.deviation_index.value)));
      }
      sink("\n");
    };
    const auto has_values = [](const Gaps& gaps) { return gaps.instances > 0; };
    for (std::size_t index = 0; index < group.heuristics.size(); ++index) {
      if (has_values(group.heuristics[index]))
        add_row(summary.heuristics[index], group.heuristics[index]);
    }
    if (has_values(group.lb_pmtn)) {
      add_row("LB_pmtn", group.lb_pmtn);
    } else if (std::ranges::none_of(group.heuristics, has_values)) {
      add_row("", {});  // for the solver's own figures
    }
  }
}

void write_runs_csv(const Sink& sink, const Summary& summary) {
  sink("method,instance,set,jobs,seed,objective,gap_low,gap_high,seconds\n");
  for (std::size_t index = 0; index < summary.heuristics.size(); ++index) {
    for (const Observation& seen : summary.observations) {
      for (const MethodRun& run : seen.runs[index]) {
        const Interval gap = seen.gap(run.value);
        const int measured = seen.has_gaps() ? 1 : 0;
        sink(fmt::format("{},{},{},{},{},{},{},{},{}\n", csv_field(summary.heuristics[index]),
                         csv_field(seen.instance), csv_field(seen.set), seen.jobs,
                         csv_field(run.seed), to_text(run.value), figure(measured, gap.low),
                         figure(measured, gap.high),
                         figure(run.seconds ? 1 : 0, run.seconds.value_or(0))));
      }
    }
  }
}

void write_tests_csv(const Sink& sink, const Summary& summary) {
  sink("first,second,instances,first_better,second_better,statistic,p,p_holm,compared\n");
  for (const PairTest& test : summary.tests) {
    sink(fmt::format("{},{},{},{},{},{},{},{},{}\n", csv_field(summary.heuristics[test.first]),
                     csv_field(summary.heuristics[test.second]), test.instances, test.below,
                     test.above, test.statistic, test.p, test.holm,
                     test.of_costs ? "costs" : "gaps"));
  }
}

}  // namespace flowlag
