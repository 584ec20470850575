// A table in which no known word says where the times are. Only its shape tells whether a row is a
// job or a machine, and whether a first row of numbers holds labels.
#pragma once

#include "io/jobs/columns.hpp"
#include "io/read_options.hpp"

namespace flowlag {

/// Of the rows from `start` on. Throws InputError if none of them holds times.
[[nodiscard]] Columns bare_table(Table& table, std::size_t start, const ReadOptions& options,
                                 Warnings& warnings);

}  // namespace flowlag
