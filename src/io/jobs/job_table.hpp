#pragma once

#include "io/containers/table.hpp"
#include "io/reader.hpp"

namespace flowlag {

/// The jobs of a table that has one in each row. Adds to `warnings`, and throws InputError.
[[nodiscard]] Input read_job_table(const Table& table, const ReadOptions& options,
                                   std::vector<std::string> warnings);

}  // namespace flowlag
