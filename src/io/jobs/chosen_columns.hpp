#pragma once

#include "io/jobs/survey.hpp"

namespace flowlag {

/// Whether --columns leaves the field out, with "none".
[[nodiscard]] bool is_switched_off(const Survey& survey, const ReadOptions& options, Field field);

/// The columns that --columns names. Throws InputError for one that is not there, or not clear.
[[nodiscard]] Places chosen_columns(const Survey& survey, const ReadOptions& options,
                                    Warnings& warnings);

}  // namespace flowlag
