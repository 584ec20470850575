#include "check/check.hpp"

#include "check/figures.hpp"
#include "check/inspection.hpp"
#include "io/scaling.hpp"
#include "results/result_json.hpp"

namespace flowlag {
namespace {

// Release 0.1 left the columns of an order book out unless it was asked for one.
std::optional<Input> without_book(const Input& input, const Json& result) {
  if (!input.objective_by_default || result.find("book") || !settings_in(result).first_release)
    return std::nullopt;
  DecimalBook book = decimal_book(input);
  if (book.rules.period != 0 || book.rules.closed != DecimalRules().closed) return std::nullopt;
  for (DecimalJob& job : book.jobs)
    job = {job.name, job.p1, job.lag, job.p2, job.max_lag, job.setup1, job.setup2};
  book.rules = {};
  Input plain = with_book(input, std::move(book));
  plain.book = plain.objective_by_default = false;
  plain.left_out.emplace_back("the weights, dates and precedences");
  return plain;
}

}  // namespace

Findings check_sequence(const Input& input, const std::vector<std::string>& names) {
  Inspection inspection(input);
  inspection.check_order(names);
  inspection.check_precedences();
  inspection.check_earliest_ends();
  return inspection.findings();
}

Findings check_plan(const Input& input, Plan plan) {
  if (!plan.unread.empty() || !plan.gap.empty())
    throw InputError(plan.unread.empty() ? plan.gap : plan.unread);
  restore_names(plan, input.instance);
  if (plan.timed && plan.settings.replan) return check_replanned(input, std::move(plan));
  Inspection rows(input);
  if (plan.timed) rows.check_order(names_in(plan));
  Findings findings = plan.timed ? rows.findings() : check_sequence(input, names_in(plan));
  if (plan.form == Plan::Form::result) {
    findings.unverified.emplace_back(
        "the result's times and claims, which are checked when it is given without `--sequence`");
  }
  if (plan.timed && findings.faults.empty()) {
    Timetable table = timetable_of(input, std::move(plan));
    Inspection inspection(input);
    inspection.check_order(names_in(table.plan));
    inspection.check_precedences();
    inspection.check_times(table);
    inspection.check_total(table);
    findings = inspection.findings();
    plan = std::move(table.plan);
  }
  findings.warnings = std::move(plan.warnings);
  return findings;
}

Findings check_result(const Input& input, const Json& result,
                      const std::optional<std::filesystem::path>& proof, const CheckLimits& limits,
                      Certifiers certifiers) {
  if (const std::optional<Input> plain = without_book(input, result))
    return check_result(*plain, result, proof, limits, certifiers);
  Inspection inspection(input, certifiers);
  if (const auto lags = result.find("lags")) inspection.check_kind(*lags);
  if (const auto ready = ready_in(result)) inspection.check_ready(*ready);
  inspection.check_problem(result);
  if (!inspection.sound()) return inspection.findings();
  if (result.find("replan")) return check_replanned(input, result, proof, limits, certifiers);
  const std::vector<std::string> names = names_in(result);
  if (input.book && names.empty()) {
    inspection.check_absence(result);
    inspection.check_condition(result);
    if (proof && inspection.sound()) inspection.check_proof(*proof, result, limits);
    if (inspection.sound()) inspection.check_claims_of_absence(result);
    return inspection.findings();
  }
  inspection.check_order(names);
  inspection.check_precedences();
  if (inspection.sound()) inspection.check_condition(result);
  if (!inspection.sound()) return inspection.findings();
  if (const auto schedule = result.find("schedule")) {
    inspection.check_schedule(schedule->array());
  } else {
    inspection.check_earliest_ends();
  }
  if (inspection.sound()) inspection.check_objective(result.at("objective").decimal());
  if (const auto certificate = result.find("certificate"))
    inspection.check_certificate(*certificate, limits);
  if (inspection.sound()) check_figures(input, result, inspection.findings());
  if (proof && inspection.sound()) inspection.check_proof(*proof, result, limits);
  if (inspection.sound()) inspection.check_claims(result);
  return inspection.findings();
}

}  // namespace flowlag
