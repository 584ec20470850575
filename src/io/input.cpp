#include "io/input.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

DecimalRules decimal_rules(const Rules& rules, Scale scale) {
  const auto spans = [&](const std::vector<Closure>& closures) {
    DecimalSpans all;
    for (const auto& [from, to] : closures) all.emplace_back(scale.value(from), scale.value(to));
    return all;
  };
  return {rules.objective,
          rules.before,
          {spans(rules.hours1.closed), spans(rules.hours2.closed)},
          {spans(rules.hours1.recurring), spans(rules.hours2.recurring)},
          scale.value(rules.period),
          rules.pauses};
}

}  // namespace

DecimalBook decimal_book(const Input& input) {
  const Scale scale = input.scale;
  const auto any = [&](std::optional<Time> time) {
    return time ? std::optional(scale.value(*time)) : std::nullopt;
  };
  std::vector<DecimalJob> jobs;
  jobs.reserve(input.instance.size());
  for (const Job& job : input.instance.jobs()) {
    jobs.push_back({job.name, scale.value(job.p1), scale.value(job.lag), scale.value(job.p2),
                    any(job.max_lag), scale.value(job.setup1), scale.value(job.setup2), 0,
                    input.weight_scale.value(job.weight), scale.value(job.release), any(job.due),
                    any(job.deadline)});
  }
  return {std::move(jobs), input.instance.lags(), ready_of(input),
          input.weekly.value_or(decimal_rules(input.instance.rules(), scale))};
}

Scale Input::objective_scale() const {
  const Objective objective = instance.rules().objective;
  if (objective == Objective::late_jobs) return weight_scale;
  return {scale.places + (objective == Objective::makespan ? 0 : weight_scale.places), scale.parts};
}

DecimalReady ready_of(const Input& input) {
  const Ready ready = input.instance.ready();
  return {input.scale.value(ready.machine1), input.scale.value(ready.machine2)};
}

std::string_view name_of(LagKind lags) {
  if (lags == LagKind::min) return "min";
  return lags == LagKind::exact ? "exact" : "window";
}

LagKind lag_kind(std::string_view name) {
  for (const LagKind lags : {LagKind::min, LagKind::exact, LagKind::window}) {
    if (name == name_of(lags)) return lags;
  }
  throw InputError(fmt::format("lags must be min, exact or window, not {}", in_quotes(name)));
}

std::string_view name_of(Objective objective) {
  constexpr std::array names{"completion", "tardiness", "late-jobs", "makespan"};
  return names.at(static_cast<std::size_t>(objective));
}

Objective objective_named(std::string_view name) {
  for (const Objective objective :
       {Objective::completion, Objective::tardiness, Objective::late_jobs, Objective::makespan}) {
    if (name == name_of(objective)) return objective;
  }
  throw InputError(
      fmt::format("the objective must be completion, tardiness, late-jobs or makespan, not {}",
                  in_quotes(name)));
}

}  // namespace flowlag
