#include "check/past.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "check/timing.hpp"
#include "io/scaling.hpp"
#include "io/text.hpp"
#include "results/schedule_columns.hpp"
#include "results/sequence_text.hpp"

namespace flowlag {
namespace {

constexpr std::size_t most_faults_of_past = 20;

// A job on one machine.
struct Stay {
  const Job* job = nullptr;  // null for a cancelled order
  std::string name;
  std::size_t line = 0;
  Decimal start = 0;
  Decimal end = 0;
  std::optional<Decimal> setup_start = std::nullopt;
};

class PastCheck {
 public:
  PastCheck(const Premise& premise, const std::vector<PlanRow>& rows, Findings& findings)
      : premise_(premise),
        input_(premise.input),
        now_(premise.now),
        timing_(input_),
        rows_(rows),
        findings_(findings),
        complete_(premise.record.find("under_way").has_value()) {
    for_each_of("under_way", [&](const Json& work) {
      left_[{work.at("job").string(), work.at("work").string()}] = time(work.at("left"));
    });
    for_each_of("breaches", [&](const Json& breach) {
      named_.emplace(breach.at("job").string(), breach.at("rule").string());
    });
  }

  Decimal run() {
    Decimal cost = 0;
    Decimal end = 0;
    for (std::size_t position = 0; position < rows_.size(); ++position) {
      check_job(position);
      end = std::max(end, rows_[position].times[3].value_or(0));
      cost = timing_.objective_after(cost, job(position), rows_[position].times[3].value_or(0));
    }
    check_precedences();
    for (const std::size_t machine : {0, 1}) check_machine(machine);
    if (findings_.faults.empty()) {
      findings_.verified.push_back(fmt::format(
          "each of the {} started jobs began before {}, and what is left of them has its full time "
          "in the working hours",
          rows_.size(), to_text(now_)));
    }
    findings_.unverified.push_back(fmt::format(
        "what the {} started jobs did before {}{}; the bounds hold given their times, and machines "
        "that are free from {} and {}",
        rows_.size(), to_text(now_),
        shortened_ ? ", and the work that is left of them, which is less than the file's" : "",
        input_.scale.text(premise_.free.machine1), input_.scale.text(premise_.free.machine2)));
    return input_.instance.rules().objective == Objective::makespan ? end : cost;
  }

 private:
  template <typename Visitor>
  void for_each_of(const char* key, const Visitor& visit) const {
    if (const auto list = premise_.record.find(key)) {
      for (const Json& item : list->array()) visit(item);
    }
  }

  [[nodiscard]] Decimal time(const Json& json) const {
    return input_.scale.restored(json.decimal());
  }
  [[nodiscard]] Decimal time(Time steps) const { return input_.scale.value(steps); }
  [[nodiscard]] const Job& job(std::size_t position) const {
    return input_.instance.jobs()[premise_.started[position]];
  }

  [[nodiscard]] std::optional<Decimal> left(const std::string& name, std::string_view work,
                                            std::size_t machine) const {
    const auto found = left_.find({name, fmt::format("{}{}", work, machine + 1)});
    return found == left_.end() ? std::nullopt : std::optional(found->second);
  }

  void fault(std::size_t line, std::string_view name, const std::string& text) {
    if (findings_.faults.size() < most_faults_of_past)
      findings_.faults.push_back(InputError::at_line(line, fmt::format("job {}: {}", name, text)));
  }

  // Release 0.1 named none.
  void breach(std::size_t line, const std::string& name, const char* rule,
              const std::string& text) {
    if (complete_ && !named_.contains({name, rule}))
      return fault(line, name, text + ", and the plan does not say so");
    findings_.breaches.push_back(fmt::format("job {}: {}", name, text));
  }

  void check_job(std::size_t position) {
    const PlanRow& row = rows_[position];
    const checker::Order order = timing_.order(job(position));
    const Decimal start1 = row.times[0].value_or(0);
    const Decimal wait = row.times[2].value_or(0) - row.times[1].value_or(0);
    const auto is_past = [&](std::optional<Decimal> moment) { return moment && *moment < now_; };
    const bool reported =
        std::ranges::any_of(left_, [&](const auto& work) { return work.first.first == row.job; });
    if (!is_past(row.times[0]) && !is_past(row.times[4]) && !is_past(row.times[5]) && !reported)
      fault(row.line, row.job,
            fmt::format("it is called started, but nothing of it begins before {}", to_text(now_)));
    const auto broken = [&](const char* rule, bool may_be_past, const std::string& text) {
      may_be_past ? breach(row.line, row.job, rule, text) : fault(row.line, row.job, text);
    };
    if (start1 < order.release)
      broken("release", start1 <= now_,
             fmt::format("it starts at {}, before its release at {}", to_text(start1),
                         to_text(order.release)));
    if (wait < order.lag)
      broken(
          "lag", row.times[2] <= now_,
          fmt::format("it waits {}, less than its lag of {}", to_text(wait), to_text(order.lag)));
    if (order.max_lag && wait > *order.max_lag)
      broken(
          "max_lag", start1 <= now_,
          fmt::format("it waits {}, and may wait only {}", to_text(wait), to_text(*order.max_lag)));
    if (order.deadline && row.times[3] > order.deadline)
      broken("deadline", true,
             fmt::format("it ends at {}, after its deadline of {}",
                         to_text(row.times[3].value_or(0)), to_text(*order.deadline)));
  }

  void check_precedences() {
    std::vector<std::size_t> place(input_.instance.size(), SIZE_MAX);
    for (std::size_t position = 0; position < rows_.size(); ++position)
      place[premise_.started[position]] = position;
    for (const auto& [earlier, later] : input_.instance.rules().before) {
      if (place[later] < place[earlier])
        breach(rows_[place[later]].line, rows_[place[later]].job, "precedence",
               "it has started before job " + input_.instance.jobs()[earlier].name);
    }
  }

  [[nodiscard]] std::vector<Stay> stays_on(std::size_t machine) const {
    std::vector<Stay> stays;
    for (std::size_t position = 0; position < rows_.size(); ++position) {
      const PlanRow& row = rows_[position];
      stays.push_back({&job(position), row.job, row.line, row.times[2 * machine].value_or(0),
                       row.times[2 * machine + 1].value_or(0), row.times[4 + machine]});
    }
    for_each_of("cancelled", [&](const Json& order) {
      if (const auto start = order.find(plan_times.at(2 * machine)))
        stays.push_back({nullptr, order.at("job").string(), 0, time(*start),
                         time(order.at(plan_times.at(2 * machine + 1)))});
    });
    std::ranges::stable_sort(stays, {}, [](const Stay& stay) {
      return std::tuple(stay.start, stay.end, stay.setup_start.value_or(stay.start));
    });
    return stays;
  }

  void check_machine(std::size_t machine) {
    const Decimal ready = std::max(now_, ready_of(input_)[machine]);
    Decimal busy = 0;
    Decimal busy_with_jobs = 0;
    for (const Stay& stay : stays_on(machine)) {
      if (stay.end < stay.start)
        fault(stay.line, stay.name,
              fmt::format("it ends on machine {} before it starts", machine + 1));
      const bool begun = stay.start < now_ || left(stay.name, "p", machine);
      if (stay.job != nullptr && begun) check_begun(stay, machine, busy_with_jobs);
      if (stay.job != nullptr && !begun) check_coming(stay, machine, std::max(busy, ready));
      busy = std::max(busy, stay.end);
      if (stay.job != nullptr) busy_with_jobs = std::max(busy_with_jobs, stay.end);
    }
    const Decimal free = time(machine == 0 ? premise_.free.machine1 : premise_.free.machine2);
    if (free < std::max(busy, ready) || (complete_ && free > std::max(busy, ready)))
      findings_.faults.push_back(fmt::format("machine {} is called free at {}, but is at {}",
                                             machine + 1, to_text(free),
                                             to_text(std::max(busy, ready))));
  }

  void check_begun(const Stay& stay, std::size_t machine, Decimal busy) {
    const OpenHours& hours = timing_.hours.at(machine);
    const Decimal length = time(machine == 0 ? stay.job->p1 : stay.job->p2);
    const std::optional<Decimal> rest = left(stay.name, "p", machine);
    if (stay.start < 0) return fault(stay.line, stay.name, "it starts before time 0");
    if (stay.start < busy) {
      const std::string text =
          fmt::format("it starts on machine {} at {}, while another job is there", machine + 1,
                      to_text(stay.start));
      complete_&& busy <= now_ ? breach(stay.line, stay.name, "overlap", text)
                               : fault(stay.line, stay.name, text);
    }
    if (!rest && stay.end <= now_) return;
    const Decimal so_far = hours.open_between(stay.start, now_);
    const Decimal needed = rest.value_or(length - so_far);
    const Decimal has = stay.end > now_ ? hours.open_between(now_, stay.end) : 0;
    shortened_ = shortened_ || so_far + needed < length;
    if (has < needed || (complete_ && has > needed) || stay.end < now_) {
      fault(stay.line, stay.name,
            fmt::format(
                "it has {} of work left on machine {} at {}, but gets {} in the working hours",
                to_text(needed), machine + 1, to_text(now_), to_text(has)));
    }
  }

  // It must have its setup and its time.
  void check_coming(const Stay& stay, std::size_t machine, Decimal free) {
    const OpenHours& hours = timing_.hours.at(machine);
    const Decimal length = time(machine == 0 ? stay.job->p1 : stay.job->p2);
    const Decimal setup = time(machine == 0 ? stay.job->setup1 : stay.job->setup2);
    const std::optional<Decimal> setup_left = left(stay.name, "setup", machine);
    const bool old_setup = !complete_ && stay.setup_start && stay.setup_start < now_;
    const bool set_up =
        setup_left ? hours.open_between(now_, stay.start) >= *setup_left
                   : hours.starting(old_setup ? stay.setup_start.value_or(0) : free, setup).end <=
                         stay.start;
    const Stint stint = hours.starting(stay.start, length);
    if (stay.start < free) {
      fault(stay.line, stay.name,
            fmt::format("it starts on machine {} at {}, before that is free at {}", machine + 1,
                        to_text(stay.start), to_text(free)));
    } else if (!set_up) {
      fault(stay.line, stay.name,
            fmt::format("it starts on machine {} at {}, before its setup can end", machine + 1,
                        to_text(stay.start)));
    } else if (stint.start != stay.start || stint.end != stay.end) {
      fault(stay.line, stay.name,
            fmt::format(
                "it runs on machine {} from {} to {}, but its {} of work would take from {} to {}",
                machine + 1, to_text(stay.start), to_text(stay.end), to_text(length),
                to_text(stint.start), to_text(stint.end)));
    }
  }

  const Premise& premise_;
  const Input& input_;
  Decimal now_;
  Timing timing_;
  const std::vector<PlanRow>& rows_;
  Findings& findings_;
  bool complete_;  // unlike the records of release 0.1
  std::map<std::pair<std::string, std::string>, Decimal> left_;  // by job and work
  std::set<std::pair<std::string, std::string>> named_;          // the breaches, by job and rule
  bool shortened_ = false;
};

}  // namespace

Premise::Premise(const Input& given, Json replan) : record(std::move(replan)), input(given) {
  const Time places = record.at("places").whole();
  const Time parts = record.find("parts") ? record.at("parts").whole() : 1;
  const bool usual = places >= 0 && places <= 9 && parts >= 1 && parts <= max_time &&
                     (places == 0 || parts == 1) && decimal_one % parts == 0;
  const Scale scale = usual ? Scale{static_cast<int>(places), parts} : Scale{};
  if (!usual || given.scale.step() % scale.step() != 0)
    throw InputError(record.line(), "its steps of time do not fit the times of the jobs");
  now = scale.restored(record.at("now").decimal());
  std::vector<Time> times;
  for (const Json& time : record.at("free").array()) times.push_back(time.whole(scale));
  if (times.size() != 2 || now < 0)
    throw InputError(record.line(), "free must be two times, and now no earlier than 0");
  free = {times[0], times[1]};
  DecimalBook book = decimal_book(given);
  book.further = {scale.value(free.machine1), scale.value(free.machine2)};
  input = with_book(given, std::move(book), scale);
  for (const Json& name : record.at("started").array()) names.push_back(name.string());
  started = fixed_jobs(input.instance, names, {}).first;
}

Decimal check_past(const Premise& premise, const std::vector<PlanRow>& rows, Findings& findings) {
  return PastCheck(premise, rows, findings).run();
}

}  // namespace flowlag
