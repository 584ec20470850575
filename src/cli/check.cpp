// The command check.
#include <utility>

#include <fmt/format.h>

#include "app/checking.hpp"
#include "cli/console.hpp"
#include "io/escape.hpp"
#include "io/mentions.hpp"
#include "results/figures.hpp"
#include "results/sequence_text.hpp"
#include "results/summary.hpp"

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

std::string findings_text(const std::string& file, const Checked& checked) {
  const auto& [input, findings, order_only] = checked;
  std::string text = heading(file, input);
  if (input.book) text += fmt::format("Flags  {}\n", printable(findings.book));
  const std::vector<std::string> unverified = all_unverified(findings);
  for (const auto& [label, lines] :
       {std::pair{"verified", &findings.verified}, std::pair{"not verified", &unverified},
        std::pair{"BREACH", &findings.breaches}, std::pair{"FAULT", &findings.faults}}) {
    for (const std::string& line : in_flags(*lines))
      text += fmt::format("{}: {}\n", label, printable(line));
  }
  if (!findings.faults.empty()) return text;
  if (!findings.breaches.empty())
    return text + conclusion(input, findings, "Valid but for what the past has broken");
  return text + conclusion(input, findings, order_only ? "Valid as an order" : "Valid");
}

Checked check_with_progress(const Source& source, const Arguments& arguments,
                            const std::optional<GivenPlan>& result) {
  CheckProgress printer;
  return flowlag::check(source, result, arguments.request, true, [&](double seconds, double read) {
    if (!arguments.quiet) printer(seconds, read);
  });
}

}  // namespace

Status check(const Arguments& arguments, const std::optional<GivenPlan>& result) {
  const Source source(arguments.file);
  const Checked checked = check_with_progress(source, arguments, result);
  warn(checked.input.warnings);
  warn(checked.findings.warnings);
  print(arguments.json ? findings_json(checked.findings) : findings_text(source.name(), checked));
  return checked.findings.faults.empty() ? success : fault_found;
}

}  // namespace flowlag::cli
