#include "app/checking.hpp"

#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/files.hpp"
#include "io/option_record.hpp"
#include "solver/solve.hpp"
#include "system/files.hpp"
#include "system/memory.hpp"
#include "system/resources.hpp"

namespace flowlag {
namespace {

// Jobs that were read with the flags of the request, and for the rest with those of a plan.
struct AsRecorded {
  Input input;
  std::string contradiction = {};  // empty unless the plan's flags alone make another book
};

// Flags that are spelt differently may still mean the same.
bool reads_the_same(const Source& source, ReadOptions recorded, const Input& input) try {
  recorded.lags = input.asked.lags;
  recorded.ready = input.asked.ready;
  const Input other = source.read(recorded);
  return other.instance.jobs() == input.instance.jobs() &&
         other.instance.rules() == input.instance.rules() && other.scale == input.scale &&
         other.weight_scale == input.weight_scale;
} catch (const std::invalid_argument&) {
  return false;
}

// A file that has windows keeps them: a result cannot excuse itself from a constraint.
Input read_with_lags(const Source& source, ReadOptions flags, std::optional<LagKind> given) {
  const std::optional<LagKind> recorded = std::exchange(flags.lags, given);
  Input input = source.read(flags);
  if (given || recorded != LagKind::exact || input.instance.lags() == LagKind::window) return input;
  flags.lags = recorded;
  return source.read(flags);
}

AsRecorded read_as_recorded(const Source& source, const Plan& plan, ReadOptions given) {
  const ReadOptions recorded = plan.settings.as_it_was_read();
  const std::string record = book_record(plan.settings.flags);
  given.now = recorded.now;
  ReadOptions flags = given;
  const std::vector<std::string> differing = adopt_flags(flags, recorded);
  const auto read = [&] { return read_with_lags(source, flags, given.lags); };
  if (record == "{}" && !plan.settings.book) return {read()};
  try {
    Input input = record == "{}"
                      ? read()
                      : naming_file("with the flags that " + plan.name + " records", read);
    if (differing.empty() || !plan.settings.book || reads_the_same(source, recorded, input))
      return {std::move(input)};
    return {std::move(input), fmt::format("{} must be as {} records, or be left out: {}",
                                          fmt::join(differing, " and "), plan.name, record)};
  } catch (const InputError&) {
    if (plan.settings.book) throw;
  }
  // The flags of a plain result only say how one file was read, and this may be its conversion.
  const std::optional<LagKind> lags = given.lags;
  adopt_flags(given, {.lags = recorded.lags, .ready = recorded.ready, .read_as = recorded.read_as});
  return {read_with_lags(source, std::move(given), lags)};
}

Checked check_json(AsRecorded jobs, const std::string& name, const Json& result,
                   const Request& request, const CheckLimits& limits) try {
  const Input& input = jobs.input;
  Findings findings = findings_for(input);
  if (jobs.contradiction.empty()) {
    findings =
        naming_file(name, [&] { return check_result(input, result, request.proof, limits); });
  } else {
    findings.faults = {jobs.contradiction};
  }
  return {std::move(jobs.input), std::move(findings)};
} catch (const UnreadableProof& error) {
  throw InputError(error.what());
}

// A plan may well be checked against other rules than it was made for.
Checked check_rows(AsRecorded jobs, const Plan& plan) {
  Findings findings = naming_file(plan.name, [&] { return check_plan(jobs.input, plan); });
  if (!jobs.contradiction.empty()) {
    findings.warnings.insert(findings.warnings.begin(),
                             "it was made for another book: " + book_record(plan.settings.flags));
  }
  for (std::string& warning : findings.warnings) warning.insert(0, plan.name + ": ");
  return {std::move(jobs.input), std::move(findings), plan.result.has_value()};
}

// Unlike a sequence, it is a file whatever its name.
Plan parse_checked(const GivenPlan& given, const ReadOptions& options) {
  if (given.bytes) return read_plan(given, options);
  const std::filesystem::path path = path_of(given.text);
  const std::string name = display_name(path);
  return parse_plan(name, naming_file(name, [&] { return read_bytes(path); }), options);
}

}  // namespace

Checked check(const Source& source, const std::optional<GivenPlan>& result, const Request& request,
              bool whole_process, std::function<void(double, double)> on_progress) {
  if (request.sequence.has_value() == result.has_value())
    throw InputError("give either RESULT.json, a plan or `--sequence`");
  check_options(request.solving);
  Plan plan = result ? parse_checked(*result, request.reading)
                     : read_plan(request.sequence.value_or(GivenPlan()), request.reading);
  const auto jobs = [&] { return read_as_recorded(source.loaded(), plan, request.reading); };
  if (plan.result && result) {
    plan.rows = {};
    AsRecorded recorded = jobs();
    const Options& options = request.solving;
    const double memory = memory_limit(options) - (whole_process ? peak_memory() : 0);
    const int threads = thread_count(recorded.input.instance.size(), options);
    return check_json(
        std::move(recorded), plan.name, *plan.result, request,
        {options.time_limit, memory, threads, options.cancel, std::move(on_progress)});
  }
  if (request.proof) throw InputError("`--proof` needs RESULT.json");
  if (result && plan.form == Plan::Form::list) {
    throw InputError(plan.name +
                     ": this is neither a result nor a plan, headed job, start1, end1, "
                     "start2, end2; for a list of names, use `--sequence`");
  }
  // Only its order is asked for.
  if (plan.result)
    plan.settings = {.flags = plan.settings.flags,
                     .book = plan.settings.book,
                     .first_release = plan.settings.first_release};
  return check_rows(jobs(), plan);
}

}  // namespace flowlag
