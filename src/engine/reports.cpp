#include "engine/reports.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/channel.hpp"

namespace flowlag::engine {

Planned run_with_reports(Solving& solving) {
  constexpr double pause = 0.05;  // seconds
  const Scale scale = solving.input().objective_scale();
  double next = 0;
  solving.options().on_progress = [&](const Progress& now) {
    if (now.seconds < next) return;
    next = now.seconds + pause;
    tell(
        "report",
        fmt::format(
            R"({{"seconds": {:.3f}, "objective": {}, "lower_bound": {}, "gap": {}, "nodes": {}, "sequence": [{}]}})",
            now.seconds, scale.text(now.objective), scale.text(now.lower_bound), now.gap, now.nodes,
            fmt::join(now.sequence, ",")));
  };
  return solving.run();
}

Planned salvage(Solving& solving, std::string_view report, StopReason reason) {
  if (report.empty()) return solving.salvage(std::nullopt, reason);
  const Json last = parse_json(report);
  Sequence sequence;
  for (const Json& job : last.at("sequence")) sequence.push_back(static_cast<JobId>(job.whole()));
  return solving.salvage(
      Progress{.seconds = last.at("seconds").real(),
               .lower_bound = last.at("lower_bound").whole(solving.input().objective_scale()),
               .nodes = static_cast<std::uint64_t>(last.at("nodes").whole()),
               .cause = {},
               .sequence = sequence},
      reason);
}

}  // namespace flowlag::engine
