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
  for (const auto& [label, lines] :
       {std::pair{"verified", &findings.verified}, std::pair{"not verified", &findings.unverified},
        std::pair{"FAULT", &findings.faults}}) {
    for (const std::string& line : *lines) text += fmt::format("{}: {}\n", label, printable(line));
  }
  if (findings.faults.empty()) text += conclusion(input, findings, verdict);
  print(source.json ? findings_json(findings) : text);
  return findings.faults.empty() ? success : fault_found;
}

// A file does not say whether its lags are minimum or exact, so the result does. But a file that
// has windows keeps them: a result cannot excuse itself from a constraint.
Input as_recorded(Input input, const ReadOptions& flags, std::optional<LagKind> lags,
                  std::optional<DecimalReady> ready) {
  if (lags && !flags.lags && input.instance.lags() == LagKind::min)
    input.instance =
        Instance(input.instance.jobs(), *lags, input.instance.ready(), input.instance.rules());
  return ready && flags.ready.empty() ? with_ready(std::move(input), *ready) : std::move(input);
}

// An instance that was read with the flags of the command, and for the rest those of a record.
struct Reading {
  Source source;
  Input input;
  std::string contradiction = {};  // empty unless the record alone makes another book
};

// Flags that are spelt differently may still mean the same. A pipe cannot be read again to see.
bool reads_the_same(Source source, ReadOptions recorded, const Input& input) {
  recorded.lags = source.reading.lags;
  recorded.ready = input.asked.ready;
  source.reading = std::move(recorded);
  std::error_code missing;
  if (source.file == "-" || !is_regular_file(source.file, missing)) return false;
  try {
    const Input other = read_source(source);
    return other.instance.jobs() == input.instance.jobs() &&
           other.instance.rules() == input.instance.rules() &&
           other.scale.places == input.scale.places &&
           other.weight_scale.places == input.weight_scale.places;
  } catch (const std::invalid_argument&) {
    return false;
  }
}

Reading load_recorded(Source source, const std::optional<Json>& record, const std::string& name) {
  if (!record) return {source, load(source)};
  const ReadOptions recorded = naming_file(name, [&] { return recorded_flags(*record); });
  const std::vector<std::string> differing = adopt_flags(source.reading, recorded);
  Reading reading{source, naming_file("with the flags that " + name + " records",
                                      [&] { return load(source); })};
  if (!differing.empty() && !reads_the_same(source, recorded, reading.input)) {
    reading.contradiction = fmt::format("{} must be as {} records, or be left out: {}",
                                        fmt::join(differing, " and "), name, book_record(recorded));
  }
  return reading;
}

Status check_json(const Source& given, const CheckArguments& arguments, std::string bytes,
                  CheckLimits limits) {
  const std::string name = display_name(arguments.result);
  const Json json = naming_file(name, [&] { return parse_result(std::exchange(bytes, {})); });
  // A replan may have taken its flags from the old plan, so its user may not know them.
  const bool plain_replan = json.find("replan") && !json.find("book");
  Reading reading = load_recorded(given, json.find(plain_replan ? "flags" : "book"), name);
  const Source& source = reading.source;
  Input& input = reading.input;
  if (!reading.contradiction.empty()) {
    return show(source, input,
                {.faults = {reading.contradiction},
                 .lags = input.instance.lags(),
                 .ready = ready_of(input),
                 .book = book_record(input.asked)});
  }
  naming_file(name, [&] {
    const auto lags = json.find("lags");
    const bool open = lags && !source.reading.lags && input.instance.lags() == LagKind::min;
    input =
        as_recorded(std::move(input), source.reading,
                    open ? std::optional(lag_kind(lags->string())) : std::nullopt, ready_in(json));
  });
  limits.memory_limit = memory_limit(arguments.limits) - peak_memory();
  return show(source, input, naming_file(name, [&] {
                CheckProgress printer;
                if (!arguments.quiet) limits.on_progress = std::ref(printer);
                return check_result(input, json, arguments.proof, limits);
              }));
}

// A plan may well be checked against other rules than it was made for.
Reading load_for_plan(const Source& source, std::string_view bytes, const std::string& name) {
  const std::string book = naming_file(name, [&] { return book_of_plan(bytes); });
  std::optional<Json> record;
  try {
    if (!book.empty()) record = parse_json(book);
  } catch (const InputError&) {
    if (source.reading.book == BookOptions{})
      throw InputError(name + ": the summary's order book cannot be read; give the flags of solve");
  }
  Reading reading = load_recorded(source, record, name);
  if (!reading.contradiction.empty())
    complain("warning", fmt::format("{}: it was made for another book: {}", name, book));
  return reading;
}

Status check_rows(const Source& source, Input input, Plan plan, const std::string& name) {
  const bool order_only = plan.form == Plan::Form::result;
  const Findings findings = naming_file(name, [&] {
    input = as_recorded(std::move(input), source.reading, plan.lags, plan.ready);
    return check_plan(input, std::move(plan));
  });
  for (const std::string& warning : findings.warnings)
    complain("warning", fmt::format("{}: {}", name, warning));
  return show(source, input, findings, order_only ? "Valid as an order" : "Valid");
}

}  // namespace

Status check(const Source& source, const CheckArguments& arguments) {
  if (arguments.sequence.has_value() == !arguments.result.empty())
    throw InputError("give either RESULT.json, a plan or --sequence");
  check_options(arguments.limits);
  const CheckLimits limits{arguments.limits.time_limit};
  const std::string name = arguments.sequence.value_or(display_name(arguments.result));
  const bool listed = arguments.sequence && !names_a_file(name);
  std::string bytes;
  if (!listed) {
    bytes = naming_file(
        name, [&] { return read_bytes(arguments.sequence ? path_of(name) : arguments.result); });
  }
  if (!arguments.sequence &&
      (name.ends_with(".json") || naming_file(name, [&] { return holds_result(bytes); })))
    return check_json(source, arguments, std::move(bytes), limits);
  if (arguments.proof) throw InputError("--proof needs RESULT.json");
  Reading reading = load_for_plan(source, bytes, name);
  const Instance& instance = reading.input.instance;
  const PlanOptions options{clock_of(reading.source.reading), reading.source.reading.decimal};
  Plan plan = listed ? read_plan(name, instance, options)
                     : naming_file(name, [&] { return parse_plan(bytes, instance, options); });
  if (!arguments.sequence && plan.form == Plan::Form::list) {
    throw InputError(name +
                     ": this is neither a result nor a plan, headed job, start1, end1, "
                     "start2, end2; for a list of names, use --sequence");
  }
  return check_rows(reading.source, std::move(reading.input), std::move(plan), name);
}

}  // namespace flowlag::cli
