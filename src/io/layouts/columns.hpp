// Which column of a table holds what.
#pragma once

#include <array>
#include <optional>
#include <span>

#include "io/containers/table.hpp"
#include "io/jobs/headings.hpp"

namespace flowlag {

struct Column {
  std::size_t index = 0;
  const TimeUnit* unit = nullptr;
};

struct Layout {
  std::array<std::optional<Column>, field_names.size()> columns;  ///< by field
  std::size_t width = 0;
  std::span<const Row> body;  ///< the rows below the header

  /// Empty if the table has no such column.
  [[nodiscard]] std::string_view cell(const Row& row, Field field) const {
    const std::optional<Column>& column = columns[field];
    return column ? row.text(column->index) : std::string_view();
  }
};

/// Whether the row names both p1 and p2.
[[nodiscard]] bool is_job_header(const Row& row);

/// From the header, or without one from the number of columns. Warns of every column that is not
/// used and of every guess. Throws InputError.
[[nodiscard]] Layout find_layout(const Table& table, std::vector<std::string>& warnings);

}  // namespace flowlag
