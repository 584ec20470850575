#include "io/results/csv.hpp"

#include <fmt/core.h>

#include "io/escape.hpp"
#include "io/text.hpp"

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

std::string schedule_csv(const Input& input, const Solution& solution) {
  const Scale scale = input.scale;
  std::string text = "job,start1,end1,start2,end2\n";
  for (const ScheduledJob& entry : solution.schedule) {
    text += fmt::format("{},{},{},{},{}\n", csv_field(input.instance.jobs()[entry.job].name),
                        scale.text(entry.start1), scale.text(entry.end1), scale.text(entry.start2),
                        scale.text(entry.end2));
  }
  // Without a byte order mark, Excel takes UTF-8 for the local code page.
  return character_count(text) == text.size() ? text : "\uFEFF" + text;
}

}  // namespace flowlag
