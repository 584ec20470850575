#include "check/check.hpp"

#include <utility>

#include <fmt/format.h>

#include "cli/console.hpp"
#include "io/escape.hpp"
#include "io/files.hpp"
#include "io/results/result_json.hpp"
#include "solver/solve.hpp"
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

Status show(const Source& source, const Input& input, const Findings& findings,
            std::string_view verdict = "Valid") {
  std::string text = heading(source, input);
  for (const auto& [label, lines] :
       {std::pair{"verified", &findings.verified}, std::pair{"not verified", &findings.unverified},
        std::pair{"FAULT", &findings.faults}}) {
    for (const std::string& line : *lines) text += fmt::format("{}: {}\n", label, printable(line));
  }
  if (findings.faults.empty())
    text += fmt::format("{}, with total completion time {}\n", verdict,
                        to_text(findings.objective.value_or(0)));
  print(source.json ? findings_json(findings) : text);
  return findings.faults.empty() ? success : fault_found;
}

// A file does not say whether its lags are minimum or exact, so the result does. But a file that
// has windows keeps them: a result cannot excuse itself from a constraint.
Input as_recorded(Input input, const ReadOptions& flags, std::optional<LagKind> lags,
                  std::optional<DecimalReady> ready) {
  if (lags && !flags.lags && input.instance.lags() == LagKind::min)
    input.instance = Instance(input.instance.jobs(), *lags, input.instance.ready());
  return ready && flags.ready.empty() ? with_ready(std::move(input), *ready) : std::move(input);
}

Status check_json(const Source& source, const CheckArguments& arguments, std::string bytes,
                  CheckLimits limits) {
  const std::string name = display_name(arguments.result);
  const Json json = naming_file(name, [&] { return parse_result(std::exchange(bytes, {})); });
  Input input = load(source, arguments.clock);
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
  std::string bytes;
  if (!arguments.sequence) {
    bytes = naming_file(name, [&] { return read_bytes(arguments.result); });
    if (name.ends_with(".json") || naming_file(name, [&] { return holds_result(bytes); }))
      return check_json(source, arguments, std::move(bytes), limits);
  }
  if (arguments.proof) throw InputError("--proof needs RESULT.json");
  Input input = load(source, arguments.clock);
  const PlanOptions options{arguments.clock, source.reading.decimal};
  Plan plan = arguments.sequence
                  ? read_plan(name, input.instance, options)
                  : naming_file(name, [&] { return parse_plan(bytes, input.instance, options); });
  if (!arguments.sequence && plan.form == Plan::Form::list) {
    throw InputError(name +
                     ": this is neither a result nor a plan, headed job, start1, end1, "
                     "start2, end2; for a list of names, use --sequence");
  }
  return check_rows(source, std::move(input), std::move(plan), name);
}

}  // namespace flowlag::cli
