// What comes before the loop: the first schedules, the simple bounds, and the grid with its
// multipliers.
#pragma once

#include "network/grid_ascent.hpp"
#include "search/primal.hpp"

namespace flowlag {

class Root {
 public:
  /// Finds the first schedules and the simple bounds.
  Root(const Instance& instance, const Context& context, Primal& primal);

  /// Raises the grid's bound until it levels off, the solve is done, or `effort` is spent.
  void ascend(Effort effort);

  /// At its best multipliers. Null if memory or the range of numbers allows none.
  /// Not to be read once the solve is done.
  [[nodiscard]] const Grid* grid() const { return ascent_ ? &ascent_->grid() : nullptr; }
  [[nodiscard]] std::optional<Certificate> certificate() const {
    return ascent_ ? ascent_->certificate() : std::nullopt;
  }

  const SortingBound sorting;
  const Time lb_pmtn;
  std::optional<Sequence> h1;  ///< unless it was cut short

 private:
  const Context& context_;
  Primal& primal_;
  std::optional<GridAscent> ascent_;
};

}  // namespace flowlag
