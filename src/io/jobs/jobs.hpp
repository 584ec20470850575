// The last step of reading: from named columns to an instance.
#pragma once

#include "io/input.hpp"
#include "io/jobs/columns.hpp"
#include "io/read_options.hpp"

namespace flowlag {

/// `warnings` are those of the steps before. Throws InputError.
[[nodiscard]] Input read_jobs(const Columns& columns, const ReadOptions& options,
                              Warnings warnings);

}  // namespace flowlag
