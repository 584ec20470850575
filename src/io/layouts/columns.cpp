#include "io/layouts/columns.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/spelling.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

using Rows = std::span<const Row>;

constexpr const char* usual_header = "start the table with a header such as job,p1,lag,p2";

bool is_comment(const Row& row) {
  return row.text(0).starts_with('#') || row.text(0).starts_with("//") ||
         row.text(0).starts_with("```");
}

bool is_data(const Row& row) {
  return row.count_numbers() >= 2;
}

bool names(const Row& row, Field field) {
  for (const Cell& cell : row) {
    const auto heading = read_heading(cell.text);
    if (heading && heading->field == field) return true;
  }
  return false;
}

bool has_values(Rows rows, std::size_t column) {
  return std::any_of(rows.begin(), rows.end(),
                     [&](const Row& row) { return !row.text(column).empty(); });
}

bool counts_from(Rows rows, std::size_t column, int first) {
  return std::all_of(rows.begin(), rows.end(), [&](const Row& row) {
    return !is_data(row) || parse_decimal(row.text(column)) == first++ * decimal_one;
  });
}

void assign_columns(const Row& header, Layout& layout) {
  std::array<int, field_names.size()> doubts{};
  std::array<std::optional<std::size_t>, field_names.size()> rivals;
  for (std::size_t index = 0; index < header.width; ++index) {
    const auto heading = read_heading(header.text(index));
    if (!heading) continue;
    std::optional<Column>& column = layout.columns[heading->field];
    if (column && heading->doubt == doubts[heading->field]) rivals[heading->field] = index;
    if (column && heading->doubt >= doubts[heading->field]) continue;
    column = Column{index, heading->unit};
    doubts[heading->field] = heading->doubt;
    rivals[heading->field].reset();
  }
  for (const Field field : time_fields) {
    if (const auto rival = rivals[field]) {
      throw InputError(header.line,
                       fmt::format("both {} and {} could be {}; rename one",
                                   in_quotes(layout.cell(header, field)),
                                   in_quotes(header.text(*rival)), field_names[field]));
    }
  }
  // Beside "lag (max)", "lag (min)" is the minimum and not in minutes.
  std::optional<Column>& lag = layout.columns[lag_field];
  const std::optional<Column>& max_lag = layout.columns[max_lag_field];
  if (lag && lag->unit == time_unit("min") && max_lag && !max_lag->unit) lag->unit = nullptr;
}

void take_units_row(Layout& layout) {
  if (layout.body.empty()) return;
  const Row& row = layout.body.front();
  if (!time_unit(layout.cell(row, p1_field)) || !time_unit(layout.cell(row, p2_field))) return;
  for (const Field field : time_fields) {
    if (std::optional<Column>& column = layout.columns[field])
      column->unit = time_unit(row.text(column->index));
  }
  layout.body = layout.body.subspan(1);
}

void review_other_columns(const Row& header, Layout& layout, std::vector<std::string>& warnings) {
  std::vector<std::string> unused;
  for (std::size_t index = 0; index < layout.width && unused.size() < 50; ++index) {
    const auto is_this = [&](const std::optional<Column>& column) {
      return column && column->index == index;
    };
    if (std::any_of(layout.columns.begin(), layout.columns.end(), is_this)) continue;
    const std::string_view name = header.text(index);
    const bool unnamed = name.empty() || name.starts_with("Unnamed: ");
    if (unnamed && (!has_values(layout.body, index) || counts_from(layout.body, index, 0)))
      continue;
    const auto has_name = [&](const Row& row) { return !is_number(row.text(0)); };
    if (unnamed && index == 0 && !layout.columns[job_field] &&
        (counts_from(layout.body, 0, 1) ||
         std::all_of(layout.body.begin(), layout.body.end(), has_name))) {
      layout.columns[job_field] = Column{0, {}};
    } else {
      unused.push_back(unnamed ? fmt::format("number {}", index + 1) : in_quotes(name));
    }
  }
  if (unused.empty()) return;
  warnings.push_back(InputError::at_line(
      header.line,
      fmt::format(
          "column{} {} not used{}: {}", unused.size() > 1 ? "s" : "",
          unused.size() > 1 ? "are" : "is",
          layout.columns[lag_field] ? "" : ", and without a column named lag all lags are 0",
          fmt::join(unused, ", "))));
}

Layout layout_below(Row header, Rows body, char separator, std::vector<std::string>& warnings) {
  // NumPy writes its header as a comment.
  if (separator == ' ' && header.text(0) == "#" && !body.empty() && body[0].width < header.width) {
    Row rest;
    rest.line = header.line;
    for (std::size_t index = 1; index < header.width; ++index) rest.append(header.at(index));
    header = rest;
  }
  Layout layout{{}, header.width, body};
  for (const Row& row : body) layout.width = std::max(layout.width, separator == 0 ? row.width : 0);
  assign_columns(header, layout);
  take_units_row(layout);
  review_other_columns(header, layout, warnings);
  if (auto& job = layout.columns[job_field]; job && !has_values(layout.body, job->index))
    job.reset();
  return layout;
}

// Rows above the numbers are titles, unless one could be a header or a job that we fail to read.
void require_only_titles(Rows above, std::size_t width) {
  for (const Row& row : above) {
    const bool p1 = names(row, p1_field);
    const std::size_t filled = row.size();
    if (filled < 2 || is_comment(row)) continue;
    if (p1 || names(row, p2_field)) {
      throw InputError(row.line, fmt::format("no column is named {}", p1 ? "p2" : "p1"));
    }
    if (std::cmp_greater_equal(filled + (row.text(0).empty() ? 1 : 0), width)) {
      throw InputError(row.line, fmt::format("these are neither times nor known column names; {}",
                                             usual_header));
    }
  }
}

Layout layout_by_position(Rows rows, std::vector<std::string>& warnings) {
  const auto first = std::find_if(rows.begin(), rows.end(), [](const Row& row) {
    return is_data(row) && row.text(0) != "#" && !row.text(0).starts_with("# ");
  });
  if (first == rows.end())
    throw InputError(rows.empty() ? 1 : rows[0].line,
                     fmt::format("there are no jobs; {}", usual_header));
  Layout layout{{}, first->width, {first, rows.end()}};
  std::vector<std::size_t> filled;
  for (std::size_t index = 0; index < layout.width && filled.size() < 5; ++index) {
    if (has_values(layout.body, index)) filled.push_back(index);
  }
  require_only_titles({rows.begin(), first}, filled.size());
  if (filled.size() > 4)
    throw InputError(first->line, fmt::format("with more than 4 columns, {}", usual_header));

  const bool numbered = layout.body.size() > 2 && (counts_from(layout.body, filled[0], 1) ||
                                                   counts_from(layout.body, filled[0], 0));
  const bool named = filled.size() == 4 ||
                     (filled.size() == 3 && (numbered || !is_number(first->text(filled[0]))));
  std::vector fields{p1_field, p2_field};
  if (filled.size() - (named ? 1 : 0) == 3) fields.insert(fields.begin() + 1, lag_field);
  if (named) fields.insert(fields.begin(), job_field);
  std::vector<std::string_view> read_as;
  for (std::size_t index = 0; index < fields.size(); ++index) {
    layout.columns[fields[index]] = Column{filled[index], {}};
    read_as.emplace_back(field_names[fields[index]]);
  }
  warnings.push_back(InputError::at_line(
      first->line,
      fmt::format("there is no header; the columns are read as {}", fmt::join(read_as, ","))));
  return layout;
}

}  // namespace

bool is_job_header(const Row& row) {
  return row.width <= 20'000 && names(row, p1_field) && names(row, p2_field);
}

Layout find_layout(const Table& table, std::vector<std::string>& warnings) {
  const Rows rows = table.rows();
  const Rows top = rows.first(std::min(rows.size(), header_search_rows));
  auto header = std::find_if(top.begin(), top.end(), is_job_header);
  if (header == top.end()) return layout_by_position(rows, warnings);
  // A title may name the columns too; the header is the last such row above the numbers.
  for (auto row = header + 1; row != top.end() && !is_data(*row); ++row) {
    if (is_job_header(*row) && (!is_comment(*row) || is_comment(*header))) header = row;
  }
  return layout_below(*header, rows.subspan(header - top.begin() + 1), table.separator, warnings);
}

}  // namespace flowlag
