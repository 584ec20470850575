#include "study/summary.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

namespace flowlag {
namespace {

double percent(Decimal difference, Decimal base) {
  if (difference == 0) return 0;
  if (base == 0) return difference > 0 ? HUGE_VAL : -HUGE_VAL;
  return 100 * static_cast<double>(difference) / static_cast<double>(base);
}

// The runs on one instance.
void add(Gaps& gaps, const std::vector<Interval>& runs, bool measurable = true) {
  Mean low;
  Mean high;
  Interval best = runs[0];
  Interval worst = gaps.measured == 0 ? runs[0] : gaps.worst;
  Interval hits;
  for (const Interval gap : runs) {
    low.add(gap.low);
    high.add(gap.high);
    best = {std::min(best.low, gap.low), std::min(best.high, gap.high)};
    worst = {std::max(worst.low, gap.low), std::max(worst.high, gap.high)};
    hits = {hits.low + (gap.high == 0 ? 1 : 0), hits.high + (gap.low == 0 ? 1 : 0)};
  }
  ++gaps.instances;
  gaps.runs += low.count;
  gaps.hits = {gaps.hits.low + hits.low, gaps.hits.high + hits.high};
  gaps.optimal.low += std::min(1.0, hits.low);
  gaps.optimal.high += std::min(1.0, hits.high);
  if (!measurable) return;
  const double weight = 1.0 / ++gaps.measured;
  const auto average = [&](Interval& mean, Interval value) {
    mean.low += weight * (value.low - mean.low);
    mean.high += weight * (value.high - mean.high);
  };
  average(gaps.mean, {low.value, high.value});
  average(gaps.best, best);
  gaps.worst = worst;
  double squares = 0;
  for (const Interval gap : runs) squares += std::pow(gap.high - high.value, 2);
  if (high.count > 1) gaps.deviation.add(std::sqrt(squares / (high.count - 1)));
}

void add(Group& group, const Observation& seen) {
  ++group.instances;
  if (seen.table.empty()) {
    group.mean_seconds +=
        (seen.seconds - group.mean_seconds) / (group.instances - group.from_tables);
    group.max_seconds = std::max(group.max_seconds, seen.seconds);
  } else {
    ++group.from_tables;
  }
  group.proved += seen.proved() ? 1 : 0;
  group.infeasible += seen.infeasible ? 1 : 0;
  group.unknown += seen.objective || seen.infeasible ? 0 : 1;
  group.heuristics.resize(seen.runs.size());
  if (seen.infeasible) return;
  if (seen.lb_pmtn && seen.objective) {
    add(group.lb_pmtn, {{percent(seen.lower_bound - *seen.lb_pmtn, seen.lower_bound),
                         percent(*seen.objective - *seen.lb_pmtn, *seen.objective)}});
  }
  const std::optional<Decimal> best = seen.best_heuristic();
  for (std::size_t index = 0; index < seen.runs.size(); ++index) {
    const std::optional<Decimal> value = seen.mean(index);
    if (!value) continue;
    Gaps& gaps = group.heuristics[index];
    std::vector<Interval> runs;
    for (const MethodRun& run : seen.runs[index]) {
      runs.push_back(seen.gap(run.value));
      if (run.seconds) gaps.seconds.add(*run.seconds);
    }
    add(gaps, runs, seen.has_gaps());
    const auto [least, greatest] = seen.extremes();
    if (least > 0) gaps.to_best_known.add(percent(*value - least, least));
    gaps.deviation_index.add(percent(*value - least, greatest - least));
    if (!best) continue;
    ++gaps.ranked;
    gaps.to_best_heuristic +=
        (percent(*value - *best, *best) - gaps.to_best_heuristic) / gaps.ranked;
  }
}

}  // namespace

std::optional<Decimal> Observation::best_heuristic() const {
  std::optional<Decimal> best = mean(0);
  for (std::size_t index = 1; index < paper_heuristics; ++index) best = std::min(best, mean(index));
  return best;
}

std::optional<Decimal> Observation::mean(std::size_t heuristic) const {
  if (runs[heuristic].empty()) return std::nullopt;
  const auto count = std::ssize(runs[heuristic]);
  Decimal whole = 0;
  Decimal rest = 0;
  for (const MethodRun& run : runs[heuristic]) {
    whole += run.value / count;
    rest += run.value % count;
  }
  return whole + rest / count;
}

std::pair<Decimal, Decimal> Observation::extremes() const {
  std::optional<Decimal> least = objective;
  Decimal greatest = 0;
  for (const std::vector<MethodRun>& of_method : runs) {
    for (const MethodRun& run : of_method) {
      least = std::min(least.value_or(run.value), run.value);
      greatest = std::max(greatest, run.value);
    }
  }
  return {least.value_or(0), greatest};
}

Interval Observation::gap(Decimal value) const {
  const Decimal highest_optimum = std::max(lower_bound, std::min(value, objective.value_or(value)));
  return {percent(value - highest_optimum, highest_optimum),
          percent(value - lower_bound, lower_bound)};
}

bool Summary::has_runs() const {
  return std::ranges::any_of(groups, [](const Group& group) {
    return std::ranges::any_of(group.heuristics, [](const Gaps& gaps) {
      return gaps.runs > gaps.instances || gaps.seconds.count > 0;
    });
  });
}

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

std::vector<PairTest> test_pairs(const Summary& summary) {
  std::vector<PairTest> tests;
  std::vector<double> p_values;
  for (std::size_t first = 0; first < summary.heuristics.size(); ++first) {
    for (std::size_t second = first + 1; second < summary.heuristics.size(); ++second) {
      std::vector<double> gaps;
      std::vector<double> costs;
      for (const Observation& seen : summary.observations) {
        const std::optional<Decimal> one = seen.mean(first);
        const std::optional<Decimal> two = seen.mean(second);
        if (!one || !two) continue;
        costs.push_back(static_cast<double>(*one - *two) / static_cast<double>(decimal_one));
        if (seen.objective && seen.has_gaps())
          gaps.push_back(percent(*one - *two, *seen.objective));
      }
      if (costs.empty()) continue;
      // Ranks need one measure for all.
      const bool of_costs = gaps.size() < costs.size();
      tests.push_back(
          {signed_rank_test(of_costs ? costs : gaps), first, second, costs.size(), of_costs});
      p_values.push_back(tests.back().p);
    }
  }
  for (auto test = tests.begin(); const double p : holm_adjusted(p_values)) (test++)->holm = p;
  return tests;
}

}  // namespace flowlag
