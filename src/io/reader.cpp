#include "io/reader.hpp"

#include <utility>

#include "io/containers/delimited.hpp"
#include "io/containers/json_table.hpp"
#include "io/containers/workbook.hpp"
#include "io/errors.hpp"
#include "io/files.hpp"
#include "io/jobs/book.hpp"
#include "io/jobs/column_flag.hpp"
#include "io/jobs/jobs.hpp"
#include "io/jobs/ready_flag.hpp"
#include "io/layouts/layout.hpp"
#include "io/layouts/operations.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

// Each form of the content is let go once the next is made, since each may take 64 MB.
std::string taken(std::string& content) {
  return std::move(content);
}

}  // namespace

Table open_container(std::string bytes, const ReadOptions& options) {
  if (bytes.starts_with("\xD0\xCF\x11\xE0"))
    throw InputError("this is an old or an encrypted Excel file; save it as .xlsx or CSV");
  const auto has_jobs = [&](const Table& table) { return names_its_times(table, options); };
  if (bytes.starts_with("PK\x03\x04"))
    return read_sheet(bytes, options.sheet, has_jobs, options.hidden_rows);
  std::string text = to_utf8(taken(bytes));
  Table table;
  if (starts_as_json(text)) {
    const Json json = parse_json_lines(taken(text));
    table = json_table(json, [&](const Row& per_record, const Row& per_item) {
      return !is_header(per_record, options) && heads_operations(per_item, options) &&
             !chosen_number(chosen_for(options, "p1"));
    });
  } else {
    std::string lines = decode(taken(text));
    table = split_table(std::move(lines), [&](const Row& row) { return is_header(row, options); });
  }
  if (!options.sheet.empty())
    table.warnings.emplace_back("this is no workbook, so --sheet has no effect");
  return table;
}

void check_options(const ReadOptions& options) {
  if (!options.decimal.empty() && options.decimal != "point" && options.decimal != "comma")
    throw InputError("decimal must be point or comma");
  if (!options.rows.empty() && options.rows != "jobs" && options.rows != "machines")
    throw InputError("rows must be jobs or machines");
  if (!options.hidden_rows.empty() && options.hidden_rows != "read" &&
      options.hidden_rows != "skip")
    throw InputError("hidden rows must be read or skip");
  if (!options.unit.empty()) static_cast<void>(unit_named(options.unit));
  check_ready_flag(options.ready);
  check_column_flag(options);
  check_book_flags(options);
}

Input read_table(Table table, const ReadOptions& options) {
  check_options(options);
  Warnings warnings = std::move(table.warnings);
  const Columns columns = find_columns(std::move(table), options, warnings);
  return read_jobs(columns, options, std::move(warnings));
}

Input parse_input(std::string bytes, const ReadOptions& options) {
  Table table = open_container(std::move(bytes), options);
  return read_table(std::move(table), options);
}

Input parse_named(const std::string& name, std::string bytes, const ReadOptions& options) {
  Input input = naming_file(name, [&] { return parse_input(std::move(bytes), options); });
  for (std::string& warning : input.warnings) warning.insert(0, name + ": ");
  return input;
}

Input read_input(const std::filesystem::path& path, const ReadOptions& options) {
  const std::string name = display_name(path);
  return parse_named(name, naming_file(name, [&] { return read_bytes(path); }), options);
}

}  // namespace flowlag
