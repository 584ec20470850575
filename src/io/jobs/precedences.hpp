// The jobs that must come earlier, by the column "after" and by --before.
#pragma once

#include "io/jobs/book_cells.hpp"

namespace flowlag {

/// Each once. The cells name jobs by their names, or all by another column that tells them apart.
/// Of the `departed` in the options, only those stay that are gone and named.
[[nodiscard]] std::vector<Precedence> read_precedences(const BookColumns& columns,
                                                       ReadOptions& options,
                                                       const std::vector<DecimalJob>& jobs,
                                                       Faults& faults);

}  // namespace flowlag
