#include "io/containers/workbook/cells.hpp"

#include <cmath>

#include "io/containers/workbook/digits.hpp"
#include "io/containers/workbook/real.hpp"
#include "io/text.hpp"

namespace flowlag::xlsx {
namespace {

using Kind = Cell::Kind;
using Shows = Section::Shows;

constexpr double milliseconds_per_day = 86'400'000;
constexpr double last_day = 2'958'465;  // 31 December 9999

}  // namespace

Cell CellReader::read(const StoredCell& stored) {
  Cell cell{.kind = Kind::refused,
            .refusal =
                "is a formula that was never calculated; open the file in a spreadsheet "
                "program, recalculate all (Ctrl+Shift+F9 in LibreOffice) and save it"};
  if (!lacks_result(stored)) cell = from_value(stored);
  cell.column = stored.address.column;
  if (stored.formula && (cell.kind == Kind::number || cell.kind == Kind::duration)) {
    if (cell.value != 0) has_other_formula_ = true;
    if (cell.value == 0 && !zero_formula_) zero_formula_ = stored.address;
  }
  return cell;
}

// XlsxWriter stores 0 unless it is given the result, and that cannot be told from a true 0.
bool CellReader::lacks_result(const StoredCell& stored) const {
  if (!stored.formula) return false;
  if (stored.value.empty()) return !stored.has_value || stored.type != "str";
  return context_.uncalculated && stored.type.empty() && parse_decimal(trim(stored.value)) == 0;
}

// A long format takes time even where it shows little.
const Section& CellReader::section_for(const StoredCell& stored, double value) {
  const Section& section = context_.styles.section_for(stored.style, value);
  budget_.spend(stored.address.line, 0, section.tokens.size());
  return section;
}

Cell CellReader::from_value(const StoredCell& stored) {
  if (verbatim() && stored.type == "inlineStr") return {.text = stored.value};
  const std::string_view value = trim(stored.value);
  if (value.empty()) return {};
  if (stored.type.empty()) return from_number(stored, value);
  if (stored.type == "s") return {.text = context_.strings.at(value)};
  if (stored.type == "d") return from_iso(stored, value);
  if (stored.type == "b")
    return {.text = value == "1" || value == "true" ? "TRUE" : "FALSE", .kind = Kind::label};
  return {.text = value, .kind = stored.type == "e" ? Kind::label : Kind::text};
}

Cell CellReader::from_number(const StoredCell& stored, std::string_view digits) {
  double real = 0;
  if (!read_real(digits.substr(digits[0] == '+' ? 1 : 0), real).empty() || !std::isfinite(real)) {
    return {.text = digits};
  }
  const Section& section = section_for(stored, real);
  if (section.shows != Shows::number) {
    if (std::abs(real) > last_day) return {.text = digits, .kind = Kind::label};
    return from_time(Milliseconds(std::llround(real * milliseconds_per_day)), section);
  }
  const std::optional<Decimal> value = parse_decimal(digits);
  if (!value) return {.text = digits};
  text_ = number_text(*value, section);
  if (trim(text_).empty()) text_ = general_text(*value);
  if (section.spells_time) return {.text = trim(text_)};
  return {.text = trim(text_),
          .kind = Kind::number,
          .value = section.unit == nullptr ? *value : scaled(*value, section),
          .unit = section.unit};
}

Cell CellReader::from_iso(const StoredCell& stored, std::string_view text) {
  const std::optional<Instant> moment = parse_iso(text, context_.epoch);
  const double days = moment ? static_cast<double>(moment->time.count()) / milliseconds_per_day : 0;
  if (!moment || std::abs(days) > last_day) return {.text = text, .kind = Kind::label};
  const Section& section = section_for(stored, days);
  if (section.shows == Shows::date) return from_time(moment->time, section);
  // Programs count the days of a duration from different dates.
  const bool only_time = section.shows == Shows::duration && days >= 0 && days < 1 &&
                         (section.count(Token::elapsed) == 0 || !text.starts_with("1899-12-31"));
  if (moment->dated && !only_time) return {.text = text, .kind = Kind::label};
  if (section.shows == Shows::duration) return from_time(moment->time, section);
  return from_time(moment->time, context_.styles.format("[h]:mm:ss").section_for(days));
}

Cell CellReader::from_time(Milliseconds time, const Section& section) {
  // A date may be formatted to show its time of day alone.
  const bool in_full = verbatim() && (section.shows == Shows::date || time > std::chrono::years(1));
  const Section& shown =
      in_full ? context_.styles.format("yyyy-mm-dd hh:mm:ss.000").section_for(1) : section;
  text_ = calendar_text(time, shown, context_.epoch);
  if (shown.shows == Shows::date) {
    return {.text = trim(text_),
            .kind = Kind::date,
            .value = Scale{3}.value(since_1970(time, context_.epoch).count())};
  }
  return {.text = trim(text_), .kind = Kind::duration, .value = Scale{3}.value(time.count())};
}

}  // namespace flowlag::xlsx
