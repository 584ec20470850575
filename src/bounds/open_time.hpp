// A book's jobs in the open time of each machine, which skips its closures.
//
// There a job takes one block on each machine: its setup and its operation, without a break. A
// setup that was done sooner only leaves the machine idle afterwards, so the blocks of different
// jobs never overlap. Each machine's open time counts from the end of the fixed first jobs.
#pragma once

#include <array>

#include "model/model.hpp"

namespace flowlag {

class OpenTime {
 public:
  struct Blocks {
    const Order* order = nullptr;
    std::array<Time, 2> length{};
    std::array<Time, 2> earliest{};  ///< where they start if the job comes next
  };

  explicit OpenTime(const Model& model)
      : book_(model.book()), front_(model.after(model.first_jobs())) {
    origin_ = {book_.hours1().work_until(front_.ends().machine1),
               book_.hours2().work_until(front_.ends().machine2)};
    Time heaviest = 1;
    for (const JobId id : model.later_jobs()) {
      const Order& order = model.order(model.type_of(id));
      const std::array length{order.setup1 + order.p1, order.setup2 + order.p2};
      const std::array<Time, 2> ends = of(book_.after(order, front_.ends()));
      jobs_.push_back({&order, length, {ends[0] - length[0], ends[1] - length[1]}});
      heaviest = std::max(heaviest, order.weight);
    }
    last_ = of({unbounded / heaviest, unbounded / heaviest});
  }

  /// Of the model's `later_jobs`.
  [[nodiscard]] const std::vector<Blocks>& jobs() const { return jobs_; }
  [[nodiscard]] Time cost_of_front() const { return front_.cost; }

  [[nodiscard]] Time of(std::size_t machine, Time moment) const {
    return hours(machine).work_until(std::max<Time>(0, moment)) - origin_[machine];
  }
  [[nodiscard]] std::array<Time, 2> of(Ends ends) const {
    return {of(0, ends.machine1), of(1, ends.machine2)};
  }
  /// The first moment that has this open time, or a sooner one where a cost could overflow.
  [[nodiscard]] Time moment(std::size_t machine, Time open) const {
    return hours(machine).moment_of(origin_[machine] + std::min(open, last_[machine]));
  }

  /// The least start of the second block, by the job's minimum lag after this start of the first.
  [[nodiscard]] Time after_lag(const Blocks& job, Time start1) const {
    const Time arrival = moment(0, start1 + job.length[0]) + job.order->lag;
    return std::max(job.earliest[1], of(1, arrival) - job.order->setup2);
  }
  /// The least that the job costs if its second block starts there.
  [[nodiscard]] Time cost(const Blocks& job, Time start2) const {
    return book_.cost(*job.order, moment(1, start2 + job.length[1]), false);
  }

 private:
  [[nodiscard]] const Calendar& hours(std::size_t machine) const {
    return machine == 0 ? book_.hours1() : book_.hours2();
  }

  const Book& book_;
  State front_;
  std::array<Time, 2> origin_{};
  std::array<Time, 2> last_{};
  std::vector<Blocks> jobs_;
};

}  // namespace flowlag
