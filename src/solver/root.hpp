// The bound at the root: the grid with its prices optimised, and the schedules that it points to.
#pragma once

#include <optional>

#include "network/grid_ascent.hpp"
#include "search/primal.hpp"

namespace flowlag {

class Root {
 public:
  Root(const Context& context, const SortingBound& sorting, Primal& primal);

  /// Raises the bound until it levels off, the solve is done, or `effort` is spent.
  void optimise(const Patience& patience, Effort effort = 1e18);

  /// What one step of that takes; 0 without a grid.
  [[nodiscard]] Effort step_effort() const;

  /// The grid at its best prices. Null if memory or the range of numbers allows none.
  /// Not to be read once the solve is done.
  [[nodiscard]] const Grid* grid() const { return grid_ ? &*grid_ : nullptr; }

  [[nodiscard]] std::optional<Certificate> certificate() const {
    return ascent_ ? ascent_->certificate() : std::nullopt;
  }

  /// Beam searches along the grid, where memory allows, and otherwise local search.
  void improve_schedule(Effort effort);

 private:
  const Context& context_;
  Primal& primal_;
  std::optional<Grid> grid_;
  std::optional<GridAscent> ascent_;
};

}  // namespace flowlag
