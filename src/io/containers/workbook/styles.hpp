// The number format of each cell style.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <unordered_map>

#include "io/containers/workbook/number_format.hpp"
#include "io/containers/workbook/package.hpp"

namespace flowlag::xlsx {

class Styles {
 public:
  void read(Package& package, const std::string& part);

  /// How a cell of this style shows this number. Throws InputError past the limit on formats.
  [[nodiscard]] const Section& section_for(std::size_t style, double value);

  /// The format with this code.
  [[nodiscard]] const NumberFormat& format(std::string_view code);

 private:
  [[nodiscard]] std::string_view code_of(std::uint32_t id) const;

  std::deque<std::uint32_t> format_ids_;  // by style
  std::map<std::uint32_t, std::string> codes_;
  std::map<std::string, NumberFormat, std::less<>> formats_;  // those in use, by code
  std::unordered_map<std::uint32_t, const NumberFormat*> formats_by_id_;
};

}  // namespace flowlag::xlsx
