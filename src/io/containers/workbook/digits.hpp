// A number as a cell shows it.
#pragma once

#include "io/containers/workbook/number_format.hpp"
#include "io/decimal.hpp"

namespace flowlag::xlsx {

/// To the 15 digits that spreadsheets keep, so that a stored 1.0009999999999999 is 1.001.
[[nodiscard]] std::string general_text(Decimal value);

/// The stored value after the section's percent signs and thousands.
[[nodiscard]] Decimal scaled(Decimal value, const Section& section);

/// Such as 00007, A-12 or 1,250.5 min.
[[nodiscard]] std::string number_text(Decimal value, const Section& section);

}  // namespace flowlag::xlsx
