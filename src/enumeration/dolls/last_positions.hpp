#pragma once

#include <span>
#include <vector>

#include "network/completion_bounds.hpp"

namespace flowlag {

/// When a doll (see dolls.hpp) can give a job up: sooner than the network can, as it has less room.
class LastPositions {
 public:
  /// Not to be read if stopped.
  LastPositions(const CompletionBounds& completions, std::span<const Span> spans, int first_layer,
                Ticks limit, const StopCheck& stop);

  /// A lower bound on the doll's paths below the limit that place `type` after `position`.
  [[nodiscard]] Ticks least_length_after(int position, TypeId type) const {
    return spans_[type].last < end_ ? from_here_[position + 1 - first_layer_][type] : -no_path;
  }

 private:
  std::span<const Span> spans_;
  int first_layer_;
  int end_;  // the position after the last one of any optional job; nothing is known of later ones
  std::vector<std::vector<Ticks>> from_here_;
};

}  // namespace flowlag
