// From what a sheet stores of a cell to what the cell shows and means.
#pragma once

#include "io/containers/table.hpp"
#include "io/containers/workbook/budget.hpp"
#include "io/containers/workbook/calendar.hpp"
#include "io/containers/workbook/range.hpp"
#include "io/containers/workbook/strings.hpp"
#include "io/containers/workbook/styles.hpp"

namespace flowlag::xlsx {

struct StoredCell {
  Address address;
  std::string type;  ///< ST_CellType; empty for a number
  std::size_t style = 0;
  bool formula = false;
  bool has_value = false;  ///< even an empty one
  std::string value;
};

/// What the cells of all sheets refer to.
struct CellContext {
  SharedStrings strings;
  Styles styles;
  Epoch epoch = Epoch::year_1900;
  /// The program that wrote the file asks for all formulas to be calculated when it is opened.
  bool uncalculated = false;
  bool verbatim = false;  ///< see `read_sheet`
};

class CellReader {
 public:
  CellReader(CellContext& context, Budget& budget) : context_(context), budget_(budget) {}

  /// Its text lasts until the next call. Throws Damage or InputError.
  [[nodiscard]] Cell read(const StoredCell& stored);

  [[nodiscard]] bool verbatim() const { return context_.verbatim; }

  /// The first formula so far, if all give 0. Unless it is told to calculate, LibreOffice saves
  /// XlsxWriter's placeholders as results.
  [[nodiscard]] std::optional<Address> zero_formula() const {
    return has_other_formula_ ? std::nullopt : zero_formula_;
  }

 private:
  [[nodiscard]] bool lacks_result(const StoredCell& stored) const;
  const Section& section_for(const StoredCell& stored, double value);
  Cell from_value(const StoredCell& stored);
  Cell from_number(const StoredCell& stored, std::string_view digits);
  Cell from_iso(const StoredCell& stored, std::string_view text);
  Cell from_time(Milliseconds time, const Section& section);

  CellContext& context_;
  Budget& budget_;
  std::string text_;
  std::optional<Address> zero_formula_;  // the first that gives 0
  bool has_other_formula_ = false;       // that gives another number
};

}  // namespace flowlag::xlsx
