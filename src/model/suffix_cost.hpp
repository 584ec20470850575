// The cost of a fixed suffix as a function of the backlog that it starts from.
//
// The function is convex and piecewise linear. Putting a job in front shifts it, adds a linear
// term, and replaces both ends by one straight piece each: flat where machine 2 would wait, and
// rising by one per job where machine 1 would idle. With the shift and the linear term kept aside,
// that takes amortised constant time, so all insertions of a job are priced in O(n log n).
#pragma once

#include <algorithm>
#include <vector>

#include "model/recurrence.hpp"

namespace flowlag {

class SuffixCost {
 public:
  /// The empty suffix, with room for `capacity` jobs.
  explicit SuffixCost(int capacity)
      : pieces_(2 * static_cast<std::size_t>(capacity) + 1), first_(capacity), last_(capacity) {}

  /// Becomes a copy of `other`, which has the same capacity, without touching the unused room.
  void assign(const SuffixCost& other) {
    first_ = other.first_;
    last_ = other.last_;
    jobs_ = other.jobs_;
    shift_ = other.shift_;
    constant_ = other.constant_;
    std::copy(&other.pieces_[first_], &other.pieces_[last_] + 1, &pieces_[first_]);
  }

  [[nodiscard]] int jobs() const { return static_cast<int>(jobs_); }

  [[nodiscard]] Time operator()(Time backlog) const {
    const Time x = backlog + shift_;
    int piece = first_;
    for (int count = last_ - first_ + 1; count > 1; count -= count / 2) {
      piece += pieces_[piece + count / 2].start <= x ? count / 2 : 0;
    }
    return value(pieces_[piece], x);
  }

  void prepend(const JobTimes& job) {
    const bool capped = job.max_lag != unbounded;
    const Time low = job.lag + job.p2 + shift_;
    const Time high = job.max_lag + job.p2 + shift_;
    while (first_ < last_ && pieces_[first_ + 1].start <= low) ++first_;
    while (first_ < last_ && pieces_[last_].start >= high) --last_;
    ++jobs_;
    constant_ += jobs_ * job.p1 - shift_;
    shift_ += job.drift();
    if (capped) {
      pieces_[last_ + 1] = {high, 0, value(pieces_[last_], high) - jobs_ * high - constant_};
      ++last_;
    }
    pieces_[first_].start = low;
    pieces_[first_ - 1] = {-unbounded, -jobs_, value(pieces_[first_], low) - constant_};
    --first_;
  }

 private:
  // In terms of x = backlog + shift_, and less the common term constant_ + jobs_ * x.
  struct Piece {
    Time start = -unbounded;
    Time slope = 0;
    Time intercept = 0;
  };

  [[nodiscard]] Time value(const Piece& piece, Time x) const {
    return piece.intercept + constant_ + (piece.slope + jobs_) * x;
  }

  std::vector<Piece> pieces_;
  int first_;
  int last_;
  Time jobs_ = 0;
  Time shift_ = 0;
  Time constant_ = 0;
};

}  // namespace flowlag
