// Rows of text, as they come from a CSV file or a sheet.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace flowlag {

struct Row {
  std::size_t line = 0;
  std::vector<std::string> cells;

  [[nodiscard]] std::string_view cell(std::size_t column) const {
    return column < cells.size() ? std::string_view(cells[column]) : std::string_view();
  }
};

/// A header must be among the first so many rows.
inline constexpr std::size_t header_search_rows = 200;

struct Table {
  std::vector<Row> rows;  ///< without the empty ones
  char separator = ',';   ///< a space for aligned columns
};

}  // namespace flowlag
