// What a result claims: its objective, its bounds and its status, by its certificate and its proof.
#include <algorithm>
#include <cmath>

#include "check/inspection.hpp"
#include "results/result_json.hpp"

namespace flowlag {
namespace {

bool says(const Json& result, std::string_view key, std::string_view word) {
  const auto value = result.find(key);
  return value && value->string() == word;
}

}  // namespace

void Inspection::check_objective(Decimal claimed) {
  claimed = cost(claimed);
  const Decimal total = findings_.objective.value_or(0);
  if (input_.book) {
    if (claimed != total)
      return fault("the objective is given as {}, but the {} is {}", to_text(claimed),
                   objective_text(input_), to_text(total));
    return verified("the objective {} is the {}", to_text(total), objective_text(input_));
  }
  if (claimed != total)
    return fault("the objective is given as {}, but the completion times add up to {}",
                 to_text(claimed), to_text(total));
  verified("the objective {} is the sum of the completion times", to_text(total));
}

void Inspection::check_certificate(const Json& json, const CheckLimits& limits) {
  const std::vector<Job>& jobs = input_.instance.jobs();
  if (input_.instance.rules().objective != Objective::completion ||
      std::ranges::count(jobs, jobs[0].weight, &Job::weight) != std::ssize(jobs))
    return fault("a certificate cannot bound the {}", objective_text(input_));
  const Scale scale = input_.objective_scale();
  try {
    const Certificate certificate = certificate_from(json, input_);
    const Time bound = certifiers_.certificate(input_.instance, certificate, limits, fixed_);
    if (bound < certificate.bound) {
      return fault("the certificate claims a bound of {}, but proves only {}",
                   scale.text(certificate.bound), scale.text(bound));
    }
    certify(scale.value(bound), "the certificate", "recomputed from");
  } catch (const std::invalid_argument& error) {
    fault("the certificate is not valid: {}", error.what());
  }
}

void Inspection::check_proof(const std::filesystem::path& path, const Json& result,
                             const CheckLimits& limits) {
  try {
    const Time proved = certifiers_.proof(input_.instance, path, limits, fixed_);
    if (proved == no_schedule) return certify_infeasible();
    const Decimal bound = input_.objective_scale().value(proved);
    if (says(result, "status", "infeasible")) {
      return fault("the result is called infeasible, but the proof is only of a bound of {}",
                   to_text(bound));
    }
    certify(bound, "the proof", "by");
    const auto claimed = result.find("lower_bound");
    if (claimed && cost(claimed->decimal()) > bound) {
      fault("the lower bound is given as {}, but the proof is of {}", to_text(claimed->decimal()),
            to_text(bound));
    }
  } catch (const checker::Unreadable& error) {
    throw UnreadableProof(fmt::format("{}: {}", path.string(), error.what()));
  } catch (const checker::Refusal& error) {
    fault("the proof is not valid: {}", error.what());
  }
}

void Inspection::check_claims(const Json& result) {
  const Decimal objective = findings_.objective.value_or(0);
  const auto lower_bound = result.find("lower_bound");
  const Decimal bound = lower_bound ? cost(lower_bound->decimal()) : 0;
  const bool optimal = says(result, "status", "optimal") || says(result, "stop_reason", "proved");
  if (says(result, "status", "infeasible") || says(result, "status", "unknown") ||
      !conflict_in(input_.instance, result).empty())
    fault("the result says that it has no schedule, but has one that keeps every rule");
  if (bound > earliest_)
    fault("the lower bound {} is above {}, which this sequence reaches", to_text(bound),
          to_text(earliest_));
  if (optimal && bound != objective)
    fault("the result is called optimal, but its lower bound {} is not its objective",
          to_text(bound));
  const double gap =
      objective == 0 ? 0 : static_cast<double>(objective - bound) / static_cast<double>(objective);
  if (const auto given = result.find("gap");
      sound() && given && std::abs(given->real() - gap) > 1e-6) {
    fault("the gap is given as {}, but is {}", given->text(), gap);
  }
  if (!sound()) return;
  if (findings_.certified_bound == objective) {
    verified("so the schedule is optimal{}, and nothing rests on the solver's search", condition());
  } else if (bound > findings_.certified_bound.value_or(0)) {
    findings_.unverified.push_back(
        fmt::format("the lower bound {}{}{} rests on the solver's search", to_text(bound),
                    condition(), optimal ? ", and with it optimality," : ""));
  }
}

void Inspection::check_absence(const Json& result) {
  const bool infeasible = says(result, "status", "infeasible");
  if (!infeasible && !says(result, "status", "unknown"))
    fault("the result has no sequence, but is called neither infeasible nor unknown");
  if (result.find("objective")) fault("the result has an objective, but no sequence");
  if (infeasible && !parts_.deadlines)
    fault("the result is called infeasible, but no job has a deadline");
  try {
    conflict_ = names_of(input_.instance, conflict_in(input_.instance, result));
  } catch (const InputError& error) {
    fault("the result's conflict is not valid: {}", error.what());
  }
}

void Inspection::check_claims_of_absence(const Json& result) {
  const auto bound = result.find("lower_bound");
  std::vector<std::string>& unverified = findings_.unverified;
  if (findings_.infeasible) {
    if (!conflict_.empty())
      unverified.push_back("which deadlines conflict; the result names " + join_names(conflict_));
  } else if (says(result, "status", "infeasible")) {
    unverified.push_back(
        fmt::format("that no schedule{} exists rests on the solver's search", condition()));
  } else if (bound && cost(bound->decimal()) > findings_.certified_bound.value_or(0)) {
    unverified.push_back(fmt::format("the lower bound {}{} rests on the solver's search",
                                     bound->text(), condition()));
  }
}

// A schedule in hand refutes any argument for a higher bound.
void Inspection::certify(Decimal bound, std::string_view source, std::string_view how) {
  if (!order_.empty() && bound > earliest_) {
    return fault("{} gives a bound of {}, above {}, which this sequence reaches", source,
                 to_text(bound), to_text(earliest_));
  }
  findings_.certified_bound = bound;
  verified("no schedule{} is below {}, {} {}", condition(), to_text(bound), how, source);
}

void Inspection::certify_infeasible() {
  if (!order_.empty())
    return fault("the proof is that no schedule exists, but this sequence keeps every rule");
  findings_.infeasible = true;
  verified("no schedule{} meets every deadline, by the proof", condition());
}

}  // namespace flowlag
