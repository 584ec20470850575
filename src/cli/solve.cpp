// The commands solve and schedule.
#include <algorithm>
#include <chrono>
#include <tuple>

#include <fmt/format.h>
#include <tbb/global_control.h>

#include "cli/console.hpp"
#include "cli/outputs.hpp"
#include "cli/start.hpp"
#include "io/errors.hpp"
#include "io/files.hpp"
#include "io/results/sequence_text.hpp"
#include "model/recurrence.hpp"
#include "proof/proof_log.hpp"
#include "replan/replan.hpp"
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
         !is_stream(arguments.start) && !is_stream(arguments.replan) &&
         !is_stream(arguments.fixed.first) && !is_stream(arguments.fixed.last);
}

Result run_solver(const Input& input, Options options, bool quiet, ProofLog* proof,
                  std::optional<CheckpointFile>& checkpoint) {
  ProgressPrinter printer(input.objective_scale());
  if (!quiet) options.on_progress = std::ref(printer);
  std::optional<tbb::global_control> more_than_cores;
  if (options.threads > 0)
    more_than_cores.emplace(tbb::global_control::max_allowed_parallelism, options.threads);
  if (checkpoint) return checkpoint->solve(input.instance, options, proof);
  return flowlag::solve(input.instance, options, {}, proof);
}

void check_replanning(const ReadOptions& reading, const SolveArguments& arguments) {
  const ReplanOptions& how = arguments.replanning;
  if (arguments.replan.has_value() == reading.now.empty() ||
      (!arguments.replan && (!how.freeze.empty() || how.worth ||
                             how.unreported != Unreported::ask || !reading.forget.empty())))
    throw InputError(
        "replanning takes --replan PLAN and --now TIME, and then perhaps --freeze, --worth, "
        "--unreported and --forget");
  if (arguments.replan && arguments.start)
    throw InputError("--replan is the start already; leave --start out");
  if (!how.freeze.empty() && arguments.fixed.first)
    throw InputError("both --freeze and --first say what comes next; give one");
}

Status deliver_replanned(const Outputs& outputs, const Replan& replan, const Result& rest,
                         const ProofLog* proof, const StopCheck& stop) {
  const auto [whole, occasion] = replan.joined(rest, stop);
  return outputs.deliver(replan.whole(), whole, occasion, proof);
}

}  // namespace

Status solve(const Source& source, SolveArguments arguments) {
  const auto started = std::chrono::steady_clock::now();
  Options& options = arguments.options;
  check_options(options);
  check_replanning(source.reading, arguments);
  reserve_standard_streams();
  Outputs outputs(source, arguments);
  const auto proof = arguments.proof ? std::make_unique<ProofLog>() : nullptr;
  exit_on_signals();
  if (reads_only_files(source, arguments)) catch_signals();
  const double peak_before = peak_memory();
  const auto spent = [&] {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count();
  };
  const StopCheck out_of_time = [&, limit = options.time_limit] {
    return limit && spent() > *limit + 0.1;
  };
  std::optional<Replan> replan;
  if (arguments.replan) {
    const Plan old = read_plan(*arguments.replan, source.reading);
    replan.emplace(read_like(source, old), display_name(source.file), old, source.reading,
                   arguments.replanning);
    show_warnings(replan->whole());
    if (!replan->rest()) return deliver_replanned(outputs, *replan, {}, nullptr, out_of_time);
  }
  const Input input = replan ? replan->rest().value() : load(source);
  const std::optional<Clock> clock = clock_of(input);
  std::tie(options.first, options.last) = fixed_of(source, arguments.fixed, input.instance);
  if (arguments.start) options.start = start_of(source, arguments, input.instance);
  if (replan) replan->prepare(options);
  options.cancel = catch_signals();
  if (options.memory_limit) {
    options.memory_limit = naming_file(display_name(source.file), [&] {
      return solver_memory(*options.memory_limit, input.instance, peak_memory() - peak_before);
    });
  }
  if (options.time_limit) {
    // A replanning goes on to move as few orders as it can.
    const double kept = replan ? std::min(*options.time_limit / 4, 4.0) : 0;
    options.time_limit = std::max(0.0, *options.time_limit - kept - spent());
  }
  const Result result = arguments.solver ? arguments.solver(input, options, proof.get())
                                         : run_solver(input, options, arguments.quiet, proof.get(),
                                                      outputs.checkpoint);
  if (replan) return deliver_replanned(outputs, *replan, result, proof.get(), out_of_time);
  return outputs.deliver(input, result, {clock}, proof.get());
}

Status schedule(const Source& source, const SolveArguments& arguments) {
  reserve_standard_streams();
  const Outputs outputs(source, arguments);
  const Plan own = read_plan(arguments.sequence.value_or(""), source.reading);
  const auto other = arguments.against
                         ? std::optional(read_plan(*arguments.against, source.reading))
                         : std::nullopt;
  const Input input = read_like(source, other.value_or(own));
  show_warnings(input);
  Result result;
  const Plan order = order_for(own, input);
  for (const std::string& warning : order.warnings) complain("warning", warning);
  static_cast<Solution&>(result) = naming_file("--sequence", [&] {
    return evaluate(input.instance, sequence_of(input.instance, names_in(order)));
  });
  Occasion occasion{clock_of(input), true};
  if (other) {
    const Plan plan = rows_for(*other, input);
    for (const std::string& warning : plan.warnings) complain("warning", warning);
    occasion.changes = changes_since(plan, input, result);
  }
  return outputs.deliver(input, result, occasion, nullptr);
}

}  // namespace flowlag::cli
