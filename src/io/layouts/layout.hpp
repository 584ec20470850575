// Finds named columns in a table's cells, whichever way they are laid out.
#pragma once

#include "io/jobs/columns.hpp"
#include "io/read_options.hpp"

namespace flowlag {

/// Whether the row heads a table of jobs or of operations.
[[nodiscard]] bool is_header(const Row& row, const ReadOptions& options);

/// Whether headings or labels say where the table's times are.
[[nodiscard]] bool names_its_times(const Table& table, const ReadOptions& options);

/// Warns of every number that is left out, and of every other reading that fits. Throws InputError.
[[nodiscard]] Columns find_columns(Table table, const ReadOptions& options, Warnings& warnings);

}  // namespace flowlag
