// A row per job, below a header that names the two machines.
#pragma once

#include <optional>

#include "io/jobs/columns.hpp"
#include "io/read_options.hpp"

namespace flowlag {

/// Whether the cells name both machines, in known words or in those of --columns.
[[nodiscard]] bool heads_jobs(const Row& row, const ReadOptions& options);

[[nodiscard]] std::optional<std::size_t> find_header(const Table& table,
                                                     const ReadOptions& options);

/// Whether the header may as well be a row of jobs, such as P1, P2, P3.
[[nodiscard]] bool could_list_jobs(const Row& header);

[[nodiscard]] Columns headed_table(Table& table, std::size_t header, const ReadOptions& options,
                                   Warnings& warnings);

}  // namespace flowlag
