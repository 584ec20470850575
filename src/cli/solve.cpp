#include <algorithm>
#include <chrono>

#include <fmt/core.h>
#include <tbb/global_control.h>

#include "cli/console.hpp"
#include "io/results/csv.hpp"
#include "io/escape.hpp"
#include "io/files.hpp"
#include "io/results/gantt.hpp"
#include "io/results/result_json.hpp"
#include "io/results/sequence_text.hpp"
#include "io/text.hpp"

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

void check_outputs(const Source& source, const SolveArguments& arguments) {
  std::vector<fs::path> taken{source.file == "-" ? "/dev/stdin" : source.file};
  if (arguments.start && names_a_file(*arguments.start)) taken.emplace_back(*arguments.start);
  for (const auto& [path, endings] :
       {std::pair{arguments.output, ".json or .csv"}, std::pair{arguments.gantt, ".svg"}}) {
    if (!path) continue;
    const auto allowed = words_of(endings);
    if (*path == "-" || (path->has_extension() &&
                         std::count(allowed.begin(), allowed.end(), extension_of(*path)) == 0)) {
      throw InputError(fmt::format("{}: the name must end in {}", path->string(), endings));
    }
    if (std::any_of(taken.begin(), taken.end(),
                    [&](const fs::path& other) { return same_file(*path, other); })) {
      throw InputError(fmt::format("{}: this run already uses that file, and will not overwrite it",
                                   path->string()));
    }
    require_writable(*path);
    taken.push_back(*path);
  }
}

std::string summary(const Input& input, const Result& result) {
  const Scale scale = input.scale;
  std::string reason(name_of(result.stop_reason));
  std::replace(reason.begin(), reason.end(), '_', ' ');
  const std::string verdict =
      result.optimal()
          ? "proved optimal"
          : fmt::format("not proved optimal (stopped: {})\nLower bound  {}, a gap of {:.3g}%",
                        reason, scale.text(result.lower_bound), 100 * result.gap);
  return fmt::format(
      "Total completion time  {}, {}\nSequence  {}\nH1 {}, LB_pmtn {}; {} nodes in {:.2f} s on {} "
      "thread{}\n",
      scale.text(result.objective), verdict,
      printable(join_names(names_of(input.instance, result.sequence))),
      result.h1 ? scale.text(*result.h1) : "cut short", scale.text(result.lb_pmtn), result.nodes,
      result.seconds, result.threads, result.threads == 1 ? "" : "s");
}

// Returns whether all files were written.
bool write_files(const SolveArguments& arguments, const Input& input, const Result& result) {
  bool written = true;
  const auto write = [&](const fs::path& path, const std::string& text) {
    try {
      write_whole(path, text);
    } catch (const std::system_error& error) {
      complain("error", fmt::format("{}; the result follows on standard output", error.what()));
      written = false;
    }
  };
  if (const auto& path = arguments.output)
    write(*path,
          extension_of(*path) == ".csv" ? schedule_csv(input, result) : result_json(input, result));
  if (const auto& path = arguments.gantt) write(*path, gantt_svg(input, result, result.optimal()));
  return written;
}

Result run(const Input& input, Options options, bool quiet) {
  ProgressPrinter printer(input.scale);
  if (!quiet) options.on_progress = std::ref(printer);
  std::optional<tbb::global_control> more_than_cores;
  if (options.threads > 0)
    more_than_cores.emplace(tbb::global_control::max_allowed_parallelism, options.threads);
  return flowlag::solve(input.instance, options);
}

}  // namespace

Status solve(const Source& source, SolveArguments arguments) {
  const auto started = std::chrono::steady_clock::now();
  Options& options = arguments.options;
  check_outputs(source, arguments);
  // While it waits for a terminal or a pipe, Ctrl-C should still end the program.
  if (fs::is_regular_file(source.file)) catch_signals();
  const Input input = load(source);
  if (const auto& start = arguments.start) {
    options.start =
        naming_file("--start", [&] { return sequence_of(input.instance, read_names(*start)); });
  }
  options.cancel = catch_signals();
  if (options.time_limit) {
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - started;
    options.time_limit = std::max(0.0, *options.time_limit - spent.count());
  }
  const Result result = run(input, options, arguments.quiet);
  const bool written = write_files(arguments, input, result);
  print(source.json || !written ? result_json(input, result)
                                : heading(source, input) + summary(input, result));
  if (!written) return bad_input;
  return result.stop_reason == StopReason::interrupted ? interrupted : success;
}

}  // namespace flowlag::cli
