#include "io/reader.hpp"

#include <algorithm>

#include "io/containers/delimited.hpp"
#include "io/containers/workbook.hpp"
#include "io/errors.hpp"
#include "io/files.hpp"
#include "io/jobs/job_table.hpp"
#include "io/layouts/benchmark.hpp"
#include "io/layouts/columns.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

void check_options(const ReadOptions& options) {
  if (!options.decimal.empty() && options.decimal != "point" && options.decimal != "comma") {
    throw InputError("decimal must be point or comma");
  }
  if (!options.rows.empty() && options.rows != "jobs" && options.rows != "machines") {
    throw InputError("rows must be jobs or machines");
  }
}

Input from_table(const Table& table, const ReadOptions& options,
                 std::vector<std::string> warnings) {
  if (options.instance.value_or(1) != 1 || !options.machines.empty() || options.lag_machine) {
    warnings.emplace_back(
        "this is a table of jobs, so --instance, --machines and --lag-machine have no effect");
  }
  return read_job_table(table, options, std::move(warnings));
}

}  // namespace

Input parse_input(std::string_view bytes, const ReadOptions& options) {
  check_options(options);
  std::vector<std::string> warnings;
  if (bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw InputError("this is an old or an encrypted Excel file; save it as .xlsx or CSV");
  }
  if (bytes.starts_with("PK\x03\x04")) {
    const Table table = read_sheet(bytes, options.sheet, [](const Table& sheet) {
      const auto top =
          std::span(sheet.rows()).first(std::min(sheet.rows().size(), header_search_rows));
      return std::any_of(top.begin(), top.end(), is_job_header);
    });
    return from_table(table, options, table.warnings);
  }
  if (!options.sheet.empty())
    warnings.emplace_back("this is no workbook, so --sheet has no effect");
  const std::string text = decode(bytes);
  if (std::optional<Input> input = read_benchmark(text, options)) return std::move(*input);
  return from_table(split_table(text, is_job_header), options, warnings);
}

Input read_input(const std::filesystem::path& path, const ReadOptions& options) {
  const std::string name = display_name(path);
  Input input = naming_file(name, [&] { return parse_input(read_bytes(path), options); });
  for (std::string& warning : input.warnings) warning.insert(0, name + ": ");
  return input;
}

}  // namespace flowlag
