// An order of jobs that prices a move of one of them. Later jobs feel a move only until the
// machines are free at the same times as before, so in a long order that is far less than timing it
// anew.
#pragma once

#include <optional>
#include <vector>

#include "flowlag/instance.hpp"
#include "model/book.hpp"

namespace flowlag {

class TimedOrder {
 public:
  /// The order must keep the precedences. Only the jobs from `first` up to `end` may move.
  TimedOrder(const Instance& instance, Sequence order, int first, int end);

  [[nodiscard]] const Sequence& order() const { return order_; }
  [[nodiscard]] Time cost() const { return costs_.back(); }
  [[nodiscard]] bool keeps_deadlines() const;
  [[nodiscard]] int place_of(JobId job) const { return places_[job]; }
  /// How many jobs it has timed so far.
  [[nodiscard]] double timings() const { return timings_; }

  /// The first and the last place to which the job at this one may go.
  [[nodiscard]] std::pair<int, int> reach(int from) const;
  /// The cost after the move, unless a job that it delays would miss its deadline.
  [[nodiscard]] std::optional<Time> cost_after(int from, int to) const;
  void move(int from, int to);

 private:
  void retime(int from);

  Book book_;
  std::vector<Order> jobs_;
  std::vector<Sequence> earlier_;  // for each job, those that must be
  std::vector<Sequence> later_;
  Sequence order_;
  int first_;
  int end_;
  std::vector<int> places_;
  std::vector<Ends> free_;   // before each place, and after the last
  std::vector<Time> costs_;  // likewise
  mutable double timings_ = 0;
};

}  // namespace flowlag
