// The commands solve and schedule.
#include <algorithm>

#include <fmt/format.h>
#include <tbb/global_control.h>

#include "app/scheduling.hpp"
#include "app/solving.hpp"
#include "cli/console.hpp"
#include "model/recurrence.hpp"
#include "results/result_json.hpp"
#include "results/summary.hpp"
#include "system/files.hpp"
#include "system/memory.hpp"
#include "system/process.hpp"
#include "system/resources.hpp"
#include "system/terminal.hpp"

namespace flowlag::cli {
namespace {

namespace fs = std::filesystem;

// A short run shows nothing. A log gets a row for each better schedule and each new cause, and
// otherwise at most one a second.
class ProgressPrinter {
 public:
  explicit ProgressPrinter(Scale scale) : scale_(scale) {}

  void operator()(const Progress& now) {
    if (!now.cause.empty()) cause_ = now.cause;
    const bool news = now.objective != shown_.objective || cause_ != shown_.cause;
    const double pause =
        line_.live() || news ? 0.1 : (now.lower_bound != shown_.lower_bound ? 1 : 10);
    if (now.seconds < 0.5 || now.seconds < shown_.seconds + pause) return;
    line_.show(fmt::format("{:6.1f} s  best {}  bound {}  gap {:.4f}%  nodes {}  {}", now.seconds,
                           now.objective < unbounded ? scale_.text(now.objective) : "none",
                           scale_.text(now.lower_bound), 100 * now.gap, now.nodes, cause_));
    shown_ = now;
    shown_.cause = cause_;
  }

 private:
  Scale scale_;
  StatusLine line_;
  Progress shown_;
  std::string_view cause_;
};

// What the solver may take of a limit that is for the whole process.
double solver_memory(double limit, const Instance& instance, double inputs_by_reading) {
  const double names = name_memory(instance);
  MemoryNeed{least_memory(instance.size()) + names, inputs_by_reading}.require(limit);
  release_freed_memory();
  return std::max(limit - names, limit / 8);
}

// Reading from a terminal or a pipe can take for ever.
bool reads_only_files(const Arguments& arguments) {
  std::error_code ignored;
  const auto is_stream = [&](const std::optional<GivenPlan>& jobs) {
    return jobs && fs::is_other(path_of(jobs->text), ignored);
  };
  const Request& request = arguments.request;
  return arguments.file != "-" && fs::is_regular_file(arguments.file, ignored) &&
         !is_stream(request.start) && !is_stream(request.replan) && !is_stream(request.first) &&
         !is_stream(request.last);
}

Planned run_with_progress(Solving& solving, bool quiet) {
  Options& options = solving.options();
  ProgressPrinter printer(solving.input().objective_scale());
  if (!quiet) options.on_progress = std::ref(printer);
  std::optional<tbb::global_control> more_than_cores;
  if (options.threads > 0)
    more_than_cores.emplace(tbb::global_control::max_allowed_parallelism, options.threads);
  return solving.run();
}

bool was_signalled() {
  return signals_caught() > 0;
}

// If a file has failed, the JSON is printed whatever was asked.
Status deliver(const Arguments& arguments, const std::string& file, const Planned& planned,
               const Written& written) {
  warn(written.warnings);
  Status status = success;
  for (const std::system_error& failure : written.failures) {
    complain("error", fmt::format("{}; the result follows on standard output", failure.what()));
    status =
        std::max(status, failure.code() == std::errc::operation_canceled ? interrupted : bad_input);
  }
  const Result& result = planned.result;
  print([&](const Sink& sink) {
    if (!arguments.json && status == success) return write_summary(sink, file, planned);
    write_result_json(sink, *planned.input, result, planned.occasion);
  });
  if (status != success) return status;
  if (result.stop_reason == StopReason::interrupted) return interrupted;
  if (result.has_schedule()) return success;
  return result.infeasible() ? no_plan_exists : no_plan_found;
}

}  // namespace

Status solve(const Arguments& arguments) {
  reserve_standard_streams();
  exit_on_signals();
  if (reads_only_files(arguments)) catch_signals();
  const double peak_before = peak_memory();
  const Source source(arguments.file);
  Solving solving(source, arguments.request);
  warn(solving.warnings());
  Options& options = solving.options();
  options.cancel = catch_signals();
  if (const std::optional<double> limit = options.memory_limit) {
    options.memory_limit = naming_file(source.name(), [&] {
      return solver_memory(*limit, solving.input().instance, peak_memory() - peak_before);
    });
  }
  const Planned planned = run_with_progress(solving, arguments.quiet);
  return deliver(arguments, source.name(), planned, solving.write(planned, was_signalled));
}

Status schedule(const Arguments& arguments) {
  reserve_standard_streams();
  const Source source(arguments.file);
  const Outputs outputs(source, arguments.request);
  const auto [planned, warnings] = flowlag::schedule(source, arguments.request);
  warn(planned.input->warnings);
  warn(warnings);
  return deliver(arguments, source.name(), planned, outputs.write(planned, nullptr, was_signalled));
}

}  // namespace flowlag::cli
