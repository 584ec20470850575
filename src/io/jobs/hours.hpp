// --closed 480..960 and --shifts "Mon-Fri 06:00-22:00", as the closures of each machine.
#pragma once

#include "io/input.hpp"
#include "io/jobs/columns.hpp"
#include "io/jobs/timeline.hpp"

namespace flowlag {

/// Sets the closures, their period and the pauses. If the jobs' times were `converted`, it warns of
/// a number without a unit. Throws InputError, naming the flag.
void read_hours(const BookOptions& book, const Timeline& timeline, bool converted,
                DecimalRules& rules, Warnings& warnings);

}  // namespace flowlag
