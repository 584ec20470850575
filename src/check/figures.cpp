#include "check/figures.hpp"

#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/text.hpp"

namespace flowlag {
namespace {

double real(Decimal value) {
  return static_cast<double>(value) / static_cast<double>(decimal_one);
}

class FigureCheck {
 public:
  FigureCheck(const Input& input, const Json& result, Findings& findings)
      : input_(input), timing_(input), result_(result), findings_(findings) {}

  void run() {
    const std::size_t faults = findings_.faults.size();
    check_unit();
    check_file_order();
    if (const auto schedule = result_.find("schedule")) check_times(*schedule);
    check_starting_bounds();
    for (const char* const key : {"makespan", "mean_completion", "idle"}) {
      if (result_.find(key) && !result_.find("schedule"))
        findings_.unverified.push_back(fmt::format("{}, for want of a schedule", key));
    }
    if (findings_.faults.size() == faults && !checked_.empty())
      findings_.verified.push_back(
          fmt::format("the figures {} are right", fmt::join(checked_, ", ")));
  }

 private:
  void expect(const char* key, bool right, const std::string& value) {
    const Json given = result_.at(key);
    checked_.push_back(key);
    if (!right)
      findings_.faults.push_back(fmt::format("the {} is given as {}, but is {}", key,
                                             shortened(json_text(given), 60), value));
  }

  void expect_real(const char* key, double value) {
    if (const auto given = result_.find(key))
      expect(key, std::abs(given->real() - value) <= 1e-9 * std::max(1.0, std::abs(value)),
             fmt::to_string(value));
  }

  // A file that has lost its unit, as by convert, does not belie the result's.
  void check_unit() {
    const auto unit = result_.find("unit");
    if (unit && input_.unit.empty())
      findings_.unverified.push_back(
          fmt::format("the unit {}, since the jobs name none", in_quotes(unit->string())));
    if (unit && !input_.unit.empty()) expect("unit", unit->string() == input_.unit, input_.unit);
  }

  // Empty if that order breaks a rule.
  [[nodiscard]] std::optional<Decimal> cost_as_listed() const {
    for (const auto& [earlier, later] : input_.instance.rules().before) {
      if (earlier > later) return std::nullopt;
    }
    DecimalReady free = ready_of(input_);
    Decimal cost = 0;
    for (const Job& job : input_.instance.jobs()) {
      const auto [first, second] = timing_.earliest(timing_.order(job), free);
      free = {first.end, second.end};
      if (job.deadline && second.end > input_.scale.value(*job.deadline)) return std::nullopt;
      cost = timing_.objective_after(cost, job, second.end);
    }
    return cost;
  }

  // The jobs may have been sorted since, so another cost is no fault while the saving goes with it.
  void check_file_order() {
    const auto given = result_.find("file_order");
    const std::optional<Decimal> listed = cost_as_listed();
    const std::optional<Decimal> cost =
        given ? input_.objective_scale().restored(given->decimal()) : listed;
    const std::size_t faults = findings_.faults.size();
    if (!cost && result_.find("saving_percent")) expect("saving_percent", false, "null");
    if (cost)
      expect_real(
          "saving_percent",
          *cost == 0 ? 0 : 100 * real(*cost - findings_.objective.value_or(0)) / real(*cost));
    if (!given) return;
    if (cost == listed || findings_.faults.size() > faults || !result_.find("saving_percent"))
      return expect("file_order", cost == listed, listed ? to_text(*listed) : "null");
    checked_.pop_back();
    findings_.unverified.push_back(
        fmt::format("file_order and saving_percent, which are not those of the order that the file "
                    "has now, at {}",
                    listed ? to_text(*listed) : "no valid plan"));
  }

  void check_times(const Json& schedule) {
    DecimalReady ends{};
    double total = 0;
    for (const Json& row : schedule) {
      ends = {input_.scale.restored(row.at("end1").decimal()),
              input_.scale.restored(row.at("end2").decimal())};
      total += real(ends[1]);
    }
    if (const auto given = result_.find("makespan"))
      expect("makespan", input_.scale.restored(given->decimal()) == ends[1], to_text(ends[1]));
    expect_real("mean_completion", total / static_cast<double>(input_.instance.size()));
    const auto given = result_.find("idle");
    if (!given) return;
    DecimalReady idle{};
    for (std::size_t machine = 0; machine < 2; ++machine) {
      idle[machine] =
          timing_.hours.at(machine).open_between(ready_of(input_)[machine], ends[machine]);
      for (const Job& job : input_.instance.jobs())
        idle[machine] -=
            input_.scale.value(machine == 0 ? job.setup1 + job.p1 : job.setup2 + job.p2);
    }
    std::vector<Decimal> claimed;
    for (const Json& time : given->array())
      claimed.push_back(input_.scale.restored(time.decimal()));
    expect("idle", std::ranges::equal(claimed, idle),
           fmt::format("[{}, {}]", to_text(idle[0]), to_text(idle[1])));
  }

  // They describe the search, like the nodes and the history, and claim no more than this.
  void check_starting_bounds() {
    const auto value = [&](const char* key) {
      const auto given = result_.find(key);
      return given ? std::optional(input_.objective_scale().restored(given->decimal()))
                   : std::nullopt;
    };
    const auto h1 = value("h1");
    const auto pmtn = value("lb_pmtn");
    if (!h1 && !pmtn) return;
    const Decimal objective = findings_.objective.value_or(0);
    if (h1.value_or(objective) < std::min(objective, value("lower_bound").value_or(0)) ||
        pmtn > objective) {
      findings_.faults.emplace_back("h1 is below the lower bound, or lb_pmtn above the objective");
    } else {
      findings_.verified.emplace_back(
          "h1 and lb_pmtn agree with the bounds; their own values are not verified");
    }
  }

  const Input& input_;
  Timing timing_;
  const Json& result_;
  Findings& findings_;
  std::vector<std::string_view> checked_;
};

}  // namespace

void check_figures(const Input& input, const Json& result, Findings& findings) {
  FigureCheck(input, result, findings).run();
}

}  // namespace flowlag
