#include "io/results/csv.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/escape.hpp"
#include "io/results/schedule_columns.hpp"

namespace flowlag {

void write_schedule_csv(const Sink& sink, const Input& input, const Solution& solution,
                        const std::optional<Clock>& clock) {
  const auto columns = schedule_columns(input);
  write_for_spreadsheets(sink, [&](const Sink& rows) {
    std::string row = "job";
    for (const ScheduleColumn& column : columns) row += fmt::format(",{}", column.name);
    for (const KeptColumn& kept : input.kept) row += ',' + csv_field(heading_of(kept));
    rows(row + '\n');
    for (const ScheduledJob& entry : solution.schedule) {
      const Job& job = input.instance.jobs()[entry.job];
      row = csv_field(job.name);
      for (const ScheduleColumn& column : columns) {
        row += ',';
        if (const auto value = column.value(entry))
          row += clock && column.is_moment ? clock->text(*value) : column.scale.text(*value);
      }
      for (const KeptColumn& kept : input.kept) {
        const std::string& cell = kept.cells[entry.job];
        row += ',' + (is_plain_number(cell) ? cell : csv_field(cell));
      }
      rows(row + '\n');
    }
  });
}

void write_for_spreadsheets(const Sink& sink, const Content& csv) {
  bool ascii = true;
  csv([&](std::string_view piece) {
    ascii = ascii && std::ranges::all_of(piece, [](unsigned char byte) { return byte < 0x80; });
  });
  if (!ascii) sink("\uFEFF");
  csv(sink);
}

}  // namespace flowlag
