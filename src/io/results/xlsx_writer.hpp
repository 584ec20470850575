// The least of ECMA-376 that Excel and LibreOffice open: sheets of text, numbers and dates.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/results/clock.hpp"

namespace flowlag {

/// Filled row by row, from the left. The first row is bold, and stays in view.
class SheetWriter {
 public:
  /// `widths` are those of the columns, in characters. There are 26 at most.
  SheetWriter(std::string name, const std::vector<std::size_t>& widths);

  SheetWriter& row();
  /// Stays text, whatever it looks like.
  SheetWriter& text(std::string_view value);
  SheetWriter& blank();
  SheetWriter& number(std::string_view digits);
  SheetWriter& date(Moment moment, std::chrono::milliseconds precision);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::string finish();

 private:
  SheetWriter& cell(std::string_view attributes, std::string_view content);

  std::string name_;
  std::string xml_;
  std::size_t row_ = 0;
  char column_ = 'A';
};

/// The bytes of an .xlsx file.
[[nodiscard]] std::string packed_workbook(std::vector<SheetWriter> sheets);

}  // namespace flowlag
