// When one machine can work. Work of length 0 needs no open machine.
#pragma once

#include "check/proof/budget.hpp"

namespace flowlag::checker {

/// Wide enough for any moment that a proof's numbers lead to, and for a plan's decimals.
using Moment = __int128;

/// From the first moment of some work to its last, or of a closure.
struct Stint {
  Moment start = 0;
  Moment end = 0;
};

class OpenHours {
 public:
  OpenHours() = default;
  /// The `recurring` closures lie within the first period. Time passes in whole `step`s.
  OpenHours(Vector<Stint> listed, Vector<Stint> recurring, Moment period, bool pauses, Moment step);

  [[nodiscard]] bool always_open() const { return listed_.empty() && recurring_.empty(); }
  /// Whether work that could start only ever waits while the machine is closed.
  [[nodiscard]] bool lets_work_flow() const { return pauses_ || always_open(); }
  [[nodiscard]] Moment open_between(Moment from, Moment to) const {
    return open_until(to) - open_until(from);
  }
  /// The first moment by which the machine has been open for so long since `start`.
  [[nodiscard]] Moment after(Moment start, Moment work) const {
    return work > 0 ? resumption(open_until(start) + work - 1) + 1 : start;
  }

  /// The first stint that starts no sooner.
  [[nodiscard]] Stint starting(Moment start, Moment length) const;
  /// The first that ends no sooner. After a closure, that is a whole step later.
  [[nodiscard]] Stint ending(Moment end, Moment length) const;
  /// One end of a stint from the other, whether the rules allow that stint or not.
  [[nodiscard]] Moment end_of(Moment start, Moment length) const {
    return pauses_ ? after(start, length) : start + length;
  }
  [[nodiscard]] Moment start_of(Moment end, Moment length) const {
    return pauses_ && length > 0 ? resumption(open_until(end) - length) : end - length;
  }

 private:
  // Stretches that are cut out of a line of time, from 0 on.
  class Gaps {
   public:
    Gaps() = default;
    Gaps(Vector<Stint> gaps, Moment period);

    [[nodiscard]] bool empty() const { return gaps_.empty(); }
    /// Where a moment comes to lie once they are cut out.
    [[nodiscard]] Moment without(Moment moment) const;
    /// The last moment that comes to lie there.
    [[nodiscard]] Moment with(Moment place) const;
    /// Of the last gap that starts before the moment, or 0.
    [[nodiscard]] Moment last_end(Moment moment) const;

   private:
    struct Gap : Stint {
      Moment place = 0;
    };

    Vector<Gap> gaps_;
    Moment period_ = 0;  // 0 unless they recur
    Moment kept_ = 0;    // of a period
  };

  [[nodiscard]] Moment open_until(Moment moment) const {
    return further_.without(recurring_.without(moment));
  }
  // When work goes on after so much.
  [[nodiscard]] Moment resumption(Moment work) const {
    return recurring_.with(further_.with(work));
  }

  Moment step_ = 1;
  bool pauses_ = true;
  Gaps recurring_;
  Gaps listed_;
  Gaps further_;  // the listed ones, on the line from which the recurring ones are cut out
};

}  // namespace flowlag::checker
