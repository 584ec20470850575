#include "replan/replan.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "io/option_table.hpp"
#include "io/scaling.hpp"
#include "io/steps.hpp"
#include "io/text.hpp"
#include "model/recurrence.hpp"
#include "model/validation.hpp"
#include "replan/adoption.hpp"
#include "replan/nearness.hpp"
#include "replan/orders.hpp"
#include "replan/stocktaking.hpp"
#include "results/planned.hpp"
#include "results/sequence_text.hpp"
#include "search/history.hpp"
#include "search/monitor.hpp"

namespace flowlag {
namespace {

Unreported unreported_in(const Request& request) {
  if (request.unreported.empty()) return Unreported::ask;
  return request.unreported == "as-planned" ? Unreported::as_planned : Unreported::not_started;
}

}  // namespace

Replan::Replan(Input today, const std::string& file, const Plan& old, const Request& request)
    : whole_(std::move(today)), old_(rows_for(old, whole_)), worth_(request.worth) {
  const ReadOptions& given = request.reading;
  const auto has = [&](std::size_t index) {
    return std::ranges::any_of(old_.rows,
                               [&](const PlanRow& row) { return row.times.at(index).has_value(); });
  };
  if (!has(0) || !has(2))
    throw InputError(old_.name +
                     ": to replan, it needs the columns job, start1, end1, start2 and end2");
  const Shop shop = take_stock(whole_, file, old_, given, unreported_in(request));
  started_ = finish_started(shop, whole_);
  whole_.setup_starts = started_.setup_starts;
  for (const auto* const notes :
       {&std::as_const(old_.warnings), &shop.notes, &std::as_const(started_.notes)})
    whole_.warnings.insert(whole_.warnings.end(), notes->begin(), notes->end());
  if (!old_.settings.last.empty()) {
    whole_.adopted.push_back(fmt::format("{}  --last {}",
                                         forgets(given, "last") ? "Dropped" : "Kept",
                                         shell_word(join_names(old_.settings.last))));
  }
  if (started_.schedule.size() == whole_.instance.size()) return;

  others_ = jobs_left_out(whole_.instance, started_.past.started, "the started jobs");
  rest_ = rest_of(whole_, started_.past.started, started_.past.free);
  const Sequence jobs = jobs_of(old_, rest_->instance);
  std::vector<std::optional<Time>> planned_starts;
  for (std::size_t row = 0; row < jobs.size(); ++row) {
    if (jobs[row] < 0) continue;
    old_order_.push_back(jobs[row]);
    planned_starts.push_back(
        old_.rows[row].times[0]
            ? std::optional(Rounder::round(old_.rows[row].times[0].value_or(0), whole_.scale))
            : std::nullopt);
  }
  freeze(request.freeze, planned_starts);
  Plan last;
  for (const std::string& name :
       forgets(given, "last") ? std::vector<std::string>() : old_.settings.last)
    last.rows.push_back({name});
  last_ = jobs_of(last, rest_->instance);
  std::erase(last_, -1);
}

void Replan::freeze(const std::string& text,
                    const std::vector<std::optional<Time>>& planned_starts) {
  if (text.empty()) return;
  const bool counted = text.size() < 10 && std::ranges::all_of(text, is_digit);
  const std::optional<Decimal> amount =
      naming_file("`--freeze`", [&] { return Timeline({}, time_unit(whole_.unit)).number(text); });
  if (!amount || *amount < 0 || (!counted && parse_decimal(text)))
    throw InputError("`--freeze` takes a number of jobs, such as 3, or a duration, such as 2h");
  for (std::size_t place = 0; place < old_order_.size(); ++place) {
    const Time ahead = planned_starts[place].value_or(max_time) - started_.past.now;
    if (counted ? std::ssize(frozen_) < *amount / decimal_one : whole_.scale.value(ahead) < *amount)
      frozen_.push_back(old_order_[place]);
  }
}

void Replan::prepare(Options& options) const {
  if (!rest_) return;
  const auto is_in = [](const Sequence& jobs) {
    return [&jobs](JobId job) { return std::ranges::count(jobs, job) > 0; };
  };
  // The recorded jobs stay the very last, unless they are all named again.
  if (!std::ranges::all_of(last_, is_in(options.last))) {
    std::erase_if(options.last, is_in(last_));
    options.last.insert(options.last.end(), last_.begin(), last_.end());
  }
  if (!frozen_.empty()) {
    options.first = frozen_;
    std::erase_if(options.first, is_in(options.last));
  }
  // The whole order may be given, and then keeps the last jobs itself or breaks their rule.
  if (options.first.size() == rest_->instance.size() &&
      std::equal(options.last.rbegin(), options.last.rend(), options.first.rbegin()))
    options.first.resize(options.first.size() - options.last.size());
  if (const auto twice = std::ranges::find_if(options.first, is_in(options.last));
      twice != options.first.end()) {
    throw InputError(
        fmt::format("`--first`: {} has job {} among the last; `--forget last` drops that",
                    old_.name, in_quotes(rest_->instance.jobs()[*twice].name)));
  }
  Sequence order = old_order_;
  std::erase_if(order, is_in(options.first));
  std::erase_if(order, is_in(options.last));
  options.start = completed(rest_->instance, order, options);
}

Time Replan::cost_of_started() const {
  const Instance& instance = whole_.instance;
  const Book book(instance.rules());
  Time cost = 0;
  Time end = 0;
  for (const ScheduledJob& entry : started_.schedule) {
    cost += book.cost(order_of(instance.jobs()[entry.job], instance.lags()), entry.end2, false);
    end = std::max(end, entry.end2);
  }
  return book.objective() == Objective::makespan && !rest_ ? end : cost;
}

std::optional<Time> Replan::hold_still(Result& rest, const StopCheck& stop) const {
  constexpr double usual_worth = 0.01;
  if (!rest_ || !rest.has_schedule()) return std::nullopt;
  // Whoever had a proved plan gets one again.
  const bool exact = rest.optimal() && old_.settings.proved.value_or(true);
  const double worth = worth_.value_or(exact ? 0 : usual_worth);
  const Time best = rest.objective;
  const auto slack = static_cast<Time>(
      std::min(1e18, static_cast<double>(best + cost_of_started()) * worth / (1 - worth)));
  static_cast<Solution&>(rest) = evaluate(
      rest_->instance, nearest_order(rest_->instance, old_order_, rest, best + slack, stop));
  if (rest.optimal()) rest.stop_reason = StopReason::proved;
  if (!rest.optimal() && rest.stop_reason == StopReason::proved) rest.stop_reason = StopReason::gap;
  if (!rest.history.empty() && rest.objective < rest.history.back().objective)
    extend_history(rest.history, {rest.seconds, rest.objective, rest.lower_bound});
  return rest.objective > best ? std::optional(best) : std::nullopt;
}

Progress Replan::of_whole(Progress rest, Sequence& sequence) const {
  const Time cost = cost_of_started();
  rest.lower_bound += cost;
  if (rest.objective >= unbounded) return rest;
  rest.objective += cost;
  rest.gap = gap_between(rest.objective, rest.lower_bound);
  sequence = started_.past.started;
  for (const JobId job : rest.sequence) sequence.push_back(others_[job]);
  rest.sequence = sequence;
  return rest;
}

Progress Replan::of_rest(Progress whole, Sequence& sequence) const {
  whole.lower_bound -= cost_of_started();
  sequence.clear();
  for (const JobId job : whole.sequence) {
    const auto place = std::ranges::lower_bound(others_, job);
    if (place != others_.end() && *place == job)
      sequence.push_back(static_cast<JobId>(place - others_.begin()));
  }
  whole.sequence = sequence;
  return whole;
}

std::pair<Result, Occasion> Replan::joined(Result rest, const StopCheck& stop) const {
  const Sequence& started = started_.past.started;
  const std::optional<Time> best = hold_still(rest, stop);
  for (Sequence* const jobs : {&rest.sequence, &rest.first, &rest.last, &rest.conflict}) {
    for (JobId& job : *jobs) job = others_[job];
  }
  for (ScheduledJob& entry : rest.schedule) entry.job = others_[entry.job];
  rest.first.insert(rest.first.begin(), started.begin(), started.end());
  if (rest_ && !rest.has_schedule()) return {rest, occasion(rest)};

  rest.sequence.insert(rest.sequence.begin(), started.begin(), started.end());
  rest.schedule.insert(rest.schedule.begin(), started_.schedule.begin(), started_.schedule.end());
  const Time cost = cost_of_started();
  for (Time* const value : {&rest.objective, &rest.lower_bound, &rest.lb_pmtn}) *value += cost;
  if (rest.h1) *rest.h1 += cost;
  for (HistoryPoint& point : rest.history) point.objective += cost, point.lower_bound += cost;
  rest.gap = gap_between(rest.objective, rest.lower_bound);
  Occasion how = occasion(rest);
  if (best && how.past) how.past->best = *best + cost;
  return {std::move(rest), std::move(how)};
}

Occasion Replan::occasion(const Result& whole) const {
  const Past& past = started_.past;
  Occasion occasion{.clock = clock_after(whole_, past, started_.schedule), .past = past};
  if (!whole.has_schedule()) return occasion;
  occasion.changes = changes_since(old_, whole_, whole, started_.finished);
  occasion.changes->other_objective.reset();
  return occasion;
}

}  // namespace flowlag
