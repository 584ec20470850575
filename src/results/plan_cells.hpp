// The numbers and dates in the cells of a plan.
#pragma once

#include "io/containers/table.hpp"
#include "results/plan.hpp"

namespace flowlag {

/// The column of each of a row's times, or SIZE_MAX.
using TimeColumns = std::array<std::size_t, 6>;

/// `body` has a row for each of the plan's. Throws InputError, and leaves the plan not `timed`.
void read_plan_times(Plan& plan, const std::vector<const Row*>& body, const TimeColumns& columns,
                     char separator, const ReadOptions& given);

/// Does nothing unless the table is the summary of one of our workbooks. Throws InputError.
void read_plan_summary(Plan& plan, const Table& table, const ReadOptions& given);

}  // namespace flowlag
