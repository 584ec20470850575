// Times per piece, and the column of quantities that makes them times per job.
#pragma once

#include "io/jobs/survey.hpp"

namespace flowlag {

/// By its heading, if any column is per piece. Throws InputError if two columns could be meant.
void place_quantity(const Survey& survey, const ReadOptions& options, Places& places);

/// What each time is measured in. Says which are multiplied, and drops a quantity that none needs.
/// Throws InputError for a rate, and if times per piece lack a quantity that the table may hold.
[[nodiscard]] Measures measures_of(const Survey& survey, const ReadOptions& options, Places& places,
                                   Warnings& warnings);

}  // namespace flowlag
