#pragma once

#include <optional>
#include <string>

#include "flowlag/instance.hpp"

namespace flowlag {

struct JobFault {
  std::size_t job;  ///< the index of the first job at which the list is no valid instance
  std::string cause;
};

/// The rules of `Instance`, for readers that want to name the line of a fault. Jobs need names.
[[nodiscard]] std::optional<JobFault> find_fault(const std::vector<Job>& jobs, LagKind lags);

}  // namespace flowlag
