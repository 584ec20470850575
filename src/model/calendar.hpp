// One machine's working hours, and where work fits into them. Work of length 0 fits anywhere.
#pragma once

#include <vector>

#include "flowlag/rules.hpp"

namespace flowlag {

/// From the first moment of some work to its last, with any pauses.
struct Run {
  Time start = 0;
  Time end = 0;
};

class Calendar {
 public:
  /// Throws std::invalid_argument if a closure is out of range, or the machine never opens.
  Calendar(const Hours& hours, Time period, bool pauses);

  /// Whether work, once it can start, takes just its length in open time.
  [[nodiscard]] bool lets_work_flow() const { return pauses_ || regular_from_ == 0; }
  /// From here on, the hours repeat or the machine stays open.
  [[nodiscard]] Time regular_from() const { return regular_from_; }

  /// The open time from 0 up to a moment, which must not be negative.
  [[nodiscard]] Time work_until(Time moment) const;
  /// The first moment with so much open time before it.
  [[nodiscard]] Time moment_of(Time work) const;

  /// The first run that starts and ends no sooner than given. It starts at `unbounded` if no open
  /// stretch is long enough.
  [[nodiscard]] Run earliest(Time length, Time start, Time end = 0) const;
  /// The last run that has ended by then. There must be one.
  [[nodiscard]] Run latest(Time length, Time end) const;

 private:
  struct Window {
    Time from = 0;
    Time to = 0;
    Time work = 0;  // before it
  };

  // The one in which the unit of work after so much is done.
  [[nodiscard]] Window window_of(Time work) const;
  [[nodiscard]] Run run_of(Time work, Time length) const;

  std::vector<Window> windows_;  // up to one period after `regular_from_`
  Time regular_from_ = 0;
  Time regular_work_ = 0;  // until then
  Time period_ = 0;        // 0 if nothing recurs
  Time period_work_ = 0;
  bool pauses_;
};

}  // namespace flowlag
