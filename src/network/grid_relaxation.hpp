// The plain problem's relaxation. It raises the grid's bound by moving multipliers and slopes along
// the violations of its shortest path.
#pragma once

#include "bounds/sorting.hpp"
#include "flowlag/certificate.hpp"
#include "network/grid.hpp"
#include "network/relaxation.hpp"

namespace flowlag {

class GridRelaxation final : public Relaxation, private WindowedPaths {
 public:
  /// Starts at the sorting bound, or at the `point` of an earlier ascent.
  GridRelaxation(const Model& model, const SortingBound& sorting, int most_cells,
                 const Parameters& parameters, std::span<const double> point = {});

  Time step(Time target, const StopCheck& stop) override;
  Time settle(const StopCheck& stop) override;
  [[nodiscard]] bool converged(Time target) const override { return ascent_.converged(target); }
  [[nodiscard]] Effort step_effort() const override;
  [[nodiscard]] std::vector<double> point() const override { return ascent_.best(); }

  [[nodiscard]] std::unique_ptr<Network> filter(Time ceiling, std::size_t most_arcs,
                                                const StopCheck& stop) const override;

  [[nodiscard]] Prefix root() const override { return {model_.start(), grid_.multipliers().total}; }
  void expand(Expansion expansion) const override;
  [[nodiscard]] PlacementLosses placement_losses(Effort effort,
                                                 const StopCheck& stop) const override;

  /// For the best multipliers so far; empty before the first step.
  [[nodiscard]] std::optional<Certificate> certificate() const;
  [[nodiscard]] const Grid& grid() const { return grid_; }

 private:
  void set_windows(std::span<const Window> windows) override { grid_.set_windows(windows); }
  std::optional<Path> shortest(const std::vector<double>& point, bool whole,
                               std::span<Window> visited, const StopCheck& stop) override;
  void note_best() override { best_bound_ = grid_.multipliers().round_up(grid_.bound()); }

  [[nodiscard]] Multipliers multipliers_at(const std::vector<double>& point) const;

  const Model& model_;
  const Parameters& parameters_;
  Grid grid_;
  WindowedAscent ascent_;
  Time best_bound_ = 0;
};

/// How many cells a grid should have within so many bytes; 0 if memory or the range of numbers
/// allows none.
[[nodiscard]] int fitting_cells(const Model& model, const AscentParameters& parameters,
                                double bytes);

}  // namespace flowlag
