// The times of a scheduled job, as JSON, CSV and workbooks all name and order them.
#pragma once

#include <array>
#include <span>

#include "flowlag/schedule.hpp"

namespace flowlag {

struct ScheduleColumn {
  const char* name;
  Time (*time)(const Job&, const ScheduledJob&);
};

inline constexpr std::array<ScheduleColumn, 6> all_schedule_columns{{
    {"start1", [](const Job&, const ScheduledJob& entry) { return entry.start1; }},
    {"end1", [](const Job&, const ScheduledJob& entry) { return entry.end1; }},
    {"start2", [](const Job&, const ScheduledJob& entry) { return entry.start2; }},
    {"end2", [](const Job&, const ScheduledJob& entry) { return entry.end2; }},
    {"setup1_start", [](const Job& job, const ScheduledJob& at) { return at.start1 - job.setup1; }},
    {"setup2_start", [](const Job& job, const ScheduledJob& at) { return at.start2 - job.setup2; }},
}};

/// Setups come last, and only if there are any, so that the other columns keep their places.
inline std::span<const ScheduleColumn> schedule_columns(const Instance& instance) {
  return std::span(all_schedule_columns).first(instance.has_setups() ? 6 : 4);
}

}  // namespace flowlag
