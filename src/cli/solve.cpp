#include <algorithm>
#include <chrono>
#include <tuple>

#include <fmt/format.h>
#include <tbb/global_control.h>

#include "cli/console.hpp"
#include "cli/outputs.hpp"
#include "cli/result_text.hpp"
#include "cli/start.hpp"
#include "io/files.hpp"
#include "io/results/result_json.hpp"
#include "model/recurrence.hpp"
#include "proof/proof_log.hpp"
#include "solver/solve.hpp"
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
bool reads_only_files(const Source& source, const SolveArguments& arguments) {
  std::error_code ignored;
  const auto is_stream = [&](const std::optional<std::string>& jobs) {
    return fs::is_other(path_of(jobs.value_or("")), ignored);
  };
  return source.file != "-" && fs::is_regular_file(source.file, ignored) &&
         !is_stream(arguments.start) && !is_stream(arguments.fixed.first) &&
         !is_stream(arguments.fixed.last);
}

Result run(const Input& input, Options options, bool quiet, ProofLog* proof,
           std::optional<CheckpointFile>& checkpoint) {
  ProgressPrinter printer(input.objective_scale());
  if (!quiet) options.on_progress = std::ref(printer);
  std::optional<tbb::global_control> more_than_cores;
  if (options.threads > 0)
    more_than_cores.emplace(tbb::global_control::max_allowed_parallelism, options.threads);
  if (checkpoint) return checkpoint->solve(input.instance, options, proof);
  return flowlag::solve(input.instance, options, {}, proof);
}

}  // namespace

Status solve(const Source& source, SolveArguments arguments) {
  const auto started = std::chrono::steady_clock::now();
  Options& options = arguments.options;
  check_options(options);
  reserve_standard_streams();
  Outputs outputs(source, arguments);
  const auto proof = arguments.proof ? std::make_unique<ProofLog>() : nullptr;
  exit_on_signals();
  if (reads_only_files(source, arguments)) catch_signals();
  const double peak_before = peak_memory();
  const Input input = load(source);
  std::optional<Clock> clock;
  if (const auto zero = clock_of(source.reading)) clock.emplace(*zero, input);
  std::tie(options.first, options.last) = fixed_of(source, arguments.fixed, input.instance);
  if (arguments.start) options.start = start_of(source, arguments, input.instance);
  options.cancel = catch_signals();
  if (options.memory_limit) {
    options.memory_limit = naming_file(display_name(source.file), [&] {
      return solver_memory(*options.memory_limit, input.instance, peak_memory() - peak_before);
    });
  }
  if (options.time_limit) {
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - started;
    options.time_limit = std::max(0.0, *options.time_limit - spent.count());
  }
  const Result result = run(input, options, arguments.quiet, proof.get(), outputs.checkpoint);
  const Status written = outputs.write(input, result, clock, proof.get());
  print([&](const Sink& sink) {
    if (source.json || written != success) return write_result_json(sink, input, result);
    sink(heading(source, input));
    write_result_text(sink, input, result, clock);
  });
  if (written != success) return written;
  if (result.stop_reason == StopReason::interrupted) return interrupted;
  if (result.has_schedule()) return success;
  return result.infeasible() ? no_plan_exists : no_plan_found;
}

}  // namespace flowlag::cli
