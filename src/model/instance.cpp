#include "flowlag/instance.hpp"

#include <stdexcept>
#include <string_view>
#include <unordered_set>
#include <utility>

#include <fmt/core.h>

#include "model/recurrence.hpp"
#include "model/validation.hpp"

namespace flowlag {
namespace {

std::optional<std::string> fault_of(const Job& job, LagKind lags) {
  for (const auto& [field, value] :
       {std::pair{"p1", job.p1}, std::pair{"lag", job.lag}, std::pair{"p2", job.p2},
        std::pair{"max_lag", job.max_lag.value_or(0)}}) {
    if (value < 0) return fmt::format("{} is negative", field);
    if (value > max_time) return fmt::format("{} is above the limit of {}", field, max_time);
  }
  if (job.max_lag && lags != LagKind::window) return "max_lag is set, but lags are not windows";
  if (job.max_lag && *job.max_lag < job.lag) return "max_lag is below lag";
  return std::nullopt;
}

}  // namespace

std::optional<JobFault> find_fault(const std::vector<Job>& jobs, LagKind lags) {
  std::unordered_set<std::string_view> names;
  Time horizon = 0;  // no job ends later, whatever the order
  for (std::size_t index = 0; index < jobs.size(); ++index) {
    const Job& job = jobs[index];
    if (auto cause = fault_of(job, lags)) return JobFault{index, std::move(*cause)};
    if (!names.insert(job.name).second) return JobFault{index, "the name is used twice"};
    horizon += job.p1 + job.lag + job.p2;
    if (horizon >= unbounded / static_cast<Time>(index + 1)) {
      return JobFault{index, "the total completion time could overflow; use a coarser time unit"};
    }
  }
  return std::nullopt;
}

Instance::Instance(std::vector<Job> jobs, LagKind lags) : jobs_(std::move(jobs)), lags_(lags) {
  if (jobs_.empty()) throw std::invalid_argument("there are no jobs");
  for (std::size_t index = 0; index < jobs_.size(); ++index) {
    if (jobs_[index].name.empty()) jobs_[index].name = std::to_string(index + 1);
  }
  if (const auto fault = find_fault(jobs_, lags_)) {
    throw std::invalid_argument(fmt::format("job {}: {}", jobs_[fault->job].name, fault->cause));
  }
}

}  // namespace flowlag
