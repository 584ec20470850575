#include "flowlag/instance.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>
#include <string_view>
#include <unordered_set>
#include <utility>

#include <fmt/format.h>

#include "model/book.hpp"
#include "model/validation.hpp"

namespace flowlag {
namespace {

std::optional<std::string> fault_of(const Job& job, LagKind lags) {
  for (const auto& [field, value] :
       {std::pair{"p1", job.p1}, std::pair{"p2", job.p2}, std::pair{"setup1", job.setup1},
        std::pair{"setup2", job.setup2}, std::pair{"lag", std::max<Time>(0, job.lag)},
        std::pair{"max_lag", std::max<Time>(0, job.max_lag.value_or(0))},
        std::pair{"weight", job.weight}, std::pair{"release", job.release}}) {
    if (value < 0) return fmt::format("{} is negative", field);
    if (value > max_time) return fmt::format("{} is above the limit of {}", field, max_time);
  }
  for (const auto& [field, date] : {std::pair{"due", job.due}, {"deadline", job.deadline}}) {
    if (date && (*date < -max_time || *date > max_time))
      return fmt::format("{} is more than {} away from 0", field, max_time);
  }
  if (const Time least = -std::min(job.p1, job.p2); job.lag < least)
    return overlap_fault("lag", fmt::to_string(job.lag), fmt::to_string(least));
  if (job.max_lag && lags != LagKind::window) return "max_lag is set, but lags are not windows";
  if (job.max_lag && *job.max_lag < job.lag) return "max_lag is below lag";
  return std::nullopt;
}

// From when on the shop is regular and every job has come.
Time last_date(const std::vector<Job>& jobs, Ready ready, const Book& book) {
  Time date = std::max({ready.machine1, ready.machine2, book.regular_from()});
  for (const Job& job : jobs) date = std::max(date, std::min(job.release, max_time));
  return date;
}

// Starting from any later moment, the job takes no longer than this in an empty shop.
Time longest_stay(const Job& job, LagKind lags, const Book& book, Time date, Time period) {
  if (period == 0) return job.setup1 + job.p1 + std::abs(job.lag) + job.setup2 + job.p2;
  return book.after(order_of(job, lags), {date, date}).machine2 - date + period;
}

std::optional<JobFault> find_cycle(const std::vector<Job>& jobs, const Rules& rules) {
  if (rules.before.empty()) return std::nullopt;
  for (const auto& [earlier, later] : rules.before) {
    if (std::min(earlier, later) < 0 || std::max(earlier, later) >= std::ssize(jobs))
      throw std::invalid_argument("a precedence names a job that does not exist");
  }
  Sequence all(jobs.size());
  std::iota(all.begin(), all.end(), 0);
  std::vector<bool> stuck(jobs.size(), true);
  for (const JobId job : keeping_precedences(all, rules.before)) stuck[job] = false;
  // Each stuck job waits for another, so a long enough walk ends on a cycle.
  std::optional<JobId> job;
  for (const auto& [earlier, later] : rules.before) {
    if (stuck[earlier]) all[later] = earlier, job = later;
  }
  if (!job) return std::nullopt;
  for (std::size_t step = 0; step < jobs.size(); ++step) job = all[*job];
  std::string cycle = jobs[*job].name;
  constexpr std::size_t longest_text = 200;
  JobId other = all[*job];
  for (; other != *job && cycle.size() < longest_text; other = all[other])
    cycle += " after " + jobs[other].name;
  return JobFault{static_cast<std::size_t>(*job),
                  fmt::format("the precedences form a cycle: {}{} after {}", cycle,
                              other == *job ? "" : " after ...", jobs[*job].name)};
}

}  // namespace

Time horizon(const Instance& instance) {
  const Book book(instance.rules());
  const Time date = last_date(instance.jobs(), instance.ready(), book);
  Time end = date;
  for (const Job& job : instance.jobs())
    end += longest_stay(job, instance.lags(), book, date, instance.rules().period);
  return end;
}

std::string overlap_fault(std::string_view field, std::string_view value, std::string_view least) {
  return fmt::format("{} is {}, but the least allowed is {}, which is -min(p1, p2)", field, value,
                     least);
}

std::optional<JobFault> find_fault(const std::vector<Job>& jobs, LagKind lags, Ready ready,
                                   const Rules& rules) {
  const Book book(rules);
  std::unordered_set<std::string_view> names;
  const Time date = last_date(jobs, ready, book);
  Time horizon = date;
  Time weights = 0;
  // A missed deadline costs more than any schedule, and a due date may lie before 0.
  const bool deadlines = std::ranges::any_of(jobs, [](const Job& job) { return !!job.deadline; });
  const Time limit = unbounded / (deadlines ? 2 * (std::ssize(jobs) + 1) : 1);
  Time overdue = 0;
  for (std::size_t index = 0; index < jobs.size(); ++index) {
    const Job& job = jobs[index];
    if (auto cause = fault_of(job, lags)) return JobFault{index, std::move(*cause)};
    if (!names.insert(job.name).second) return JobFault{index, "the name is used twice"};
    const Time stay = longest_stay(job, lags, book, date, rules.period);
    if (stay + date >= unbounded) {
      return JobFault{index, rules.pauses ? "it can never keep its lag within the working hours"
                                          : "it never fits the working hours without a pause"};
    }
    horizon += stay;
    weights += std::max<Time>(1, job.weight);
    overdue = std::max(overdue, -job.due.value_or(0));
    if (horizon + overdue >= limit / weights) {
      return JobFault{index, "the total completion time could overflow; use a coarser time unit"};
    }
  }
  return find_cycle(jobs, rules);
}

Instance::Instance(std::vector<Job> jobs, LagKind lags, Ready ready, Rules rules)
    : jobs_(std::move(jobs)), lags_(lags), ready_(ready), rules_(std::move(rules)) {
  if (jobs_.empty()) throw std::invalid_argument("there are no jobs");
  for (const Time time : {ready.machine1, ready.machine2}) {
    if (time < 0 || time > max_time)
      throw std::invalid_argument(fmt::format("a ready time must be from 0 to {}", max_time));
  }
  for (std::size_t index = 0; index < jobs_.size(); ++index) {
    if (jobs_[index].name.empty()) jobs_[index].name = std::to_string(index + 1);
  }
  if (const auto fault = find_fault(jobs_, lags_, ready_, rules_)) {
    throw std::invalid_argument(fmt::format("job {}: {}", jobs_[fault->job].name, fault->cause));
  }
}

bool Instance::has_setups() const {
  return std::ranges::any_of(jobs_, [](const Job& job) { return job.setup1 + job.setup2 > 0; });
}

}  // namespace flowlag
