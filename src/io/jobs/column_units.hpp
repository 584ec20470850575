// Headings whose unit is in doubt, and --column-unit, which settles it.
#pragma once

#include "io/jobs/survey.hpp"

namespace flowlag {

/// Throws InputError for a field without times, and for a value that is no length of time.
void check_column_units(const ReadOptions& options);

/// Gives the `measures` the units of the flag. Throws InputError for a column of numbers whose
/// heading may name another unit than it would be read in.
void settle_column_units(const Survey& survey, const Places& places, const ReadOptions& options,
                         Measures& measures);

}  // namespace flowlag
