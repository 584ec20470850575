// Which rows below a header are jobs, and not comments, footnotes or totals.
#pragma once

#include "io/jobs/survey.hpp"

namespace flowlag {

/// Warns of each row with content that it leaves out. Throws InputError for a row of the wrong
/// length, and for one that could be a job as well as a total.
[[nodiscard]] std::vector<const Row*> job_rows(const Columns& columns, Rows body,
                                               const Places& places, char mark,
                                               const ReadOptions& options, Warnings& warnings);

}  // namespace flowlag
