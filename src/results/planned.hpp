// A result with all that it takes to show it.
#pragma once

#include <memory>

#include "flowlag/solve.hpp"
#include "io/json.hpp"
#include "results/occasion.hpp"

namespace flowlag {

struct Planned {
  /// After a replanning, with the old plan's flags and with steps of time that fit it.
  std::shared_ptr<const Input> input;
  Result result;
  Occasion occasion;
};

/// From the JSON that was written of it. Throws std::invalid_argument if that is for other jobs.
[[nodiscard]] Planned planned_from(Input input, const Json& json);

/// The input's clock, for a plan that starts with these started jobs.
[[nodiscard]] std::optional<Clock> clock_after(const Input& input, const Past& past,
                                               std::span<const ScheduledJob> started);

}  // namespace flowlag
