#include "check/check.hpp"

#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/console.hpp"
#include "io/escape.hpp"
#include "io/files.hpp"
#include "io/results/book_record.hpp"
#include "io/results/figures.hpp"
#include "io/results/result_json.hpp"
#include "io/results/sequence_text.hpp"
#include "solver/solve.hpp"
#include "system/files.hpp"
#include "system/memory.hpp"
#include "system/resources.hpp"

namespace flowlag::cli {
namespace {

// A short check shows nothing.
class CheckProgress {
 public:
  void operator()(double seconds, double share_read) {
    if (seconds < next_) return;
    next_ = seconds + (line_.live() ? 0.1 : 5);
    line_.show(fmt::format("{:6.1f} s  checking, with {:.1f}% of the proof read", seconds,
                           100 * share_read));
  }

 private:
  StatusLine line_;
  double next_ = 1;
};

std::string conclusion(const Input& input, const Findings& findings, std::string_view verdict) {
  if (findings.objective)
    return fmt::format("{}, with {} {}\n", verdict, objective_text(input),
                       to_text(*findings.objective));
  if (!findings.infeasible) return "No fault found, but the result has no plan\n";
  return fmt::format("Valid: no plan{} exists\n",
                     condition_text(findings.first.size(), findings.last.size()));
}

Status show(const Source& source, const Input& input, const Findings& findings,
            std::string_view verdict = "Valid") {
  std::string text = heading(source, input);
  if (input.book) text += fmt::format("Flags  {}\n", printable(findings.book));
  const std::vector<std::string> unverified = all_unverified(findings);
  for (const auto& [label, lines] :
       {std::pair{"verified", &findings.verified}, std::pair{"not verified", &unverified},
        std::pair{"BREACH", &findings.breaches}, std::pair{"FAULT", &findings.faults}}) {
    for (const std::string& line : *lines) text += fmt::format("{}: {}\n", label, printable(line));
  }
  if (findings.faults.empty())
    text +=
        conclusion(input, findings,
                   findings.breaches.empty() ? verdict : "Valid but for what the past has broken");
  print(source.json ? findings_json(findings) : text);
  return findings.faults.empty() ? success : fault_found;
}

// An instance that was read with the flags of the command, and for the rest those of a plan.
struct Reading {
  Input input;
  std::string contradiction = {};  // empty unless the plan's flags alone make another book
};

// Flags that are spelt differently may still mean the same. A pipe cannot be read again to see.
bool reads_the_same(Source source, ReadOptions recorded, const Input& input) {
  recorded.lags = input.asked.lags;
  recorded.ready = input.asked.ready;
  source.reading = std::move(recorded);
  std::error_code missing;
  if (source.file == "-" || !is_regular_file(source.file, missing)) return false;
  try {
    const Input other = read_source(source);
    return other.instance.jobs() == input.instance.jobs() &&
           other.instance.rules() == input.instance.rules() && other.scale == input.scale &&
           other.weight_scale == input.weight_scale;
  } catch (const std::invalid_argument&) {
    return false;
  }
}

// A file that has windows keeps them: a result cannot excuse itself from a constraint.
Input read_with_lags(const std::string& name, const std::string& bytes, ReadOptions flags,
                     std::optional<LagKind> given) {
  const std::optional<LagKind> recorded = std::exchange(flags.lags, given);
  Input input = parse_named(name, bytes, flags);
  if (given || recorded != LagKind::exact || input.instance.lags() == LagKind::window) return input;
  flags.lags = recorded;
  return parse_named(name, bytes, flags);
}

Reading load_recorded(const Source& source, const Plan& plan) {
  const std::string name = display_name(source.file);
  const std::string bytes = naming_file(name, [&] { return read_bytes(source.file); });
  const ReadOptions recorded = plan.settings.as_it_was_read();
  ReadOptions flags = source.reading;
  flags.now = recorded.now;
  const std::vector<std::string> differing = adopt_flags(flags, recorded);
  const auto read = [&] { return read_with_lags(name, bytes, flags, source.reading.lags); };
  std::optional<Input> input;
  try {
    input = book_record(plan.settings.flags) == "{}"
                ? read()
                : naming_file("with the flags that " + plan.name + " records", read);
  } catch (const InputError&) {
    if (plan.settings.book || book_record(plan.settings.flags) == "{}") throw;
    // The flags of a plain result only say how one file was read, and this may be its conversion.
    flags = source.reading;
    flags.now = recorded.now;
    adopt_flags(flags,
                {.lags = recorded.lags, .ready = recorded.ready, .read_as = recorded.read_as});
    input = read();
  }
  show_warnings(*input);
  if (differing.empty() || !plan.settings.book || reads_the_same(source, recorded, *input))
    return {std::move(*input)};
  return {std::move(*input),
          fmt::format("{} must be as {} records, or be left out: {}", fmt::join(differing, " and "),
                      plan.name, book_record(plan.settings.flags))};
}

Status check_json(const Source& source, const CheckArguments& arguments, const Plan& plan,
                  const Json& result) {
  const auto [input, contradiction] = load_recorded(source, plan);
  if (!contradiction.empty()) {
    return show(source, input,
                {.faults = {contradiction},
                 .lags = input.instance.lags(),
                 .ready = ready_of(input),
                 .book = book_record(input.asked)});
  }
  CheckLimits limits{arguments.limits.time_limit, memory_limit(arguments.limits) - peak_memory()};
  CheckProgress printer;
  if (!arguments.quiet) limits.on_progress = std::ref(printer);
  return show(source, input, naming_file(plan.name, [&] {
                return check_result(input, result, arguments.proof, limits);
              }));
}

// A plan may well be checked against other rules than it was made for.
Status check_rows(const Source& source, const Plan& plan) {
  const auto [input, contradiction] = load_recorded(source, plan);
  if (!contradiction.empty())
    complain("warning", fmt::format("{}: it was made for another book: {}", plan.name,
                                    book_record(plan.settings.flags)));
  const Findings findings =
      naming_file(plan.name, [&, &input = input] { return check_plan(input, plan); });
  for (const std::string& warning : findings.warnings)
    complain("warning", fmt::format("{}: {}", plan.name, warning));
  return show(source, input, findings, plan.result ? "Valid as an order" : "Valid");
}

}  // namespace

Status check(const Source& source, const CheckArguments& arguments) {
  if (arguments.sequence.has_value() == !arguments.result.empty())
    throw InputError("give either RESULT.json, a plan or --sequence");
  check_options(arguments.limits);
  const std::string name = display_name(arguments.result);
  Plan plan =
      arguments.sequence
          ? read_plan(*arguments.sequence, source.reading)
          : parse_plan(name, naming_file(name, [&] { return read_bytes(arguments.result); }),
                       source.reading);
  if (plan.result && !arguments.sequence) {
    plan.rows = {};
    return check_json(source, arguments, plan, *plan.result);
  }
  if (arguments.proof) throw InputError("--proof needs RESULT.json");
  if (!arguments.sequence && plan.form == Plan::Form::list) {
    throw InputError(name +
                     ": this is neither a result nor a plan, headed job, start1, end1, "
                     "start2, end2; for a list of names, use --sequence");
  }
  // Only its order is asked for.
  if (plan.result)
    plan.settings = {.flags = plan.settings.flags,
                     .book = plan.settings.book,
                     .first_release = plan.settings.first_release};
  return check_rows(source, plan);
}

}  // namespace flowlag::cli
