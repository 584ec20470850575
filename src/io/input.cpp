#include "io/input.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/text.hpp"
#include "model/validation.hpp"

namespace flowlag {
namespace {

constexpr int most_places = 9;
// The objective has the places of times and of weights together.
constexpr int most_weight_places = decimal_places - most_places;

std::string about(const DecimalJob& job, std::string_view text) {
  const std::string message = fmt::format("job {}: {}", shortened(job.name, 60), text);
  return job.line == 0 ? message : InputError::at_line(job.line, message);
}

// The visitor gets no job for a time of the machines.
template <typename Visitor>
void for_each_time(const std::vector<DecimalJob>& jobs, DecimalReady ready,
                   const DecimalRules& rules, const Visitor& visit) {
  for (const DecimalJob& job : jobs) {
    visit(&job, "p1", job.p1);
    visit(&job, "lag", job.lag);
    visit(&job, "p2", job.p2);
    if (job.max_lag) visit(&job, "max_lag", *job.max_lag);
    if (job.setup1 != 0) visit(&job, "setup1", job.setup1);
    if (job.setup2 != 0) visit(&job, "setup2", job.setup2);
    if (job.release != 0) visit(&job, "release", job.release);
    if (job.due) visit(&job, "due", *job.due);
    if (job.deadline) visit(&job, "deadline", *job.deadline);
  }
  for (const Decimal time : ready) visit(nullptr, "a ready time", time);
  for (std::size_t machine = 0; machine < 2; ++machine) {
    for (const DecimalSpans* spans : {&rules.closed[machine], &rules.recurring[machine]}) {
      for (const auto& [from, to] : *spans) {
        visit(nullptr, "a closing time", from);
        visit(nullptr, "an opening time", to);
      }
    }
  }
  visit(nullptr, "the week", rules.period);
}

class Rounder {
 public:
  explicit Rounder(Decimal largest)
      : noise_(std::min(largest / power_of_ten(13), decimal_one / power_of_ten(10))) {}

  static Time round(Decimal value, Scale scale) {
    const Decimal step = scale.step();
    const auto steps =
        static_cast<Time>(std::min<Decimal>((magnitude(value) + step / 2) / step, max_time + 1));
    return value < 0 ? -steps : steps;
  }

  // Noise is what doubles leave: in the 16th digit of a value, or the 14th of the largest one.
  [[nodiscard]] bool is_noise(Decimal difference, Decimal value) const {
    return magnitude(difference) <= noise_ + magnitude(value) / power_of_ten(15);
  }

  [[nodiscard]] bool fits(Decimal value, Scale scale) const {
    return is_noise(scale.value(round(value, scale)) - value, value);
  }

 private:
  Decimal noise_;
};

std::vector<Job> whole_jobs(const std::vector<DecimalJob>& jobs, Scale scale, Scale weight_scale) {
  std::vector<Job> whole;
  whole.reserve(jobs.size());
  const auto round = [&](Decimal value) { return Rounder::round(value, scale); };
  const auto round_any = [&](std::optional<Decimal> value) {
    return value ? std::optional(round(*value)) : std::nullopt;
  };
  for (const DecimalJob& job : jobs) {
    whole.push_back({round(job.p1), round(job.lag), round(job.p2), round_any(job.max_lag), job.name,
                     round(job.setup1), round(job.setup2), Rounder::round(job.weight, weight_scale),
                     round(job.release), round_any(job.due), round_any(job.deadline)});
  }
  return whole;
}

Rules whole_rules(const DecimalRules& rules, Scale scale) {
  const auto whole = [&](const DecimalSpans& spans) {
    std::vector<Closure> closures;
    for (const auto& [from, to] : spans) {
      if (to > scale.value(max_time))
        throw InputError(fmt::format("a closure ends after the limit of {}", max_time));
      const Closure closure{Rounder::round(from, scale), Rounder::round(to, scale)};
      if (closure.from < closure.to) closures.push_back(closure);
    }
    return closures;
  };
  return {rules.objective,
          rules.before,
          {whole(rules.closed[0]), whole(rules.recurring[0])},
          {whole(rules.closed[1]), whole(rules.recurring[1])},
          Rounder::round(rules.period, scale),
          rules.pauses};
}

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

// Before rounding, which could hide a fault.
void check_signs(const DecimalJob& job, const Rounder& rounder) {
  const auto is_below = [&](Decimal value, Decimal least) {
    return value < least && !rounder.is_noise(least - value, least);
  };
  for (const auto& [field, value] :
       {std::pair{"p1", job.p1}, std::pair{"p2", job.p2}, std::pair{"setup1", job.setup1},
        std::pair{"setup2", job.setup2}, std::pair{"weight", job.weight}}) {
    if (is_below(value, 0))
      throw InputError(about(job, fmt::format("{} is negative ({})", field, to_text(value))));
  }
  const Decimal least = -std::min(job.p1, job.p2);
  for (const auto& [field, value] :
       {std::pair{"lag", job.lag}, std::pair{"max_lag", job.max_lag.value_or(0)}}) {
    if (is_below(value, least))
      throw InputError(about(job, overlap_fault(field, to_text(value), to_text(least))));
  }
  if (job.max_lag && is_below(*job.max_lag, job.lag)) {
    throw InputError(about(job, fmt::format("max_lag is below lag ({} and {})",
                                            to_text(*job.max_lag), to_text(job.lag))));
  }
}

// Numbers that share a scale. `each` calls its argument with the job, field and value of each.
template <typename Each>
class Scaled {
 public:
  Scaled(Each each, int places) : each_(std::move(each)) {
    Decimal largest = 0;
    each_([&](const DecimalJob*, const char*, Decimal value) {
      largest = std::max(largest, magnitude(value));
    });
    rounder = Rounder(largest);
    each_([&](const DecimalJob*, const char*, Decimal value) {
      while (scale.places < places && largest <= Scale{scale.places + 1}.value(max_time) &&
             !rounder.fits(value, scale))
        ++scale.places;
    });
  }

  void warn_of_rounding(std::string_view noun, std::vector<std::string>& warnings) const {
    std::size_t count = 0;
    std::string first;
    each_([&](const DecimalJob* job, const char* field, Decimal value) {
      if (rounder.fits(value, scale) || count++ > 0) return;
      first = fmt::format("{} is rounded from {} to {}", field, to_text(value),
                          scale.text(Rounder::round(value, scale)));
      if (job != nullptr) first = about(*job, first);
    });
    if (count == 0) return;
    warnings.push_back(
        fmt::format("{} ({} rounded in all, to {} decimal places); results are for the rounded {}",
                    first, count, scale.places, noun));
  }

  Rounder rounder{0};
  Scale scale;

 private:
  Each each_;
};

}  // namespace

Input scale_jobs(std::vector<DecimalJob> jobs, LagKind lags, DecimalReady ready,
                 const DecimalRules& rules) {
  if (jobs.size() > max_jobs)
    throw InputError(
        about(jobs[max_jobs], fmt::format("more than the limit of {} jobs", max_jobs)));
  for (std::size_t index = 0; index < jobs.size(); ++index) {
    if (jobs[index].name.empty()) jobs[index].name = std::to_string(index + 1);
    jobs[index].release = std::max<Decimal>(0, jobs[index].release);
  }
  Scaled times([&](const auto& visit) { for_each_time(jobs, ready, rules, visit); }, most_places);
  Scaled weights(
      [&](const auto& visit) {
        for (const DecimalJob& job : jobs) visit(&job, "weight", job.weight);
      },
      most_weight_places);
  for (const DecimalJob& job : jobs) check_signs(job, times.rounder);
  for (;;) {
    const Scale scale = times.scale;
    std::vector<Job> whole = whole_jobs(jobs, scale, weights.scale);
    const Ready whole_ready{Rounder::round(ready[0], scale), Rounder::round(ready[1], scale)};
    Rules scaled_rules = whole_rules(rules, scale);
    const auto fault = find_fault(whole, lags, whole_ready, scaled_rules);
    if (!fault) {
      Input input{
          .instance = Instance(std::move(whole), lags, whole_ready, std::move(scaled_rules)),
          .scale = scale,
          .weight_scale = weights.scale};
      times.warn_of_rounding("times", input.warnings);
      weights.warn_of_rounding("weights", input.warnings);
      return input;
    }
    // Fewer places may mend a fault of range. They must not make a job fit its working hours.
    int& places = weights.scale.places > scale.places ? weights.scale.places : times.scale.places;
    if (places == 0 || fault->cause.find("overflow") == std::string::npos)
      throw InputError(about(jobs[fault->job], fault->cause));
    --places;
  }
}

std::vector<DecimalJob> decimal_jobs(const Input& input) {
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
  return jobs;
}

Input with_ready(Input input, DecimalReady ready) {
  if (ready == ready_of(input)) return input;
  Input scaled = scale_jobs(decimal_jobs(input), input.instance.lags(), ready,
                            decimal_rules(input.instance.rules(), input.scale));
  input.instance = std::move(scaled.instance);
  input.scale = scaled.scale;
  input.weight_scale = scaled.weight_scale;
  input.warnings.insert(input.warnings.end(), scaled.warnings.begin(), scaled.warnings.end());
  return input;
}

Input with_scale(Input input, Scale scale) {
  if (scale.places == input.scale.places) return input;
  const DecimalReady ready = ready_of(input);
  input.instance =
      Instance(whole_jobs(decimal_jobs(input), scale, input.weight_scale), input.instance.lags(),
               {Rounder::round(ready[0], scale), Rounder::round(ready[1], scale)},
               whole_rules(decimal_rules(input.instance.rules(), input.scale), scale));
  input.scale = scale;
  return input;
}

Input rest_of(const Input& input, const Sequence& started, Ready free) {
  std::vector<Job> jobs;
  Sequence renumbered(input.instance.size(), -1);
  for (const JobId job : jobs_left_out(input.instance, started, "the started jobs")) {
    renumbered[job] = static_cast<JobId>(jobs.size());
    jobs.push_back(input.instance.jobs()[job]);
  }
  Rules rules = input.instance.rules();
  for (auto& [earlier, later] : rules.before)
    earlier = renumbered[earlier], later = renumbered[later];
  std::erase_if(rules.before, [](Precedence pair) { return pair.earlier < 0 || pair.later < 0; });
  Input rest = input;
  rest.instance = Instance(std::move(jobs), input.instance.lags(), free, std::move(rules));
  rest.kept.clear();
  return rest;
}

Scale Input::objective_scale() const {
  const Objective objective = instance.rules().objective;
  return {(objective == Objective::late_jobs ? 0 : scale.places) +
          (objective == Objective::makespan ? 0 : weight_scale.places)};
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
