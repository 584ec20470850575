// Places on a sheet, such as B2 and B2:D9.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace flowlag::xlsx {

inline constexpr std::size_t sheet_columns = 16'384;

struct Address {
  std::size_t column = 0;  ///< from 0
  std::size_t line = 0;    ///< from 1

  bool operator==(const Address&) const = default;
};

struct Range {
  Address first;
  Address last;

  bool operator==(const Range&) const = default;
  [[nodiscard]] bool has_line(std::size_t line) const {
    return first.line <= line && line <= last.line;
  }
  [[nodiscard]] bool has_column(std::size_t column) const {
    return first.column <= column && column <= last.column;
  }
};

/// A single cell is a range too. Throws Damage.
[[nodiscard]] Range parse_range(std::string_view text);

[[nodiscard]] std::string column_name(std::size_t column);
[[nodiscard]] std::string cell_name(Address address);

}  // namespace flowlag::xlsx
