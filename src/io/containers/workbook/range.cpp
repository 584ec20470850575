#include "io/containers/workbook/range.hpp"

#include <algorithm>
#include <cstdint>

#include "io/containers/workbook/xml.hpp"
#include "io/text.hpp"

namespace flowlag::xlsx {
namespace {

// In A:D or 2:5, what is left out is as in `otherwise`.
Address parse_address(std::string_view text, Address otherwise) {
  std::size_t column = 0;
  std::size_t line = 0;
  for (const char character : text) {
    const char letter = static_cast<char>(character & ~0x20);  // in upper case
    if (is_digit(character) && line < UINT32_MAX) {
      line = 10 * line + (character - '0');
    } else if (letter >= 'A' && letter <= 'Z' && line == 0) {
      column = 26 * column + (letter - 'A' + 1);
    } else if (character != '$') {
      column = SIZE_MAX;
    }
    if (column > sheet_columns) throw Damage(in_quotes(text) + " is no cell of a sheet");
  }
  return {column == 0 ? otherwise.column : column - 1, line == 0 ? otherwise.line : line};
}

}  // namespace

Range parse_range(std::string_view text) {
  const std::size_t colon = text.find(':');
  const Address first = parse_address(text.substr(0, colon), {0, 1});
  if (colon == std::string_view::npos) return {first, first};
  const Address last = parse_address(text.substr(colon + 1), {sheet_columns - 1, SIZE_MAX});
  return {{std::min(first.column, last.column), std::min(first.line, last.line)},
          {std::max(first.column, last.column), std::max(first.line, last.line)}};
}

std::string column_name(std::size_t column) {
  return (column < 26 ? "" : column_name(column / 26 - 1)) + static_cast<char>('A' + column % 26);
}

std::string cell_name(Address address) {
  return column_name(address.column) + std::to_string(address.line);
}

}  // namespace flowlag::xlsx
