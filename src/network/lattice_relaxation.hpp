// Raises a book's bound by moving the multipliers along the violations of its shortest path.
//
// The steps are in floating point, and in a band of backlogs around those of the best schedule.
// Now and then the best multipliers get exact paths over the whole lattice, which give the bound.
#pragma once

#include <memory>

#include "network/lattice_paths.hpp"
#include "network/volume.hpp"

namespace flowlag {

class LatticeAscent {
 public:
  /// With a lattice that suits the `best` sequence, fits in so many bytes, and has a step below
  /// `coarser`; if that is `unbounded`, a rough and quick one. Null if there is none, or if
  /// stopped. It starts at the `point` of an earlier ascent, if any.
  static std::unique_ptr<LatticeAscent> fitted(const Model& model, const Sequence& best,
                                               const Parameters& parameters, double bytes,
                                               Time coarser, std::span<const double> point,
                                               const StopCheck& stop);

  LatticeAscent(const Model& model, const Sequence& best, const Parameters& parameters,
                Lattice lattice, int band, int scale_bits, std::span<const double> point,
                const StopCheck& stop);

  /// Tries one more set of multipliers, aiming at the cost `target`. Returns the best bound so far.
  Time step(Time target, const StopCheck& stop);
  /// Leaves the exact paths at the best multipliers, unless stopped, and returns their bound.
  Time settle(const StopCheck& stop);
  [[nodiscard]] bool converged(Time target) const {
    const int least = parameters_.lattice.least_steps * (bound_ < 0 ? 8 : 1);
    return volume_.converged(target) && steps_ >= std::min(least, parameters_.ascent.most_steps);
  }
  [[nodiscard]] Effort step_effort() const;
  [[nodiscard]] Time bound() const { return multipliers_.round_up(bound_); }

  [[nodiscard]] const Multipliers& multipliers() const { return multipliers_; }
  [[nodiscard]] const LatticeShape& shape() const { return lattice_.shape(); }
  [[nodiscard]] std::vector<double> point() const {
    std::vector<double> costs;
    if (bound_ == -no_path) return costs;  // none has been measured
    for (const Ticks ticks : multipliers_.of_type) costs.push_back(multipliers_.cost(ticks));
    return costs;
  }

 private:
  [[nodiscard]] std::vector<Volume::Variable> first_point(const Sequence& best,
                                                          std::span<const double> point) const;
  [[nodiscard]] std::vector<double> violations(std::span<const float> multipliers) const;
  /// Keeps those multipliers if they are the best, and returns their bound, unrounded.
  double measure(const StopCheck& stop);

  const Model& model_;
  const Parameters& parameters_;
  Lattice lattice_;
  LatticePaths<Ticks> exact_;
  std::optional<LatticePaths<float>> steering_;
  int band_;
  std::vector<Time> highest_;  // multipliers
  Volume volume_;
  Multipliers multipliers_;  // with the best bound, which is the next
  Ticks bound_ = -no_path;
  std::vector<Ticks> measured_;  // those that the exact paths are for
  double fixed_cost_;
  int steps_ = 0;
};

}  // namespace flowlag
