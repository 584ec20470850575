// The moves of an annealing: one job goes to another position, or two swap theirs.
#pragma once

#include <algorithm>
#include <bit>

namespace flowlag {

struct Move {
  int low = 0;
  int high = 0;
  bool later = true;    ///< whether the job at `low` goes to `high`
  bool earlier = true;  ///< and the other way round

  /// Within `size` positions, at least two, from `first` on. Of so many `kinds`, all but two are
  /// swaps. `below(count)` draws a number.
  [[nodiscard]] static Move drawn(int first, int size, int kinds, auto below) {
    // Each order of magnitude of the distance is about as likely.
    const int reach = 2 << below(std::bit_width(static_cast<unsigned>(size - 1)));
    const int distance = 1 + below(std::min(reach, size - 1));
    const int low = first + below(size - distance);
    const int kind = below(kinds);
    return {low, low + distance, kind != 0, kind != 1};
  }

  /// Where the job comes from that a position from `low` on then holds.
  [[nodiscard]] int source(int position) const {
    if (position > high) return position;
    if (earlier && position == low) return high;
    if (later && position == high) return low;
    return position + (later ? 1 : 0) - (earlier ? 1 : 0);
  }

  void apply(auto& positions) const {
    const auto at = positions.begin();
    if (later && earlier) return std::iter_swap(at + low, at + high);
    std::rotate(at + low, at + (later ? low + 1 : high), at + high + 1);
  }
};

}  // namespace flowlag
