// The release dates, due dates and deadlines of an order book that are moments, and no durations.
#pragma once

#include "io/jobs/book_cells.hpp"

namespace flowlag {

/// Sets what the numbers and the times such as 09:15 are in each column of dates. `beside_colons`
/// says that the machines' times have colons too. Throws InputError if that is in doubt.
void find_date_forms(BookColumns& columns, std::size_t jobs, const ReadOptions& options,
                     bool beside_colons);

[[nodiscard]] inline bool holds_durations(const BookColumn& column) {
  return column.numbers == "durations" && !column.times_of_day;
}

/// The jobs must hold the cells of the columns with durations already. Throws InputError.
void read_dates(const BookColumns& columns, const Timeline& timeline, const ReadOptions& options,
                char mark, std::vector<DecimalJob>& jobs, Warnings& warnings, Faults& faults);

}  // namespace flowlag
