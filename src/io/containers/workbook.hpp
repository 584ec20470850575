// Excel workbooks (.xlsx), as ECMA-376 defines them. docs/workbooks.md is the reference, and the
// folder workbook/ holds the parts.
#pragma once

#include "io/containers/table.hpp"

namespace flowlag {

/// The sheet with this name or number; by default the visible one that holds jobs.
/// `hidden_rows` is "read" or "skip"; by default only a filter's are skipped. Throws InputError.
/// If `verbatim`, text keeps its spaces and line endings, and a date shows to the millisecond.
[[nodiscard]] Table read_sheet(std::string_view bytes, const std::string& wanted,
                               const TableTest& holds_jobs, std::string_view hidden_rows,
                               bool verbatim = false);

}  // namespace flowlag
