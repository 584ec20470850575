// Sheets of text, numbers and dates, laid out for printing. libxlsxwriter makes the file.
#pragma once

#include <array>
#include <filesystem>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "results/clock.hpp"
#include "system/plain_numbers.hpp"

struct lxw_format;
struct lxw_workbook;
struct lxw_worksheet;

namespace flowlag {

/// Each function throws std::system_error if its temporary files fail.
class WorkbookWriter {
 public:
  WorkbookWriter();
  WorkbookWriter(const WorkbookWriter&) = delete;
  WorkbookWriter& operator=(const WorkbookWriter&) = delete;
  ~WorkbookWriter();

  /// The bytes of an .xlsx file.
  [[nodiscard]] std::string finish();

 private:
  friend class SheetWriter;
  enum Shown : std::uint8_t {
    general,
    to_minutes,
    to_seconds,
    to_milliseconds,
    time_alone,
    with_weekday,
    day_alone
  };

  PlainNumbers plain_numbers_;
  std::filesystem::path folder_;
  lxw_workbook* book_ = nullptr;
  std::array<lxw_format*, day_alone + 1> plain_{};
  std::array<lxw_format*, day_alone + 1> ruled_{};
  lxw_format* bold_ = nullptr;
  lxw_format* shaded_ = nullptr;
  std::set<std::string> names_{"history"};  // which Excel keeps for itself
};

/// Filled row by row, from the left. The heading is bold, stays in view, and is on each printed
/// page. Pages are A4, as wide as the sheet.
class SheetWriter {
 public:
  /// How a date shows, to the minute: in full, as 06:00, as Mon 06:00, or as its day alone.
  enum class Day : std::uint8_t { date, none, weekday, whole };

  /// The name changes as far as Excel demands. `widths` are those of the columns, in characters. A
  /// `ruled` sheet has lines between its rows.
  SheetWriter(WorkbookWriter& book, std::string_view name, const std::vector<std::size_t>& widths,
              std::uint32_t heading_rows = 1, bool ruled = false);

  SheetWriter& row();
  /// A shaded row that heads the following ones.
  SheetWriter& band(std::string_view title);
  /// Stays text, whatever it looks like.
  SheetWriter& text(std::string_view value);
  SheetWriter& blank();
  SheetWriter& number(std::string_view digits);
  SheetWriter& date(Moment moment, std::chrono::milliseconds precision, Day day = Day::date);

 private:
  [[nodiscard]] lxw_format* format(WorkbookWriter::Shown shown = WorkbookWriter::general) const;

  WorkbookWriter& book_;
  lxw_worksheet* sheet_;
  std::size_t columns_;
  std::uint32_t heading_rows_;
  bool ruled_;
  bool shaded_ = false;
  std::uint32_t rows_ = 0;
  std::uint16_t column_ = 0;
};

}  // namespace flowlag
