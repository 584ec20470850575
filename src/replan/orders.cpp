#include "replan/orders.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/results/sequence_text.hpp"
#include "io/text.hpp"
#include "model/pricer.hpp"
#include "model/validation.hpp"
#include "replan/old_plan.hpp"
#include "search/history.hpp"
#include "search/monitor.hpp"

namespace flowlag {
namespace {

// In jobs timed, at worst. So much takes about a second.
constexpr double most_timings = 1e8;

std::span<const Time> costs_of(Pricer& pricer, const Sequence& order, JobId job) {
  return pricer.insertion_costs(std::vector<std::int64_t>(order.begin(), order.end()), job);
}

class Nearness {
 public:
  Nearness(const Instance& instance, const Sequence& old, Result& result)
      : instance_(instance), result_(result), ranks_(instance.size(), -1) {
    for (int rank = 0; const JobId job : old) ranks_[job] = rank++;
  }

  // The old jobs in their old order, around the new ones in their places.
  bool restore_all() {
    Sequence order = result_.sequence;
    Sequence old;
    const auto free = std::span(order).subspan(first_, end_ - first_);
    std::ranges::copy_if(free, std::back_inserter(old),
                         [&](JobId job) { return ranks_[job] >= 0; });
    std::ranges::sort(old, {}, [&](JobId job) { return ranks_[job]; });
    for (auto next = old.begin(); JobId & job : free) job = ranks_[job] >= 0 ? *next++ : job;
    return take(order);
  }

  // To the place that leaves the fewest pairs out of their old order.
  bool move_back(std::size_t from) {
    Sequence order = result_.sequence;
    const JobId job = order[from];
    if (ranks_[job] < 0) return false;
    order.erase(order.begin() + static_cast<std::ptrdiff_t>(from));
    const std::span<const Time> costs = costs_of(pricer_, order, job);
    std::vector<std::pair<int, std::size_t>> places;
    int own = 0;
    int inversions = 0;
    for (std::size_t place = first_; place < end_; ++place) {
      if (place == from) own = inversions;
      if (costs[place] <= result_.objective) places.emplace_back(inversions, place);
      if (place < order.size() && ranks_[order[place]] >= 0)
        inversions += ranks_[order[place]] > ranks_[job] ? 1 : -1;
    }
    std::ranges::sort(places);
    return std::ranges::any_of(places, [&](const auto& place) {
      if (place.first >= own) return false;
      Sequence moved = order;
      moved.insert(moved.begin() + static_cast<std::ptrdiff_t>(place.second), job);
      return take(moved);
    });
  }

  void run() {
    if (restore_all()) return;
    const double timings = std::pow(instance_.size(), 2) / 2;
    double left = most_timings;
    for (bool moved = true; std::exchange(moved, false);) {
      for (std::size_t from = first_; from < end_ && (left -= timings) > 0; ++from)
        moved = move_back(from) || moved;
    }
  }

 private:
  bool take(const Sequence& order) {
    const Solution solution = evaluate(instance_, order);
    if (solution.objective > result_.objective || !broken_rules(instance_, solution).empty())
      return false;
    static_cast<Solution&>(result_) = solution;
    return true;
  }

  const Instance& instance_;
  Result& result_;
  std::size_t first_ = result_.first.size();
  std::size_t end_ = instance_.size() - result_.last.size();
  Pricer pricer_{instance_};
  std::vector<int> ranks_;
};

}  // namespace

Sequence completed(const Instance& instance, Sequence order, const Options& options) {
  Sequence missing = jobs_left_out(instance, order, "the sequence");
  if (missing.empty()) return order;
  for (const Sequence* const fixed : {&options.first, &options.last}) {
    for (const JobId job : *fixed) std::erase(order, job), std::erase(missing, job);
  }
  order.insert(order.begin(), options.first.begin(), options.first.end());
  order.insert(order.end(), options.last.begin(), options.last.end());
  const auto first = std::ssize(options.first);
  const auto last = std::ssize(options.last);
  if (static_cast<double>(missing.size()) * std::pow(instance.size(), 2) / 2 > most_timings) {
    order.insert(order.end() - last, missing.begin(), missing.end());
    return order;
  }
  Pricer pricer(instance);
  for (const JobId job : missing) {
    const std::span<const Time> costs = costs_of(pricer, order, job);
    const auto best = std::min_element(costs.rbegin() + last, costs.rend() - first);
    order.insert(order.begin() + (costs.rend() - best - 1), job);
  }
  return order;
}

Sequence start_from(const Instance& instance, const std::vector<std::string>& names,
                    const Options& options, std::string& warning) {
  Plan plan;
  for (const std::string& name : names) plan.rows.push_back({name});
  Sequence order = jobs_of(plan, instance);
  const auto stranger = std::ranges::find(order, -1) - order.begin();
  const std::size_t others = std::erase(order, -1);
  if (order.empty()) return sequence_of(instance, names);  // which says what is wrong
  const Sequence missing = jobs_left_out(instance, order, "the sequence");
  warning.clear();
  if (!missing.empty()) {
    warning =
        fmt::format("it lacks {} of the {} jobs, such as {}, and those are put in", missing.size(),
                    instance.size(), in_quotes(instance.jobs()[missing[0]].name));
  }
  if (others > 0) {
    warning +=
        fmt::format("{}it has {} that the instance has not, such as {}, and those are left out",
                    missing.empty() ? "" : "; ", others, in_quotes(names[stranger]));
  }
  return completed(instance, order, options);
}

void stay_near(const Instance& instance, const Sequence& old, Result& result) {
  if (!result.has_schedule()) return;
  Nearness(instance, old, result).run();
  result.gap = gap_between(result.objective, result.lower_bound);
  if (result.optimal()) result.stop_reason = StopReason::proved;
  if (!result.history.empty() && result.objective < result.history.back().objective)
    extend_history(result.history, {result.seconds, result.objective, result.lower_bound});
}

}  // namespace flowlag
