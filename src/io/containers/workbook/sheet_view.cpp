#include "io/containers/workbook/sheet_view.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/containers/workbook/merges.hpp"

namespace flowlag::xlsx {
namespace {

// Such as "row 6 is" or "rows 6, 7, 9 and 20 more are".
std::string subject(std::string_view noun, const std::vector<std::size_t>& numbers,
                    std::string (*name)(std::size_t)) {
  constexpr std::size_t most_listed = 8;
  if (numbers.size() == 1) return fmt::format("{} {} is", noun, name(numbers[0]));
  std::vector<std::string> names(std::min(most_listed, numbers.size()));
  for (std::size_t index = 0; index < names.size(); ++index) names[index] = name(numbers[index]);
  const std::size_t more = numbers.size() - names.size();
  return fmt::format("{}s {}{} are", noun, fmt::join(names, ", "),
                     more == 0 ? "" : fmt::format(" and {} more", more));
}

std::string rows_are(const std::vector<std::size_t>& lines) {
  return subject("row", lines, [](std::size_t line) { return std::to_string(line); });
}

void ask(Table& table, const std::vector<std::size_t>& lines, std::string_view how,
         const char* likelier) {
  if (lines.empty()) return;
  table.questions.emplace_back(
      fmt::format("{} {}; choose with `--hidden-rows read` or `--hidden-rows skip`",
                  rows_are(lines), how),
      Flags{{"hidden-rows", likelier}});
}

bool any_has_line(const std::vector<Range>& ranges, std::size_t line) {
  return std::ranges::any_of(ranges, [&](const Range& range) { return range.has_line(line); });
}

// Other cells of the row may belong to another table.
Row without_totals(const Row& row, const std::vector<Range>& totals) {
  Row rest;
  rest.line = row.line;
  for (const Cell& cell : row) {
    const auto holds = [&](const Range& range) {
      return range.has_line(row.line) && range.has_column(cell.column);
    };
    if (std::ranges::none_of(totals, holds)) rest.add(cell);
  }
  return rest;
}

}  // namespace

Table view_of(SheetData data, std::string_view hidden_rows, Budget& budget) {
  Table table;
  if (const auto& cell = data.zero_formula) {
    table.questions.emplace_back(
        cell->line,
        fmt::format("every formula, from {} on, gives 0; if they were never calculated, "
                    "recalculate all (Ctrl+Shift+F9 in LibreOffice) and save the file; if 0 is "
                    "right, use `--formulas stored`",
                    cell_name(*cell)),
        Flags{{"formulas", "stored"}});
  }
  Merges merges(std::move(data.merged), data.used_columns, budget);
  std::vector<std::size_t> filtered;
  std::vector<std::size_t> unseen;
  std::vector<std::size_t> totals;
  for (Row& stored : data.rows) {
    Row row = std::move(stored);  // so that the sheet is never in memory twice
    merges.fill(row);
    if (!row.empty() && std::ranges::binary_search(data.hidden_lines, row.line)) {
      const bool by_filter = any_has_line(data.filtered, row.line);
      if (hidden_rows.empty() && row.count_numbers(1) > 0)
        (by_filter ? filtered : unseen).push_back(row.line);
      if (hidden_rows.empty() ? by_filter : hidden_rows == "skip") continue;
    }
    if (any_has_line(data.totals, row.line)) {
      totals.push_back(row.line);
      table.add(without_totals(row, data.totals));
    } else {
      table.add(row);
    }
  }
  ask(table, filtered, "hidden by a filter", "skip");
  ask(table, unseen, "hidden", "read");
  if (!totals.empty())
    table.warnings.push_back(rows_are(totals) + " for a table's totals, and not used");
  if (!data.hidden_columns.empty()) {
    table.warnings.push_back(subject("column", data.hidden_columns, column_name) +
                             " hidden, but read all the same");
  }
  if (const auto& covered = merges.first_covered()) {
    table.warnings.push_back(InputError::at_line(
        covered->line,
        fmt::format("cell {} lies under a merged cell, and what it holds is not used",
                    cell_name(*covered))));
  }
  return table;
}

}  // namespace flowlag::xlsx
