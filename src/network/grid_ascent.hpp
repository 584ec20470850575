// Raises the grid's bound by moving multipliers and slopes along the violations of its shortest
// path.
#pragma once

#include "bounds/sorting.hpp"
#include "flowlag/certificate.hpp"
#include "network/grid.hpp"
#include "network/volume.hpp"

namespace flowlag {

class GridAscent {
 public:
  GridAscent(const Model& model, const SortingBound& sorting, int most_cells,
             const AscentParameters& parameters);

  /// Tries one more set of multipliers, aiming at the cost `target`. Returns their bound, or 0 if
  /// stopped.
  Time step(Time target, const StopCheck& stop);

  /// Leaves the grid at the best multipliers so far, unless stopped.
  void settle(const StopCheck& stop);

  /// Whether further steps are unlikely to close much of what separates the bound from `target`.
  [[nodiscard]] bool converged(Time target) const;

  /// For the best multipliers so far; empty before the first step.
  [[nodiscard]] std::optional<Certificate> certificate() const;

  [[nodiscard]] const Grid& grid() const { return grid_; }

 private:
  [[nodiscard]] Multipliers multipliers_at(const std::vector<double>& point) const;

  const Model& model_;
  const AscentParameters& parameters_;
  Grid grid_;
  Volume volume_;
  Time best_bound_ = 0;
  std::vector<double> history_;  // the best bound after each step
};

}  // namespace flowlag
