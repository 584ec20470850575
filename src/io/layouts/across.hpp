// Jobs across and machines down, as in textbooks: each row of times has a label before or above it.
#pragma once

#include <optional>

#include "io/jobs/columns.hpp"
#include "io/read_options.hpp"

namespace flowlag {

/// Whether the labels of rows name both machines.
[[nodiscard]] bool labels_its_machines(const Table& table, const ReadOptions& options);

/// Empty unless they do. `has_header` says that the top row would name machines too.
[[nodiscard]] std::optional<Columns> jobs_across(Table& table, const ReadOptions& options,
                                                 bool has_header, Warnings& warnings);

}  // namespace flowlag
