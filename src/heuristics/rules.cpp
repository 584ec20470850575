#include "heuristics/rules.hpp"

#include <cmath>
#include <set>
#include <stdexcept>

#include "heuristics/constructive.hpp"

namespace flowlag {
namespace {

// Whenever machine 1 is free, it takes the first by a rule of the jobs that are released and whose
// predecessors are placed. If there is none, it waits for the next.
//
// The logarithm of the apparent tardiness cost is log(weight / work) - slack / (2 * mean work). All
// slacks fall at one rate until they are 0. So the jobs with slack keep their order, as do those
// without, and only the first of each kind need be compared.
class Dispatcher {
 public:
  Dispatcher(const Instance& instance, Rule rule) : instance_(instance), rule_(rule) {
    double work = 0;
    for (const Job& job : instance.jobs()) work += static_cast<double>(work_of(job));
    look_ahead_ = 2 * std::max(1.0, work) / static_cast<double>(instance.size());
    for (const auto& [earlier, later] : instance.rules().before) {
      ++waits_for_[later];
      followers_[earlier].push_back(later);
    }
    for (JobId id = 0; id < std::ssize(waits_for_); ++id) {
      if (waits_for_[id] == 0) coming_.emplace(job(id).release, id);
    }
  }

  Sequence run() {
    const Book book(instance_.rules());
    Ends free{instance_.ready().machine1, instance_.ready().machine2};
    Sequence sequence;
    while (sequence.size() < instance_.size()) {
      const bool none_released = urgent_.empty() && with_slack_.empty();
      advance_to(std::max(free.machine1, none_released ? coming_.begin()->first : 0));
      const JobId id = sequence.emplace_back(take_first());
      free = book.after(order_of(job(id), instance_.lags()), free);
      for (const JobId follower : followers_[id]) {
        if (--waits_for_[follower] == 0) coming_.emplace(job(follower).release, follower);
      }
    }
    return sequence;
  }

 private:
  using Ranked = std::pair<double, JobId>;  // the least goes first

  [[nodiscard]] const Job& job(JobId id) const { return instance_.jobs()[id]; }
  static Time work_of(const Job& job) { return job.setup1 + job.p1 + job.setup2 + job.p2; }
  [[nodiscard]] double work_per_weight(JobId id) const {
    if (job(id).weight == 0) return INFINITY;
    return static_cast<double>(work_of(job(id))) / static_cast<double>(job(id).weight);
  }
  // Its slack is gone if machine 1 is free only then.
  [[nodiscard]] Time latest_start(JobId id) const {
    return job(id).due.value_or(unbounded) - job(id).setup1 - job(id).p1 - job(id).lag - job(id).p2;
  }
  [[nodiscard]] Ranked by_slack(JobId id) const {
    return {std::log(work_per_weight(id)) + static_cast<double>(latest_start(id)) / look_ahead_,
            id};
  }

  void advance_to(Time now) {
    now_ = std::max(now_, now);
    for (; !coming_.empty() && coming_.begin()->first <= now_; coming_.erase(coming_.begin())) {
      const JobId id = coming_.begin()->second;
      if (rule_ == Rule::edd)
        urgent_.emplace(static_cast<double>(job(id).due.value_or(unbounded)), id);
      if (rule_ == Rule::wspt) urgent_.emplace(work_per_weight(id), id);
      if (rule_ != Rule::atc) continue;
      with_slack_.insert(by_slack(id));
      slack_ends_.emplace(latest_start(id), id);
    }
    for (; !slack_ends_.empty() && slack_ends_.begin()->first <= now_;
         slack_ends_.erase(slack_ends_.begin())) {
      const JobId id = slack_ends_.begin()->second;
      if (with_slack_.erase(by_slack(id)) > 0) urgent_.emplace(std::log(work_per_weight(id)), id);
    }
  }

  JobId take_first() {
    const auto now_of = [&](Ranked ranked) {
      return Ranked{ranked.first - static_cast<double>(now_) / look_ahead_, ranked.second};
    };
    const bool urgent = with_slack_.empty() ||
                        (!urgent_.empty() && *urgent_.begin() < now_of(*with_slack_.begin()));
    std::set<Ranked>& queue = urgent ? urgent_ : with_slack_;
    return queue.extract(queue.begin()).value().second;
  }

  const Instance& instance_;
  Rule rule_;
  double look_ahead_ = 1;
  Time now_ = 0;
  std::vector<int> waits_for_ = std::vector<int>(instance_.size());
  std::vector<Sequence> followers_ = std::vector<Sequence>(instance_.size());
  std::set<std::pair<Time, JobId>> coming_;      // by their releases
  std::set<std::pair<Time, JobId>> slack_ends_;  // by their latest starts
  std::set<Ranked> urgent_;
  std::set<Ranked> with_slack_;  // ranked as at time 0
};

}  // namespace

std::optional<Sequence> sequence_by(const Instance& instance, Rule rule, const StopCheck& stop) {
  if (dispatches(rule)) return Dispatcher(instance, rule).run();
  if (!is_plain(instance)) {
    throw std::invalid_argument(
        "H1 to H6 are defined only without weights, dates, precedences and working hours");
  }
  return construct(Model(instance), rule, stop);
}

Solution heuristic(const Instance& instance, Rule rule) {
  return evaluate(instance, sequence_by(instance, rule, never_stop).value());
}

}  // namespace flowlag
