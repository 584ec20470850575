// A beam search that follows a network bound to a good schedule.
//
// Ranked by the bound alone, a beam puts off awkward jobs, because the bound does not see that they
// must still be placed. So a prefix is also charged, for each unplaced job, a `weight` times the
// least loss of placing it from here on. Unlike deferral, that charge is a guide and no bound.
#pragma once

#include "search/branching.hpp"

namespace flowlag {

/// Two rows of counts, a row of links, and the shortlist of candidates.
inline double beam_bytes_per_width(const Model& model) {
  return 32.0 * model.size() + 1200;
}

/// Empty if stopped, or if every prefix of the beam ran into a dead end of the network.
[[nodiscard]] std::optional<Sequence> search_beam(const Branching& branching,
                                                  const PlacementLosses& losses_from_here,
                                                  double weight, std::size_t width,
                                                  const StopCheck& stop);

}  // namespace flowlag
