// The problem as a dynamic programme, which is all that the networks and the searches know of it:
// the first state, which jobs may come next, a job's next state and cost, when one state dominates
// another, and how states fall into a network's nodes. Layer k holds the states after k jobs, and
// the job at position k leads on from there. Times are reduced (see reduction.hpp).
//
// The plain problem's states need only a backlog. An order book's (see book.hpp) also have a clock,
// and fall into nodes by way of a lattice (see network/lattice.hpp).
//
// Identical jobs form one type. Bounds and search place types, which removes their symmetry.
#pragma once

#include <functional>
#include <numeric>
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
  Time clock = 0;  ///< when machine 1 is free; only books keep it

  [[nodiscard]] Ends ends() const { return {clock, clock + backlog}; }
};

struct BacklogRange {
  Time low = 0;
  Time high = 0;
};

class Model : public Reduction {
 public:
  /// Of the sequences that start with `first` and end with `last`. Throws std::invalid_argument
  /// unless these are different jobs of the instance, which its precedences allow there.
  explicit Model(const Instance& instance, const Sequence& first = {}, const Sequence& last = {});

  [[nodiscard]] State start() const { return start_; }

  /// The types that may come at a position, as far as a prefix has jobs of them left.
  [[nodiscard]] std::span<const TypeId> next_types(int position) const {
    if (is_free(position)) return free_types_;
    return {&type_of_[fixed_order_[position]], 1};
  }

  [[nodiscard]] bool fits(TypeId id, int position) const {
    return free_jobs() == size_ || std::ranges::binary_search(next_types(position), id);
  }

  /// A job may come only once no job of these types is left. Each has one job.
  [[nodiscard]] std::span<const TypeId> predecessors(TypeId id) const {
    return predecessors_.empty() ? std::span<const TypeId>() : predecessors_[id];
  }
  [[nodiscard]] bool may_come(TypeId id, std::span<const int> unplaced) const {
    return unplaced[id] > 0 && std::ranges::none_of(predecessors(id), [&](TypeId other) {
             return unplaced[other] > 0;
           });
  }

  [[nodiscard]] State append(State state, TypeId id, int position) const {
    if (!is_book()) return append(state, types_[id], position);
    const State next = append_order(state.ends(), id, position);
    return {state.cost + next.cost, next.backlog, next.clock};
  }
  /// For a book, with the job's cost alone. A missed deadline costs more than any schedule.
  [[nodiscard]] State append_order(Ends free, TypeId id, int position) const {
    const auto [end1, end2] = book_->after(orders_[id], free);
    const Time fine = end2 > orders_[id].deadline ? most_cost_per_job_ : 0;
    return {book_->cost(orders_[id], end2, position + 1 == size_) + fine, end2 - end1, end1};
  }
  /// For the plain problem.
  [[nodiscard]] State append(State state, const JobTimes& job, int position) const {
    const Time backlog = job.backlog_after(state.backlog);
    return {state.cost + (size_ - position) * job.delay(state.backlog) + backlog, backlog};
  }

  /// Whether a search that has the prefix `a` needs no `b` of the same jobs.
  [[nodiscard]] bool dominates(State a, State b, int layer) const {
    return is_book() ? dominates_by_ends(a, b) : dominates_by_backlog(a, b, layer);
  }

  /// For the plain problem. The costs may be multiplied by a `scale`.
  /// Proof: one more unit of backlog delays each remaining job by at most one, and never advances
  /// it. A prefix that is strictly beaten starts no optimal sequence, in whichever subproblem the
  /// better one goes on. Equal prefixes in one subproblem have both passed its divisions so far,
  /// and meet the later ones at the same backlogs, so a completion of either completes the other
  /// there. No other ties are broken, so no two rules can together delete every optimum.
  [[nodiscard]] bool dominates_by_backlog(State a, State b, int layer, Time scale = 1) const {
    const Time risk = scale * (size_ - layer) * std::max<Time>(0, a.backlog - b.backlog);
    return b.cost - a.cost - risk >= (a.backlog == b.backlog ? 0 : 1);
  }

  /// For a book.
  /// Proof: `a` is no worse in its cost or either end, and so stays no worse with the same jobs
  /// after it. Of the optimal sequences take one whose states, read from the last, are least. Only
  /// equal prefixes dominate its own.
  [[nodiscard]] static bool dominates_by_ends(State a, State b) {
    return a.cost <= b.cost && a.clock <= b.clock && a.clock + a.backlog <= b.clock + b.backlog;
  }

  /// Whether a book's `a` is so much cheaper than `b` of the same jobs that its later ends cannot
  /// make up for it, while `weight` per unit of time is at stake.
  /// Proof: without closures, machines that are free d later delay each job by at most d. So `b`
  /// starts no optimal sequence, unless deadlines or the count of late jobs make any delay matter.
  [[nodiscard]] bool outweighs(State a, State b, __int128 weight) const {
    const Time delay = std::max(a.clock - b.clock, a.ends().machine2 - b.ends().machine2);
    return delays_have_a_price_ && b.cost - a.cost > weight * std::max<Time>(0, delay);
  }
  /// Of so many jobs of each type.
  [[nodiscard]] Time weight_of(std::span<const int> counts) const {
    return std::transform_reduce(counts.begin(), counts.end(), orders_.begin(), Time{0},
                                 std::plus(),
                                 [](int count, const Order& job) { return count * job.weight; });
  }

  /// Whether two neighbours in a book, after `free`, are better the other way round: they then end
  /// no later, and cost less or else are in the order of due dates and types.
  [[nodiscard]] bool swaps(Ends free, TypeId first, TypeId second) const;

  /// Whether some optimal sequence of a book has all its late free jobs at the end.
  /// Proof: moving one there delays no other job, and costs nothing more if only late jobs count.
  [[nodiscard]] bool late_jobs_last() const {
    const bool free_to_move = precedences_.empty() && end_free_ == size_ && !has_deadlines_;
    return book().objective() == Objective::late_jobs && free_to_move;
  }

  /// A plain node holds backlogs of one cell, which is 2^`cell_bits` wide. For each cell that the
  /// job reaches from a range, calls `visit(departure, arrivals)` with the part of it that the job
  /// can reach, and the backlog from which the way there is shortest under any multipliers. Proof:
  /// as a function of the backlog, a length falls up to the job's release and never falls after it,
  /// because slopes drop by 0 to the scale per layer and end at 0.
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

  [[nodiscard]] bool is_book() const { return book_.has_value(); }
  /// Only a book has these two.
  [[nodiscard]] const Book& book() const { return *book_; }
  [[nodiscard]] const Order& order(TypeId id) const { return orders_[id]; }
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
  /// How many sets of the free jobs a search can tell apart.
  [[nodiscard]] double set_count() const {
    double count = 1;
    for (const TypeId id : free_types_) count *= types_[id].count + 1;
    return count;
  }
  /// Jobs for a complete order of types; identical jobs keep the order of the instance.
  [[nodiscard]] Sequence sequence_of(std::span<const TypeId> order) const;
  /// After the first jobs of a sequence.
  [[nodiscard]] State after(std::span<const JobId> prefix) const {
    State state = start();
    int position = 0;
    for (const JobId id : prefix) state = append(state, type_of(id), position++);
    return state;
  }
  [[nodiscard]] bool has_deadlines() const { return has_deadlines_; }
  /// Whether the total completion time decides between sequences of equal cost. It does unless it
  /// is the objective itself, with or without weights.
  [[nodiscard]] bool breaks_ties() const { return breaks_ties_; }
  /// That time, or else 0.
  [[nodiscard]] Time tie_cost(const Sequence& sequence) const;

  /// Whether a precedence puts the job before one of the others, or after one.
  [[nodiscard]] bool precedes_any(JobId job, std::span<const JobId> others) const;
  [[nodiscard]] bool follows_any(JobId job, std::span<const JobId> others) const;
  /// The sequence with its free jobs put off as far as the precedences need.
  [[nodiscard]] Sequence repaired(const Sequence& sequence) const;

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
  /// The jobs that are fixed at the front, and all others.
  [[nodiscard]] std::span<const JobId> first_jobs() const {
    return std::span(fixed_order_).first(first_free_);
  }
  [[nodiscard]] std::span<const JobId> later_jobs() const {
    return std::span(fixed_order_).subspan(first_free_);
  }
  /// Like the fixed order, but by a rising key. Ties keep the order of the instance.
  [[nodiscard]] Sequence sorted_by(const std::function<Time(JobId)>& key) const;

  /// What a job adds to a schedule is at most its own completion time plus n times its own length.
  /// This is twice as much, where the first backlog counts as a part of each job. For a book, it is
  /// above the cost of every schedule.
  [[nodiscard]] Time most_cost_per_job() const { return most_cost_per_job_; }
  /// The mean time of an operation, and never 0.
  [[nodiscard]] double mean_operation() const { return mean_operation_; }

 private:
  void fix(const Instance& instance, const Sequence& first, const Sequence& last);
  /// Jobs of one type also have the same entry in `orders`, unless that is empty.
  void group_into_types(const Instance& instance, std::span<const Order> orders);
  void read_book(const Instance& instance);
  void read_precedences(const Instance& instance);

  int size_;
  int first_free_;
  int end_free_;
  State start_{0, first_backlog()};
  std::vector<JobTimes> jobs_;
  std::vector<JobType> types_;
  std::vector<TypeId> type_of_;
  std::vector<TypeId> free_types_;
  Sequence fixed_order_;
  Sequence slots_;  // the jobs, type by type
  Time most_cost_per_job_ = 0;
  double mean_operation_ = 0;
  std::optional<Book> book_;
  bool has_deadlines_ = false;
  bool breaks_ties_ = false;
  bool delays_have_a_price_ = false;
  std::vector<Order> orders_;  // per type, as are the next two, unless there are no precedences
  std::vector<std::vector<TypeId>> predecessors_;
  std::vector<bool> has_successors_;
  std::vector<Precedence> precedences_;
};

}  // namespace flowlag
