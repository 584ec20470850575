// What a worksheet's part stores: its rows, and what bears on how they are shown.
#pragma once

#include "io/containers/workbook/budget.hpp"
#include "io/containers/workbook/cells.hpp"

namespace flowlag::xlsx {

struct SheetData {
  std::vector<Row> rows;                    ///< from top to bottom, without the empty ones
  std::vector<std::size_t> used_columns;    ///< that hold any cell, in rising order
  std::vector<std::size_t> hidden_lines;    ///< of those rows, in rising order
  std::vector<std::size_t> hidden_columns;  ///< of those columns
  std::vector<Range> merged;
  std::vector<Range> filtered;          ///< where a filter has a criterion
  std::vector<Range> totals;            ///< the rows of totals that tables declare
  std::optional<Address> zero_formula;  ///< the first, if all formulas give 0
};

/// Throws InputError.
[[nodiscard]] SheetData read_sheet_data(Package& package, const std::string& part,
                                        CellContext& context, Budget& budget);

}  // namespace flowlag::xlsx
