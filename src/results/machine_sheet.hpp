// What an operator gets: one machine's work, by day.
#pragma once

#include "flowlag/schedule.hpp"
#include "results/sheets.hpp"

namespace flowlag {

/// Of machine 0 or 1. Work that had ended by `now` is left out.
void add_machine_sheet(WorkbookWriter& book, const Input& input, const Solution& solution,
                       const std::optional<Clock>& clock, std::size_t machine,
                       std::optional<Time> now);

/// A `limit` at midnight shows as the day that it ends.
void add_time(SheetWriter& sheet, const Clock& clock, Time time, SheetWriter::Day shown,
              bool limit = false);
void add_kept(SheetWriter& sheet, const Input& input, JobId job);
[[nodiscard]] std::size_t name_width(const Input& input);
[[nodiscard]] std::size_t width_of(const KeptColumn& column);

}  // namespace flowlag
