// Excel workbooks (.xlsx), opened by libzip and parsed by pugixml.
#pragma once

#include "io/containers/delimited.hpp"

namespace flowlag {

/// The sheet with this name or number; by default the first visible one that has a header.
/// Formulas give their stored values, and cells formatted as times give h:mm:ss. Throws InputError.
[[nodiscard]] Table read_sheet(std::string_view bytes, const std::string& wanted,
                               const HeaderTest& is_header, std::vector<std::string>& warnings);

}  // namespace flowlag
