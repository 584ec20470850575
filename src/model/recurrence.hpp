// The one recurrence behind all three kinds of lag.
//
// After any prefix, the future depends on a single number: the backlog, by how much machine 2
// becomes free later than machine 1. Time spent on machine 1 delays every remaining job, so it is
// charged to all of them at once; a job's own completion lies one backlog beyond that. These costs
// add up to the total completion time.
#pragma once

#include <algorithm>

#include "flowlag/instance.hpp"

namespace flowlag {

/// Above every objective, with room to add a few such values.
inline constexpr Time unbounded = Time{1} << 60;

/// A job whose lag is a window: [lag, unbounded] for minimum lags and [lag, lag] for exact ones.
struct JobTimes {
  Time p1 = 0;
  Time lag = 0;
  Time max_lag = unbounded;
  Time p2 = 0;

  /// With less backlog than this, machine 2 waits for the job.
  [[nodiscard]] Time release() const { return p1 + lag; }
  /// With more backlog than this, machine 1 must idle before the job.
  [[nodiscard]] Time latest() const { return p1 + max_lag; }
  /// Between the two, the job adds this to the backlog.
  [[nodiscard]] Time drift() const { return p2 - p1; }

  /// By how much machine 1 moves on.
  [[nodiscard]] Time delay(Time backlog) const { return std::max(p1, backlog - max_lag); }
  [[nodiscard]] Time backlog_after(Time backlog) const {
    return std::min(std::max(backlog - p1, lag), max_lag) + p2;
  }
};

}  // namespace flowlag
