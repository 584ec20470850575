// Excel workbooks (.xlsx), opened by libzip and parsed by pugixml.
#pragma once

#include "io/containers/table.hpp"

namespace flowlag {

/// The sheet with this name or number; by default the first visible one that holds jobs.
/// Formulas give their stored values, and cells formatted as times durations. Throws InputError.
[[nodiscard]] Table read_sheet(std::string_view bytes, const std::string& wanted,
                               const TableTest& holds_jobs);

}  // namespace flowlag
