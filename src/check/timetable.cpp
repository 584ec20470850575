#include "check/timetable.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include <fmt/format.h>

#include "check/timing.hpp"
#include "io/errors.hpp"
#include "io/time_unit.hpp"
#include "results/schedule_columns.hpp"

namespace flowlag {
namespace {

class Timekeeper {
 public:
  Timekeeper(const Input& input, Plan plan)
      : input_(input), timing_(input), step_(input.scale.step()) {
    table_.plan = std::move(plan);
    for (const Job& job : input.instance.jobs()) jobs_[job.name] = &job;
  }

  Timetable run() && {
    const auto& first = table_.plan.rows[0].times;
    if (!first[0] && !first[1] && !first[2] && !first[3])
      throw InputError("the plan has times of setups, but none of operations");
    if (table_.plan.dated) count_from_zero();
    remove_noise();
    complete_operations();
    sort_by_time(table_.plan);
    complete_machines();
    return std::move(table_);
  }

 private:
  struct Operation {
    Decimal setup;
    Decimal length;
    Decimal ready;
  };

  [[nodiscard]] Operation operation(const PlanRow& row, std::size_t machine) const {
    const Job& job = *jobs_.at(row.job);
    return {input_.scale.value(machine == 0 ? job.setup1 : job.setup2),
            input_.scale.value(machine == 0 ? job.p1 : job.p2), ready_of(input_)[machine]};
  }

  const TimeUnit& find_unit() {
    for (const std::string& name : {input_.unit, table_.plan.settings.unit}) {
      if (const TimeUnit* const unit = time_unit(name)) return *unit;
    }
    for (const PlanRow& row : table_.plan.rows) {
      for (const std::size_t machine : {0, 1}) {
        const auto start = row.times[2 * machine];
        const auto end = row.times[2 * machine + 1];
        const Decimal length = operation(row, machine).length;
        if (!start || !end || *end <= *start) continue;
        for (const char* name : {"weeks", "d", "h", "min", "s", "ms"}) {
          const TimeUnit& unit = unit_named(name);
          if (magnitude(*end - *start - length * unit.milliseconds) >= decimal_one) continue;
          table_.assumed.push_back(fmt::format(
              "the jobs' times are taken to be in {}, as the dates suggest; `--unit` settles it",
              name));
          return unit;
        }
      }
    }
    throw InputError(
        "the plan has dates, which cannot be checked without the unit of the jobs' times; name it, "
        "as in `--unit min`");
  }

  // In milliseconds, like the dates.
  [[nodiscard]] Decimal latest_zero() const {
    Decimal latest = power_of_ten(36);
    for (const PlanRow& row : table_.plan.rows) {
      for (std::size_t index = 0; index < 4; ++index) {
        const auto [setup, length, ready] = operation(row, index / 2);
        if (const auto time = row.times[index])
          latest = std::min(latest, *time - (ready + setup + index % 2 * length) * table_.unit);
      }
    }
    return std::max(latest, -power_of_ten(14) * decimal_one);
  }

  void count_from_zero() {
    Plan& plan = table_.plan;
    if (input_.book && !plan.zero)
      throw InputError(
          "the plan has dates, so an order book needs `--clock` to say when time 0 is");
    table_.unit = find_unit().milliseconds;
    if (!plan.zero) {
      const Decimal latest = latest_zero();
      plan.zero = UnixTime(static_cast<std::int64_t>(
          (latest + (latest < 0 ? -decimal_one : decimal_one) / 2) / decimal_one));
      table_.assumed.push_back(fmt::format(
          "the total counts from {}, the latest time 0 that the plan allows; `--clock` settles it",
          table_.text(0)));
    }
    const Decimal zero = plan.zero->count() * decimal_one;
    for (PlanRow& row : plan.rows) {
      for (auto& time : row.times) {
        if (time) time = (*time - zero) / table_.unit;
      }
    }
    if (step_ * table_.unit % decimal_one != 0) table_.blur = decimal_one / table_.unit / 2 + 1;
    if (const std::optional<Clock> clock = input_.unit.empty() ? std::nullopt : clock_of(input_))
      table_.blur = std::max(table_.blur, clock->blur());
  }

  void remove_noise() {
    Decimal largest = 0;
    for (const PlanRow& row : table_.plan.rows) {
      for (const auto& time : row.times) largest = std::max(largest, magnitude(time.value_or(0)));
    }
    table_.blur = std::max(
        table_.blur,
        std::min(step_ / 100, largest / power_of_ten(13) + 2 * Scale{decimal_places}.step()));
    for (PlanRow& row : table_.plan.rows) {
      for (auto& time : row.times) {
        if (!time) continue;
        const Decimal nearest = (*time + (*time < 0 ? -step_ : step_) / 2) / step_ * step_;
        if (2 * table_.blur < step_ && magnitude(*time - nearest) <= table_.blur) time = nearest;
      }
    }
  }

  // A start gives its end, and an end its start.
  void complete_operations() {
    const auto given = table_.plan.rows[0].times;
    for (const std::size_t machine : {0, 1}) {
      const std::size_t start = 2 * machine;
      const std::size_t end = start + 1;
      if (given[start].has_value() == given[end].has_value()) continue;
      table_.assumed.push_back(fmt::format("the plan has no {}, which is taken to follow from p{}",
                                           plan_times[given[end] ? start : end], machine + 1));
      for (PlanRow& row : table_.plan.rows) {
        const Decimal length = operation(row, machine).length;
        const OpenHours& hours = timing_.hours.at(machine);
        if (const auto time = row.times[end]) {
          row.times[start] = hours.start_of(*time, length);
        } else {
          row.times[end] = hours.end_of(row.times[start].value_or(0), length);
        }
      }
    }
  }

  void complete_machines() {
    const auto given = table_.plan.rows[0].times;
    if (given[0] && given[2]) return;
    table_.assumed.push_back(fmt::format(
        "the plan has no times for machine {}, which is taken to work as early as it can",
        given[0] ? 2 : 1));
    const std::size_t machine = given[0] ? 1 : 0;
    Decimal free = ready_of(input_)[machine];
    for (PlanRow& row : table_.plan.rows) {
      const Job& job = *jobs_.at(row.job);
      const Stint stint =
          machine == 0 ? timing_.on_machine1(timing_.order(job), free, row.times[2])
                       : timing_.on_machine2(timing_.order(job), free, row.times[1].value_or(0));
      row.times[2 * machine] = stint.start;
      row.times[2 * machine + 1] = free = stint.end;
    }
  }

  const Input& input_;
  Timing timing_;
  Decimal step_;
  Timetable table_;
  std::unordered_map<std::string_view, const Job*> jobs_;
};

}  // namespace

std::string Timetable::text(Decimal time) const {
  constexpr double farthest = 4e14;  // in milliseconds; the calendar goes further
  const double since =
      static_cast<double>(time) / static_cast<double>(decimal_one) * static_cast<double>(unit);
  if (unit == 0 || !plan.zero || std::abs(since) > farthest) return to_text(time);
  const UnixTime exact = *plan.zero + std::chrono::milliseconds(std::llround(since));
  return Timeline({.time_zone = plan.time_zone}, nullptr).text(exact, exact);
}

Timetable timetable_of(const Input& input, Plan plan) {
  return Timekeeper(input, std::move(plan)).run();
}

}  // namespace flowlag
