#include <algorithm>
#include <chrono>

#include <fmt/core.h>
#include <tbb/global_control.h>

#include "cli/console.hpp"
#include "cli/signals.hpp"
#include "io/escape.hpp"
#include "io/files.hpp"
#include "io/output.hpp"
#include "io/results/csv.hpp"
#include "io/results/gantt.hpp"
#include "io/results/result_json.hpp"
#include "io/results/sequence_text.hpp"
#include "io/text.hpp"
#include "proof/proof_log.hpp"
#include "search/setup.hpp"
#include "system/memory.hpp"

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
                           scale_.text(now.objective), scale_.text(now.lower_bound), 100 * now.gap,
                           now.nodes, cause_));
    shown_ = now;
    shown_.cause = cause_;
  }

 private:
  Scale scale_;
  StatusLine line_;
  Progress shown_;
  std::string_view cause_;
};

std::string extension_of(const fs::path& path) {
  return lower_case(path.extension().string());
}

// The files to write. They are checked before the search, which must not be in vain.
class Outputs {
 public:
  Outputs(const Source& source, const SolveArguments& arguments)
      : inputs_{source.file == "-" ? "/dev/stdin" : source.file} {
    if (arguments.start && names_a_file(*arguments.start)) inputs_.emplace_back(*arguments.start);
    if (arguments.output) result_ = checked(*arguments.output, ".json or .csv");
    if (arguments.gantt) chart_ = checked(*arguments.gantt, ".svg");
    if (arguments.proof) proof_ = checked(*arguments.proof, "");
  }

  // Unless that is a success, the caller still has to get the result to the user.
  [[nodiscard]] Status write(const Input& input, const Result& result,
                             const ProofLog* proof) const {
    const Status first = write(result_, [&](const Sink& sink) {
      if (extension_of(result_->path()) == ".csv") return write_schedule_csv(sink, input, result);
      write_result_json(sink, input, result);
    });
    const Status second = write(
        chart_, [&](const Sink& sink) { write_gantt_svg(sink, input, result, result.optimal()); });
    const Status third = write(proof_, [&](const Sink& sink) { proof->write(sink); });
    return std::max({first, second, third});
  }

 private:
  [[nodiscard]] Output checked(const fs::path& path, std::string_view endings) const {
    const auto allowed = words_of(endings);
    if (path == "-" && allowed.empty()) throw InputError("a proof needs a file of its own, not -");
    if (path == "-" || (path.has_extension() && !allowed.empty() &&
                        std::ranges::count(allowed, extension_of(path)) == 0)) {
      throw InputError(fmt::format("{}: the name must end in {}", path.string(), endings));
    }
    Output output(path);
    const auto clashes = [&](const auto& other) { return output.clashes_with(other); };
    if (std::ranges::any_of(inputs_, clashes) || (result_ && clashes(*result_)) ||
        (chart_ && clashes(*chart_))) {
      throw InputError(fmt::format("{}: this run already uses that file, and will not overwrite it",
                                   path.string()));
    }
    output.require_writable();
    return output;
  }

  static Status write(const std::optional<Output>& output, const Content& content) {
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

  std::vector<fs::path> inputs_;
  std::optional<Output> result_;
  std::optional<Output> chart_;
  std::optional<Output> proof_;
};

void write_summary(const Sink& sink, const Input& input, const Result& result) {
  const Scale scale = input.scale;
  std::string reason(name_of(result.stop_reason));
  std::replace(reason.begin(), reason.end(), '_', ' ');
  const std::string verdict =
      result.optimal()
          ? "proved optimal"
          : fmt::format("not proved optimal (stopped: {})\nLower bound  {}, a gap of {:.3g}%",
                        reason, scale.text(result.lower_bound), 100 * result.gap);
  sink(fmt::format("Total completion time  {}, {}\nSequence ", scale.text(result.objective),
                   verdict));
  for (const JobId job : result.sequence)
    sink(' ' + printable(join_names({input.instance.jobs()[job].name})));
  sink(fmt::format("\nH1 {}, LB_pmtn {}; {} nodes in {:.2f} s on {} thread{}\n",
                   result.h1 ? scale.text(*result.h1) : "cut short", scale.text(result.lb_pmtn),
                   result.nodes, result.seconds, result.threads, result.threads == 1 ? "" : "s"));
}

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
  return source.file != "-" && fs::is_regular_file(source.file, ignored) &&
         !fs::is_other(arguments.start.value_or(""), ignored);
}

Result run(const Input& input, Options options, bool quiet, ProofLog* proof) {
  ProgressPrinter printer(input.scale);
  if (!quiet) options.on_progress = std::ref(printer);
  std::optional<tbb::global_control> more_than_cores;
  if (options.threads > 0)
    more_than_cores.emplace(tbb::global_control::max_allowed_parallelism, options.threads);
  return flowlag::solve(input.instance, options, {}, proof);
}

}  // namespace

Status solve(const Source& source, SolveArguments arguments) {
  const auto started = std::chrono::steady_clock::now();
  Options& options = arguments.options;
  check_options(options);
  reserve_standard_streams();
  const Outputs outputs(source, arguments);
  const auto proof = arguments.proof ? std::make_unique<ProofLog>() : nullptr;
  exit_on_signals();
  if (reads_only_files(source, arguments)) catch_signals();
  const double peak_before = peak_memory();
  const Input input = load(source);
  if (const auto& start = arguments.start) {
    options.start =
        naming_file("--start", [&] { return sequence_of(input.instance, read_names(*start)); });
  }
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
  const Result result = run(input, options, arguments.quiet, proof.get());
  const Status written = outputs.write(input, result, proof.get());
  print([&](const Sink& sink) {
    if (source.json || written != success) return write_result_json(sink, input, result);
    sink(heading(source, input));
    write_summary(sink, input, result);
  });
  if (written != success) return written;
  return result.stop_reason == StopReason::interrupted ? interrupted : success;
}

}  // namespace flowlag::cli
