// The commands generate and study.
#include <cmath>

#include <fmt/format.h>

#include "cli/console.hpp"
#include "cli/ranks.hpp"
#include "io/escape.hpp"
#include "system/process.hpp"
#include "system/terminal.hpp"

namespace flowlag::cli {
namespace {

std::string infeasible_text(const StudyProgress& progress) {
  return progress.infeasible == 0 ? "" : fmt::format(", {} infeasible", progress.infeasible);
}

class ProgressBar {
 public:
  void operator()(const StudyProgress& now) {
    const auto moment = std::chrono::steady_clock::now();
    if (now.total == 0 || (moment < next_ && now.done < now.total)) return;
    next_ = moment + std::chrono::milliseconds(line_.live() ? 100 : 5000);
    constexpr std::size_t width = 24;
    const auto left = std::llround(now.seconds_left.value_or(0));
    line_.show(fmt::format(
        "[{:-<{}}] {} of {} done, {} proved{}{}", std::string(width * now.done / now.total, '#'),
        width, now.done, now.total, now.proved, infeasible_text(now),
        now.seconds_left
            ? fmt::format(", {}:{:02}:{:02} left", left / 3600, left / 60 % 60, left % 60)
            : ""));
  }

 private:
  StatusLine line_;
  std::chrono::steady_clock::time_point next_;
};

void show(const Notes& notes) {
  constexpr std::size_t most_warnings = 20;
  for (std::size_t index = 0; index < std::min(most_warnings, notes.warnings.size()); ++index)
    complain("warning", notes.warnings[index]);
  if (notes.warnings.size() > most_warnings)
    complain("warning", fmt::format("and {} more", notes.warnings.size() - most_warnings));
  for (const std::string& error : notes.errors) complain("error", error);
  for (const std::string& alarm : notes.alarms) complain("WARNING, IMPOSSIBLE VALUE", alarm);
}

}  // namespace

Status generate(const Recipe& recipe, const std::filesystem::path& out) {
  const std::size_t count = write_instances(recipe, out);
  print(
      fmt::format("{} instance{} in {}\n", count, count == 1 ? "" : "s", printable(out.string())));
  return success;
}

Status study(StudyOptions options, bool quiet, char** argv) {
  reserve_standard_streams();
  const std::unique_ptr<Ranks> ranks = join_ranks(argv);
  options.solving.cancel = catch_signals();
  if (ranks && !ranks->lead(options)) return success;

  std::optional<ProgressBar> bar(std::in_place);
  if (!quiet) options.on_progress = std::ref(*bar);
  options.whole_process = true;
  exit_on_signals();  // reading a large folder takes long, and reading a pipe can take for ever
  Study study(options);
  catch_signals();
  if (ranks) ranks->share(study);
  study.work();
  bar.reset();
  try {
    study.conclude();
  } catch (const std::system_error& error) {
    show(study.notes());
    if (error.code() == std::errc::operation_canceled) return interrupted;
    throw;
  }
  show(study.notes());

  const StudyProgress& progress = study.progress();
  std::string advice = fmt::format("See {}", printable((options.out / "report.html").string()));
  if (options.shards) advice = "Once all shards are done, run without --shard to get the tables";
  if (progress.done < progress.total) advice = "The same command carries on";
  print(fmt::format("{} of {} instances done, {} proved optimal{}. {}\n", progress.done,
                    progress.total, progress.proved, infeasible_text(progress), advice));
  if (study.interrupted() && progress.done < progress.total) return interrupted;
  return study.notes().errors.empty() ? success : bad_input;
}

}  // namespace flowlag::cli
