#include "app/outputs.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/instance_csv.hpp"
#include "io/text.hpp"
#include "proof/proof_log.hpp"
#include "results/csv.hpp"
#include "results/figures.hpp"
#include "results/plan_workbook.hpp"
#include "results/result_json.hpp"
#include "results/sequence_text.hpp"
#include "system/files.hpp"

namespace flowlag {
namespace {

std::string ending_of(const std::filesystem::path& path) {
  return lower_case(path.extension().string());
}

void require_ending(const std::filesystem::path& path, std::string_view endings) {
  if (std::ranges::count(words_of(endings, ", "), ending_of(path)) == 0 || !path.has_extension())
    throw InputError(fmt::format("{}: the name must end in {}", path.string(), endings));
}

bool needs_schedule(std::string_view ending) {
  return ending == ".csv" || ending == ".xlsx" || ending == ".svg";
}

// JSON, unless the ending says otherwise.
Content content_for(const Planned& planned, std::string ending, GanttRows rows) {
  return [&planned, ending = std::move(ending), rows](const Sink& sink) {
    const auto& [input, result, occasion] = planned;
    if (ending == ".xlsx") return sink(plan_workbook(*input, result, occasion));
    if (ending == ".csv") return write_schedule_csv(sink, *input, result, occasion);
    if (ending == ".svg") return write_gantt_svg(sink, chart_of(planned, rows));
    write_result_json(sink, *input, result, occasion);
  };
}

}  // namespace

Outputs::Outputs(const Source& source, const Request& request)
    : gantt_rows_(gantt_rows(request.gantt_by)) {
  if (!request.gantt_by.empty() && !request.gantt)
    throw InputError("`--gantt-by` needs `--gantt FILE.svg`");
  if (!source.path().empty())
    inputs_.push_back(source.path() == "-" ? "/dev/stdin" : source.path());
  for (const auto* const given : {&request.start, &request.first, &request.last, &request.replan,
                                  &request.sequence, &request.against}) {
    if (*given && names_a_file((*given)->text)) inputs_.push_back(path_of((*given)->text));
  }
  for (const std::filesystem::path& path : request.outputs)
    results_.push_back(checked(path, ".json, .csv or .xlsx"));
  if (request.gantt) chart_ = checked(*request.gantt, ".svg");
  if (request.proof) proof_ = checked(*request.proof, "");
  if (request.checkpoint) static_cast<void>(checked(*request.checkpoint, ""));
}

Written Outputs::write(const Planned& planned, const ProofLog* proof, const GiveUp& give_up) const {
  Written written;
  const auto attempt = [&](const Output& output, const Content& content) {
    try {
      output.write(content, give_up);
    } catch (const std::system_error& error) {
      const bool gave_up = error.code() == std::errc::operation_canceled;
      written.failures.push_back(
          gave_up ? std::system_error(error.code(), "nothing reads " + output.path().string())
                  : error);
    }
  };
  const auto write_as = [&](const Output& output, const std::string& ending) {
    if (planned.result.has_schedule() || !needs_schedule(ending))
      return attempt(output, content_for(planned, ending, gantt_rows_));
    std::error_code unknown;
    written.warnings.push_back(
        fmt::format("there is no plan, so {} is {}", output.path().string(),
                    is_regular_file(output.path(), unknown) ? "left as it was" : "not written"));
  };
  for (const Output& output : results_) write_as(output, ending_of(output.path()));
  if (chart_) write_as(*chart_, ".svg");
  if (proof_ && proof != nullptr) attempt(*proof_, [&](const Sink& sink) { proof->write(sink); });
  if (proof_ && proof == nullptr)
    written.warnings.emplace_back("all jobs have started, so there is nothing to prove");
  return written;
}

// A path without an ending may be a pipe or a device.
Output Outputs::checked(const std::filesystem::path& path, std::string_view endings) const {
  if (path == "-" && endings.empty())
    throw InputError("a proof or a checkpoint needs a file of its own, not -");
  if (path == "-" || (path.has_extension() && !endings.empty())) require_ending(path, endings);
  Output output(path);
  const auto clashes = [&](const auto& other) { return output.clashes_with(other); };
  if (std::ranges::any_of(inputs_, clashes) || std::ranges::any_of(results_, clashes) ||
      (chart_ && clashes(*chart_)) || (proof_ && clashes(*proof_))) {
    throw InputError(fmt::format("{}: this run already uses that file, and will not overwrite it",
                                 path.string()));
  }
  output.require_writable();
  return output;
}

GanttRows gantt_rows(std::string_view by) {
  if (by.empty()) return GanttRows::fitting;
  return by == "machine" ? GanttRows::machine : GanttRows::job;
}

void write_plan(const Planned& planned, const std::filesystem::path& path, GanttRows rows) {
  require_ending(path, ".json, .csv, .xlsx or .svg");
  if (!planned.result.has_schedule() && needs_schedule(ending_of(path)))
    throw InputError(path.string() + ": there is no plan to write, but only a result as .json");
  Output(path).write(content_for(planned, ending_of(path), rows));
}

std::vector<std::string> write_jobs(const Input& input, const std::filesystem::path& path) {
  require_ending(path, ".csv");
  const std::string text = instance_csv(input);
  Output(path).write([&](const Sink& sink) { write_for_spreadsheets(sink, content_of(text)); });
  std::vector<std::string> warnings = left_out_of_csv(input);
  if (input.instance.lags() == LagKind::exact)
    warnings.emplace_back("a file holds no kind of lag; give `--lags exact` again when you use it");
  const bool has_due_dates = book_parts(input).due_dates;
  const Objective objective = input.instance.rules().objective;
  if (objective != (has_due_dates ? Objective::tardiness : Objective::completion)) {
    warnings.push_back(
        fmt::format("a file holds no objective; give `--objective {}` again when you use it",
                    name_of(objective)));
  }
  return warnings;
}

std::vector<std::string> left_out_of_csv(const Input& input) {
  std::vector<std::string> warnings;
  if (input.instance.ready() != Ready{})
    warnings.emplace_back("a file holds no ready times; give `--ready` again when you use it");
  if (const Rules& rules = input.instance.rules(); !rules.hours1.empty() || !rules.hours2.empty())
    warnings.emplace_back("a file holds no working hours; give their flags again when you use it");
  if (!input.asked.book.weights.empty())
    warnings.emplace_back(
        "the weights are written as mapped; leave `--weights` out when you use them");
  return warnings;
}

}  // namespace flowlag
