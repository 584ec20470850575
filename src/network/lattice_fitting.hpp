// Which lattice suits a book. It reaches a little beyond a good schedule, and has the finest step
// that memory, time and the range of numbers allow. That only steers: any shape gives a valid
// bound.
#pragma once

#include "model/parameters.hpp"
#include "network/lattice.hpp"

namespace flowlag {

struct FittedLattice {
  LatticeShape shape;
  int band = 0;        ///< the backlogs of a row that the ascent looks at, at first
  int scale_bits = 0;  ///< of the multipliers
  Time rounding = 0;   ///< the most by which a move may take time off an end on machine 1
};

/// One that suits the `best` sequence, fits in so many bytes, and has a step below `coarser`; if
/// that is `unbounded`, a rough and quick one. Empty if there is none.
[[nodiscard]] std::optional<FittedLattice> fit_lattice(const Model& model, const Sequence& best,
                                                       const LatticeParameters& parameters,
                                                       double bytes, Time coarser);

}  // namespace flowlag
