// The problem as a dynamic programme, which is all that the networks and the searches know of it:
// the first state, which jobs may come next, a job's next state and cost, when one state dominates
// another, and how states fall into a network's nodes. Layer k holds the states after k jobs, and
// the job at position k leads on from there. Times are reduced (see reduction.hpp).
//
// Identical jobs form one type. Bounds and search place types, which removes their symmetry.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "model/reduction.hpp"

namespace flowlag {

using TypeId = int;

struct JobType : JobTimes {
  int count = 0;
  int first_slot = 0;  ///< the jobs of all earlier types, counted
};

/// The cost of a prefix and the backlog that it leaves.
struct State {
  Time cost = 0;
  Time backlog = 0;
};

struct BacklogRange {
  Time low = 0;
  Time high = 0;
};

class Model : public Reduction {
 public:
  /// Of the sequences that start with `first` and end with `last`. Throws std::invalid_argument
  /// unless these are different jobs of the instance.
  explicit Model(const Instance& instance, const Sequence& first = {}, const Sequence& last = {});

  [[nodiscard]] State start() const { return {0, first_backlog()}; }

  /// The types that may come at a position, as far as a prefix has jobs of them left.
  [[nodiscard]] std::span<const TypeId> next_types(int position) const {
    if (is_free(position)) return free_types_;
    return {&type_of_[fixed_order_[position]], 1};
  }

  [[nodiscard]] State append(State state, const JobTimes& job, int position) const {
    const Time backlog = job.backlog_after(state.backlog);
    return {state.cost + (size_ - position) * job.delay(state.backlog) + backlog, backlog};
  }

  /// Whether a search that has the prefix `a` needs no `b` of the same jobs. Their costs may be
  /// multiplied by a `scale`.
  /// Proof: one more unit of backlog delays each remaining job by at most one, and never advances
  /// it. A prefix that is strictly beaten starts no optimal sequence, in whichever subproblem the
  /// better one goes on. Equal prefixes in one subproblem have both passed its divisions so far,
  /// and meet the later ones at the same backlogs, so a completion of either completes the other
  /// there. No other ties are broken, so no two rules can together delete every optimum.
  [[nodiscard]] bool dominates(State a, State b, int layer, Time scale = 1) const {
    const Time risk = scale * (size_ - layer) * std::max<Time>(0, a.backlog - b.backlog);
    return b.cost - a.cost - risk >= (a.backlog == b.backlog ? 0 : 1);
  }

  /// A node holds backlogs of one cell, which is 2^`cell_bits` wide. For each cell that the job
  /// reaches from a range, calls `visit(departure, arrivals)` with the part of it that the job can
  /// reach, and the backlog from which the way there is shortest under any multipliers.
  /// Proof: as a function of the backlog, a length falls up to the job's release and never falls
  /// after it, because slopes drop by 0 to the scale per layer and end at 0.
  template <typename Visitor>
  void for_each_move(const JobTimes& job, BacklogRange from, int cell_bits,
                     const Visitor& visit) const {
    const Time highest = job.backlog_after(from.high);
    const Time cell_mask = (Time{1} << cell_bits) - 1;
    for (Time low = job.backlog_after(from.low); low <= highest; low = (low | cell_mask) + 1) {
      visit(std::clamp(std::max(job.release(), low - job.drift()), from.low, from.high),
            BacklogRange{low, std::min(highest, low | cell_mask)});
    }
  }

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] const JobTimes& job(JobId id) const { return jobs_[id]; }
  /// Types are numbered by rising release time.
  [[nodiscard]] const std::vector<JobType>& types() const { return types_; }
  [[nodiscard]] int type_count() const { return static_cast<int>(types_.size()); }
  [[nodiscard]] TypeId type_of(JobId id) const { return type_of_[id]; }
  /// The number of jobs of each type.
  [[nodiscard]] std::vector<int> counts() const {
    std::vector<int> counts(types_.size());
    std::ranges::transform(types_, counts.begin(), &JobType::count);
    return counts;
  }
  /// Jobs for a complete order of types; identical jobs keep the order of the instance.
  [[nodiscard]] Sequence sequence_of(std::span<const TypeId> order) const;
  /// After the first jobs of a sequence.
  [[nodiscard]] State after(std::span<const JobId> prefix) const {
    State state = start();
    int position = 0;
    for (const JobId id : prefix) state = append(state, job(id), position++);
    return state;
  }

  /// The positions from `first_free` up to `end_free` are not fixed. Each other one has a job that
  /// is a type of its own.
  [[nodiscard]] int first_free() const { return first_free_; }
  [[nodiscard]] int end_free() const { return end_free_; }
  [[nodiscard]] int free_jobs() const { return end_free_ - first_free_; }
  [[nodiscard]] bool is_free(int position) const {
    return first_free_ <= position && position < end_free_;
  }
  [[nodiscard]] std::span<const TypeId> free_types() const { return free_types_; }
  /// The fixed jobs in their places, and the others in the order of the instance.
  [[nodiscard]] const Sequence& fixed_order() const { return fixed_order_; }
  /// Likewise, but by a rising key. Ties keep the order of the instance.
  [[nodiscard]] Sequence sorted_by(const std::function<Time(JobId)>& key) const;

  /// What a job adds to a schedule is at most its own completion time plus n times its own length.
  /// This is twice as much, where the first backlog counts as a part of each job.
  [[nodiscard]] Time most_cost_per_job() const { return most_cost_per_job_; }
  /// The mean time of an operation, and never 0.
  [[nodiscard]] double mean_operation() const { return mean_operation_; }

 private:
  void fix(const Instance& instance, const Sequence& first, const Sequence& last);
  void group_into_types(const Instance& instance);

  int size_;
  int first_free_;
  int end_free_;
  std::vector<JobTimes> jobs_;
  std::vector<JobType> types_;
  std::vector<TypeId> type_of_;
  std::vector<TypeId> free_types_;
  Sequence fixed_order_;
  Sequence slots_;  // the jobs, type by type
  Time most_cost_per_job_ = 0;
  double mean_operation_ = 0;
};

}  // namespace flowlag
