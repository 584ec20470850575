#include "io/scaling.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "io/steps.hpp"
#include "io/summer_time.hpp"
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
void for_each_time(const DecimalBook& book, const Visitor& visit) {
  const DecimalRules& rules = book.rules;
  for (const DecimalJob& job : book.jobs) {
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
  for (const Decimal time : book.ready) visit(nullptr, "a ready time", time);
  for (const Decimal time : book.further) visit(nullptr, "a time of the plan", time);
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

class Scaler {
 public:
  Scaler(const DecimalBook& book, const ReadOptions& options) : book_(book), options_(options) {
    for_each_time(book_,
                  [&](const DecimalJob*, const char*, Decimal value) { times_.push_back(value); });
    for (const DecimalJob& job : book_.jobs) weights_.push_back(job.weight);
  }

  [[nodiscard]] Scale time_scale() const {
    const Rounder rounder(times_);
    const int places = std::min(most_places, options_.round.value_or(most_places));
    return options_.as_first_release() ? rounder.decimal_scale(places)
                                       : rounder.finest_scale(places);
  }

  [[nodiscard]] bool is_exact() const {
    const Scale scale = time_scale();
    const Rounder rounder(times_);
    return std::ranges::all_of(times_, [&](Decimal time) {
      return magnitude(time) <= scale.value(max_time) && rounder.fits(time, scale);
    });
  }

  [[nodiscard]] Input run(std::optional<Scale> given, Scale least_weights = {}) const {
    const Rounder rounder(times_);
    for (const DecimalJob& job : book_.jobs) check_signs(job, rounder);
    Scale scale = given ? *given : time_scale();
    Scale weights = Rounder(weights_).decimal_scale(most_weight_places);
    if (given) weights.places = std::max(weights.places, least_weights.places);
    for (;;) {
      std::vector<Job> jobs = whole_jobs(book_.jobs, scale, weights);
      const Ready ready{Rounder::round(book_.ready[0], scale),
                        Rounder::round(book_.ready[1], scale)};
      Rules rules = whole_rules(book_.rules, scale);
      const auto fault = find_fault(jobs, book_.lags, ready, rules);
      if (!fault) {
        Input input{.instance = Instance(std::move(jobs), book_.lags, ready, std::move(rules)),
                    .scale = scale,
                    .weight_scale = weights};
        if (!given) see_to_rounding(input);
        return input;
      }
      // Fewer places may mend a fault of range. They must not make a job fit its working hours.
      if (given) throw InputError(about(book_.jobs[fault->job], fault->cause));
      if (scale.parts > 1) scale = {static_cast<int>(std::log10(scale.parts)) + 1};
      int& places = weights.places > scale.places ? weights.places : scale.places;
      if (places == 0 || fault->cause.find("overflow") == std::string::npos)
        throw InputError(about(book_.jobs[fault->job], fault->cause));
      --places;
    }
  }

 private:
  // What is rounded of some numbers.
  struct Losses {
    Rounder rounder;
    Scale scale;
    std::size_t count = 0;
    std::string first = {};

    void add(const DecimalJob* job, const char* field, Decimal value) {
      if (rounder.fits(value, scale) || count++ > 0) return;
      first = fmt::format("{} is rounded from {} to {}", field, to_text(value),
                          scale.text(Rounder::round(value, scale)));
      if (job != nullptr) first = about(*job, first);
    }
  };

  // Rounding is harmless in the seventh digit, and where no rule turns on a single step.
  void see_to_rounding(Input& input) const {
    constexpr Time fine_enough = 100'000;  // steps in a mean time, or in a mean weight
    Losses times{Rounder(times_), input.scale};
    Losses weights{Rounder(weights_), input.weight_scale};
    for_each_time(book_, [&](const DecimalJob* job, const char* field, Decimal value) {
      times.add(job, field, value);
    });
    for (const DecimalJob& job : book_.jobs) weights.add(&job, "weight", job.weight);
    const Rules& rules = input.instance.rules();
    bool sharp =
        rules.objective == Objective::late_jobs || !rules.hours1.empty() || !rules.hours2.empty();
    Time work = 0;
    Time weight = 0;
    for (const Job& job : input.instance.jobs()) {
      sharp = sharp || job.deadline;
      work += job.p1 + job.p2;
      weight += job.weight;
    }
    const Time enough = fine_enough * std::ssize(book_.jobs);
    for (const auto& [losses, noun, harmless] :
         {std::tuple{&times, "times", !sharp && work >= enough},
          {&weights, "weights", weight >= enough}}) {
      if (losses->count == 0) continue;
      const std::string text = fmt::format("{} ({} rounded in all, to {} decimal places)",
                                           losses->first, losses->count, losses->scale.places);
      if (!harmless && !options_.round) {
        options_.ask(
            0,
            fmt::format("{}, since the {} need more digits than fit; that could change the plan, "
                        "so `--round` must allow it",
                        text, noun),
            {{"round", std::to_string(input.scale.parts > 1 ? most_places : input.scale.places)}});
      }
      input.warnings.push_back(fmt::format("{}; results are for the rounded {}", text, noun));
    }
  }

  const DecimalBook& book_;
  const ReadOptions& options_;
  std::vector<Decimal> times_;
  std::vector<Decimal> weights_;
};

// Without the due dates and deadlines from this time on.
DecimalBook without_dates(DecimalBook book, Decimal from) {
  for (DecimalJob& job : book.jobs) {
    if (job.due >= from) job.due.reset();
    if (job.deadline >= from) job.deadline.reset();
  }
  return book;
}

Time last_further(const DecimalBook& book, Scale scale) {
  return book.further.empty()
             ? 0
             : std::max<Time>(0, Rounder::round(std::ranges::max(book.further), scale));
}

// A date such as 2099-12-31 may be out of range, or leave no digits to the other times. It is no
// limit if every schedule ends before it.
Input without_far_dates(const DecimalBook& book, const ReadOptions& options) {
  const auto has_date = [](const DecimalJob& job) { return job.due || job.deadline; };
  const Scaler scaler(book, options);
  if (options.as_first_release() || std::ranges::none_of(book.jobs, has_date) || scaler.is_exact())
    return scaler.run({});
  DecimalBook near = without_dates(book, 0);
  const Scaler undated(near, options);
  const Input rough = undated.run(undated.time_scale());
  const Decimal end =
      rough.scale.value(latest_end(rough.instance, last_further(book, rough.scale)));
  // As few as need be, since a plan shows the others.
  const Decimal range = rough.scale.value(max_time);
  for (Decimal from = range; from > end; from /= 10) {
    near = without_dates(book, from);
    if (const Scaler nearer(near, options); nearer.is_exact()) return nearer.run({});
  }
  near = without_dates(book, end);
  return Scaler(near, options).run({});
}

Input scaled(DecimalBook book, const ReadOptions& options, const TimeUnit* unit,
             std::optional<Scale> scale, Scale weights = {}) {
  if (book.jobs.size() > max_jobs)
    throw InputError(
        about(book.jobs[max_jobs], fmt::format("more than the limit of {} jobs", max_jobs)));
  for (std::size_t index = 0; index < book.jobs.size(); ++index) {
    DecimalJob& job = book.jobs[index];
    if (job.name.empty()) job.name = std::to_string(index + 1);
    job.release = std::max<Decimal>(0, job.release);
  }
  Input input =
      scale ? Scaler(book, options).run(scale, weights) : without_far_dates(book, options);
  auto listed =
      rules_with_summer_time(input, book.rules, {options, unit}, last_further(book, input.scale));
  if (!listed) return input;
  const DecimalRules weekly = std::exchange(book.rules, std::move(*listed));
  for (std::size_t index = 0; index < book.jobs.size(); ++index) {
    if (!input.instance.jobs()[index].due) book.jobs[index].due.reset();
    if (!input.instance.jobs()[index].deadline) book.jobs[index].deadline.reset();
  }
  input = Scaler(book, options).run(scale, weights);
  input.weekly = weekly;
  return input;
}

}  // namespace

Input scaled_input(DecimalBook book, const ReadOptions& options, const TimeUnit* unit) {
  return scaled(std::move(book), options, unit, std::nullopt);
}

Input with_book(Input input, DecimalBook book, std::optional<Scale> scale) {
  Input other =
      scaled(std::move(book), input.asked, time_unit(input.unit), scale, input.weight_scale);
  input.instance = std::move(other.instance);
  input.scale = other.scale;
  input.weight_scale = other.weight_scale;
  input.weekly = std::move(other.weekly);
  input.warnings.insert(input.warnings.end(), other.warnings.begin(), other.warnings.end());
  return input;
}

Input rest_of(const Input& input, const Sequence& started, Ready free) {
  DecimalBook book = decimal_book(input);
  std::vector<DecimalJob> jobs;
  Sequence renumbered(input.instance.size(), -1);
  for (const JobId job : jobs_left_out(input.instance, started, "the started jobs")) {
    renumbered[job] = static_cast<JobId>(jobs.size());
    jobs.push_back(book.jobs[job]);
  }
  book.jobs = std::move(jobs);
  book.ready = {input.scale.value(free.machine1), input.scale.value(free.machine2)};
  for (auto& [earlier, later] : book.rules.before)
    earlier = renumbered[earlier], later = renumbered[later];
  std::erase_if(book.rules.before,
                [](Precedence pair) { return pair.earlier < 0 || pair.later < 0; });
  Input rest = with_book(input, std::move(book), input.scale);
  rest.kept.clear();
  rest.facts.clear();
  rest.setup_starts.clear();
  return rest;
}

}  // namespace flowlag
