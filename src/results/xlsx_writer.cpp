#include "results/xlsx_writer.hpp"

#include <zip.h>

#include <algorithm>
#include <memory>
#include <set>
#include <system_error>

#include <fmt/format.h>

#include "io/escape.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

constexpr std::string_view prologue =
    "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n";
constexpr std::string_view schemas = "http://schemas.openxmlformats.org";
constexpr std::string_view media = "application/vnd.openxmlformats-officedocument.spreadsheetml";

// Excel takes 32,767 code units of UTF-16, and a character may be two.
constexpr std::size_t longest_text = 16'000;

// A cell's style is its number format, once plain and once ruled; or else one of the two after
// those.
enum CellFormat : int {
  general,
  to_minutes,
  to_seconds,
  to_milliseconds,
  time_alone,
  with_weekday,
  day_alone,
  formats
};
constexpr int bold_style = 2 * formats;
constexpr int band_style = bold_style + 1;

std::string style_sheet() {
  constexpr std::array codes{R"(yyyy\-mm\-dd\ hh:mm)",
                             R"(yyyy\-mm\-dd\ hh:mm:ss)",
                             R"(yyyy\-mm\-dd\ hh:mm:ss.000)",
                             "hh:mm",
                             R"(ddd\ hh:mm)",
                             R"(yyyy\-mm\-dd)"};
  constexpr int first_own = 164;
  std::string numbers;
  for (int id = first_own; const char* const code : codes)
    numbers += fmt::format(R"(<numFmt numFmtId="{}" formatCode="{}"/>)", id++, code);
  std::string styles;
  for (int style = 0; style < bold_style; ++style) {
    styles += fmt::format(
        R"(<xf numFmtId="{}" fontId="0" borderId="{}" xfId="0" applyNumberFormat="1" applyBorder="1"{})",
        style % formats == general ? 0 : first_own + style % formats - 1, style / formats,
        style < formats
            ? "/>"
            : R"( applyAlignment="1"><alignment horizontal="left" vertical="center" wrapText="1"/></xf>)");
  }
  return fmt::format(
      R"(<numFmts count="{}">{}</numFmts><fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>)"
      R"(<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>)"
      R"(<fills count="3"><fill><patternFill patternType="none"/></fill>)"
      R"(<fill><patternFill patternType="gray125"/></fill>)"
      R"(<fill><patternFill patternType="solid"><fgColor rgb="FFE3E6EA"/></patternFill></fill></fills>)"
      R"(<borders count="2"><border><left/><right/><top/><bottom/><diagonal/></border>)"
      R"(<border><left/><right/><top/><bottom style="thin"><color rgb="FFAAAAAA"/></bottom><diagonal/></border></borders>)"
      R"(<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>)"
      R"(<cellXfs count="{}">{}<xf numFmtId="0" fontId="1" xfId="0" applyFont="1"/>)"
      R"(<xf numFmtId="0" fontId="1" fillId="2" xfId="0" applyFont="1" applyFill="1"/></cellXfs>)"
      R"(<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>)",
      codes.size(), numbers, band_style + 1, styles);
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

// What XML cannot hold is written as _xHHHH_. Text that looks like that is parted into runs after
// its underscore: escaping the underscore would be right too, but openpyxl does not undo it.
std::string cell_text(std::string_view text) {
  constexpr std::string_view open = R"(<t xml:space="preserve">)";
  std::string escaped(open);
  bool parted = false;
  while (!text.empty()) {
    const auto [code, bytes] = first_character(text).value_or(Character{0xFFFF, 1});
    if (code == '&' || code == '<' || code == '>' || code == '\r') {
      escaped += fmt::format("&#{};", static_cast<unsigned>(code));
    } else if ((code < 0x20 && code != '\n' && code != '\t') || code == 0xFFFE || code == 0xFFFF) {
      escaped += fmt::format("_x{:04X}_", static_cast<unsigned>(code));
    } else {
      escaped += text.substr(0, bytes);
    }
    text.remove_prefix(bytes);
    if (escaped.ends_with('_') && text.starts_with('x') &&
        text.substr(1, 1).find_first_of("0123456789ABCDEFabcdef") == 0) {
      escaped += fmt::format("</t></r><r>{}", open);
      parted = true;
    }
  }
  return parted ? fmt::format("<r>{}</t></r>", escaped) : escaped + "</t>";
}

std::string relationship(std::size_t number, std::string_view type, std::string_view target) {
  return fmt::format(
      R"(<Relationship Id="rId{}" Type="{}/officeDocument/2006/relationships/{}" Target="{}"/>)",
      number, schemas, type, target);
}

std::string xml_part(std::string_view root, std::string_view schema, std::string_view content) {
  return fmt::format(R"({0}<{1} xmlns="{2}/{3}">{4}</{1}>)", prologue, root, schemas, schema,
                     content);
}

using NamedParts = std::vector<std::pair<std::string, std::string>>;

std::string zipped(const NamedParts& parts) {
  const auto require = [](bool done) {
    if (!done) throw std::system_error(std::make_error_code(std::errc::not_enough_memory));
  };
  const std::unique_ptr<zip_source_t, void (*)(zip_source_t*)> memory(
      zip_source_buffer_create(nullptr, 0, 0, nullptr), zip_source_free);
  require(memory != nullptr);
  std::unique_ptr<zip_t, void (*)(zip_t*)> archive(
      zip_open_from_source(memory.get(), ZIP_TRUNCATE, nullptr), zip_discard);
  require(archive != nullptr);
  zip_source_keep(memory.get());  // beyond the archive, which now owns it
  for (const auto& [name, content] : parts) {
    zip_source_t* const source =
        zip_source_buffer(archive.get(), content.data(), content.size(), 0);
    const zip_int64_t index = zip_file_add(archive.get(), name.c_str(), source, 0);
    if (index < 0) zip_source_free(source);
    require(index >= 0 && zip_set_file_compression(archive.get(), index, ZIP_CM_DEFLATE, 1) == 0);
  }
  require(zip_close(archive.get()) == 0);
  std::ignore = archive.release();
  zip_stat_t status;
  require(zip_source_stat(memory.get(), &status) == 0 && zip_source_open(memory.get()) == 0);
  std::string bytes(status.size, '\0');
  require(zip_source_read(memory.get(), bytes.data(), bytes.size()) == std::ssize(bytes));
  return bytes;
}

}  // namespace

SheetWriter::SheetWriter(std::string name, const std::vector<std::size_t>& widths,
                         std::size_t heading_rows, bool ruled)
    : name_(std::move(name)), columns_(widths.size()), heading_rows_(heading_rows), ruled_(ruled) {
  xml_ = fmt::format(
      R"({}<worksheet xmlns="{}/spreadsheetml/2006/main"><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>)"
      R"(<sheetViews><sheetView workbookViewId="0">)"
      R"(<pane ySplit="{}" topLeftCell="A{}" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews><cols>)",
      prologue, schemas, heading_rows, heading_rows + 1);
  for (std::size_t index = 0; index < widths.size(); ++index) {
    xml_ += fmt::format(R"(<col min="{0}" max="{0}" width="{1}" customWidth="1"/>)", index + 1,
                        widths[index] + 2);
    width_ += widths[index] + 2;
  }
  xml_ += "</cols><sheetData>";
}

SheetWriter& SheetWriter::row() {
  xml_ += fmt::format(R"({}<row r="{}"{}>)", row_ > 0 ? "</row>" : "", row_ + 1,
                      ruled_ && heading_rows_ > 1 ? R"( ht="21" customHeight="1")" : "");
  ++row_;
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

SheetWriter& SheetWriter::cell(int format, std::string_view type, std::string_view content) {
  std::string letters;
  for (std::size_t rest = ++column_; rest > 0; rest = (rest - 1) / 26)
    letters.insert(letters.begin(), static_cast<char>('A' + (rest - 1) % 26));
  int style = format + (ruled_ ? formats : 0);
  if (format == general && row_ <= heading_rows_) style = bold_style;
  xml_ += fmt::format(R"(<c r="{}{}" s="{}"{}>{}</c>)", letters, row_, shaded_ ? band_style : style,
                      type, content);
  return *this;
}

SheetWriter& SheetWriter::text(std::string_view value) {
  return cell(general, R"( t="inlineStr")",
              fmt::format("<is>{}</is>", cell_text(shortened(value, longest_text))));
}

SheetWriter& SheetWriter::blank() {
  if (ruled_) return cell(general, "", "");
  ++column_;
  return *this;
}

SheetWriter& SheetWriter::number(std::string_view digits) {
  return cell(general, "", fmt::format("<v>{}</v>", digits));
}

SheetWriter& SheetWriter::date(Moment moment, std::chrono::milliseconds precision, Day day) {
  constexpr std::chrono::sys_days day_zero = std::chrono::year(1899) / 12 / 30;
  const std::chrono::duration<double, std::chrono::days::period> serial = moment - day_zero;
  int format = precision.count() % 1000 == 0 ? to_seconds : to_milliseconds;
  if (precision.count() % 60'000 == 0 || day == Day::whole)
    format = std::array{to_minutes, time_alone, with_weekday, day_alone}.at(
        static_cast<std::size_t>(day));
  return cell(format, "", fmt::format("<v>{}</v>", serial.count()));
}

std::string SheetWriter::finish() {
  constexpr std::size_t upright_width = 105;  // in characters
  xml_ += fmt::format(
      R"(</row></sheetData><pageMargins left="0.6" right="0.5" top="0.6" bottom="0.7" header="0.3" footer="0.35"/>)"
      R"(<pageSetup paperSize="9" fitToHeight="0" orientation="{}"/>)"
      R"(<headerFooter><oddFooter>&amp;L&amp;A&amp;R&amp;P / &amp;N</oddFooter></headerFooter></worksheet>)",
      width_ > upright_width ? "landscape" : "portrait");
  return std::move(xml_);
}

std::string packed_workbook(std::vector<SheetWriter> sheets) {
  const auto type = [](std::string_view part, std::string_view kind) {
    return fmt::format(R"(<Override PartName="/xl/{}" ContentType="{}.{}+xml"/>)", part, media,
                       kind);
  };
  std::string types =
      R"(<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>)"
      R"(<Default Extension="xml" ContentType="application/xml"/>)" +
      type("workbook.xml", "sheet.main") + type("styles.xml", "styles");
  std::string list;
  std::string titles;
  std::set<std::string> taken{"history"};
  std::string links = relationship(sheets.size() + 1, "styles", "styles.xml");
  NamedParts parts;
  for (std::size_t number = 1; number <= sheets.size(); ++number) {
    const std::string path = fmt::format("worksheets/sheet{}.xml", number);
    types += type(path, "worksheet");
    links += relationship(number, "worksheet", path);
    const std::string name = xml_text(sheet_name(sheets[number - 1].name(), taken));
    list += fmt::format(R"(<sheet name="{0}" sheetId="{1}" r:id="rId{1}"/>)", name, number);
    titles += fmt::format(
        R"(<definedName name="_xlnm.Print_Titles" localSheetId="{}">'{}'!$1:${}</definedName>)",
        number - 1, name, sheets[number - 1].heading_rows());
    parts.emplace_back("xl/" + path, sheets[number - 1].finish());
  }
  const std::string book = fmt::format(
      R"(<bookViews><workbookView/></bookViews><sheets xmlns:r="{}/officeDocument/2006/relationships">{}</sheets>)"
      "<definedNames>{}</definedNames>",
      schemas, list, titles);
  constexpr std::string_view of_links = "package/2006/relationships";
  constexpr std::string_view of_sheets = "spreadsheetml/2006/main";
  parts.insert(parts.begin(),
               {{"[Content_Types].xml", xml_part("Types", "package/2006/content-types", types)},
                {"_rels/.rels", xml_part("Relationships", of_links,
                                         relationship(1, "officeDocument", "xl/workbook.xml"))},
                {"xl/workbook.xml", xml_part("workbook", of_sheets, book)},
                {"xl/_rels/workbook.xml.rels", xml_part("Relationships", of_links, links)},
                {"xl/styles.xml", xml_part("styleSheet", of_sheets, style_sheet())}});
  return zipped(parts);
}

}  // namespace flowlag
