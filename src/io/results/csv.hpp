// Instances and schedules as CSV, in the input's units.
#pragma once

#include <string>

#include "flowlag/schedule.hpp"
#include "io/input.hpp"

namespace flowlag {

/// The native format.
[[nodiscard]] std::string instance_csv(const Input& input);

[[nodiscard]] std::string schedule_csv(const Input& input, const Solution& solution);

}  // namespace flowlag
