// The columns that are no field. Text is only noted; what may matter to a plan must be named.
#pragma once

#include "io/jobs/fields.hpp"

namespace flowlag {

/// As a data frame's 0, 1, 2 under no heading.
[[nodiscard]] bool is_row_count(const Survey& survey, std::size_t column);

/// The names of those that may matter, all of which the options leave out. Throws InputError for
/// those that they do not.
std::vector<std::string> see_to_unused(const Survey& survey, const Fields& fields,
                                       const ReadOptions& options, Warnings& warnings);

}  // namespace flowlag
