#include "cli/outputs.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "cli/console.hpp"
#include "cli/result_text.hpp"
#include "io/results/csv.hpp"
#include "io/results/plan_workbook.hpp"
#include "io/results/result_json.hpp"
#include "io/results/sequence_text.hpp"
#include "io/text.hpp"
#include "proof/proof_log.hpp"
#include "system/files.hpp"
#include "system/process.hpp"

namespace flowlag::cli {
namespace {

std::string extension_of(const std::filesystem::path& path) {
  return lower_case(path.extension().string());
}

Status write_or_complain(const std::optional<Output>& output, const Content& content) {
  try {
    if (output) output->write(content, [] { return signals_caught() > 0; });
    return success;
  } catch (const std::system_error& error) {
    const bool gave_up = error.code() == std::errc::operation_canceled;
    complain("error",
             fmt::format("{}; the result follows on standard output",
                         gave_up ? "nothing reads " + output->path().string() : error.what()));
    return gave_up ? interrupted : bad_input;
  }
}

}  // namespace

Outputs::Outputs(const Source& source, const SolveArguments& arguments)
    : source_(source),
      inputs_{source.file == "-" ? "/dev/stdin" : source.file},
      gantt_rows_(arguments.gantt_rows.value_or(GanttRows::fitting)) {
  if (arguments.gantt_rows && !arguments.gantt)
    throw InputError("--gantt-by needs --gantt FILE.svg");
  for (const auto& jobs : {arguments.start, arguments.fixed.first, arguments.fixed.last,
                           arguments.replan, arguments.sequence, arguments.against}) {
    if (jobs && names_a_file(*jobs)) inputs_.push_back(path_of(*jobs));
  }
  for (const std::filesystem::path& path : arguments.outputs)
    results_.push_back(checked(path, ".json, .csv or .xlsx"));
  if (arguments.gantt) chart_ = checked(*arguments.gantt, ".svg");
  if (arguments.proof) proof_ = checked(*arguments.proof, "");
  if (arguments.checkpoint) {
    checkpoint.emplace(*arguments.checkpoint);
    static_cast<void>(checked(*arguments.checkpoint, ""));
  }
}

Status Outputs::deliver(const Input& input, const Result& result, const Occasion& occasion,
                        const ProofLog* proof) const {
  const Status written = write(input, result, occasion, proof);
  print([&](const Sink& sink) {
    if (source_.json || written != success)
      return write_result_json(sink, input, result, {}, occasion);
    sink(heading(source_, input));
    write_result_text(sink, input, result, occasion);
  });
  if (written != success) return written;
  if (result.stop_reason == StopReason::interrupted) return interrupted;
  if (result.has_schedule()) return success;
  return result.infeasible() ? no_plan_exists : no_plan_found;
}

Status Outputs::write(const Input& input, const Result& result, const Occasion& occasion,
                      const ProofLog* proof) const {
  const auto if_any = [&](const std::optional<Output>& output, const Content& content) {
    if (!output || result.has_schedule()) return write_or_complain(output, content);
    std::error_code unknown;
    complain("warning", fmt::format("there is no plan, so {} is {}", output->path().string(),
                                    is_regular_file(output->path(), unknown) ? "left as it was"
                                                                             : "not written"));
    return success;
  };
  Status first = success;
  for (const Output& output : results_) {
    const std::string extension = extension_of(output.path());
    const Content content = [&](const Sink& sink) {
      if (extension == ".xlsx") return sink(plan_workbook(input, result, occasion));
      if (extension == ".csv") return write_schedule_csv(sink, input, result, occasion);
      write_result_json(sink, input, result, {}, occasion);
    };
    first = std::max(first, extension == ".csv" || extension == ".xlsx"
                                ? if_any(output, content)
                                : write_or_complain(output, content));
  }
  const Status second = if_any(chart_, [&](const Sink& sink) {
    write_gantt_svg(
        sink, {input, result, occasion.given ? std::nullopt : std::optional(result.lower_bound),
               gantt_rows_, occasion.clock,
               condition_text(result.first.size(), result.last.size()) + breaches_text(occasion),
               occasion.given, occasion.past ? std::optional(occasion.past->now) : std::nullopt});
  });
  if (proof_ && proof == nullptr)
    complain("warning", "all jobs have started, so there is nothing to prove");
  const Status third = write_or_complain(proof ? proof_ : std::nullopt,
                                         [&](const Sink& sink) { proof->write(sink); });
  try {
    if (checkpoint) checkpoint->require_saved();
  } catch (const std::system_error& error) {
    complain("error", fmt::format("{}; the result follows on standard output", error.what()));
    return bad_input;
  }
  return std::max({first, second, third});
}

Output Outputs::checked(const std::filesystem::path& path, std::string_view endings) const {
  const auto allowed = words_of(endings, ", ");
  if (path == "-" && allowed.empty()) throw InputError("a proof needs a file of its own, not -");
  if (path == "-" || (path.has_extension() && !allowed.empty() &&
                      std::ranges::count(allowed, extension_of(path)) == 0)) {
    throw InputError(fmt::format("{}: the name must end in {}", path.string(), endings));
  }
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

}  // namespace flowlag::cli
