#include "io/layouts/rows.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/containers/delimited.hpp"
#include "io/errors.hpp"
#include "io/jobs/book_columns.hpp"
#include "io/jobs/column_flag.hpp"
#include "io/jobs/headings.hpp"
#include "io/jobs/labels.hpp"
#include "io/option_table.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

Row shifted(const Row& row, int by) {
  Row moved;
  moved.line = row.line;
  for (Cell cell : row) {
    if (cell.column == 0 && by < 0) continue;
    cell.column += by;
    moved.add(cell);
  }
  return moved;
}

// NumPy writes its header as a comment, and R leaves out the cell above the rows' labels.
Row aligned(const Row& header, Rows body, char separator) {
  if (separator == 0 || header.empty() || body.empty()) return header;
  if (separator == ' ' && header.text(0) == "#" && body[0].width < header.width)
    return shifted(header, -1);
  const auto is_longer = [&](const Row& row) { return row.size() == header.width + 1; };
  if (!std::all_of(body.begin(), body.end(), is_longer) ||
      read_heading(header.text(0)).field == job_field)
    return header;
  const bool labelled =
      !body[0].at(0).is_number() || (body.size() > 2 && count_up(labels_down(body, 0)));
  return labelled ? shifted(header, 1) : header;
}

}  // namespace

Rows top_of(const Table& table) {
  const Rows rows = table.rows();
  std::size_t count = 0;
  for (std::size_t words = 0;
       count < std::min(rows.size(), header_search_rows) && words < most_headings; ++count)
    words += rows[count].size() - rows[count].count_numbers();
  return rows.first(count);
}

bool is_record(const Row& row, char separator) {
  const std::size_t numbers = row.count_numbers();
  return numbers >= 2 && !is_comment(row) && (separator != ' ' || 2 * numbers > row.size());
}

bool is_rule(const Row& row) {
  for (const Cell& cell : row) {
    if (cell.kind != Cell::Kind::text ||
        cell.text.find_first_not_of("-=:+ ") != std::string_view::npos)
      return false;
  }
  return true;
}

std::string text_of(const Row& row) {
  constexpr std::size_t enough = 200;
  std::string text;
  for (const Cell& cell : row) {
    if (text.size() > enough) break;
    text += text.empty() ? "" : " ";
    text += shortened(cell.text, enough);
  }
  return text;
}

std::string caption_of(const Row& row) {
  std::string text = text_of(row);
  return text.erase(0, text.find_first_not_of("#/ "));
}

void note_unused(const std::vector<const Row*>& rows, Warnings& warnings) {
  constexpr std::size_t most_shown = 3;
  std::vector<std::string> shown;
  std::vector<std::size_t> lines;
  for (const Row* const row : rows) {
    bool digits = false;
    for (const Cell& cell : *row)
      digits = digits || std::any_of(cell.text.begin(), cell.text.end(), is_digit);
    if (!digits || is_comment(*row)) continue;
    lines.push_back(row->line);
    if (shown.size() < most_shown) shown.push_back(in_quotes(text_of(*row)));
  }
  if (lines.empty()) return;
  std::string text = fmt::to_string(fmt::join(shown, ", "));
  if (lines.size() > most_shown)
    text += fmt::format(" and {} more, up to line {},", lines.size() - most_shown, lines.back());
  warnings.push_back(InputError::at_line(
      lines[0], fmt::format("{} {} not used", text, lines.size() > 1 ? "are" : "is")));
}

void note_unused(Rows rows, Warnings& warnings) {
  std::vector<const Row*> pointers;
  for (const Row& row : rows) pointers.push_back(&row);
  note_unused(pointers, warnings);
}

void require_no_field(const std::vector<const Row*>& rows, const ReadOptions& options) {
  constexpr std::size_t most_captions = 1000;
  for (std::size_t index = 0; index < std::min(rows.size(), most_captions); ++index) {
    const Row& row = *rows[index];
    const bool has_numbers = row.count_numbers(1) > 0;
    if (!has_numbers && (index + 1 == rows.size() || rows[index + 1]->count_numbers(1) == 0))
      continue;
    const std::string caption = has_numbers ? std::string(row[0].text) : caption_of(row);
    const Heading heading = read_heading(caption);
    const auto book = book_heading(caption);
    if ((!book && heading.field != lag_field && heading.field != max_lag_field &&
         !heading.is_setup()) ||
        is_ignored(caption, options))
      continue;
    if (book && chosen_for(options, field_names[book->field]) == "none") continue;
    const Flags answer{{"ignore", list_item(caption)}};
    options.ask(row.line,
                fmt::format("{} may matter, but has not one value for each job; make it a column, "
                            "or leave it out with {}",
                            in_quotes(caption), mention(answer)),
                answer);
  }
}

std::size_t highest_chosen(const ReadOptions& options) {
  std::size_t highest = std::max(0, options.lag_machine.value_or(0));
  if (options.lag_machine) highest = std::max<std::size_t>(highest, 3);
  for (const int machine : options.machines)
    highest = std::max<std::size_t>(highest, std::max(0, machine));
  for (const Field field : time_fields)
    highest = std::max(highest, chosen_number(chosen_for(options, field_names[field])).value_or(0));
  return highest;
}

Columns columns_like(const Table& table) {
  // Programs write numbers as in a CSV file.
  return {.separator = table.generated ? ',' : table.separator, .counted = table.generated};
}

Columns rows_as_jobs(Table& table, const Row& header, std::size_t body) {
  Columns columns = columns_like(table);
  columns.as_typed = table.separator != 0;
  columns.header = aligned(header, Rows(table.rows()).subspan(body), table.separator);
  columns.rows = table.take_rows();
  columns.rows.erase(columns.rows.begin(),
                     columns.rows.begin() + static_cast<std::ptrdiff_t>(body));
  // In Markdown a bar opens each row, and no column stands before it.
  const auto is_barred = [](const Row& row) { return row.at(0).empty() || row.width == 1; };
  columns.indexed =
      table.indexed || (table.separator == '|' && is_barred(columns.header) &&
                        std::all_of(columns.rows.begin(), columns.rows.end(), is_barred));
  columns.labelled = table.indexed;
  return columns;
}

Columns rows_as_columns(const Table& table, const std::vector<Row>& rows) {
  Columns columns = columns_like(table);
  columns.noun = "row";
  columns.header.line = rows[0].line;
  std::vector<std::size_t> lines;
  std::size_t width = 0;
  for (const Row& row : rows) {
    columns.header.append(row.text(0));
    lines.push_back(row.line);
    if (!row.empty()) width = std::max(width, row[row.size() - 1].column + 1);
  }
  if (width > max_rows)
    throw InputError(lines[0], fmt::format("more than the limit of {} jobs", max_jobs));
  if (width * rows.size() > 2 * max_cells)
    throw InputError(lines[0], fmt::format("more than the limit of {} cells", max_cells));
  Row job;
  for (std::size_t column = 1; column < width; ++column) {
    job.restart(lines[0]);
    for (const Row& row : rows) job.append(row.at(column));
    if (!job.empty()) columns.rows.push_back(job);
  }
  columns.line_of = [lines](std::size_t /*row*/, std::size_t column) { return lines.at(column); };
  return columns;
}

}  // namespace flowlag
