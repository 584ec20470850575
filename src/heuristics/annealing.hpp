// Simulated annealing for order books, by moving one job or swapping two. Dates and closures leave
// no shortcut to a move's price, so it is found by timing the jobs anew, as far as they change.
// Ties of the objective go to the lower total completion time.
#pragma once

#include <cmath>

#include "heuristics/move.hpp"
#include "model/model.hpp"
#include "model/parameters.hpp"
#include "model/random.hpp"
#include "model/stop.hpp"

namespace flowlag {

class Annealing {
 public:
  /// The sequence must keep the precedences.
  Annealing(const Model& model, const Parameters& parameters, std::uint64_t seed,
            const Sequence& sequence)
      : model_(model), parameters_(parameters), random_(seed), best_(sequence), order_(sequence) {
    for (int position = 0; position < model.size(); ++position) {
      trial_[position + 1] = slot_after(trial_[position], sequence[position], position);
      now_.first += trial_[position + 1].cost;
      now_.second += trial_[position + 1].ends.machine2;
    }
    slots_ = trial_;
    least_ = now_;
  }

  /// One cooling from a random `heat` or less, which is 0 for a descent. With `only_ties`, the
  /// objective never rises. Returns the best sequence so far.
  const Sequence& run(Effort effort, double heat, bool only_ties, const StopCheck& stop) {
    const AnnealingParameters& limits = parameters_.annealing;
    const auto between = [&](double low) { return std::pow(low, random_.fraction()); };
    const double typical = only_ties ? model_.mean_operation() : typical_cost();
    const bool counts_late_jobs = model_.book().objective() == Objective::late_jobs;
    // What a unit of the objective and of completion time count for.
    cost_price_ = only_ties ? 1e30 : 1;
    end_price_ = only_ties ? 1 : 0;
    if (!only_ties && model_.breaks_ties()) {
      const double share = limits.tie_share * between(limits.spread / 10);
      end_price_ = share * typical / model_.mean_operation() / model_.size();
    }
    // Late jobs should get out of the way of the others, so their ends count only up to their due
    // dates.
    const bool skips_late = !only_ties && counts_late_jobs;
    // Only more heat moves jobs across a night or a weekend.
    const double leap = only_ties || counts_late_jobs ? 1 : longest_pause();
    const double first = heat * typical * leap * between(limits.spread / leap);
    const double last = std::min(first, limits.coldest * typical);
    const EffortsParameters& efforts = parameters_.efforts;
    const double jobs =
        effort / (model_.book().always_open() ? efforts.timed_job : efforts.job_in_hours);
    constexpr int batch = 256;
    for (timed_ = 0; timed_ < jobs && model_.free_jobs() > 1 && !stop();) {
      const double temperature = first > 0 ? first * std::pow(last / first, timed_ / jobs) : 0;
      for (int move = 0; move < batch; ++move)
        try_move(-temperature * std::log(static_cast<float>(1 - random_.fraction())), skips_late);
    }
    return best_;
  }

 private:
  struct Slot {
    Ends ends;
    Time cost = 0;  // of the job before it alone
  };

  // Of a move between neighbours.
  [[nodiscard]] double typical_cost() const {
    double weight = 0;
    for (const JobId job : order_)
      weight += static_cast<double>(model_.order(model_.type_of(job)).weight);
    const Objective objective = model_.book().objective();
    if (objective == Objective::makespan) return model_.mean_operation() / 8;
    return weight / model_.size() *
           (objective == Objective::late_jobs ? 0.25 : model_.mean_operation());
  }

  // Between two ends of the sequence, in operations, and at least 1.
  [[nodiscard]] double longest_pause() const {
    const Calendar& hours = model_.book().hours2();
    Time longest = 0;
    for (int layer = model_.first_free(); layer < model_.size(); ++layer) {
      const Time from = slots_[layer].ends.machine2;
      const Time to = slots_[layer + 1].ends.machine2;
      longest = std::max(longest, to - from - hours.work_until(to) + hours.work_until(from));
    }
    return std::max(
        1.0, parameters_.annealing.pause * static_cast<double>(longest) / model_.mean_operation());
  }

  [[nodiscard]] Slot slot_after(const Slot& before, JobId job, int position) const {
    const State next = model_.append_order(before.ends, model_.type_of(job), position);
    return {next.ends(), next.cost};
  }

  [[nodiscard]] Time lateness(const Slot& slot, JobId job) const {
    return std::max<Time>(0, slot.ends.machine2 - model_.order(model_.type_of(job)).due);
  }

  void try_move(double tolerance, bool skips_late) {
    constexpr double overhead = 10;  // in timed jobs
    timed_ += overhead;
    const Move move = Move::drawn(model_.first_free(), model_.free_jobs(), 3,
                                  [&](int count) { return random_.below(count); });
    const auto [low, high, later, earlier] = move;
    const auto job_at = [&](int position) { return order_[move.source(position)]; };
    const std::span<const JobId> moved(&order_[low], high - low + 1);
    if ((later && model_.precedes_any(order_[low], moved)) ||
        (earlier && model_.follows_any(order_[high], moved)))
      return;

    trial_[low] = slots_[low];
    std::pair<Time, Time> change;
    Time skipped = 0;  // of the change in the ends
    const auto rise = [&] {
      return cost_price_ * static_cast<double>(change.first) +
             end_price_ * static_cast<double>(change.second - skipped);
    };
    int end = low;
    for (bool same = false; end < model_.size() && !same; ++end, ++timed_) {
      const Slot& next = trial_[end + 1] = slot_after(trial_[end], job_at(end), end);
      const Slot& old = slots_[end + 1];
      change.first += next.cost - old.cost;
      change.second += next.ends.machine2 - old.ends.machine2;
      if (skips_late) skipped += lateness(next, job_at(end)) - lateness(old, order_[end]);
      if (end < high || next.ends.machine1 < old.ends.machine1 ||
          next.ends.machine2 < old.ends.machine2)
        continue;
      if (rise() > tolerance) return;  // no later job can gain
      same = next.ends.machine1 == old.ends.machine1 && next.ends.machine2 == old.ends.machine2;
    }
    if (rise() > tolerance) return;
    std::copy(&trial_[low], &trial_[end] + 1, &slots_[low]);
    move.apply(order_);
    now_ = {now_.first + change.first, now_.second + change.second};
    if (now_ >= least_) return;
    least_ = now_;
    best_ = order_;
  }

  const Model& model_;
  const Parameters& parameters_;
  Random random_;
  Sequence best_;
  Sequence order_;
  std::vector<Slot> trial_ = std::vector(order_.size() + 1, Slot{model_.start().ends()});
  std::vector<Slot> slots_;    // per layer
  std::pair<Time, Time> now_;  // the objective and the total completion time
  std::pair<Time, Time> least_;
  double cost_price_ = 1;
  double end_price_ = 0;
  double timed_ = 0;  // jobs, in this run
};

}  // namespace flowlag
