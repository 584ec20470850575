#include "check/timing.hpp"

#include <algorithm>

namespace flowlag {

checker::Machines machines_of(const Rules& rules, Decimal step) {
  const auto stints = [&](const std::vector<Closure>& closures) {
    checker::Vector<Stint> all;
    all.reserve(closures.size());
    for (const auto& [from, to] : closures) all.push_back({from * step, to * step});
    return all;
  };
  const auto open = [&](const Hours& hours) {
    return OpenHours(stints(hours.closed), stints(hours.recurring), rules.period * step,
                     rules.pauses, step);
  };
  return {{open(rules.hours1), open(rules.hours2)}};
}

checker::Order order_in_steps(const Job& job, LagKind lags, Decimal step) {
  const auto scaled = [&](std::optional<Time> time) {
    return time ? std::optional(*time * step) : std::nullopt;
  };
  return {.p1 = job.p1 * step,
          .lag = job.lag * step,
          .max_lag = scaled(lags == LagKind::exact ? job.lag : job.max_lag),
          .p2 = job.p2 * step,
          .setup1 = job.setup1 * step,
          .setup2 = job.setup2 * step,
          .weight = job.weight,
          .release = job.release * step,
          .due = scaled(job.due),
          .deadline = scaled(job.deadline)};
}

Decimal Timing::objective_after(Decimal objective, const Job& job, Decimal end) const {
  constexpr Decimal most = power_of_ten(20) * decimal_one;
  const Objective kind = input_.instance.rules().objective;
  if (kind == Objective::makespan) return end;
  Decimal term = end;
  if (kind != Objective::completion)
    term = job.due ? std::max<Decimal>(0, end - input_.scale.value(*job.due)) : 0;
  if (kind == Objective::late_jobs && term > 0) term = decimal_one;
  if (job.weight > 0 && magnitude(term) > most / job.weight) return most;
  return std::clamp(objective + term * job.weight / power_of_ten(input_.weight_scale.places), -most,
                    most);
}

}  // namespace flowlag
