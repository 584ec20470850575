#include "study/summary.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include <fmt/format.h>

#include "io/escape.hpp"

namespace flowlag {
namespace {

double percent(Decimal difference, Decimal base) {
  if (difference == 0) return 0;
  if (base == 0) return difference > 0 ? HUGE_VAL : -HUGE_VAL;
  return 100 * static_cast<double>(difference) / static_cast<double>(base);
}

void add(Gaps& gaps, Interval gap, bool measurable = true) {
  ++gaps.instances;
  gaps.optimal.low += gap.high == 0 ? 1 : 0;
  gaps.optimal.high += gap.low == 0 ? 1 : 0;
  if (!measurable) return;
  const double weight = 1.0 / ++gaps.measured;
  const auto average = [&](double& mean, double value) { mean += weight * (value - mean); };
  average(gaps.mean.low, gap.low);
  average(gaps.mean.high, gap.high);
  gaps.worst = gaps.measured == 1 ? gap
                                  : Interval{std::max(gaps.worst.low, gap.low),
                                             std::max(gaps.worst.high, gap.high)};
}

void add(Group& group, const Observation& seen) {
  group.mean_seconds += (seen.seconds - group.mean_seconds) / ++group.instances;
  group.max_seconds = std::max(group.max_seconds, seen.seconds);
  group.proved += seen.proved() ? 1 : 0;
  group.infeasible += seen.infeasible ? 1 : 0;
  group.unknown += seen.objective || seen.infeasible ? 0 : 1;
  group.heuristics.resize(seen.heuristics.size());
  if (seen.infeasible) return;
  if (seen.lb_pmtn && seen.objective) {
    add(group.lb_pmtn, {percent(seen.lower_bound - *seen.lb_pmtn, seen.lower_bound),
                        percent(*seen.objective - *seen.lb_pmtn, *seen.objective)});
  }
  const std::optional<Decimal> best = seen.best_heuristic();
  for (std::size_t index = 0; index < seen.heuristics.size(); ++index) {
    const std::optional<Decimal> value = seen.heuristics[index];
    if (!value) continue;
    Gaps& gaps = group.heuristics[index];
    const Decimal highest_optimum =
        std::max(seen.lower_bound, std::min(*value, seen.objective.value_or(*value)));
    add(gaps,
        {percent(*value - highest_optimum, highest_optimum),
         percent(*value - seen.lower_bound, seen.lower_bound)},
        seen.plain() || seen.lower_bound > 0);
    if (!best) continue;
    ++gaps.ranked;
    gaps.to_best_heuristic +=
        (percent(*value - *best, *best) - gaps.to_best_heuristic) / gaps.ranked;
  }
}

std::string_view status_in(const Observation& seen) {
  if (!seen.objective) return seen.infeasible ? "infeasible" : "unknown";
  return seen.proved() ? "optimal" : "feasible";
}

std::string cell_text(const std::optional<Decimal>& value) {
  return value ? to_text(*value) : "";
}

}  // namespace

std::vector<Group> summarise(const std::vector<Observation>& observations) {
  std::map<std::tuple<std::string_view, std::string, std::size_t>, Group> by_key;
  for (const Observation& seen : observations) {
    add(by_key.try_emplace({seen.lags, seen.set, seen.jobs}, Group{seen.set, seen.jobs, seen.lags})
            .first->second,
        seen);
  }
  std::vector<Group> groups;
  groups.reserve(by_key.size());
  for (const auto& [key, group] : by_key) groups.push_back(group);
  return groups;
}

void write_instances_csv(const Sink& sink, const Summary& summary) {
  sink("instance,set,jobs,lags,status,objective,lower_bound,lb_pmtn,");
  for (const std::string& name : summary.heuristics) sink(csv_field(name) + ',');
  sink(summary.proofs ? "seconds,sequence,checked\n" : "seconds,sequence\n");
  for (const Observation& seen : summary.observations) {
    sink(fmt::format("{},{},{},{},{},{},{},{},", csv_field(seen.instance), csv_field(seen.set),
                     seen.jobs, seen.lags, status_in(seen), cell_text(seen.objective),
                     seen.infeasible ? "" : to_text(seen.lower_bound), cell_text(seen.lb_pmtn)));
    for (const auto& value : seen.heuristics) sink(cell_text(value) + ',');
    sink(fmt::format("{:.4f},{}", seen.seconds, csv_field(seen.sequence)));
    if (summary.proofs) sink(seen.checked ? ",yes" : ",no");
    sink("\n");
  }
}

void write_summary_csv(const Sink& sink, const Summary& summary) {
  sink(
      "set,jobs,lags,instances,proved,mean_seconds,max_seconds,method,compared,"
      "gap_to_best_heuristic,mean_gap_low,mean_gap_high,worst_gap_low,worst_gap_high,"
      "optimal_low,optimal_high");
  sink(summary.books() ? ",with_gap,infeasible,unknown\n" : "\n");
  for (const Group& group : summary.groups) {
    const auto add_row = [&](std::string_view method, const Gaps& gaps) {
      const auto figure = [](int instances, double value) {
        return instances == 0 ? "" : fmt::format("{:.6f}", value);
      };
      sink(fmt::format(
          "{},{},{},{},{},{:.4f},{:.4f},{},{},{},{},{},{},{},{},{}", csv_field(group.set),
          group.jobs, group.lags, group.instances, group.proved, group.mean_seconds,
          group.max_seconds, csv_field(method), gaps.instances,
          figure(gaps.ranked, gaps.to_best_heuristic), figure(gaps.measured, gaps.mean.low),
          figure(gaps.measured, gaps.mean.high), figure(gaps.measured, gaps.worst.low),
          figure(gaps.measured, gaps.worst.high), gaps.optimal.low, gaps.optimal.high));
      if (summary.books())
        sink(fmt::format(",{},{},{}", gaps.measured, group.infeasible, group.unknown));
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

}  // namespace flowlag
