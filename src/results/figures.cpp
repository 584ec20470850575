#include "results/figures.hpp"

#include <numeric>

#include <fmt/format.h>

#include "model/book.hpp"
#include "model/validation.hpp"

namespace flowlag {

BookParts book_parts(const Input& input) {
  const Rules& rules = input.instance.rules();
  BookParts parts{.precedences = !rules.before.empty(),
                  .hours = !rules.hours1.empty() || !rules.hours2.empty()};
  const Decimal weight_step = input.weight_scale.step();
  for (const Job& job : input.instance.jobs()) {
    parts.weights = parts.weights || job.weight * weight_step != decimal_one;
    parts.releases = parts.releases || job.release > 0;
    parts.due_dates = parts.due_dates || job.due;
    parts.deadlines = parts.deadlines || job.deadline;
  }
  return parts;
}

std::string objective_text(const Input& input) {
  const bool weighted = book_parts(input).weights;
  switch (input.instance.rules().objective) {
    case Objective::completion:
      return weighted ? "weighted completion time" : "total completion time";
    case Objective::tardiness:
      return weighted ? "weighted tardiness" : "total tardiness";
    case Objective::late_jobs:
      return weighted ? "weight of late jobs" : "number of late jobs";
    case Objective::makespan:
      break;
  }
  return "makespan";
}

Figures figures_of(const Input& input, const Solution& solution, const std::optional<Past>& past) {
  const Instance& instance = input.instance;
  const Book book(instance.rules());
  const auto open_time = [](const Calendar& hours, Time from, Time to) {
    return hours.work_until(to) - hours.work_until(from);
  };
  Figures figures;
  const Ready from = past ? past->free : instance.ready();
  if (const auto& last = solution.schedule.back();
      !past || past->started.size() < instance.size()) {
    figures.idle = {open_time(book.hours1(), from.machine1, last.end1),
                    open_time(book.hours2(), from.machine2, last.end2)};
  }
  Time total = 0;
  for (std::size_t position = 0; const ScheduledJob& entry : solution.schedule) {
    const Job& job = instance.jobs()[entry.job];
    total += entry.end2;
    if (is_late(job, entry)) figures.late.push_back(entry.job);
    if (past && position++ < past->started.size()) continue;
    figures.idle[0] -= job.setup1 + open_time(book.hours1(), entry.start1, entry.end1);
    figures.idle[1] -= job.setup2 + open_time(book.hours2(), entry.start2, entry.end2);
  }
  figures.mean_completion = static_cast<double>(total) /
                            (input.scale.steps_per_unit() * static_cast<double>(instance.size()));
  if (past) return figures;
  Sequence as_listed(instance.size());
  std::iota(as_listed.begin(), as_listed.end(), 0);
  const Solution listed = evaluate(instance, as_listed);
  if (!broken_rules(instance, listed).empty()) return figures;
  figures.file_order = listed.objective;
  if (listed.objective > 0) {
    figures.saving_percent = 100 * static_cast<double>(listed.objective - solution.objective) /
                             static_cast<double>(listed.objective);
  }
  return figures;
}

std::vector<std::string> broken_rules_text(const Instance& instance, const Solution& solution) {
  std::vector<std::string> sentences;
  for (const auto& [job, cause] : broken_rules(instance, solution))
    sentences.push_back(fmt::format("job {}: {}", instance.jobs()[job].name, cause));
  return sentences;
}

}  // namespace flowlag
