// The columns of setups, which follow their machines wherever the flags put those.
#pragma once

#include "io/jobs/survey.hpp"

namespace flowlag {

/// Needs the places of p1 and p2. Throws InputError if two columns could be one machine's setups.
void place_setups(const Survey& survey, const ReadOptions& options, Places& places,
                  Warnings& warnings);

}  // namespace flowlag
