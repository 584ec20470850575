#include "check/check.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <span>
#include <tuple>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "check/figures.hpp"
#include "check/proof/proof.hpp"
#include "check/timetable.hpp"
#include "check/timing.hpp"
#include "io/results/book_record.hpp"
#include "io/results/figures.hpp"
#include "io/results/result_json.hpp"
#include "io/results/schedule_columns.hpp"
#include "io/results/sequence_text.hpp"
#include "io/scaling.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

constexpr std::size_t most_faults = 20;

class Inspection {
 public:
  explicit Inspection(const Input& input, Certifiers certifiers = {})
      : input_(input), parts_(book_parts(input)), timing_(input), certifiers_(certifiers) {
    findings_.lags = input.instance.lags();
    findings_.ready = ready_of(input);
    if (input.book) findings_.book = book_record(input.asked);
    findings_.left_out = input.left_out;
  }

  [[nodiscard]] bool sound() const { return findings_.faults.empty(); }
  [[nodiscard]] Findings& findings() { return findings_; }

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
    DecimalReady free = findings_.ready;
    for (const Job* job : order_) {
      const auto [first, second] = timing_.earliest(timing_.order(*job), free);
      free = {first.end, second.end};
      if (misses_deadline(*job, second.end)) missed_.emplace_back(job, second.end);
      earliest_ = timing_.objective_after(earliest_, *job, second.end);
    }
    findings_.objective = earliest_;
    verified("the sequence holds each of the {} jobs once", order_.size());
  }

  // These two come after the order.
  void check_precedences() {
    if (!sound() || !parts_.precedences) return;
    const std::vector<Job>& jobs = input_.instance.jobs();
    std::vector<std::size_t> place(jobs.size());
    for (std::size_t position = 0; position < order_.size(); ++position)
      place[order_[position] - jobs.data()] = position;
    for (const auto& [earlier, later] : input_.instance.rules().before) {
      if (place[earlier] > place[later])
        fault("job {}: it must come after job {}", jobs[later].name, jobs[earlier].name);
    }
    if (sound()) verified("the sequence keeps every precedence");
  }

  void check_earliest_ends() {
    for (const auto& [job, end] : missed_) {
      fault("job {}: it ends at {} at the earliest, after its deadline of {}", job->name,
            to_text(end), input_.scale.text(job->deadline.value_or(0)));
    }
    if (sound() && parts_.deadlines) verified("its earliest schedule meets every deadline");
  }

  // A result of another program need not say what it is for.
  void check_problem(const Json& result) {
    const auto record = result.find("book");
    if (!record) {
      if (input_.book && result.find("format_version"))
        fault("the result is for the plain problem, but the instance is an order book");
      return;
    }
    if (!input_.book) return fault("the result is for an order book, but the instance is none");
    const std::string given = recorded_flags(*record).book.objective;
    const std::string_view objective = name_of(input_.instance.rules().objective);
    if (const std::string claimed = given.empty() ? "completion" : given; claimed != objective)
      fault("the result is for the objective {}, but the instance has {}", in_quotes(claimed),
            objective);
  }

  void check_kind(const Json& lags) {
    if (lags.string() == name_of(input_.instance.lags())) return;
    fault("the result is for {} lags, but the instance has {} lags", in_quotes(lags.string()),
          name_of(input_.instance.lags()));
  }

  void check_ready(DecimalReady claimed) {
    const DecimalReady ready = ready_of(input_);
    if (DecimalReady{time(claimed[0]), time(claimed[1])} == ready) return;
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
    if (order_.empty()) return;
    check_places("first", findings_.first, 0);
    check_places("last", findings_.last, order_.size() - findings_.last.size());
    if (!sound() || condition().empty()) return;
    verified(
        "the sequence {}{}{}, as the result requires; its bounds hold only among such sequences",
        fixed_.first.empty() ? "" : "starts with " + join_names(findings_.first),
        fixed_.first.empty() || fixed_.last.empty() ? "" : " and ",
        fixed_.last.empty() ? "" : "ends with " + join_names(findings_.last));
  }

  void check_schedule(const Json& rows) {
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
        const char* const key = plan_times[index];
        if (index < 4 || row.find(key)) times[index] = time(row.at(key).decimal());
      }
      if (input_.book) check_repeated(row, job, times[3].value_or(0));
    }
    check_times(table);
    // Times between the steps can gain a little after a closure, and no bound may ignore that.
    if (sound()) earliest_ = std::min(earliest_, findings_.objective.value_or(0));
  }

  void check_times(const Timetable& table) {
    Times previous{0, findings_.ready[0], 0, findings_.ready[1]};
    Decimal total = 0;
    for (std::size_t position = 0; position < order_.size(); ++position) {
      const PlanRow& row = table.plan.rows[position];
      const std::size_t known = findings_.faults.size();
      const Times times = times_of(row);
      check_job(table, position, times, previous);
      check_setups(table, position, times, previous);
      check_dates(table, *order_[position], times);
      for (std::string& text : std::span(findings_.faults).subspan(known))
        text = InputError::at_line(row.line, text);
      total = timing_.objective_after(total, *order_[position], times.end2);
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
    std::vector<std::string_view> rules;
    if (parts_.releases) rules.emplace_back("every release date");
    if (parts_.deadlines) rules.emplace_back("every deadline");
    if (parts_.hours)
      rules.emplace_back(input_.instance.rules().pauses ? "the working hours"
                                                        : "the working hours, without pauses");
    if (sound() && !rules.empty()) verified("it keeps {}", fmt::join(rules, " and "));
  }

  void check_total(const Timetable& table) {
    findings_.unverified = table.assumed;
    const Decimal blur = table.blur * std::ssize(order_);
    Decimal total = findings_.objective.value_or(0);
    if (2 * table.blur >= input_.scale.step()) {
      findings_.unverified.emplace_back(fmt::format(
          "the dates are rounded, so differences of up to {:.3g} ms are not checked",
          static_cast<double>(2 * table.blur * table.unit) / static_cast<double>(decimal_one)));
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

  void check_certificate(const Json& json, const CheckLimits& limits) {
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

  void check_proof(const std::filesystem::path& path, const Json& result,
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

  void check_claims(const Json& result) {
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

  // In place of all that concerns the order and the times.
  void check_absence(const Json& result) {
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

  void check_claims_of_absence(const Json& result) {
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

  // The digits of a third are not all written.
  [[nodiscard]] Decimal time(Decimal written) const { return input_.scale.restored(written); }
  [[nodiscard]] Decimal cost(Decimal written) const {
    return input_.objective_scale().restored(written);
  }

  static bool says(const Json& result, std::string_view key, std::string_view word) {
    const auto value = result.find(key);
    return value && value->string() == word;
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
    if (!order_.empty() && bound > earliest_) {
      return fault("{} gives a bound of {}, above {}, which this sequence reaches", source,
                   to_text(bound), to_text(earliest_));
    }
    findings_.certified_bound = bound;
    verified("no schedule{} is below {}, {} {}", condition(), to_text(bound), how, source);
  }

  void certify_infeasible() {
    if (!order_.empty())
      return fault("the proof is that no schedule exists, but this sequence keeps every rule");
    findings_.infeasible = true;
    verified("no schedule{} meets every deadline, by the proof", condition());
  }

  [[nodiscard]] bool misses_deadline(const Job& job, Decimal end) const {
    return job.deadline && end > input_.scale.value(*job.deadline);
  }

  // What a row of a result says of its job, beside the times.
  void check_repeated(const Json& row, const Job& job, Decimal end) {
    const auto expect = [&](std::string_view key, Scale scale, std::optional<Time> value) {
      const auto given = row.find(key);
      if (!given) return;
      const Decimal wanted = scale.value(value.value_or(0));
      const Decimal shown = key == "lateness" ? end - wanted : wanted;
      if (!value || scale.restored(given->decimal()) != shown)
        fault("job {}: its {} is given as {}, but {}", job.name, key, to_text(given->decimal()),
              value ? "is " + to_text(shown) : "it has none");
    };
    expect("weight", input_.weight_scale, job.weight);
    expect("release", input_.scale, job.release);
    expect("due", input_.scale, job.due);
    expect("deadline", input_.scale, job.deadline);
    expect("lateness", input_.scale, job.due);
  }

  void check_dates(const Timetable& table, const Job& job, const Times& times) {
    const Decimal release = input_.scale.value(job.release);
    if (release > 0 && times.start1 + 2 * table.blur < release) {
      fault("job {}: it starts at {}, before its release at {}", job.name, table.text(times.start1),
            table.text(release));
    }
    if (misses_deadline(job, times.end2 - 2 * table.blur)) {
      fault("job {}: it ends at {}, after its deadline of {}", job.name, table.text(times.end2),
            table.text(input_.scale.value(job.deadline.value_or(0))));
    }
  }

  // Between closures a setup may have several places, and a plan may name any of them.
  void check_setups(const Timetable& table, std::size_t position, const Times& times,
                    const Times& previous) {
    const Job& job = *order_[position];
    const Decimal slack = 2 * table.blur;
    for (const auto& [machine, free, setup, start] :
         {std::tuple{0, previous.end1, input_.scale.value(job.setup1), times.start1},
          std::tuple{1, previous.end2, input_.scale.value(job.setup2), times.start2}}) {
      const char* const name = plan_times[4 + machine];
      const auto given = table.plan.rows[position].times[4 + machine];
      const OpenHours& hours = timing_.hours.at(machine);
      if (!given) continue;
      if (hours.always_open() || setup == 0) {
        if (magnitude(*given - start + setup) > slack)
          fault("job {}: {} is given as {}, but that setup starts at {}", job.name, name,
                table.text(*given), table.text(start - setup));
        continue;
      }
      const Stint stint = hours.starting(*given - slack, setup);
      if (*given + slack < free || stint.start > *given + slack || stint.end > start + slack) {
        fault(
            "job {}: {} is given as {}, but from then the setup does not fit the working hours "
            "between {} and {}",
            job.name, name, table.text(*given), table.text(free), table.text(start));
      }
    }
  }

  // The lag runs between real work, so an operation neither starts nor ends in a closure.
  void check_hours(const Timetable& table, const Job& job, int machine, Stint stint,
                   Decimal length) {
    const OpenHours& hours = timing_.hours.at(machine - 1);
    const Decimal slack = 2 * table.blur;
    const Decimal doubt = slack < input_.scale.step() ? 0 : slack;  // else times were rounded
    const Decimal work = hours.open_between(stint.start, stint.end);
    if (hours.open_between(stint.start - doubt, stint.start + doubt + 1) == 0) {
      fault("job {}: it starts on machine {} at {}, when that is closed", job.name, machine,
            table.text(stint.start));
    } else if (hours.open_between(stint.end - doubt - 1, stint.end + doubt) == 0) {
      fault("job {}: it ends on machine {} at {}, when that is closed", job.name, machine,
            table.text(stint.end));
    } else if (!input_.instance.rules().pauses && stint.end - stint.start - work > slack) {
      fault("job {}: machine {} closes between {} and {}, but work may not pause", job.name,
            machine, table.text(stint.start), table.text(stint.end));
    } else if (magnitude(work - length) > slack) {
      fault("job {}: it runs for {} in the working hours of machine {}, but p{} is {}", job.name,
            to_text(work), machine, machine, to_text(length));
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
      const OpenHours& hours = timing_.hours.at(machine - 1);
      const bool early = hours.starting(free - slack, scale.value(setup)).end > start;
      if (early && machine == 2 && position > 0 && start < previous.start2) {
        fault("job {}: it overtakes job {}, but both machines must take the jobs in one order",
              job.name, order_[position - 1]->name);
      } else if (early && setup > 0 && !hours.always_open()) {
        fault("job {}: it starts on machine {} at {}, but its setup cannot end before {}", job.name,
              machine, table.text(start), table.text(hours.starting(free, scale.value(setup)).end));
      } else if (early) {
        fault("job {}: {} starts on machine {} at {}, before that is free at {}", job.name,
              setup > 0 ? "its setup" : "it", machine, table.text(start - scale.value(setup)),
              table.text(free));
      }
      if (length > 0 && !hours.always_open()) {
        check_hours(table, job, machine, {start, end}, scale.value(length));
      } else if (magnitude(end - start - scale.value(length)) > slack) {
        fault("job {}: it runs for {} on machine {}, but p{} is {}", job.name, to_text(end - start),
              machine, machine, scale.text(length));
      }
    }
    const Decimal wait = times.start2 - times.end1;
    if (wait + slack < scale.value(job.lag))
      fault("job {}: it waits {}, less than its lag of {}", job.name, to_text(wait),
            scale.text(job.lag));
    if (const auto longest = timing_.order(job).max_lag; longest && wait - slack > *longest) {
      fault("job {}: it waits {}, more than its {} of {}", job.name, to_text(wait),
            job.max_lag ? "max_lag" : "exact lag", to_text(*longest));
    }
  }

  const Input& input_;
  BookParts parts_;
  Timing timing_;
  Certifiers certifiers_;
  Findings findings_;
  FixedJobs fixed_;
  std::vector<const Job*> order_;
  Decimal earliest_ = 0;                                // the objective of its earliest schedule
  std::vector<std::pair<const Job*, Decimal>> missed_;  // the ends there that miss a deadline
  std::vector<std::string> conflict_;
};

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
        "the result's times and claims, which are checked when it is given without --sequence");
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

std::vector<std::string> all_unverified(const Findings& findings) {
  std::vector<std::string> lines = findings.unverified;
  if (!findings.left_out.empty())
    lines.push_back(
        fmt::format("what was left out of the file: {}", fmt::join(findings.left_out, ", ")));
  return lines;
}

std::string findings_json(const Findings& findings) {
  const auto number = [](const std::optional<Decimal>& value) {
    return value ? to_text(*value) : "null";
  };
  const std::string book = findings.book.empty()
                               ? ""
                               : fmt::format("\n  \"book\": {},\n  \"infeasible\": {},",
                                             findings.book, findings.infeasible);
  return fmt::format(
      R"({{
  "valid": {},{}
  "lags": "{}",
  "ready": [{}, {}],
  "first": {},
  "last": {},
  "objective": {},
  "certified_bound": {},
  "faults": {},{}
  "verified": {},
  "unverified": {}
}}
)",
      findings.faults.empty(), book, name_of(findings.lags), to_text(findings.ready[0]),
      to_text(findings.ready[1]), json_strings(findings.first), json_strings(findings.last),
      number(findings.objective), number(findings.certified_bound), json_strings(findings.faults),
      findings.breaches.empty()
          ? ""
          : fmt::format("\n  \"breaches\": {},", json_strings(findings.breaches)),
      json_strings(findings.verified), json_strings(all_unverified(findings)));
}

}  // namespace flowlag
