// A row per operation, with its job, its machine and its time, as databases have it.
#pragma once

#include <optional>

#include "io/jobs/columns.hpp"
#include "io/read_options.hpp"

namespace flowlag {

[[nodiscard]] bool heads_operations(const Row& row, const ReadOptions& options);

/// Empty unless the table has such a header, or --columns names the machine and the time.
[[nodiscard]] std::optional<Columns> headed_operations(Table& table, const ReadOptions& options,
                                                       Warnings& warnings);

/// Throws InputError with the --columns for a row per operation, if two columns below the header
/// pair each job with each machine once, and only one other holds times.
void ask_if_operations(const Table& table, std::size_t header, const ReadOptions& options);

/// Empty unless the rows from `body` on have three cells, of which the first two pair each job
/// with each machine once.
[[nodiscard]] std::optional<Columns> bare_operations(Table& table,
                                                     std::optional<std::size_t> header,
                                                     std::size_t body, const ReadOptions& options,
                                                     Warnings& warnings);

}  // namespace flowlag
