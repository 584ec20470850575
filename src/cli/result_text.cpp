#include "cli/result_text.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/escape.hpp"
#include "io/results/figures.hpp"
#include "io/results/result_json.hpp"
#include "io/results/sequence_text.hpp"

namespace flowlag::cli {
namespace {

std::string verdict_of(const Result& result, Scale scale) {
  const std::string condition = condition_text(result.first.size(), result.last.size());
  if (result.optimal()) return "proved optimal" + condition;
  std::string reason(name_of(result.stop_reason));
  std::replace(reason.begin(), reason.end(), '_', ' ');
  return fmt::format("not proved optimal (stopped: {})\nLower bound  {}{}, a gap of {:.3g}%",
                     reason, scale.text(result.lower_bound), condition, 100 * result.gap);
}

}  // namespace

void write_result_text(const Sink& sink, const Input& input, const Result& result,
                       const std::optional<Clock>& clock) {
  const Scale scale = input.scale;
  sink(fmt::format("Total completion time  {}, {}\nSequence ", scale.text(result.objective),
                   verdict_of(result, scale)));
  for (const JobId job : result.sequence)
    sink(' ' + printable(join_names({input.instance.jobs()[job].name})));
  const Figures figures = figures_of(input, result);
  sink(fmt::format("\nFile order  {}; the plan saves {:.1f}%\n", scale.text(figures.file_order),
                   figures.saving_percent));
  sink(fmt::format("Makespan  {}{}; mean completion time {:.{}f}\n", scale.text(result.makespan()),
                   clock ? ", at " + clock->text(result.makespan()) : "", figures.mean_completion,
                   scale.places + 1));
  sink(fmt::format("Idle  {} on machine 1, {} on machine 2\n", scale.text(figures.idle[0]),
                   scale.text(figures.idle[1])));
  sink(fmt::format("H1 {}, LB_pmtn {}; {} nodes in {:.2f} s on {} thread{}\n",
                   result.h1 ? scale.text(*result.h1) : "cut short", scale.text(result.lb_pmtn),
                   result.nodes, result.seconds, result.threads, result.threads == 1 ? "" : "s"));
}

}  // namespace flowlag::cli
