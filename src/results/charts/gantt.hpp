#pragma once

#include <optional>
#include <string>

#include "flowlag/schedule.hpp"
#include "results/planned.hpp"
#include "system/sink.hpp"

namespace flowlag {

/// The last is by machine if that has room for the name of every job.
enum class GanttRows { machine, job, fitting };

struct Gantt {
  const Input& input;
  const Solution& solution;
  std::optional<Time> lower_bound = std::nullopt;
  GanttRows rows = GanttRows::fitting;
  std::optional<Clock> clock = std::nullopt;
  std::string condition = {};              ///< of the lower bound, from `condition_text`
  bool given = false;                      ///< whether the order is the user's
  std::optional<Time> now = std::nullopt;  ///< when it was replanned
};

/// It refers to the plan, which must have a schedule.
[[nodiscard]] Gantt chart_of(const Planned& planned, GanttRows rows);

/// A long schedule wraps, like lines of text.
void write_gantt_svg(const Sink& sink, const Gantt& asked);
[[nodiscard]] std::string gantt_svg(const Gantt& chart);

}  // namespace flowlag
