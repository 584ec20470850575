// What a planner reads beside the objective.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "flowlag/schedule.hpp"
#include "io/input.hpp"
#include "results/occasion.hpp"

namespace flowlag {

/// What an order book has, for at least one job or machine.
struct BookParts {
  bool weights = false;  ///< other than 1
  bool releases = false;
  bool due_dates = false;
  bool deadlines = false;
  bool precedences = false;
  bool hours = false;
};

[[nodiscard]] BookParts book_parts(const Input& input);

/// Such as "total completion time" or "weighted tardiness".
[[nodiscard]] std::string objective_text(const Input& input);

[[nodiscard]] inline bool is_late(const Job& job, const ScheduledJob& entry) {
  return job.due && entry.end2 > *job.due;
}

struct Figures {
  double mean_completion = 0;  ///< in the input's units, without weights
  /// Of each machine, from its ready time to its last end: open, and without operation or setup.
  std::array<Time, 2> idle{};
  /// The objective of the jobs as the input lists them, unless that order breaks a rule.
  std::optional<Time> file_order;
  double saving_percent = 0;
  Sequence late;
};

/// The solution must have a schedule. After a `past`, idle times count from its end,
/// and the file's order is no choice any more.
[[nodiscard]] Figures figures_of(const Input& input, const Solution& solution,
                                 const std::optional<Past>& past = {});

/// The deadlines and precedences that it breaks, such as "job A: it misses its deadline".
[[nodiscard]] std::vector<std::string> broken_rules_text(const Instance& instance,
                                                         const Solution& solution);

}  // namespace flowlag
