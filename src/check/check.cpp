#include "check/check.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include <fmt/format.h>

#include "check/proof/proof.hpp"
#include "check/timetable.hpp"
#include "io/results/result_json.hpp"
#include "io/results/schedule_columns.hpp"
#include "io/results/sequence_text.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

constexpr std::size_t most_faults = 20;

class Inspection {
 public:
  explicit Inspection(const Input& input, Certifiers certifiers = {})
      : input_(input), certifiers_(certifiers) {
    findings_.lags = input.instance.lags();
    findings_.ready = ready_of(input);
  }

  [[nodiscard]] bool sound() const { return findings_.faults.empty(); }
  [[nodiscard]] const Findings& findings() const { return findings_; }

  void check_order(const std::vector<std::string>& names) {
    std::map<std::string_view, std::pair<const Job*, int>> uses;
    for (const Job& job : input_.instance.jobs()) uses[job.name] = {&job, 0};
    for (const std::string& name : names) {
      const auto found = uses.find(name);
      if (found == uses.end()) {
        fault("job {}: the instance has no such job", in_quotes(name));
        continue;
      }
      if (++found->second.second == 2) fault("job {}: it is in the sequence twice", name);
      order_.push_back(found->second.first);
    }
    for (const Job& job : input_.instance.jobs()) {
      if (uses[job.name].second == 0) fault("job {}: it is missing from the sequence", job.name);
    }
    if (!sound()) return;
    earliest_ = earliest_total();
    findings_.objective = earliest_;
    verified("the sequence holds each of the {} jobs once", order_.size());
  }

  void check_kind(const Json& lags) {
    if (lags.string() == name_of(input_.instance.lags())) return;
    fault("the result is for {} lags, but the instance has {} lags", in_quotes(lags.string()),
          name_of(input_.instance.lags()));
  }

  void check_ready(DecimalReady claimed) {
    const DecimalReady ready = ready_of(input_);
    if (claimed == ready) return;
    fault(
        "the result is for machines ready at {} and {}, but those of the instance are at {} and {}",
        to_text(claimed[0]), to_text(claimed[1]), to_text(ready[0]), to_text(ready[1]));
  }

  // After the order, and before any bound.
  void check_condition(const Json& result) {
    try {
      std::tie(fixed_.first, fixed_.last) = fixed_jobs(input_.instance, result);
    } catch (const InputError& error) {
      return fault("the result's fixed jobs are not valid: {}", error.what());
    }
    findings_.first = names_of(input_.instance, fixed_.first);
    findings_.last = names_of(input_.instance, fixed_.last);
    check_places("first", findings_.first, 0);
    check_places("last", findings_.last, order_.size() - findings_.last.size());
    if (!sound() || condition().empty()) return;
    verified(
        "the sequence {}{}{}, as the result requires; its bounds hold only among such sequences",
        fixed_.first.empty() ? "" : "starts with " + join_names(findings_.first),
        fixed_.first.empty() || fixed_.last.empty() ? "" : " and ",
        fixed_.last.empty() ? "" : "ends with " + join_names(findings_.last));
  }

  void check_schedule(const Json& rows, const std::optional<Json>& makespan) {
    if (rows.size() != order_.size())
      return fault("the schedule has {} entries for {} jobs", rows.size(), order_.size());
    Timetable table;
    for (const Json& row : rows) {
      const Job& job = *order_[table.plan.rows.size()];
      if (row.at("job").string() != job.name) {
        return fault("job {}: the sequence has it at position {}, but the schedule has {} there",
                     job.name, table.plan.rows.size() + 1, in_quotes(row.at("job").string()));
      }
      auto& times = table.plan.rows.emplace_back().times;
      for (std::size_t index = 0; index < times.size(); ++index) {
        const char* const key = all_schedule_columns[index].name;
        if (index < 4 || row.find(key)) times[index] = row.at(key).decimal();
      }
    }
    check_times(table);
    const Decimal last = times_of(table.plan.rows.back()).end2;
    if (sound() && makespan && makespan->decimal() != last)
      fault("the makespan is given as {}, but the last job ends at {}", makespan->text(),
            to_text(last));
  }

  void check_times(const Timetable& table) {
    Times previous{0, findings_.ready[0], 0, findings_.ready[1]};
    Decimal total = 0;
    for (std::size_t position = 0; position < order_.size(); ++position) {
      const PlanRow& row = table.plan.rows[position];
      const std::size_t known = findings_.faults.size();
      const Times times = times_of(row);
      check_job(table, position, times, previous);
      check_setups(table, position, times);
      for (std::string& text : std::span(findings_.faults).subspan(known))
        text = InputError::at_line(row.line, text);
      total = std::clamp(total + times.end2, -power_of_ten(36), power_of_ten(36));
      previous = times;
    }
    findings_.objective = total;
    if (sound())
      verified(
          "the schedule keeps every processing time, {}{}every {} lag, and one order on both "
          "machines",
          input_.instance.has_setups() ? "every setup, " : "",
          findings_.ready == DecimalReady{} ? "" : "the ready times, ",
          name_of(input_.instance.lags()));
  }

  void check_total(const Timetable& table) {
    findings_.unverified = table.assumed;
    const Decimal blur = table.blur * std::ssize(order_);
    Decimal total = findings_.objective.value_or(0);
    if (2 * table.blur >= input_.scale.step()) {
      findings_.unverified.emplace_back(
          "dates end at the millisecond, so nothing finer is checked");
      if (magnitude(total - earliest_) <= 2 * blur) findings_.objective = total = earliest_;
    }
    if (!sound()) return;
    if (total > earliest_)
      verified("with every job as early as it can be, this order would total {}",
               to_text(earliest_));
    if (const auto claimed = table.plan.objective) {
      const bool same = magnitude(*claimed - total) <= blur + total / power_of_ten(14);
      findings_.unverified.push_back(
          same ? "the summary's status, bound and other figures; the result's JSON can be checked"
               : fmt::format("the summary, whose total of {} is not this plan's",
                             to_text(*claimed)));
    }
  }

  void check_objective(Decimal claimed) {
    const Decimal total = findings_.objective.value_or(0);
    if (claimed != total)
      return fault("the objective is given as {}, but the completion times add up to {}",
                   to_text(claimed), to_text(total));
    verified("the objective {} is the sum of the completion times", to_text(total));
  }

  void check_certificate(const Json& json, const CheckLimits& limits) {
    try {
      const Certificate certificate = certificate_from(json, input_.scale);
      const Time bound = certifiers_.certificate(input_.instance, certificate, limits, fixed_);
      if (bound < certificate.bound) {
        return fault("the certificate claims a bound of {}, but proves only {}",
                     input_.scale.text(certificate.bound), input_.scale.text(bound));
      }
      certify(input_.scale.value(bound), "the certificate", "recomputed from");
    } catch (const std::invalid_argument& error) {
      fault("the certificate is not valid: {}", error.what());
    }
  }

  void check_proof(const std::filesystem::path& path, const Json& result,
                   const CheckLimits& limits) {
    try {
      const Decimal bound =
          input_.scale.value(certifiers_.proof(input_.instance, path, limits, fixed_));
      certify(bound, "the proof", "by");
      const auto claimed = result.find("lower_bound");
      if (claimed && claimed->decimal() > bound) {
        fault("the lower bound is given as {}, but the proof is of {}", to_text(claimed->decimal()),
              to_text(bound));
      }
    } catch (const checker::Unreadable& error) {
      throw UnreadableProof(fmt::format("{}: {}", path.string(), error.what()));
    } catch (const checker::Refusal& error) {
      fault("the proof is not valid: {}", error.what());
    }
  }

  void check_claims(const Json& result) {
    const Decimal objective = findings_.objective.value_or(0);
    const auto status = result.find("status");
    const auto reason = result.find("stop_reason");
    const auto lower_bound = result.find("lower_bound");
    const Decimal bound = lower_bound ? lower_bound->decimal() : 0;
    const bool optimal =
        (status && status->string() == "optimal") || (reason && reason->string() == "proved");
    if (bound > earliest_)
      fault("the lower bound {} is above {}, which this sequence reaches", to_text(bound),
            to_text(earliest_));
    if (optimal && bound != objective)
      fault("the result is called optimal, but its lower bound {} is not its objective",
            to_text(bound));
    const double gap =
        objective == 0 ? 0
                       : static_cast<double>(objective - bound) / static_cast<double>(objective);
    if (const auto given = result.find("gap");
        sound() && given && std::abs(given->real() - gap) > 1e-6) {
      fault("the gap is given as {}, but is {}", given->text(), gap);
    }
    if (!sound()) return;
    if (findings_.certified_bound == objective) {
      verified("so the schedule is optimal{}, and nothing rests on the solver's search",
               condition());
    } else if (bound > findings_.certified_bound.value_or(0)) {
      findings_.unverified.push_back(
          fmt::format("the lower bound {}{}{} rests on the solver's search", to_text(bound),
                      condition(), optimal ? ", and with it optimality," : ""));
    }
  }

 private:
  struct Times {
    Decimal start1 = 0;
    Decimal end1 = 0;
    Decimal start2 = 0;
    Decimal end2 = 0;
  };

  template <typename... Values>
  void fault(fmt::format_string<Values...> text, Values&&... values) {
    if (findings_.faults.size() < most_faults)
      findings_.faults.push_back(fmt::format(text, std::forward<Values>(values)...));
  }

  template <typename... Values>
  void verified(fmt::format_string<Values...> text, Values&&... values) {
    findings_.verified.push_back(fmt::format(text, std::forward<Values>(values)...));
  }

  static Times times_of(const PlanRow& row) {
    return {row.times[0].value_or(0), row.times[1].value_or(0), row.times[2].value_or(0),
            row.times[3].value_or(0)};
  }

  [[nodiscard]] std::string condition() const {
    return condition_text(fixed_.first.size(), fixed_.last.size());
  }

  void check_places(std::string_view key, const std::vector<std::string>& names,
                    std::size_t position) {
    for (const std::string& name : names) {
      const std::string& found = order_[position++]->name;
      if (found != name)
        fault("job {}: \"{}\" fixes it at position {}, but the sequence has {} there", name, key,
              position, in_quotes(found));
    }
  }

  // A schedule in hand refutes any argument for a higher bound.
  void certify(Decimal bound, std::string_view source, std::string_view how) {
    if (bound > earliest_) {
      return fault("{} gives a bound of {}, above {}, which this sequence reaches", source,
                   to_text(bound), to_text(earliest_));
    }
    findings_.certified_bound = bound;
    verified("no schedule{} is below {}, {} {}", condition(), to_text(bound), how, source);
  }

  [[nodiscard]] std::optional<Time> longest_wait(const Job& job) const {
    return input_.instance.lags() == LagKind::exact ? job.lag : job.max_lag;
  }

  [[nodiscard]] Decimal earliest_total() const {
    Time end1 = input_.instance.ready().machine1;
    Time end2 = input_.instance.ready().machine2;
    Time total = 0;
    for (const Job* job : order_) {
      end1 += job->setup1 + job->p1;
      if (const auto longest = longest_wait(*job))
        end1 = std::max(end1, end2 + job->setup2 - *longest);
      end2 = std::max(end2 + job->setup2, end1 + job->lag) + job->p2;
      total += end2;
    }
    return input_.scale.value(total);
  }

  void check_setups(const Timetable& table, std::size_t position, const Times& times) {
    const Job& job = *order_[position];
    for (const auto& [index, start] :
         {std::pair{4, times.start1 - input_.scale.value(job.setup1)},
          std::pair{5, times.start2 - input_.scale.value(job.setup2)}}) {
      const Decimal given = table.plan.rows[position].times[index].value_or(start);
      if (magnitude(given - start) <= 2 * table.blur) continue;
      fault("job {}: {} is given as {}, but that setup starts at {}", job.name,
            all_schedule_columns[index].name, table.text(given), table.text(start));
    }
  }

  void check_job(const Timetable& table, std::size_t position, const Times& times,
                 const Times& previous) {
    const Job& job = *order_[position];
    const Scale scale = input_.scale;
    const Decimal slack = 2 * table.blur;
    for (const auto& [machine, start, end, free, setup, length] :
         {std::tuple{1, times.start1, times.end1, previous.end1, job.setup1, job.p1},
          std::tuple{2, times.start2, times.end2, previous.end2, job.setup2, job.p2}}) {
      const bool early = start - scale.value(setup) + slack < free;
      if (early && machine == 2 && position > 0 && start < previous.start2) {
        fault("job {}: it overtakes job {}, but both machines must take the jobs in one order",
              job.name, order_[position - 1]->name);
      } else if (early) {
        fault("job {}: {} starts on machine {} at {}, before that is free at {}", job.name,
              setup > 0 ? "its setup" : "it", machine, table.text(start - scale.value(setup)),
              table.text(free));
      }
      if (magnitude(end - start - scale.value(length)) > slack) {
        fault("job {}: it runs for {} on machine {}, but p{} is {}", job.name, to_text(end - start),
              machine, machine, scale.text(length));
      }
    }
    const Decimal wait = times.start2 - times.end1;
    if (wait + slack < scale.value(job.lag))
      fault("job {}: it waits {}, less than its lag of {}", job.name, to_text(wait),
            scale.text(job.lag));
    if (const auto longest = longest_wait(job); longest && wait - slack > scale.value(*longest)) {
      fault("job {}: it waits {}, more than its {} of {}", job.name, to_text(wait),
            job.max_lag ? "max_lag" : "exact lag", scale.text(*longest));
    }
  }

  const Input& input_;
  Certifiers certifiers_;
  Findings findings_;
  FixedJobs fixed_;
  std::vector<const Job*> order_;
  Decimal earliest_ = 0;
};

}  // namespace

Findings check_sequence(const Input& input, const std::vector<std::string>& names) {
  Inspection inspection(input);
  inspection.check_order(names);
  return inspection.findings();
}

Findings check_plan(const Input& input, Plan plan) {
  if (!plan.unread.empty()) throw InputError(plan.unread);
  Findings findings = check_sequence(input, names_in(plan));
  if (plan.form == Plan::Form::result) {
    findings.unverified.emplace_back(
        "the result's times and claims, which are checked when it is given without --sequence");
  }
  if (plan.timed && findings.faults.empty()) {
    Timetable table = timetable_of(input, std::move(plan));
    Inspection inspection(input);
    inspection.check_order(names_in(table.plan));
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
  Inspection inspection(input, certifiers);
  if (const auto lags = result.find("lags")) inspection.check_kind(*lags);
  if (const auto ready = ready_in(result)) inspection.check_ready(*ready);
  if (inspection.sound()) inspection.check_order(names_in(result));
  if (inspection.sound()) inspection.check_condition(result);
  if (!inspection.sound()) return inspection.findings();
  if (const auto schedule = result.find("schedule"))
    inspection.check_schedule(schedule->array(), result.find("makespan"));
  if (inspection.sound()) inspection.check_objective(result.at("objective").decimal());
  if (const auto certificate = result.find("certificate"))
    inspection.check_certificate(*certificate, limits);
  if (proof && inspection.sound()) inspection.check_proof(*proof, result, limits);
  if (inspection.sound()) inspection.check_claims(result);
  return inspection.findings();
}

std::string findings_json(const Findings& findings) {
  const auto number = [](const std::optional<Decimal>& value) {
    return value ? to_text(*value) : "null";
  };
  return fmt::format(R"({{
  "valid": {},
  "lags": "{}",
  "ready": [{}, {}],
  "first": {},
  "last": {},
  "objective": {},
  "certified_bound": {},
  "faults": {},
  "verified": {},
  "unverified": {}
}}
)",
                     findings.faults.empty(), name_of(findings.lags), to_text(findings.ready[0]),
                     to_text(findings.ready[1]), json_strings(findings.first),
                     json_strings(findings.last), number(findings.objective),
                     number(findings.certified_bound), json_strings(findings.faults),
                     json_strings(findings.verified), json_strings(findings.unverified));
}

}  // namespace flowlag
