#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "flowlag/schedule.hpp"

namespace flowlag {

struct JobFault {
  std::size_t job;  ///< the index of the first job at which the list is no valid instance
  std::string cause;
};

/// The rules of `Instance`, for readers that want to name the line of a fault. Jobs need names.
/// Throws std::invalid_argument for a fault of the rules that is no job's.
[[nodiscard]] std::optional<JobFault> find_fault(const std::vector<Job>& jobs, LagKind lags,
                                                 Ready ready, const Rules& rules = {});

/// No job of any sequence ends later.
[[nodiscard]] Time horizon(const Instance& instance);

/// The jobs of an `order`, changed only as far as the precedences need. It lacks those that wait
/// for a cycle.
[[nodiscard]] Sequence keeping_precedences(const Sequence& order,
                                           const std::vector<Precedence>& before);

/// The deadlines and precedences that a solution breaks, each as a sentence about its job.
[[nodiscard]] std::vector<JobFault> broken_rules(const Instance& instance,
                                                 const Solution& solution);

/// The jobs that a `list` lacks. Throws std::invalid_argument if it has others, or one twice.
[[nodiscard]] Sequence jobs_left_out(const Instance& instance, const Sequence& jobs,
                                     std::string_view list);

/// What is said of a lag or a max_lag that is too far below 0.
[[nodiscard]] std::string overlap_fault(std::string_view field, std::string_view value,
                                        std::string_view least);

}  // namespace flowlag
