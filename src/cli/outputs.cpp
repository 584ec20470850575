#include "cli/outputs.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "cli/console.hpp"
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
    : inputs_{source.file == "-" ? "/dev/stdin" : source.file},
      gantt_rows_(arguments.gantt_rows.value_or(GanttRows::machine)) {
  if (arguments.gantt_rows && !arguments.gantt)
    throw InputError("--gantt-by needs --gantt FILE.svg");
  for (const auto& jobs : {arguments.start, arguments.fixed.first, arguments.fixed.last}) {
    if (jobs && names_a_file(*jobs)) inputs_.push_back(path_of(*jobs));
  }
  if (arguments.output) result_ = checked(*arguments.output, ".json, .csv or .xlsx");
  if (arguments.gantt) chart_ = checked(*arguments.gantt, ".svg");
  if (arguments.proof) proof_ = checked(*arguments.proof, "");
  if (arguments.checkpoint) {
    checkpoint.emplace(*arguments.checkpoint);
    static_cast<void>(checked(*arguments.checkpoint, ""));
  }
}

Status Outputs::write(const Input& input, const Result& result, const std::optional<Clock>& clock,
                      const ProofLog* proof) const {
  const auto if_any = [&](const std::optional<Output>& output, const Content& content) {
    if (!output || result.has_schedule()) return write_or_complain(output, content);
    std::error_code unknown;
    complain("warning", fmt::format("there is no plan, so {} is {}", output->path().string(),
                                    is_regular_file(output->path(), unknown) ? "left as it was"
                                                                             : "not written"));
    return success;
  };
  const Content plan = [&](const Sink& sink) {
    if (extension_of(result_->path()) == ".xlsx") return sink(plan_workbook(input, result, clock));
    write_schedule_csv(sink, input, result, clock);
  };
  const Content json = [&](const Sink& sink) { write_result_json(sink, input, result); };
  const std::string extension = result_ ? extension_of(result_->path()) : "";
  const Status first = extension == ".csv" || extension == ".xlsx"
                           ? if_any(result_, plan)
                           : write_or_complain(result_, json);
  const Status second = if_any(chart_, [&](const Sink& sink) {
    write_gantt_svg(sink, {input, result, result.lower_bound, gantt_rows_, clock,
                           condition_text(result.first.size(), result.last.size())});
  });
  const Status third = write_or_complain(proof_, [&](const Sink& sink) { proof->write(sink); });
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
  if (std::ranges::any_of(inputs_, clashes) || (result_ && clashes(*result_)) ||
      (chart_ && clashes(*chart_)) || (proof_ && clashes(*proof_))) {
    throw InputError(fmt::format("{}: this run already uses that file, and will not overwrite it",
                                 path.string()));
  }
  output.require_writable();
  return output;
}

}  // namespace flowlag::cli
