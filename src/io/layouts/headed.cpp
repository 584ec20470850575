#include "io/layouts/headed.hpp"

#include <algorithm>
#include <set>

#include "io/jobs/column_flag.hpp"
#include "io/jobs/headings.hpp"
#include "io/jobs/labels.hpp"
#include "io/layouts/rows.hpp"
#include "io/layouts/sections.hpp"

namespace flowlag {

bool heads_jobs(const Row& row, const ReadOptions& options) {
  if (row.size() < 2) return false;
  std::array<bool, field_names.size()> named{};
  std::map<std::string, std::set<int>> families;
  bool two_machines = false;
  for (std::size_t index = 0; index < std::min(row.size(), most_headings); ++index) {
    if (row[index].is_number()) continue;
    const Heading heading = read_heading(row[index].text);
    if (heading.field) named[*heading.field] = true;
    if (heading.family.empty()) continue;
    std::set<int>& numbers = families[heading.family];
    numbers.insert(heading.number);
    two_machines = two_machines || numbers.size() > 1;
  }
  for (const Field field : {p1_field, p2_field}) {
    const std::string_view choice = chosen_for(options, field_names[field]);
    if (!choice.empty() && !chosen_number(choice) && !columns_headed(row, choice).empty())
      named[field] = true;
  }
  // A job may be done on machines M4 and M7, but a header of those two has no times in it.
  return (named[p1_field] && named[p2_field]) || (two_machines && row.count_numbers(1) == 0);
}

std::optional<std::size_t> find_header(const Table& table, const ReadOptions& options) {
  const Rows top = table.keyed ? top_of(table).first(std::min<std::size_t>(1, table.rows().size()))
                               : top_of(table);
  auto header = std::find_if(top.begin(), top.end(),
                             [&](const Row& row) { return heads_jobs(row, options); });
  if (header == top.end()) return std::nullopt;
  // A title may name the columns too; the header is the last such row above the numbers.
  for (auto row = header + 1; row != top.end() && row->count_numbers(2) < 2; ++row) {
    if (heads_jobs(*row, options) && (!is_comment(*row) || is_comment(*header))) header = row;
  }
  return header - top.begin();
}

bool could_list_jobs(const Row& header) {
  const std::string_view last = header[header.size() - 1].text;
  const Heading heading = read_heading(last);
  return !last.starts_with('p') && could_name_jobs(heading.family) &&
         (count_up(labels_across(header)) || count_up(labels_across(header, 1)));
}

Columns headed_table(Table& table, std::size_t header, const ReadOptions& options,
                     Warnings& warnings) {
  if (options.rows == "machines")
    warnings.emplace_back("the header names a column for each machine, so `--rows` has no effect");
  if (options.header == false)
    warnings.emplace_back("the header is made of words, so `--header` has no effect");
  note_unused(Rows(table.rows()).first(header), warnings);
  Columns columns = rows_as_jobs(table, table.rows()[header], header + 1);
  take_sections(columns, options, warnings);
  return columns;
}

}  // namespace flowlag
