// The least of ECMA-376 that Excel and LibreOffice open: sheets of text, numbers and dates.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "results/clock.hpp"

namespace flowlag {

/// Filled row by row, from the left. The heading is bold, stays in view, and is on each printed
/// page. Pages are A4, as wide as the sheet.
class SheetWriter {
 public:
  /// How a date shows, to the minute: in full, as 06:00, as Mon 06:00, or as its day alone.
  enum class Day : std::uint8_t { date, none, weekday, whole };

  /// `widths` are those of the columns, in characters. A `ruled` sheet has lines between its rows.
  SheetWriter(std::string name, const std::vector<std::size_t>& widths,
              std::size_t heading_rows = 1, bool ruled = false);

  SheetWriter& row();
  /// A shaded row that heads the following ones.
  SheetWriter& band(std::string_view title);
  /// Stays text, whatever it looks like.
  SheetWriter& text(std::string_view value);
  SheetWriter& blank();
  SheetWriter& number(std::string_view digits);
  SheetWriter& date(Moment moment, std::chrono::milliseconds precision, Day day = Day::date);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::size_t heading_rows() const { return heading_rows_; }
  [[nodiscard]] std::string finish();

 private:
  SheetWriter& cell(int format, std::string_view type, std::string_view content);

  std::string name_;
  std::size_t columns_;
  std::size_t width_ = 0;
  std::size_t heading_rows_;
  bool ruled_;
  bool shaded_ = false;
  std::string xml_;
  std::size_t row_ = 0;
  std::size_t column_ = 0;
};

/// The bytes of an .xlsx file. Names of sheets change as far as Excel demands.
[[nodiscard]] std::string packed_workbook(std::vector<SheetWriter> sheets);

}  // namespace flowlag
