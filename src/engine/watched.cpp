#include "engine/watched.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/json.hpp"
#include "search/monitor.hpp"
#include "solver/solve.hpp"
#include "system/terminal.hpp"

namespace flowlag::engine {

Result solve_watched(const Input& input, Options options, ProofLog* proof) {
  constexpr double pause = 0.05;  // seconds
  const Scale scale = input.objective_scale();
  double next = 0;
  options.threads = 1;
  options.on_progress = [&](const Progress& now) {
    if (now.seconds < next) return;
    next = now.seconds + pause;
    const std::string report = fmt::format(
        R"({{"seconds": {:.3f}, "objective": {}, "lower_bound": {}, "gap": {}, "nodes": {}, "sequence": [{}]}})"
        "\n",
        now.seconds, scale.text(now.objective), scale.text(now.lower_bound), now.gap, now.nodes,
        fmt::join(now.sequence, ","));
    write_to(Stream::error, content_of(report), nullptr);
  };
  return solve(input.instance, options, {}, proof);
}

Result salvage(const Input& input, Options options, std::string_view report, StopReason reason) {
  const std::optional<Json> last =
      report.empty() ? std::nullopt : std::optional(parse_json(report));
  options.threads = 1;
  options.time_limit = 0;
  if (last) {
    options.start.clear();
    for (const Json& job : last->at("sequence"))
      options.start.push_back(static_cast<JobId>(job.whole()));
  }
  Result result = solve(input.instance, options);
  if (last) {
    result.lower_bound =
        std::max(result.lower_bound, last->at("lower_bound").whole(input.objective_scale()));
    result.gap = gap_between(result.objective, result.lower_bound);
    result.nodes = last->at("nodes").whole();
    result.seconds = last->at("seconds").real();
    result.history = {{result.seconds, result.objective, result.lower_bound}};
  }
  result.stop_reason = result.optimal() || result.infeasible() ? StopReason::proved : reason;
  return result;
}

}  // namespace flowlag::engine
