#include "io/layouts/layout.hpp"

#include <algorithm>

#include "io/layouts/across.hpp"
#include "io/layouts/bare.hpp"
#include "io/layouts/headed.hpp"
#include "io/layouts/matrix.hpp"
#include "io/layouts/operations.hpp"
#include "io/layouts/rows.hpp"

namespace flowlag {
namespace {

// From the layouts that words prove to those that only the shape of the numbers suggests.
Columns first_layout_that_fits(Table& table, const ReadOptions& options, Warnings& warnings) {
  const std::optional<std::size_t> header = find_header(table, options);
  // The sections after a matrix may have captions such as M1.
  if (header.value_or(SIZE_MAX) > 2 && opens_with_matrix(table, options))
    return sized_matrix(table, options, warnings).value();
  if (auto columns = headed_operations(table, options, warnings)) return std::move(*columns);
  if (!header || options.rows == "machines" || could_list_jobs(table.rows()[*header])) {
    if (auto columns = jobs_across(table, options, header.has_value(), warnings))
      return std::move(*columns);
  }
  if (header) return headed_table(table, *header, options, warnings);
  if (auto columns = sized_matrix(table, options, warnings)) return std::move(*columns);
  return bare_table(table, 0, options, warnings);
}

}  // namespace

bool is_header(const Row& row, const ReadOptions& options) {
  return heads_jobs(row, options) || heads_operations(row, options);
}

bool names_its_times(const Table& table, const ReadOptions& options) {
  const Rows top = top_of(table);
  return std::any_of(top.begin(), top.end(),
                     [&](const Row& row) { return is_header(row, options); }) ||
         labels_its_machines(table, options);
}

Columns find_columns(Table table, const ReadOptions& options, Warnings& warnings) {
  Columns columns = first_layout_that_fits(table, options, warnings);
  if (options.instance.value_or(1) != 1 && columns.instances_in_file == 1)
    warnings.emplace_back("this is a single table, so `--instance` has no effect");
  return columns;
}

}  // namespace flowlag
