// Takes a frontier through its layers, also where they are too wide for the memory.
//
// If its children would not fit, a frontier slices off its worst states. The slice goes on alone,
// depth first and perhaps in slices of its own, and then the rest carries on. States in different
// slices do not merge, which costs time. But those near the limit are the most, and die the
// soonest.
//
// Proof: each state stays in one frontier, and that takes on the limit that its slices have proved.
#pragma once

#include "search/frontier.hpp"

namespace flowlag {

/// Where a frontier stands.
struct SliceTurn {
  int position = 0;
  std::size_t depth = 0;    ///< 0 unless it is a slice
  bool may_refuse = false;  ///< for `Frontier::advance`
};

/// Calls `advance(frontier, turn)`, which passes on what that does, and `finish(frontier)` for each
/// that reaches the end with a state.
template <typename State, typename Advance, typename Finish>
class Slices {
 public:
  Slices(double width, int end, const StopCheck& stop, const Advance& advance, const Finish& finish)
      : width_(width), end_(end), stop_(stop), advance_(advance), finish_(finish) {}

  void carry(Frontier<State>& frontier, SliceTurn turn) {
    for (; turn.position < end_ && !frontier.empty(); ++turn.position) {
      if (turn.depth == 0) credit_ = width_;
      for (turn.may_refuse = is_sliced(frontier, turn); !advance_(frontier, turn) && !stop_();) {
        Frontier<State> slice = frontier.slice_off();
        turn.may_refuse = !slice.empty();
        carry(slice, {turn.position, turn.depth + 1});
        frontier.lower_limit(slice.proved());
      }
      if (stop_()) return;
      if (turn.depth > 0) charge(frontier);
    }
    if (!frontier.empty()) finish_(frontier);
  }

 private:
  [[nodiscard]] bool is_sliced(const Frontier<State>& frontier, SliceTurn turn) const {
    return turn.depth > 0 || width_ >= static_cast<double>(frontier.width() + 1);
  }

  // The slices from one layer may have as many states as the width, in all their layers together.
  // Each time they have had that many, the limit falls.
  void charge(Frontier<State>& slice) {
    credit_ -= static_cast<double>(slice.size());
    if (credit_ >= 0) return;
    slice.halve();
    credit_ = width_ / 2;
  }

  double width_;
  int end_;
  const StopCheck& stop_;
  const Advance& advance_;
  const Finish& finish_;
  double credit_ = 0;
};

/// From the position `first` to the `end`. The `width` is the frontier's, before memory cut it.
template <typename State, typename Advance, typename Finish>
void carry_in_slices(Frontier<State>& frontier, int first, int end, double width,
                     const StopCheck& stop, const Advance& advance, const Finish& finish) {
  Slices<State, Advance, Finish>(width, end, stop, advance, finish).carry(frontier, {first});
}

}  // namespace flowlag
