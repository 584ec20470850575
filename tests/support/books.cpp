#include "support/books.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <span>

#include <fmt/format.h>

namespace flowlag {
namespace {

Hours random_hours(Dice& dice, Time longest, Time period, int jobs) {
  Hours hours;
  for (Time count = dice.one_of({0, 1, 3}); count > 0; --count) {
    const Time from = dice.between(0, longest * jobs);
    hours.closed.push_back({from, from + dice.between(1, 3 * longest)});
  }
  for (Time count = period > 0 ? dice.one_of({0, 1, 1, 2}) : 0; count > 0; --count) {
    const Time from = dice.between(0, period - 1);
    hours.recurring.push_back({from, std::min(period, from + dice.between(1, period / 3))});
  }
  return hours;
}

void add_dates(Dice& dice, std::vector<Job>& jobs, Time longest) {
  const Time span = std::min(max_time / 4, longest * std::ssize(jobs) / 2 + 1);
  const auto heaviest = dice.one_of<Time>({1, 3, 10, 10, 1000});
  const Time lightest = dice.chance(25) ? 0 : 1;
  const int releases = dice.one_of({0, 0, 50, 100});
  const int deadlines = dice.one_of({0, 0, 0, 20, 70});
  const int repeats = dice.one_of({0, 0, 30});
  for (std::size_t id = 0; id < jobs.size(); ++id) {
    Job& job = jobs[id];
    job.weight = dice.between(lightest, heaviest);
    job.release = dice.chance(releases) ? dice.between(0, span) : 0;
    const Time alone = std::min(max_time / 2, job.release + job.p1 + job.lag + job.p2);
    if (dice.chance(90)) job.due = alone + dice.between(-span / 4, span);
    if (dice.chance(deadlines)) job.deadline = alone + dice.between(span / 4, 2 * span);
    if (id > 0 && dice.chance(repeats)) job = jobs[dice.between(0, static_cast<Time>(id) - 1)];
  }
}

BookCase draw_book(Dice& dice, int size) {
  const bool timeless = dice.chance(20);  // so that the weight can be the clock
  Rules rules{dice.one_of(
      {Objective::completion, Objective::tardiness, Objective::late_jobs, Objective::makespan})};
  if (timeless) rules.objective = dice.one_of({Objective::completion, Objective::makespan});
  const bool hours = !timeless && dice.chance(40);
  Instance times = random_instance(dice, size);
  const auto longest = [&] {
    Time time = 1;
    for (const Job& job : times.jobs())
      time = std::max({time, job.setup1 + job.p1, job.setup2 + job.p2, job.lag / 4});
    return time;
  };
  while (hours && longest() > 30) times = random_instance(dice, size);
  std::vector<Job> jobs = times.jobs();
  for (Job& job : jobs) job.name.clear();
  add_dates(dice, jobs, longest());
  for (Job& job : std::span(jobs).first(timeless ? size : 0)) {
    job.weight = (job.weight % 7 + 1) * (size % 3 + 1);
    job.release = 0;
    job.deadline.reset();
  }
  if (hours) {
    rules.period = dice.chance(60) ? dice.between(3 * longest(), 8 * longest()) : 0;
    rules.pauses = dice.chance(65);
    rules.hours1 = random_hours(dice, longest(), rules.period, size);
    rules.hours2 =
        dice.chance(50) ? rules.hours1 : random_hours(dice, longest(), rules.period, size);
  }
  const Sequence order = dice.permutation(size);
  for (Time count = size > 1 ? dice.one_of({0, 0, 0, 1, size}) : 0; count > 0; --count) {
    const Time earlier = dice.between(0, size - 2);
    rules.before.push_back({order[earlier], order[dice.between(earlier + 1, size - 1)]});
  }
  FixedJobs fixed = random_fixed_jobs(dice, times);
  std::copy_n(order.begin(), fixed.first.size(), fixed.first.begin());
  std::copy_n(order.rbegin(), fixed.last.size(), fixed.last.rbegin());
  return {Instance(jobs, times.lags(), times.ready(), rules), fixed};
}

struct Machine {
  const Rules& rules;
  const Hours& hours;

  [[nodiscard]] bool open(Time moment) const {
    const auto has = [](const std::vector<Closure>& closures, Time at) {
      return std::ranges::any_of(closures,
                                 [&](Closure one) { return one.from <= at && at < one.to; });
    };
    return !has(hours.closed, moment) &&
           (hours.recurring.empty() || !has(hours.recurring, moment % rules.period));
  }

  // Nothing if the work cannot start then.
  [[nodiscard]] std::optional<Time> end(Time start, Time work) const {
    if (hours.empty()) return start + work;
    Time moment = start;
    for (; work > 0; ++moment) {
      if (!open(moment) && (moment == start || !rules.pauses)) return std::nullopt;
      work -= open(moment) ? 1 : 0;
    }
    return moment;
  }

  [[nodiscard]] Time first_start(Time start, Time work) const {
    while (!end(start, work)) ++start;
    return start;
  }
  [[nodiscard]] Time first_end(Time start, Time work) const {
    return end(first_start(start, work), work).value_or(0);
  }
};

struct Plan {
  Time end1 = 0;
  Time end2 = 0;
  Time total = 0;
  Sequence order = {};
};

std::optional<Plan> extended(const BookCase& book, Plan plan, JobId id) {
  const Instance& instance = book.instance;
  const Rules& rules = instance.rules();
  const auto& [first, last] = book.fixed;
  const std::size_t position = plan.order.size();
  const std::size_t from_back = instance.size() - position;
  if ((position < first.size() && first[position] != id) ||
      (from_back <= last.size() && last[last.size() - from_back] != id))
    return std::nullopt;
  for (const auto& [earlier, later] : rules.before) {
    if (later == id && std::ranges::count(plan.order, earlier) == 0) return std::nullopt;
  }

  const Job& job = instance.jobs()[id];
  const auto longest_wait = instance.lags() == LagKind::exact ? job.lag : job.max_lag;
  const Machine one{rules, rules.hours1};
  const Machine two{rules, rules.hours2};
  const Time set_up2 = two.first_end(plan.end2, job.setup2);
  Time start1 = std::max(job.release, one.first_end(plan.end1, job.setup1));
  if (longest_wait && rules.hours1.empty())
    start1 = std::max(start1, set_up2 - *longest_wait - job.p1);
  for (;; ++start1) {
    start1 = one.first_start(start1, job.p1);
    plan.end1 = one.first_end(start1, job.p1);
    const Time start2 = two.first_start(std::max(set_up2, plan.end1 + job.lag), job.p2);
    plan.end2 = two.first_end(start2, job.p2);
    if (!longest_wait || start2 - plan.end1 <= *longest_wait) break;
  }
  if (job.deadline && plan.end2 > *job.deadline) return std::nullopt;

  const Time late = job.due ? std::max<Time>(0, plan.end2 - *job.due) : 0;
  if (rules.objective == Objective::completion) plan.total += job.weight * plan.end2;
  if (rules.objective == Objective::tardiness) plan.total += job.weight * late;
  if (rules.objective == Objective::late_jobs && late > 0) plan.total += job.weight;
  if (rules.objective == Objective::makespan) plan.total = plan.end2;
  plan.order.push_back(id);
  return plan;
}

Plan empty_plan(const Instance& instance) {
  return {instance.ready().machine1, instance.ready().machine2};
}

}  // namespace

BookCase BookCase::random(Dice& dice, int jobs) {
  for (;;) {
    try {
      return draw_book(dice, jobs);
    } catch (const std::invalid_argument&) {
      continue;  // a job never fits the hours, or the numbers are too large
    }
  }
}

std::optional<Time> BookCase::objective(const Sequence& sequence) const {
  std::optional<Plan> plan = empty_plan(instance);
  for (const JobId id : sequence) plan = plan ? extended(*this, *plan, id) : plan;
  return plan ? std::optional(plan->total) : std::nullopt;
}

std::optional<Sequence> BookCase::best_sequence() const {
  const auto no_worse = [](const Plan& a, const Plan& b) {
    return a.end1 <= b.end1 && a.end2 <= b.end2 && a.total <= b.total;
  };
  std::vector<std::vector<Plan>> fronts(std::size_t{1} << instance.size());
  fronts[0].push_back(empty_plan(instance));
  for (std::size_t set = 0; set + 1 < fronts.size(); ++set) {
    for (const Plan& before : std::exchange(fronts[set], {})) {
      for (JobId job = 0; job < std::ssize(instance.jobs()); ++job) {
        const auto after = (set >> job & 1U) == 0 ? extended(*this, before, job) : std::nullopt;
        std::vector<Plan>& front = fronts[set | std::size_t{1} << job];
        if (!after ||
            std::ranges::any_of(front, [&](const Plan& old) { return no_worse(old, *after); }))
          continue;
        std::erase_if(front, [&](const Plan& old) { return no_worse(*after, old); });
        front.push_back(*after);
      }
    }
  }
  if (fronts.back().empty()) return std::nullopt;
  return std::ranges::min(fronts.back(), {}, &Plan::total).order;
}

std::optional<Time> BookCase::optimum() const {
  const std::optional<Sequence> best = best_sequence();
  return best ? objective(*best) : std::nullopt;
}

BookCase BookCase::with_deadlines_of(const Sequence& jobs) const {
  std::vector<Job> list = instance.jobs();
  for (JobId id = 0; id < std::ssize(list); ++id) {
    if (std::ranges::count(jobs, id) == 0) list[id].deadline.reset();
  }
  return {Instance(list, instance.lags(), instance.ready(), instance.rules()), fixed};
}

std::string BookCase::text() const {
  const Rules& rules = instance.rules();
  std::string text = fmt::format("{}\nobjective {}, period {}, pauses {}, first {}, last {}\n",
                                 describe(instance), static_cast<int>(rules.objective),
                                 rules.period, rules.pauses, fixed.first.size(), fixed.last.size());
  for (const Job& job : instance.jobs()) {
    text += fmt::format("(weight {}, release {}, due {}, deadline {}) ", job.weight, job.release,
                        job.due.value_or(max_time), job.deadline.value_or(max_time));
  }
  const auto add = [&](const char* name, const auto& pairs) {
    text += name;
    for (const auto& [one, other] : pairs) text += fmt::format(" {},{}", one, other);
  };
  for (const Hours* hours : {&rules.hours1, &rules.hours2}) {
    add("\nclosed", hours->closed);
    add(", recurring", hours->recurring);
  }
  add("\nbefore", rules.before);
  return text;
}

Parameters random_book_parameters(Dice& dice) {
  Parameters parameters = random_parameters(dice, book_parameters());
  parameters.lattice.most_moves = dice.one_of({30.0, 1e3, 3e4, 3e5, 3e5});
  parameters.lattice.rough_moves = dice.one_of({100.0, 1e7});
  parameters.techniques.neighbours = dice.chance(70);
  parameters.lattice.rough_step = 3;
  parameters.lattice.weight_rows = dice.one_of({0.0, 1.5, 1e9, 1e9});
  parameters.lattice.reach = dice.one_of({0.6, 1.15, 1.15});
  parameters.lattice.exact_period = dice.one_of({3, 128});
  parameters.techniques.prices = dice.chance(30);
  parameters.prices = {.least_jobs = 0, .calls = 10};
  return parameters;
}

}  // namespace flowlag
