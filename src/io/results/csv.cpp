#include "io/results/csv.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "io/escape.hpp"

namespace flowlag {

std::string instance_csv(const Input& input) {
  const bool windows = input.instance.lags() == LagKind::window;
  const Scale scale = input.scale;
  std::string text = windows ? "job,p1,lag,max_lag,p2\n" : "job,p1,lag,p2\n";
  for (const Job& job : input.instance.jobs()) {
    text += fmt::format("{},{},{},", csv_field(job.name), scale.text(job.p1), scale.text(job.lag));
    if (windows) text += fmt::format("{},", job.max_lag ? scale.text(*job.max_lag) : "");
    text += fmt::format("{}\n", scale.text(job.p2));
  }
  return text;
}

void write_schedule_csv(const Sink& sink, const Input& input, const Solution& solution) {
  const Scale scale = input.scale;
  write_for_spreadsheets(sink, [&](const Sink& rows) {
    rows("job,start1,end1,start2,end2\n");
    for (const ScheduledJob& entry : solution.schedule) {
      rows(fmt::format("{},{},{},{},{}\n", csv_field(input.instance.jobs()[entry.job].name),
                       scale.text(entry.start1), scale.text(entry.end1), scale.text(entry.start2),
                       scale.text(entry.end2)));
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
