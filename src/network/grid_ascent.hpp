// Raises the grid's bound by moving rewards and slopes along the violations of its shortest path.
#pragma once

#include <optional>

#include "bounds/sorting.hpp"
#include "flowlag/certificate.hpp"
#include "network/grid.hpp"
#include "network/volume.hpp"

namespace flowlag {

/// An ascent has levelled off once so many steps gain only this share of the gap, and its pace has
/// fallen to this share of the first. The sparse network gains the rest more cheaply.
struct Patience {
  std::size_t steps = 50;
  double gain = 0.02;
  double pace = 0.05;
};

class GridAscent {
 public:
  GridAscent(const Problem& problem, const SortingBound& sorting, Grid& grid);

  /// Tries one more set of prices, aiming at the cost `target`. Returns their bound, or 0 if
  /// stopped.
  Time step(Time target, const StopCheck& stop);

  /// Leaves the grid at the best prices so far. False if stopped.
  [[nodiscard]] bool settle(const StopCheck& stop);

  /// Whether further steps are unlikely to close much of what separates the bound from `target`.
  [[nodiscard]] bool converged(Time target, const Patience& patience) const;

  /// For the best prices so far; empty before the first step.
  [[nodiscard]] std::optional<Certificate> certificate() const;

  [[nodiscard]] int steps() const { return static_cast<int>(history_.size()); }

 private:
  [[nodiscard]] Prices prices_at(const std::vector<double>& point) const;

  const Problem& problem_;
  Grid& grid_;
  int scale_bits_;
  double slope_weight_;
  Volume volume_;
  Time best_bound_ = 0;
  std::vector<double> history_;  // the best bound after each step
};

}  // namespace flowlag
