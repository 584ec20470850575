#include "io/containers/workbook.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <utility>

#include <fmt/format.h>
#include <zip.h>
#include <pugixml.hpp>

#include "io/decimal.hpp"
#include "io/errors.hpp"
#include "io/escape.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

class Archive {
 public:
  explicit Archive(std::string_view bytes) {
    zip_source_t* const source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
    zip_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
    if (zip_) return;
    zip_source_free(source);
    throw InputError("the workbook is damaged or cut off");
  }

  // An empty document if there is no such part.
  pugi::xml_document part(const std::string& name) {
    pugi::xml_document document;
    zip_stat_t status;
    if (zip_stat(zip_.get(), name.c_str(), ZIP_FL_NOCASE, &status) != 0) return document;
    if (status.size > unpacked_left_) {
      throw InputError(fmt::format("the workbook unpacks to more than the limit of {} MB",
                                   max_file_bytes >> 20U));
    }
    unpacked_left_ -= status.size;
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
        zip_fopen_index(zip_.get(), status.index, 0), zip_fclose);
    std::string xml(status.size + 1, '\0');  // reading to the end makes libzip test the checksum
    if (!file || std::cmp_not_equal(zip_fread(file.get(), xml.data(), xml.size()), status.size) ||
        !document.load_buffer(xml.data(), status.size,
                              pugi::parse_default | pugi::parse_ws_pcdata_single)) {
      throw InputError(fmt::format("the workbook is damaged in {}", name));
    }
    return document;
  }

 private:
  std::unique_ptr<zip_t, void (*)(zip_t*)> zip_{nullptr, zip_discard};
  std::size_t unpacked_left_ = max_file_bytes;
};

// Some writers put a namespace prefix on every name.
bool is_named(std::string_view name, std::string_view wanted) {
  return name.substr(name.find(':') + 1) == wanted;
}

std::vector<pugi::xml_node> children(pugi::xml_node parent, std::string_view name) {
  std::vector<pugi::xml_node> found;
  for (const pugi::xml_node node : parent.children()) {
    if (is_named(node.name(), name)) found.push_back(node);
  }
  return found;
}

pugi::xml_node child(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node node) { return is_named(node.name(), name); });
}

std::string rich_text(pugi::xml_node node) {
  std::string text = child(node, "t").child_value();
  for (const pugi::xml_node run : children(node, "r")) text += child(run, "t").child_value();
  return text;
}

enum class Shown { number, time, date };

Shown shown_by(int format, std::string_view code) {
  if (format >= 14 && format <= 22) return format >= 18 && format <= 21 ? Shown::time : Shown::date;
  if (format >= 45 && format <= 47) return Shown::time;
  std::string letters;  // outside quotes, escapes, and brackets other than [h], [mm] and [ss]
  const std::string lower = lower_case(code);
  for (std::size_t index = 0; index < lower.size(); ++index) {
    const char letter = lower[index];
    const bool remark =
        letter == '[' && lower.find_first_not_of("hms", index + 1) != lower.find(']', index);
    if (letter == '"' || remark)
      index = std::min(lower.size(), lower.find(remark ? ']' : '"', index + 1));
    if (letter == '\\' || letter == '_') ++index;
    letters += letter;
  }
  if (letters.find_first_of("yd") != std::string::npos && letters.find('h') == std::string::npos)
    return Shown::date;
  return letters.find_first_of("hms") != std::string::npos ? Shown::time : Shown::number;
}

class Workbook {
 public:
  struct Sheet {
    std::string name;
    std::string part;
    bool visible = true;
  };

  explicit Workbook(std::string_view bytes) : archive_(bytes) {
    std::map<std::string, std::string> parts;
    const pugi::xml_document links = archive_.part("xl/_rels/workbook.xml.rels");
    for (const pugi::xml_node link : links.document_element().children()) {
      const std::string target = link.attribute("Target").value();
      parts[link.attribute("Id").value()] =
          target.starts_with('/') ? target.substr(1) : "xl/" + target;
    }
    const pugi::xml_document book = archive_.part("xl/workbook.xml");
    for (const pugi::xml_node sheet : children(child(book.document_element(), "sheets"), "sheet")) {
      const auto id =
          sheet.find_attribute([](pugi::xml_attribute at) { return is_named(at.name(), "id"); });
      sheets_.push_back(
          {printable(sheet.attribute("name").value()), parts[id.value()],
           std::string_view(sheet.attribute("state").as_string("visible")) == "visible"});
    }
    if (sheets_.empty())
      throw InputError("this archive is no Excel workbook; save the table as .xlsx or CSV");
    const pugi::xml_document strings = archive_.part("xl/sharedStrings.xml");
    for (const pugi::xml_node item : children(strings.document_element(), "si"))
      strings_.push_back(rich_text(item));
    read_styles(archive_.part("xl/styles.xml").document_element());
  }

  [[nodiscard]] const std::vector<Sheet>& sheets() const { return sheets_; }

  Table table(const Sheet& sheet) {
    Table table;
    const pugi::xml_document document = archive_.part(sheet.part);
    std::size_t line = 0;
    for (const pugi::xml_node node :
         children(child(document.document_element(), "sheetData"), "row")) {
      line = node.attribute("r").as_ullong(line + 1);
      table.add(read_row(node, line));
    }
    return table;
  }

 private:
  void read_styles(pugi::xml_node styles) {
    std::map<int, std::string> codes;
    for (const pugi::xml_node format : child(styles, "numFmts").children()) {
      codes[format.attribute("numFmtId").as_int()] =
          std::string(format.attribute("formatCode").value()).substr(0, 255);
    }
    for (const pugi::xml_node style : children(child(styles, "cellXfs"), "xf")) {
      const int format = style.attribute("numFmtId").as_int();
      styles_.push_back(shown_by(format, codes[format]));
    }
  }

  Row read_row(pugi::xml_node node, std::size_t line) {
    constexpr std::size_t last_column = 16384;
    Row row;
    row.line = line;
    std::size_t column = 0;  // from 1
    for (const pugi::xml_node cell : children(node, "c")) {
      std::size_t named = 0;
      for (const char letter : std::string_view(cell.attribute("r").value()).substr(0, 3)) {
        if (letter >= 'A' && letter <= 'Z') named = 26 * named + (letter - 'A' + 1);
      }
      column = named > 0 ? named : column + 1;
      if (column > row.width && column <= last_column && row.bytes() <= max_file_bytes)
        add_cell(row, column - 1, cell);
    }
    return row;
  }

  void add_cell(Row& row, std::size_t column, pugi::xml_node cell) const {
    using Kind = Cell::Kind;
    const auto add_text = [&](std::string_view text) { row.add({column, trim(decode(text))}); };
    const std::string_view type = cell.attribute("t").as_string("n");
    const pugi::xml_text value = child(cell, "v").text();
    if (type == "inlineStr") return add_text(rich_text(child(cell, "is")));
    if (*value.get() == '\0') {
      if (child(cell, "f").empty() || type == "str") return;
      return row.add({.column = column,
                      .kind = Kind::refused,
                      .refusal = "is not a number but a formula without a stored value"});
    }
    if (type == "s")
      return add_text(value.as_ullong() < strings_.size() ? strings_[value.as_ullong()] : "#REF!");
    if (type == "b") return row.add({column, value.as_bool() ? "TRUE" : "FALSE", Kind::label});
    const auto number = parse_decimal(value.get());
    if (type != "n" || !number) return add_text(value.get());
    const std::size_t style = cell.attribute("s").as_uint();
    const Shown shown = style < styles_.size() ? styles_[style] : Shown::number;
    if (shown == Shown::date) return row.add({column, "date " + to_text(*number), Kind::label});
    if (shown == Shown::time && *number >= 0 && *number < max_time * decimal_one) {
      const Decimal seconds = Scale{3}.value(std::llround(value.as_double() * 86'400'000));
      return row.add({column, to_text(seconds) + " s", Kind::duration, seconds});
    }
    row.add({column, to_text(*number), Kind::number, *number});
  }

  Archive archive_;
  std::vector<Sheet> sheets_;
  std::vector<std::string> strings_;
  std::vector<Shown> styles_;
};

}  // namespace

Table read_sheet(std::string_view bytes, const std::string& wanted, const TableTest& holds_jobs) {
  Workbook workbook(bytes);
  const auto& sheets = workbook.sheets();
  std::vector<std::string> names;
  names.reserve(sheets.size());
  for (const auto& sheet : sheets) names.push_back(in_quotes(sheet.name));
  if (!wanted.empty()) {
    for (const auto& sheet : sheets) {
      if (lower_case(sheet.name) == lower_case(wanted)) return workbook.table(sheet);
    }
    for (std::size_t index = 0; index < sheets.size(); ++index) {
      if (wanted == std::to_string(index + 1)) return workbook.table(sheets[index]);
    }
    throw InputError(
        fmt::format("there is no sheet {}, only {}", in_quotes(wanted), fmt::join(names, ", ")));
  }
  Table chosen;
  std::string name;
  for (const auto& sheet : sheets) {
    if (!sheet.visible) continue;
    Table table = workbook.table(sheet);
    const bool headed = holds_jobs(table);
    if (!headed && !chosen.rows().empty()) continue;
    chosen = std::move(table);
    name = sheet.name;
    if (headed) break;
  }
  if (sheets.size() > 1) {
    chosen.warnings.push_back(fmt::format("sheet {} is read; --sheet picks one of {}",
                                          in_quotes(name), fmt::join(names, ", ")));
  }
  return chosen;
}

}  // namespace flowlag
