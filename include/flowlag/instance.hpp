#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "flowlag/rules.hpp"

namespace flowlag {

/// The order in which both machines take the jobs.
using Sequence = std::vector<JobId>;

/// The largest processing time, setup, lag, ready time, date or weight.
inline constexpr Time max_time = 1'000'000'000;

/// How long a job waits from its end on machine 1 to its start on machine 2.
enum class LagKind {
  min,     ///< at least `lag`
  exact,   ///< exactly `lag`
  window,  ///< from `lag` to `max_lag`
};

struct Job {
  Time p1 = 0;
  Time lag = 0;  ///< below 0, down to -min(p1, p2), the two operations may overlap
  Time p2 = 0;
  std::optional<Time> max_lag = std::nullopt;  ///< windows only; empty for no maximum
  std::string name = {};                       ///< empty for the job's number, from 1
  /// Each takes up its machine just before the operation, and does not need the job there.
  Time setup1 = 0;
  Time setup2 = 0;
  std::int64_t weight = 1;                 ///< from 0; multiplies the job's term in the objective
  Time release = 0;                        ///< the operation on machine 1 starts no sooner
  std::optional<Time> due = std::nullopt;  ///< may be negative, as may the next
  std::optional<Time> deadline = std::nullopt;  ///< the job must end on machine 2 by then

  bool operator==(const Job&) const = default;
};

/// The times from which the machines are free.
struct Ready {
  Time machine1 = 0;
  Time machine2 = 0;

  bool operator==(const Ready&) const = default;
};

/// A checked, immutable list of jobs with their kind of lag, the machines' ready times, and rules.
class Instance {
 public:
  /// Throws std::invalid_argument, naming job and field, if there are no jobs, a time is out of
  /// range, a window is empty, a name is used twice, the objective could overflow, precedences form
  /// a cycle, or a job never fits the working hours.
  explicit Instance(std::vector<Job> jobs, LagKind lags = LagKind::min, Ready ready = {},
                    Rules rules = {});

  [[nodiscard]] const std::vector<Job>& jobs() const { return jobs_; }
  [[nodiscard]] LagKind lags() const { return lags_; }
  [[nodiscard]] Ready ready() const { return ready_; }
  [[nodiscard]] const Rules& rules() const { return rules_; }
  [[nodiscard]] std::size_t size() const { return jobs_.size(); }
  [[nodiscard]] bool has_setups() const;

 private:
  std::vector<Job> jobs_;
  LagKind lags_;
  Ready ready_;
  Rules rules_;
};

}  // namespace flowlag
