#include "results/csv.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/escape.hpp"
#include "results/schedule_columns.hpp"

namespace flowlag {

void write_schedule_csv(const Sink& sink, const Input& input, const Result& result,
                        const Occasion& occasion) {
  const std::optional<Clock>& clock = occasion.clock;
  // In headings the settings outlast any sorting and deleting of rows.
  const std::string settings = settings_json(input, result, occasion, true);
  const std::vector<std::string_view> pieces = cell_sized(settings);
  const auto columns = schedule_columns(input);
  write_for_spreadsheets(sink, [&](const Sink& rows) {
    std::string row = "job";
    for (const ScheduleColumn& column : columns) row += fmt::format(",{}", column.name);
    for (const KeptColumn& kept : input.kept) row += ',' + csv_field(heading_of(kept));
    for (const std::string_view piece : pieces)
      row += ',' + csv_quoted(fmt::format("{}{}", settings_mark, piece));
    rows(row + '\n');
    for (const ScheduledJob& entry : result.schedule) {
      const Job& job = input.instance.jobs()[entry.job];
      row = csv_field(job.name);
      for (const ScheduleColumn& column : columns) {
        row += ',';
        const std::optional<Time> value = column.value(entry);
        if (!value) continue;
        if (!clock || column.kind == ScheduleColumn::number) {
          row += column.scale.text(*value);
        } else {
          row += column.kind == ScheduleColumn::limit ? clock->limit_text(*value)
                                                      : clock->text(*value);
        }
      }
      for (const KeptColumn& kept : input.kept) {
        const std::string& cell = kept.cells[entry.job];
        row += ',' + (is_plain_number(cell) ? cell : csv_field(cell));
      }
      rows(row + std::string(pieces.size(), ',') + '\n');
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
