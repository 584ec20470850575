// Times a book's jobs in a few nanoseconds each, for the annealing. It only steers.
//
// Ends are in the open time of each machine, where a job simply takes its length. Only its lag and
// its cost need the clock, and tables give that.
#pragma once

#include <bit>

#include "model/model.hpp"

namespace flowlag {

/// A conversion between a machine's clock and its open time. Nearly every short stretch is either
/// all open or all closed, and the calendar is asked only for the others.
template <Time (Calendar::*convert)(Time) const>
class Conversion {
 public:
  /// With about so many `stretches` from `first` to `last`.
  Conversion(const Calendar& hours, Time first, Time last, Time stretches)
      : hours_(hours),
        first_(first),
        bits_(std::bit_width(static_cast<std::uint64_t>((last - first) / stretches))) {
    for (Time from = first; from <= last; from += mask_ + 1) {
      const Time value = (hours.*convert)(from);
      const Time rise = (hours.*convert)(from + mask_) - value;
      longest_jump_ =
          std::max(longest_jump_, (hours.*convert)(from + mask_ + 1) - value - mask_ - 1);
      stretches_.push_back({rise == 0 || rise == mask_ ? value : uneven, rise});
    }
  }

  [[nodiscard]] Time longest_jump() const { return longest_jump_; }

  [[nodiscard]] Time operator()(Time time) const {
    const auto at = static_cast<std::uint64_t>(time - first_) >> bits_;
    if (at >= stretches_.size() || stretches_[at].value == uneven) [[unlikely]]
      return (hours_.*convert)(std::max<Time>(0, time));
    return stretches_[at].value + ((time - first_) & stretches_[at].rise);
  }

 private:
  static constexpr Time uneven = -1;
  struct Stretch {
    Time value = 0;  // at its start
    Time rise = 0;   // 0, or all bits of a place in it
  };

  const Calendar& hours_;
  Time first_;
  int bits_;
  Time mask_ = (Time{1} << bits_) - 1;
  Time longest_jump_ = 0;
  std::vector<Stretch> stretches_;
};

class QuickTiming {
 public:
  /// After a job.
  struct Slot {
    Ends ends;         ///< in open time
    Time clock = 0;    ///< of the end on machine 2
    Time arrival = 0;  ///< there, in its open time
  };
  struct Dates {
    Time release = 0;      ///< in machine 1's open time
    Time due = unbounded;  ///< in machine 2's; `unbounded` unless the objective reads it
  };

  /// The tables reach somewhat beyond the end of the `sequence`.
  QuickTiming(const Model& model, const Sequence& sequence)
      : QuickTiming(model, model.after(model.first_jobs()).ends(), model.after(sequence).ends()) {}

  /// After the jobs that are fixed at the front.
  [[nodiscard]] const Slot& front() const { return front_; }
  [[nodiscard]] const Order& order(JobId id) const { return jobs_[id].order; }
  [[nodiscard]] const Dates& dates(JobId id) const { return jobs_[id].dates; }
  /// The longest closure of machine 2 in its table, or the sum of several within one stretch.
  [[nodiscard]] Time longest_pause() const { return clock2_.longest_jump(); }
  [[nodiscard]] Time clock_of(Time end2) const { return clock2_(end2); }

  [[nodiscard]] Slot after(Ends free, JobId id) const {
    const auto& [job, dates, flows] = jobs_[id];
    if (book_.always_open()) {
      const Ends ends = Book::after_without_closures(job, free);
      return {ends, ends.machine2};
    }
    if (!flows) [[unlikely]]
      return by_the_book(free, job);
    const Time end1 = std::max(free.machine1 + job.setup1, dates.release) + job.p1;
    return on_machine2(free, job, end1, open2_(clock1_(end1) + job.lag));
  }
  /// The same, if it had the slot `before` with machine 1 free at the same time.
  [[nodiscard]] Slot after(Ends free, JobId id, const Slot& before) const {
    if (book_.always_open() || !jobs_[id].flows) return after(free, id);
    return on_machine2(free, jobs_[id].order, before.ends.machine1, before.arrival);
  }

 private:
  static constexpr Time most_stretches = 1 << 16;
  struct Timed {
    Order order;
    Dates dates;
    bool flows = true;  // whether it just takes its lengths in open time
  };

  QuickTiming(const Model& model, Ends front, Ends last)
      : QuickTiming(model, front, std::min(front.machine1, front.machine2),
                    last.machine2 + (last.machine2 - front.machine2) / 4 + 1) {}

  QuickTiming(const Model& model, Ends front, Time first, Time last)
      : book_(model.book()),
        stretches_(book_.always_open() ? 1
                                       : std::min<Time>(most_stretches, Time{32} * model.size())),
        clock1_(clock_table(book_.hours1(), first, last)),
        clock2_(clock_table(book_.hours2(), first, last)),
        open2_(book_.hours2(), first, last, stretches_),
        front_(slot_of(front)) {
    const bool pauses = book_.hours1().lets_work_flow() && book_.hours2().lets_work_flow();
    for (JobId id = 0; id < model.size(); ++id) {
      const Order& job = model.order(model.type_of(id));
      Dates dates{book_.hours1().work_until(job.release)};
      if (book_.reads_due_dates() && job.due != unbounded && job.due >= 0)
        dates.due = open2_(job.due);
      jobs_.push_back({job, dates, pauses && job.max_lag == unbounded && job.p1 > 0 && job.p2 > 0});
    }
  }

  [[nodiscard]] Conversion<&Calendar::moment_of> clock_table(const Calendar& hours, Time first,
                                                             Time last) const {
    return {hours, hours.work_until(first), hours.work_until(last), stretches_};
  }
  [[nodiscard]] Slot on_machine2(Ends free, const Order& job, Time end1, Time arrival) const {
    const Time end2 = std::max(free.machine2 + job.setup2, arrival) + job.p2;
    return {{end1, end2}, clock2_(end2), arrival};
  }
  [[nodiscard]] Slot slot_of(Ends ends) const {
    return {{book_.hours1().work_until(ends.machine1), open2_(ends.machine2)}, ends.machine2};
  }
  [[nodiscard, gnu::noinline]] Slot by_the_book(Ends free, const Order& job) const {
    return slot_of(book_.after(job, {clock1_(free.machine1), clock2_(free.machine2)}));
  }

  const Book& book_;
  Time stretches_;
  Conversion<&Calendar::moment_of> clock1_;
  Conversion<&Calendar::moment_of> clock2_;
  Conversion<&Calendar::work_until> open2_;
  Slot front_;
  std::vector<Timed> jobs_;
};

}  // namespace flowlag
