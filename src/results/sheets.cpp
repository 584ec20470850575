#include "results/sheets.hpp"

#include <algorithm>
#include <cctype>
#include <fstream>
#include <iterator>
#include <numeric>
#include <system_error>
#include <utility>

#include <fmt/format.h>
#include <xlsxwriter.h>

#include "io/escape.hpp"
#include "io/text.hpp"
#include "system/output.hpp"

namespace flowlag {
namespace {

constexpr const char* workbook_file = "plan.xlsx";

void require_written(lxw_error error) {
  if (error == LXW_NO_ERROR) return;
  throw std::system_error(std::make_error_code(std::errc::io_error),
                          fmt::format("cannot make the workbook: {}", lxw_strerror(error)));
}

// At most 31 code units, none of a few signs, and unlike the others in any case.
std::string sheet_name(std::string_view wanted, std::set<std::string>& taken) {
  std::string name = printable(wanted);
  std::ranges::replace_if(
      name,
      [](char sign) { return std::string_view("[]:*?/\\'").find(sign) != std::string_view::npos; },
      ' ');
  // A character may take two code units.
  const auto is_wide = [](unsigned char byte) { return byte >= 0xF0; };
  name = trim(shortened(name, std::ranges::any_of(name, is_wide) ? 13 : 26));
  if (name.empty()) name = "Sheet";
  while (!taken.insert(folded(name)).second) name += " 2";
  return name;
}

// The library writes most control characters as _xHHHH_, but not the others that XML cannot hold.
// Nor does it guard text that looks like that. So such text is parted into runs after its
// underscore: escaping the underscore would be right too, but openpyxl does not undo it.
std::vector<std::string> runs_of(std::string_view text) {
  std::vector<std::string> runs(1);
  while (!text.empty()) {
    const auto [code, bytes] = first_character(text).value_or(Character{0xFFFF, 1});
    const bool left_to_us = code == 0 || code == 0xFFFE || code == 0xFFFF;
    runs.back() += left_to_us ? fmt::format("_x{:04X}_", static_cast<unsigned>(code))
                              : std::string(text.substr(0, bytes));
    text.remove_prefix(bytes);
    const bool like_an_escape = runs.back().ends_with('_') && text.size() > 1 && text[0] == 'x' &&
                                std::isxdigit(static_cast<unsigned char>(text[1])) != 0;
    // The library takes "<r>...</r>" for the XML of runs.
    const bool like_runs = runs.size() == 1 && runs[0] == "<" && text.starts_with("r>");
    if (like_an_escape || like_runs) runs.emplace_back();
  }
  return runs;
}

}  // namespace

WorkbookWriter::WorkbookWriter() : folder_(std::filesystem::temp_directory_path() / draft_name()) {
  if (!create_directory(folder_)) require_written(LXW_ERROR_CREATING_TMPFILE);
  permissions(folder_, std::filesystem::perms::owner_all);
  lxw_workbook_options options{};
  options.constant_memory = LXW_TRUE;
  book_ = workbook_new_opt((folder_ / workbook_file).string().c_str(), &options);
  if (book_ == nullptr) throw std::bad_alloc();
  constexpr std::array codes{"General",
                             R"(yyyy\-mm\-dd\ hh:mm)",
                             R"(yyyy\-mm\-dd\ hh:mm:ss)",
                             R"(yyyy\-mm\-dd\ hh:mm:ss.000)",
                             "hh:mm",
                             R"(ddd\ hh:mm)",
                             R"(yyyy\-mm\-dd)"};
  for (std::size_t shown = 0; shown < codes.size(); ++shown) {
    lxw_format* const ruled = ruled_.at(shown) = workbook_add_format(book_);
    plain_.at(shown) = workbook_add_format(book_);
    format_set_num_format(plain_.at(shown), codes.at(shown));
    format_set_num_format(ruled, codes.at(shown));
    format_set_bottom(ruled, LXW_BORDER_THIN);
    format_set_bottom_color(ruled, 0xAAAAAA);
    format_set_align(ruled, LXW_ALIGN_LEFT);
    format_set_align(ruled, LXW_ALIGN_VERTICAL_CENTER);
    format_set_text_wrap(ruled);
  }
  for (lxw_format** const heading : {&bold_, &shaded_})
    format_set_bold(*heading = workbook_add_format(book_));
  format_set_bg_color(shaded_, 0xE3E6EA);
}

WorkbookWriter::~WorkbookWriter() {
  if (book_ != nullptr) workbook_close(book_);  // nothing else closes its temporary files
  std::error_code ignored;
  remove_all(folder_, ignored);
}

std::string WorkbookWriter::finish() {
  require_written(workbook_close(std::exchange(book_, nullptr)));
  std::string bytes(file_size(folder_ / workbook_file), '\0');
  std::ifstream file(folder_ / workbook_file, std::ios::binary);
  if (!file.read(bytes.data(), std::ssize(bytes))) require_written(LXW_ERROR_READING_TMPFILE);
  return bytes;
}

SheetWriter::SheetWriter(WorkbookWriter& book, std::string_view name,
                         const std::vector<std::size_t>& widths, std::uint32_t heading_rows,
                         bool ruled)
    : book_(book),
      sheet_(workbook_add_worksheet(book.book_, sheet_name(name, book.names_).c_str())),
      columns_(widths.size()),
      heading_rows_(heading_rows),
      ruled_(ruled) {
  constexpr std::uint8_t a4 = 9;
  constexpr std::size_t padding = 2;  // in characters, as is the next
  constexpr std::size_t upright_width = 105;
  if (sheet_ == nullptr) require_written(LXW_ERROR_CREATING_TMPFILE);
  for (lxw_col_t column = 0; const std::size_t width : widths) {
    // The library adds most of a character itself.
    worksheet_set_column(sheet_, column, column, static_cast<double>(width + padding) - 0.7,
                         nullptr);
    ++column;
  }
  worksheet_freeze_panes(sheet_, heading_rows, 0);
  worksheet_repeat_rows(sheet_, 0, heading_rows - 1);
  worksheet_set_paper(sheet_, a4);
  worksheet_fit_to_pages(sheet_, 1, 0);
  worksheet_set_margins(sheet_, 0.6, 0.5, 0.6, 0.7);
  worksheet_set_footer(sheet_, "&L&A&R&P / &N");
  if (std::reduce(widths.begin(), widths.end(), padding * widths.size()) > upright_width)
    worksheet_set_landscape(sheet_);
}

SheetWriter& SheetWriter::row() {
  constexpr double roomy = 21;  // points
  if (ruled_ && heading_rows_ > 1) worksheet_set_row(sheet_, rows_, roomy, nullptr);
  ++rows_;
  column_ = 0;
  shaded_ = false;
  return *this;
}

SheetWriter& SheetWriter::band(std::string_view title) {
  row().shaded_ = true;
  text(title);
  while (column_ < columns_) blank();
  return *this;
}

SheetWriter& SheetWriter::text(std::string_view value) {
  // Excel takes 32,767 code units of UTF-16, and a character may be two.
  constexpr std::size_t longest = 16'000;
  std::vector<std::string> runs = runs_of(shortened(value, longest));
  if (runs.size() == 1) {
    require_written(
        worksheet_write_string(sheet_, rows_ - 1, column_++, runs[0].c_str(), format()));
    return *this;
  }
  std::vector<lxw_rich_string_tuple> parts;
  std::vector<lxw_rich_string_tuple*> list;
  parts.reserve(runs.size());
  list.reserve(runs.size() + 1);
  for (std::string& run : runs)
    list.push_back(&parts.emplace_back(lxw_rich_string_tuple{nullptr, run.data()}));
  list.push_back(nullptr);
  require_written(worksheet_write_rich_string(sheet_, rows_ - 1, column_++, list.data(), format()));
  return *this;
}

SheetWriter& SheetWriter::blank() {
  if (ruled_) require_written(worksheet_write_blank(sheet_, rows_ - 1, column_, format()));
  ++column_;
  return *this;
}

SheetWriter& SheetWriter::number(std::string_view digits) {
  const double value = std::stod(std::string(digits));
  require_written(worksheet_write_number(sheet_, rows_ - 1, column_++, value, format()));
  return *this;
}

SheetWriter& SheetWriter::date(Moment moment, std::chrono::milliseconds precision, Day day) {
  using enum WorkbookWriter::Shown;
  constexpr std::chrono::sys_days day_zero = std::chrono::year(1899) / 12 / 30;
  const std::chrono::duration<double, std::chrono::days::period> serial = moment - day_zero;
  WorkbookWriter::Shown shown = precision.count() % 1000 == 0 ? to_seconds : to_milliseconds;
  if (precision.count() % 60'000 == 0 || day == Day::whole)
    shown = std::array{to_minutes, time_alone, with_weekday, day_alone}.at(
        static_cast<std::size_t>(day));
  require_written(
      worksheet_write_number(sheet_, rows_ - 1, column_++, serial.count(), format(shown)));
  return *this;
}

lxw_format* SheetWriter::format(WorkbookWriter::Shown shown) const {
  if (shaded_) return book_.shaded_;
  if (shown == WorkbookWriter::general && rows_ <= heading_rows_) return book_.bold_;
  return (ruled_ ? book_.ruled_ : book_.plain_).at(shown);
}

}  // namespace flowlag
