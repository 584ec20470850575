// What stands below a headed table under a caption of its own, such as due dates or a second table.
#pragma once

#include "io/jobs/columns.hpp"
#include "io/read_options.hpp"

namespace flowlag {

/// Takes such sections out of the rows. One with a number or a row for each job gives columns, and
/// any other a warning. Changes nothing if a row among them could be a further job.
void take_sections(Columns& columns, const ReadOptions& options, Warnings& warnings);

}  // namespace flowlag
