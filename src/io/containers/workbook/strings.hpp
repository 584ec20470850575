// Text in a workbook: escaped, in runs of several fonts, and shared between cells.
#pragma once

#include <cstdint>
#include <deque>
#include <string>

#include "io/containers/workbook/package.hpp"

namespace flowlag::xlsx {

/// With each _xHHHH_ turned into its character (ST_Xstring), and unless `verbatim`,
/// \n as the only line ending.
[[nodiscard]] std::string unescaped(std::string_view text, bool verbatim = false);

/// Whether this element holds a string's text or a run of it, and not its pronunciation.
[[nodiscard]] bool is_run_of_text(const Element& element);

class SharedStrings {
 public:
  void read(Package& package, const std::string& part, bool verbatim);

  /// Trimmed unless it was read `verbatim`. Throws Damage if there is no such string.
  [[nodiscard]] std::string_view at(std::string_view index) const;

 private:
  std::string texts_;
  std::deque<std::uint32_t> bounds_{0};
};

}  // namespace flowlag::xlsx
