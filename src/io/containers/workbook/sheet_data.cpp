#include "io/containers/workbook/sheet_data.hpp"

#include <algorithm>
#include <bitset>

namespace flowlag::xlsx {
namespace {

constexpr std::size_t most_merged_ranges = 1'000'000;
constexpr std::size_t most_tables = 100;

// Collects one row's cells. They nearly always come from left to right, but need not.
class RowBuilder {
 public:
  void restart(std::size_t line) {
    row_.restart(line);
    columns_.clear();
  }

  void add(const Cell& cell) {
    columns_.push_back(cell.column);
    cell.column >= row_.width ? row_.add(cell) : row_.append(cell);
    check_size(row_);
  }

  const Row& finish() {
    if (std::ranges::adjacent_find(columns_, std::greater_equal()) == columns_.end()) return row_;
    std::vector<Cell> cells;
    const Row arrived = row_;
    for (const Cell& cell : arrived) cells.push_back(cell);
    for (std::size_t index = 0; index < cells.size(); ++index)
      cells[index].column = columns_[index];
    std::ranges::sort(cells, {}, &Cell::column);
    row_.restart(line());
    for (const Cell& cell : cells) {
      if (cell.column < row_.width)
        throw Damage(cell_name({cell.column, line()}) + " is there twice");
      row_.add(cell);
    }
    return row_;
  }

  [[nodiscard]] std::size_t line() const { return row_.line; }

 private:
  Row row_;
  std::vector<std::size_t> columns_;  // the true one of each cell
};

// Notices the filter of a sheet or a table, if it has a criterion. Saved views have filters too.
class FilterFinder {
 public:
  void open(const Element& element, std::vector<Range>& filtered) {
    if (element.name == "autoFilter") {
      range_.reset();
      if (element.parent == "worksheet" || element.parent == "table")
        range_ = parse_range(element.attribute("ref"));
    } else if (element.parent == "filterColumn" && range_) {
      if (filtered.size() <= most_tables) filtered.push_back(*range_);
      range_.reset();
    }
  }

 private:
  std::optional<Range> range_;
};

class SheetParser {
 public:
  SheetParser(CellContext& context, Budget& budget) : reader_(context, budget), budget_(budget) {}

  void open(const Element& element) {
    if (element.is("row", "c")) {
      open_cell(element);
    } else if (element.is("c", "f")) {
      open_formula(element);
    } else if (element.is("sheetData", "row")) {
      row_.restart(element.number("r").value_or(row_.line() + 1));
      row_hidden_ = element.flag("hidden");
      next_column_ = 0;
    } else if (element.is("mergeCells", "mergeCell")) {
      if (data_.merged.size() == most_merged_ranges) throw Damage("too many cells are merged");
      data_.merged.push_back(parse_range(element.attribute("ref")));
    } else if (element.is("cols", "col") && element.flag("hidden")) {
      hide_columns(element.number("min").value_or(1), element.number("max").value_or(0));
    } else if (element.is("worksheet", "sheetPr")) {
      filter_mode_ = element.flag("filterMode");
    } else {
      filters_.open(element, data_.filtered);
    }
  }

  void close(const Element& element) {
    if (element.is("row", "c")) {
      close_cell();
    } else if (element.is("c", "v") || is_run_of_text(element)) {
      // An inline string may repeat its text as a value.
      if (element.name == "v" && cell_.type == "inlineStr") return;
      cell_.has_value = true;
      cell_.value += unescaped(element.text, reader_.verbatim());
    } else if (element.is("sheetData", "row")) {
      const Row& row = row_.finish();
      if (row_hidden_ && !row.empty()) data_.hidden_lines.push_back(row.line);
      table_.add(row);
    }
  }

  SheetData finish() {
    data_.rows = table_.take_rows();
    std::ranges::stable_sort(data_.rows, {}, &Row::line);
    const auto twice = std::ranges::adjacent_find(data_.rows, {}, &Row::line);
    if (twice != data_.rows.end()) throw InputError(twice->line, "the sheet has this row twice");
    std::ranges::sort(data_.hidden_lines);
    for (std::size_t column = 0; column < sheet_columns; ++column) {
      if (used_[column]) data_.used_columns.push_back(column);
      if (used_[column] && hidden_[column]) data_.hidden_columns.push_back(column);
    }
    data_.zero_formula = reader_.zero_formula();
    return std::move(data_);
  }

  [[nodiscard]] bool filter_mode() const { return filter_mode_; }

 private:
  void open_cell(const Element& element) {
    const std::string_view name = element.attribute("r");
    const std::size_t column = name.empty() ? next_column_ : parse_range(name).first.column;
    next_column_ = column + 1;
    const std::string_view type = element.attribute("t");
    cell_.address = {column, row_.line()};
    cell_.type.clear();
    if (!type.empty() && type != "n") cell_.type = type;
    cell_.style = element.number("s").value_or(0);
    cell_.formula = column < array_ends_.size() && row_.line() <= array_ends_[column];
    cell_.has_value = false;
    cell_.value.clear();
  }

  // The formula of an array stands in its first cell alone.
  void open_formula(const Element& element) {
    cell_.formula = true;
    if (element.attribute("t") != "array") return;
    const auto [first, last] = parse_range(element.attribute("ref"));
    budget_.spend(row_.line(), last.column - first.column);
    array_ends_.resize(std::max(array_ends_.size(), last.column + 1));
    std::fill_n(&array_ends_[first.column], last.column - first.column + 1, last.line);
  }

  void close_cell() {
    if (cell_.value.empty() && !cell_.formula) return;
    const Cell cell = reader_.read(cell_);
    if (cell.empty()) return;
    if (cell.column >= sheet_columns) throw Damage("a row is wider than a sheet");
    budget_.spend(row_.line(), 1, cell.text.size());
    used_[cell.column] = true;
    row_.add(cell);
  }

  void hide_columns(std::size_t first, std::size_t last) {
    for (std::size_t number = std::max<std::size_t>(first, hidden_up_to_ + 1);
         number <= std::min(last, sheet_columns); ++number) {
      hidden_[number - 1] = true;
      hidden_up_to_ = number;
    }
  }

  CellReader reader_;
  Budget& budget_;
  SheetData data_;
  Table table_;
  FilterFinder filters_;
  bool filter_mode_ = false;
  std::bitset<sheet_columns> used_;
  std::bitset<sheet_columns> hidden_;
  std::size_t hidden_up_to_ = 0;
  std::vector<std::size_t> array_ends_;  // by column, the last line that an array formula fills

  RowBuilder row_;
  bool row_hidden_ = false;
  std::size_t next_column_ = 0;
  StoredCell cell_;
};

void read_table_part(Package& package, const std::string& part, SheetData& data) {
  FilterFinder filters;
  const auto open = [&](const Element& element) {
    filters.open(element, data.filtered);
    if (!element.is("", "table") || element.number("totalsRowCount").value_or(0) == 0) return;
    Range& totals = data.totals.emplace_back(parse_range(element.attribute("ref")));
    totals.first.line = totals.last.line;
  };
  package.read(part, {.open = open});
}

}  // namespace

SheetData read_sheet_data(Package& package, const std::string& part, CellContext& context,
                          Budget& budget) {
  SheetParser parser(context, budget);
  package.read(part, {[&](const Element& element) { parser.open(element); },
                      [&](const Element& element) { parser.close(element); }});
  SheetData data = parser.finish();
  std::size_t tables = 0;
  for (const Relationship& link : package.relationships(part)) {
    if (link.type == "table" && ++tables <= most_tables) read_table_part(package, link.part, data);
  }
  // An advanced filter leaves no other trace.
  if (parser.filter_mode() && data.filtered.empty()) data.filtered.push_back(parse_range("A:XFD"));
  return data;
}

}  // namespace flowlag::xlsx
