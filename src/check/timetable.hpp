// A plan's times in the terms of the jobs: numbers from time 0, in the order of the machines.
#pragma once

#include "results/plan.hpp"

namespace flowlag {

struct Timetable {
  Plan plan;  ///< with all four times of each job
  /// How far a time may be off, for having been stored as a double or to the millisecond.
  Decimal blur = 0;
  std::int64_t unit = 0;  ///< in milliseconds, if the plan had dates
  std::vector<std::string> assumed;

  /// As the plan shows it: a number or a date.
  [[nodiscard]] std::string text(Decimal time) const;
};

/// The plan must be `timed`, and hold each job once. Throws InputError if it has dates and no unit
/// fits them, or they are an order book's and it has no time 0.
[[nodiscard]] Timetable timetable_of(const Input& input, Plan plan);

}  // namespace flowlag
