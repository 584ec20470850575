// A book's relaxation. It raises the lattice's bound by moving the multipliers along the violations
// of its shortest path.
//
// The steps are in floating point, and in a band of backlogs around those of the best schedule.
// Now and then the best multipliers get exact paths over the whole lattice, which give the bound.
#pragma once

#include "network/lattice_fitting.hpp"
#include "network/lattice_paths.hpp"
#include "network/relaxation.hpp"

namespace flowlag {

class LatticeRelaxation final : public Relaxation, private WindowedPaths {
 public:
  /// On a `lattice` of the `fitted` shape. It starts at the `point` of an earlier ascent, or else
  /// at what each job adds to the `best` sequence. If stopped, it is of no use.
  LatticeRelaxation(const Model& model, const Parameters& parameters, Lattice lattice,
                    const FittedLattice& fitted, const Sequence& best,
                    std::span<const double> point, const StopCheck& stop);
  LatticeRelaxation(const LatticeRelaxation&) = delete;  // its paths point to its lattice

  Time step(Time target, const StopCheck& stop) override;
  Time settle(const StopCheck& stop) override;
  [[nodiscard]] bool converged(Time target) const override;
  [[nodiscard]] Effort step_effort() const override;
  [[nodiscard]] std::vector<double> point() const override;

  [[nodiscard]] std::unique_ptr<Network> filter(Time ceiling, std::size_t most_arcs,
                                                const StopCheck& stop) const override;

  [[nodiscard]] Prefix root() const override;
  void expand(Expansion expansion) const override;
  [[nodiscard]] PlacementLosses placement_losses(Effort /*effort*/,
                                                 const StopCheck& /*stop*/) const override {
    return no_placement_losses(model_);
  }

  /// The best so far, as are the multipliers.
  [[nodiscard]] Time bound() const { return multipliers_.round_up(bound_); }
  [[nodiscard]] const Multipliers& multipliers() const { return multipliers_; }
  [[nodiscard]] const LatticeShape& shape() const { return lattice_.shape(); }

 private:
  [[nodiscard]] std::vector<Volume::Variable> first_point(const Sequence& best,
                                                          std::span<const double> point) const;
  void set_windows(std::span<const Window> windows) override {
    windows_.assign(windows.begin(), windows.end());
  }
  std::optional<Path> shortest(const std::vector<double>& point, bool whole,
                               std::span<Window> visited, const StopCheck& stop) override;
  [[nodiscard]] std::vector<double> violations(std::span<const float> multipliers,
                                               std::span<const Window> windows,
                                               std::span<Window> visited) const;
  /// Finds the exact bound of the ascent's best multipliers, and returns it unrounded. Keeps them
  /// if no others had a better one.
  double measure(const StopCheck& stop);
  void update_exact_paths(const std::vector<Ticks>& multipliers, const StopCheck& stop);
  void widen_band();

  const Model& model_;
  const Parameters& parameters_;
  Lattice lattice_;
  LatticePaths<Ticks> exact_;
  std::optional<LatticePaths<float>> steering_;
  int band_;
  std::vector<Time> highest_multipliers_;  // per type
  WindowedAscent ascent_;
  std::vector<Window> windows_;
  Multipliers multipliers_;
  Ticks bound_ = -no_path;       // under those
  std::vector<Ticks> measured_;  // the multipliers that the exact paths are for
  Time fixed_cost_;              // of the jobs at the front
  bool has_start_;
  bool sparse_ = false;  // whether filtering would leave few arcs
};

}  // namespace flowlag
