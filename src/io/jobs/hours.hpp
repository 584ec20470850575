// --closed 480..960, --shifts and --ready, as the times at which each machine cannot work.
#pragma once

#include "io/decimal_book.hpp"
#include "io/jobs/columns.hpp"
#include "io/jobs/timeline.hpp"

namespace flowlag {

/// Sets the closures, their period, the pauses and the ready times. Throws InputError, naming the
/// flag.
void read_hours(const ReadOptions& options, const Timeline& timeline, DecimalBook& book,
                Warnings& warnings);

}  // namespace flowlag
