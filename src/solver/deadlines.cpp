#include "solver/deadlines.hpp"

#include <utility>

#include "model/model.hpp"
#include "model/validation.hpp"

namespace flowlag {
namespace {

// The jobs that have deadlines, and those that must come before any of them.
Sequence urgent_jobs(const Instance& instance, const Model& model) {
  const Sequence order = model.repaired(model.fixed_order());
  std::vector<bool> urgent(model.type_count());
  bool before_last_job = false;  // an urgent one that is fixed at the end, which all must precede
  Sequence jobs;
  for (int position = model.size() - 1; position >= 0; --position) {
    const TypeId id = model.type_of(order[position]);
    const bool has_deadline = instance.jobs()[order[position]].deadline.has_value();
    const bool must_precede = urgent[id] || before_last_job || position < model.first_free();
    if (!has_deadline && !must_precede) continue;
    if (position >= model.end_free()) before_last_job = true;
    jobs.push_back(order[position]);
    for (const TypeId earlier : model.predecessors(id)) urgent[earlier] = true;
  }
  return jobs;
}

// The attempt's sequence is in the jobs of the whole instance.
Attempt attempt_on(const Instance& instance, const Options& options, Sequence kept, bool exact,
                   const Attempter& attempt) {
  std::ranges::sort(kept);
  std::vector<JobId> number(instance.size(), -1);
  std::vector<Job> jobs;
  for (const JobId id : kept) {
    number[id] = static_cast<JobId>(jobs.size());
    Job& job = jobs.emplace_back(instance.jobs()[id]);
    job.weight = 1;
    job.due = std::exchange(job.deadline, std::nullopt);
  }
  Rules rules = instance.rules();
  rules.objective = Objective::tardiness;
  for (Precedence& pair : rules.before) pair = {number[pair.earlier], number[pair.later]};
  std::erase_if(rules.before, [](Precedence pair) { return pair.earlier < 0 || pair.later < 0; });
  Options own = options;
  own.gap = 0;
  own.on_progress = nullptr;
  for (Sequence* list : {&own.first, &own.last, &own.start}) {
    for (JobId& id : *list) id = number[id];
    std::erase(*list, -1);
  }
  Attempt result = attempt(Instance(std::move(jobs), instance.lags(), instance.ready(), rules), own,
                           kept, exact);
  for (JobId& id : result.best) id = kept[id];
  return result;
}

}  // namespace

Feasibility meet_deadlines(const Instance& instance, const Options& options, int most_attempts,
                           const Attempter& attempt) {
  const Model model(instance, options.first, options.last);
  const Sequence urgent = urgent_jobs(instance, model);
  const auto completed = [&](Sequence sequence) {
    std::vector<bool> placed(instance.size());
    for (const JobId id : sequence) placed[id] = true;
    for (const JobId id : model.repaired(model.fixed_order())) {
      if (!placed[id]) sequence.push_back(id);
    }
    return sequence;
  };
  bool stopped = false;
  const auto impossible = [&](const Sequence& jobs) {
    const Attempt part = stopped ? Attempt() : attempt_on(instance, options, jobs, true, attempt);
    stopped = !part.impossible && !part.on_time;
    return part.impossible;
  };

  // A conflict is mostly among the jobs that a good sequence has just before its first late one.
  Attempt whole = attempt_on(instance, options, urgent, false, attempt);
  Sequence conflict;
  if (!whole.on_time) {
    const Solution good = evaluate(instance, completed(whole.best));
    const auto late = std::ranges::find(whole.best, broken_rules(instance, good).at(0).job) + 1;
    for (std::ptrdiff_t count = 1; count < std::ssize(urgent) && conflict.empty(); count *= 2) {
      const Sequence jobs(late - std::min(count, late - whole.best.begin()), late);
      if (impossible(jobs)) conflict = jobs;
      if (std::ssize(jobs) < count) break;
    }
  }
  if (!whole.on_time && !whole.impossible && conflict.empty())
    whole = attempt_on(instance, options, urgent, true, attempt);
  if (whole.on_time) return {completed(whole.best), {}};
  if (whole.impossible && conflict.empty()) conflict = whole.best;

  // Parts of ever smaller size go, where the rest still conflicts.
  for (auto size = std::ssize(conflict) / 2; size > 0; size /= 2) {
    std::ptrdiff_t first = 0;
    for (; std::max(first, size) < std::ssize(conflict) && most_attempts > 0; --most_attempts) {
      Sequence rest = conflict;
      rest.erase(rest.begin() + first, rest.begin() + std::min(first + size, std::ssize(rest)));
      if (impossible(rest)) {
        conflict = rest;
      } else {
        first += size;
      }
    }
  }
  std::ranges::sort(conflict);
  return {{}, conflict};
}

}  // namespace flowlag
