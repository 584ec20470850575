// A sheet as its user sees it: merged, filtered, and with a warning about whatever is out of sight.
#pragma once

#include "io/containers/workbook/sheet_data.hpp"

namespace flowlag::xlsx {

/// `hidden_rows` is "read" or "skip". If it is empty, the table has a question; those that a filter
/// hides are then skipped and the others are read, as a spreadsheet does when it copies. Throws
/// InputError.
[[nodiscard]] Table view_of(SheetData data, std::string_view hidden_rows, Budget& budget);

}  // namespace flowlag::xlsx
